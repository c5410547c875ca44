// The stops of each production line, and the trends of readings, in the report's own charts.

import { get } from "../../core/api.js";
import { fill, h } from "../../core/dom.js";
import { figure } from "../../core/format.js";
import { chartBox, drawFigure, legend } from "../../parts/charts.js";
import { onChange, select } from "../../parts/controls.js";
import { hint, panel, table } from "../../parts/layout.js";
import { pair } from "./figures.js";

const MOST_ROWS = 12;

/**
 * @param {Schemas["LineStop"][]} stops
 * @param {"hours" | "cost"} what
 */
const total = (stops, what) => stops.reduce((sum, stop) => sum + stop[what], 0);

/**
 * The panels of production and of condition, where the plan has those.
 * @param {PlanOverview} plan
 * @param {string} path
 */
export async function productionPanels(plan, path) {
  /** @type {Schemas["Chart"][]} */
  const charts = plan.line_count + plan.trend_count ? await get(`${path}/charts`) : [];
  const { line = [], trend = [], "trade-off": [curve] = [] } = Object.groupBy(charts, ({ kind }) => kind);
  const lineKey = legend(
    ["dot", "A stop: the larger, the dearer"],
    ["cost", "Cost of an hour"],
    ["blocked", "No stops"],
  );
  const trendKey = legend(["dot", "Reading"], ["trend", "Trend"], ["limit", "Limit"], ["visit", "Planned visit"]);
  return [
    line.length > 0 &&
      panel(
        "Production stops",
        oneAtATime(line, "Line to show", lineKey),
        lineTable(await get(`${path}/lines`)),
        curve && tradeOff(curve, plan),
      ),
    trend.length > 0 && panel("Condition", oneAtATime(trend, "Trend to show", trendKey)),
  ];
}

/**
 * @param {Schemas["Chart"][]} charts
 * @param {string} label
 * @param {Child} key
 */
function oneAtATime(charts, label, key) {
  const [box, caption] = [chartBox("The chart that the menu names", 250), h("p")];
  /** @param {string} index */
  function show(index) {
    const chart = charts[Number(index)];
    fill(caption, chart?.caption);
    if (chart) drawFigure(box, chart.figure);
  }
  show("0");
  const names = charts.map(({ name }, at) => /** @type {const} */ ([String(at), name]));
  const menu = onChange(select(names, "0", { "aria-label": label }), show);
  return [h("div", { class: "corner" }, menu), caption, key, box];
}

/** @param {Schemas["LineStops"][]} lines */
function lineTable(lines) {
  const costliest = lines.toSorted((a, b) => total(b.after, "cost") - total(a.after, "cost")).slice(0, MOST_ROWS);
  const rows = costliest.map(({ line, before, after }) => [
    line,
    pair(before.length, after.length, ""),
    pair(total(before, "hours"), total(after, "hours"), "hours"),
    pair(total(before, "cost"), total(after, "cost"), "cost"),
  ]);
  return [
    table(["Line", "Stops", "Standstill", "Lost production"], rows, 1),
    lines.length > MOST_ROWS && hint(`These are the ${MOST_ROWS} lines that lose the most. The workbook has all.`),
  ];
}

/**
 * @param {Schemas["Chart"]} curve
 * @param {PlanOverview} plan
 */
function tradeOff(curve, { trade_off: points }) {
  const box = chartBox("Lost production against uneven work, as in the table", 230);
  drawFigure(box, curve.figure);
  const rows = points
    .toSorted((a, b) => a.lost_production - b.lost_production)
    .map(({ weight, lost_production: lost }) => [weight === null ? "Blank" : figure(weight), figure(lost)]);
  return [
    h("h3", {}, curve.name),
    hint("For a plan like one of these, enter its weight of lost production in the rules."),
    h("div", { class: "halves" }, table(["Weight", "Lost production"], rows, 1), box),
  ];
}
