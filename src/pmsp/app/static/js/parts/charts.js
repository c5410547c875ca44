// Draws Plotly figures, which the library makes. Plotly reads tags in its labels, so a planner's text stays out.

import { h } from "../core/dom.js";

/** @type {Promise<void> | undefined} It is large, so it waits for the first chart, and no screen waits for it. */
let plotlyLoaded;

/** @param {string} src */
async function loadPlotly(src) {
  // Plotly adds the styles of its maps inline, which the page's policy forbids, unless it finds their id.
  const source = await (await fetch(src)).text();
  for (const [, id] of source.matchAll(/getElementById\("([0-9a-f]{64})"\)/g)) document.head.append(h("meta", { id }));
  await new Promise((done) => document.head.append(h("script", { src, onload: done })));
}

/**
 * An empty chart. `label` says what it shows, for those who cannot see it.
 * @param {string} label
 * @param {number} height
 */
export function chartBox(label, height) {
  return h("div", { class: "chart", role: "img", "aria-label": label, style: `height: ${height}px` });
}

/**
 * Draws or updates a figure, once its box is on the page.
 * @param {HTMLElement} box
 * @param {Record<string, unknown>} figure Its `data` and `layout`.
 * @param {(date: string) => void} [onClick] Gets the point's place on the time axis.
 */
export async function drawFigure(box, figure, onClick) {
  plotlyLoaded ??= loadPlotly("/packages/plotly.js");
  await plotlyLoaded;
  await onPage(box);
  const { data, layout } = /** @type {{data: Trace[], layout: Layout}} */ (figure);
  const axis = { fixedrange: true, automargin: true };
  /** @type {Layout} */
  const full = {
    margin: { l: 8, r: 8, t: 8, b: 8 },
    font: { family: "system-ui, sans-serif", size: 12 },
    ...layout,
    xaxis: { ...axis, ...layout.xaxis },
    yaxis: { ...axis, ...layout.yaxis },
  };
  const chart = await Plotly.react(box, data, full, { displayModeBar: false, responsive: true });
  chart.removeAllListeners("plotly_click");
  if (onClick) chart.on("plotly_click", ({ points }) => points[0] && onClick(String(points[0].x).slice(0, 10)));
}

/**
 * A chart takes its size from its box, which has none while its screen is still being put together.
 * @param {HTMLElement} box
 */
function onPage(box) {
  return new Promise((done) => {
    const watcher = new ResizeObserver(() => box.isConnected && done(watcher.disconnect()));
    watcher.observe(box);
  });
}

/**
 * Frees the charts inside an element that is about to be emptied.
 * @param {Element} element
 */
export function freeCharts(element) {
  for (const chart of element.querySelectorAll(".js-plotly-plot")) Plotly.purge(/** @type {HTMLElement} */ (chart));
}

/**
 * The key to a chart: pairs of a mark's class and what it means.
 * @param {([string, string] | false)[]} entries
 */
export function legend(...entries) {
  const items = entries.map((entry) => entry && h("li", {}, h("i", { class: `mark ${entry[0]}` }), entry[1]));
  return h("ul", { class: "legend" }, items);
}
