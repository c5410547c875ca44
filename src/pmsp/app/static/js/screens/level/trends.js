// The readings behind each job that has a limit, and the day on which their trend reaches it.

import { get } from "../../core/api.js";
import { fill, h } from "../../core/dom.js";
import { day, daysBetween, figure } from "../../core/format.js";
import { COLOURS, chartBox, draw, legend } from "../../parts/charts.js";
import { onChange, select } from "../../parts/controls.js";
import { panel } from "../../parts/layout.js";

/**
 * One trend at a time, starting with the most urgent.
 * @param {Schemas["Trend"][]} trends
 * @param {string} planPath
 */
export function trendsPanel(trends, planPath) {
  const urgent = trends.toSorted((a, b) => (a.reaches ?? "9").localeCompare(b.reaches ?? "9"));
  const chart = chartBox("The readings, their trend and the limit", 240);
  const finding = h("p");
  /** @param {string} index */
  async function show(index) {
    const trend = urgent[Number(index)];
    if (!trend) return;
    /** @type {WorkOrder[]} */
    const orders = await get(`${planPath}/job`, { asset: trend.asset, job: trend.job }).catch(() => []);
    const planned = orders[0]?.date ?? null;
    fill(finding, findingOf(trend), planned && ` The job is planned for ${day(planned)}.`);
    drawTrend(chart, trend, planned);
  }
  show("0");
  const names = urgent.map(({ asset, job }, at) => /** @type {const} */ ([String(at), `${asset}: ${job}`]));
  const menu = onChange(select(names, "0", { "aria-label": "Trend to show" }), show);
  const key = legend(["dot", "Reading"], ["before", "Trend"], ["limit", "Limit"], ["visit", "Planned visit"]);
  return panel("Condition", h("div", { class: "corner" }, key, menu), finding, chart);
}

/** @param {Schemas["Trend"]} trend */
function findingOf({ reaches, limit, per_day: slope }) {
  if (reaches) return `The trend reaches the limit of ${figure(limit)} on ${day(reaches)}.`;
  const cause = slope === null ? "The readings show no clear trend" : "The trend does not reach the limit";
  return `${cause}, so the calendar date stands.`;
}

/**
 * @param {HTMLElement} chart
 * @param {Schemas["Trend"]} trend
 * @param {string | null} planned
 */
function drawTrend(chart, { dates, readings, fitted, per_day: slope, reaches, limit }, planned) {
  const known = [...dates, reaches, planned].filter((date) => date !== null).sort();
  const first = dates[0] ?? "";
  const line = fitted === null || slope === null ? [] : [first, reaches ?? dates.at(-1) ?? first];
  /** @type {Trace[]} */
  const traces = [
    {
      x: line,
      y: line.map((date) => Number(fitted) + Number(slope) * daysBetween(first, date)),
      mode: "lines",
      line: { color: COLOURS.before, width: 1.5 },
      hoverinfo: "skip",
    },
    {
      x: known,
      y: known.map(() => limit),
      mode: "lines",
      line: { color: COLOURS.limit, dash: "dash" },
      hoverinfo: "skip",
    },
    { x: dates, y: readings, name: "Reading", mode: "markers", marker: { color: COLOURS.plan, size: 7 } },
  ];
  /** @type {Layout["shapes"]} */
  const shapes = planned
    ? [
        {
          type: "line",
          x0: planned,
          x1: planned,
          yref: "paper",
          y0: 0,
          y1: 1,
          line: { color: COLOURS.ink, width: 2, dash: "dot" },
        },
      ]
    : [];
  draw(chart, traces, { shapes, xaxis: { type: "date", hoverformat: "%-d %b %Y" } });
}
