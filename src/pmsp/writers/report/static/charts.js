// Draws each .chart from the embedded Plotly data, and fits it to the screen or the paper.

const charts = (() => {
  const DRAWN_AT_ONCE = 6;
  const PAPER_WIDTH = 680;
  const specs = JSON.parse(document.getElementById("chart-data").textContent);
  const boxes = [...document.querySelectorAll(".chart")];
  const spec = (box) => specs[box.dataset.chart];
  let printing = false;
  let marked = null;

  function width(box) {
    if (!printing) return box.clientWidth;
    return box.parentElement.classList.contains("wide") ? PAPER_WIDTH : PAPER_WIDTH / 2 - 14;
  }

  function shapes(box) {
    const own = spec(box).layout.shapes ?? [];
    if (marked === null || printing || box.dataset.steps !== "periods") return own;
    const x = spec(box).data[0].x[marked];
    return [...own, { type: "line", x0: x, x1: x, yref: "paper", y0: 0, y1: 1, line: { width: 1.5, dash: "dot" } }];
  }

  function draw(box) {
    const { data, layout } = spec(box);
    const first = !box.data;
    const fitted = { ...structuredClone(layout), width: width(box), height: box.clientHeight, shapes: shapes(box) };
    Plotly.react(box, data, fitted, { displayModeBar: false, doubleClick: false, showAxisDragHandles: false });
    if (!first || !box.dataset.steps) return;
    box.on("plotly_click", ({ points }) =>
      box.dispatchEvent(new CustomEvent("pointchosen", { bubbles: true, detail: points[0] })),
    );
  }

  const drawn = () => boxes.filter((box) => box.data);
  const nearView = new IntersectionObserver(
    (entries) => entries.forEach(({ target, isIntersecting }) => isIntersecting && !target.data && draw(target)),
    { rootMargin: "400px" },
  );
  const resized = new ResizeObserver((entries) =>
    entries.forEach(({ target }) => target.data && target.layout.width !== width(target) && draw(target)),
  );
  boxes.slice(0, DRAWN_AT_ONCE).forEach(draw);
  for (const box of boxes) {
    nearView.observe(box);
    resized.observe(box);
  }
  for (const event of ["beforeprint", "afterprint"]) {
    addEventListener(event, () => {
      printing = event === "beforeprint";
      boxes.forEach(draw);
    });
  }

  return {
    mark(pointIndex) {
      marked = pointIndex;
      for (const box of drawn()) if (box.dataset.steps === "periods") Plotly.relayout(box, { shapes: shapes(box) });
    },
  };
})();
