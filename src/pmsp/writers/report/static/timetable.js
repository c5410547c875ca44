// The page is whole without this. It adds the searches, the zoom, and printing the sheets alone.

const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

for (const input of document.querySelectorAll("[data-filters]")) {
  let rows;
  input.addEventListener("input", () => {
    rows ??= [...document.querySelectorAll(input.dataset.filters)].map((row) => [row, plain(row.textContent)]);
    const wanted = plain(input.value.trim());
    for (const [row, text] of rows) row.hidden = !text.includes(wanted);
  });
}

for (const select of document.querySelectorAll("[data-zooms]")) {
  select.addEventListener("change", () => {
    const chart = document.querySelector(select.dataset.zooms);
    chart.style.setProperty("--zoom", select.value);
    for (const ticks of chart.querySelectorAll("[data-zoom]")) ticks.hidden = ticks.dataset.zoom !== select.value;
  });
}

document.getElementById("print-sheets").addEventListener("click", () => {
  const closed = [...document.querySelectorAll("#sheets details:not([open], [hidden])")];
  const showAlone = (is) => {
    document.body.classList.toggle("only-sheets", is);
    for (const sheet of closed) sheet.open = is;
  };
  showAlone(true);
  addEventListener("afterprint", () => showAlone(false), { once: true });
  print();
});

document.body.dataset.ready = "";
