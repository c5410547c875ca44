// Plotly charts in the page's colours. Plotly reads tags in its labels, so a planner's text stays out of them.

import { h } from "../core/dom.js";
import { day } from "../core/format.js";

// They differ in lightness and in shape as well as in hue.
export const COLOURS = {
  plan: "#2b6cb0",
  before: "#78828f",
  behind: "#c6ccd5",
  wash: "#e3e7ec",
  limit: "#c2410c",
  ink: "#1b2430",
};
const WEEK = 7 * 86_400_000;

/** Loaded beside the first screen, which does not wait for it. */
const plotlyLoaded = loadPlotly("/packages/plotly.js");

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
 * Draws or updates a chart, once its box is on the page.
 * @param {HTMLElement} box
 * @param {Trace[]} traces
 * @param {Layout} layout
 * @param {(index: number) => void} [onClick] Gets the number of the point, from 0.
 */
export async function draw(box, traces, layout, onClick) {
  await plotlyLoaded;
  await onPage(box);
  const axis = { fixedrange: true, automargin: true, gridcolor: "#edf0f3", linecolor: "#c9cfd7", zeroline: false };
  /** @type {Layout} */
  const full = {
    margin: { l: 8, r: 8, t: 8, b: 8 },
    font: { family: "system-ui, sans-serif", size: 12, color: "#566070" },
    hoverlabel: { bgcolor: "white", bordercolor: "#c9cfd7", font: { color: COLOURS.ink } },
    hovermode: "x unified",
    showlegend: false,
    ...layout,
    xaxis: { ...axis, showgrid: false, showline: true, ...layout.xaxis },
    yaxis: { ...axis, ...layout.yaxis },
  };
  const chart = await Plotly.react(box, traces, full, { displayModeBar: false, responsive: true });
  chart.removeAllListeners("plotly_click");
  if (onClick) chart.on("plotly_click", ({ points }) => points[0] && onClick(points[0].pointIndex));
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

/**
 * The sum of several series, week by week. It is null wherever one of them is.
 * @param {(number | null)[][]} series
 */
export function summed(series) {
  return series.length === 0
    ? []
    : series.reduce((sum, one) => sum.map((value, at) => (value === null || one[at] == null ? null : value + one[at])));
}

/**
 * A line that keeps each week's value for the whole of that week.
 * @param {string[]} weeks
 * @param {(number | null)[]} values
 * @param {Partial<import("plotly.js").ScatterLine>} line
 * @param {string} name
 * @returns {Trace}
 */
export function weeklyLine(weeks, values, line, name) {
  return { x: weeks, y: values, name, mode: "lines", line: { shape: "hvh", ...line }, hovertemplate: "%{y:,.1~f}" };
}

/**
 * Draws the load per week: the plan as bars in front of today's, and what is available as a line.
 * @param {HTMLElement} box
 * @param {{weeks: string[], unit: string, chosen?: number} &
 *   Partial<Record<"before" | "after" | "available", (number | null)[]>>} loads
 * @param {(index: number) => void} [onClick]
 */
export function drawLoads(box, { weeks, unit, before = [], after = [], available = [], chosen }, onClick) {
  const color = weeks.map((_, at) => (chosen === undefined || at === chosen ? COLOURS.plan : "#a9c4e4"));
  /** @type {Trace} */
  const bars = { x: weeks, type: "bar", hovertemplate: "%{y:,.1~f}" };
  const traces = [
    { ...bars, y: before, name: "Before", width: 0.92 * WEEK, marker: { color: COLOURS.behind } },
    { ...bars, y: after, name: "Plan", width: (before.length ? 0.6 : 0.8) * WEEK, marker: { color } },
    weeklyLine(weeks, available, { color: COLOURS.limit, width: 2, dash: "dash" }, "Available"),
  ];
  return draw(box, traces, { ...weeklyAxes(weeks, unit), barmode: "overlay" }, onClick);
}

/**
 * The axes of a chart of loads per week.
 * @param {string[]} weeks
 * @param {string} unit
 * @returns {Layout}
 */
export function weeklyAxes(weeks, unit) {
  const range = [Date.parse(weeks[0] ?? "") - WEEK / 2, Date.parse(weeks.at(-1) ?? "") + WEEK / 2];
  // Left alone, the ticks of a short plan would fall on Sundays, between the bars.
  const ticks = weeks.length <= 20 ? { tickvals: weeks, tickformat: "%-d %b" } : {};
  return {
    xaxis: { type: "date", range, ...ticks, hoverformat: "Week of %-d %b %Y" },
    yaxis: { rangemode: "tozero", tickformat: ",~f", ticksuffix: unit === "hours" ? " h " : " " },
  };
}

/**
 * Such as "52 weeks from 4 Jan 2027".
 * @param {string[]} weeks
 */
export function span(weeks) {
  return `${weeks.length} ${weeks.length === 1 ? "week" : "weeks"} from ${day(weeks[0] ?? "")}`;
}
