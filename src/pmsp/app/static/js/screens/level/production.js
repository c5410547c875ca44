// The stops of each production line, on the calendar of what a stop costs.

import { h } from "../../core/dom.js";
import { addDays, figure } from "../../core/format.js";
import { COLOURS, chartBox, draw, legend } from "../../parts/charts.js";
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
 * A chart of one line, and a table of those that lose the most.
 * @param {Schemas["LineStops"][]} lines
 * @param {PlanOverview} plan
 */
export function productionPanel(lines, plan) {
  const costliest = lines.toSorted((a, b) => total(b.after, "cost") - total(a.after, "cost"));
  const chart = chartBox("The line's stops before and in the plan, over the cost of an hour's standstill", 240);
  /** @param {string} name */
  const show = (name) =>
    drawLine(
      chart,
      lines.find(({ line }) => line === name),
      plan.weeks[0] ?? "",
    );
  const first = costliest[0]?.line ?? "";
  show(first);
  const menu = select(
    lines.map(({ line }) => [line, line]),
    first,
    { "aria-label": "Line to show" },
  );
  const key = legend(
    ["plan", "Stop in the plan"],
    ["ring", "Stop before"],
    ["wash", "Cost of an hour"],
    ["blocked", "No stops allowed"],
  );
  const rows = costliest
    .slice(0, MOST_ROWS)
    .map(({ line, before, after }) => [
      line,
      pair(before.length, after.length, ""),
      pair(total(before, "hours"), total(after, "hours"), "hours"),
      pair(total(before, "cost"), total(after, "cost"), "cost"),
    ]);
  return panel(
    "Production stops",
    h("div", { class: "corner" }, key, onChange(menu, show)),
    chart,
    table(["Line", "Stops", "Standstill", "Lost production"], rows, 1),
    lines.length > MOST_ROWS && hint(`These are the ${MOST_ROWS} lines that lose the most. The chart's menu has all.`),
    plan.trade_off.length > 1 && tradeOff(plan),
  );
}

/** @param {PlanOverview} plan */
function tradeOff({ trade_off: points, objective, figures }) {
  const chart = chartBox("Lost production against uneven work, for several weights", 220);
  const curve = points.toSorted((a, b) => a.objective - b.objective);
  /** @type {Trace[]} */
  const traces = [
    {
      // The objective is a variance, and its root is in hours.
      x: curve.map((point) => Math.sqrt(point.objective)),
      y: curve.map((point) => point.lost_production),
      text: curve.map(({ weight }) => (weight === null ? "Cheapest stops first" : `Weight ${figure(weight)}`)),
      mode: "lines+markers",
      line: { color: COLOURS.before, width: 1.5 },
      marker: { symbol: "circle-open", size: 8 },
      hovertemplate: "%{text}: %{y:,.0f} lost<extra></extra>",
    },
    {
      x: [Math.sqrt(objective)],
      y: [figures.lost_production_after],
      mode: "markers",
      marker: { color: COLOURS.plan, size: 11 },
      hovertemplate: "This plan: %{y:,.0f} lost<extra></extra>",
    },
  ];
  draw(chart, traces, {
    hovermode: "closest",
    xaxis: { title: { text: "Spread of the weekly load (less is more level)" } },
    yaxis: { title: { text: "Lost production", standoff: 10 }, tickformat: ",~f" },
  });
  return [
    h("h3", {}, "Level work or lost production"),
    hint(
      "Point at a ring to see its weight. For a plan like it, enter it in the rules as the weight of lost production.",
    ),
    legend(["dot", "This plan"], ["ring", "With another weight"]),
    chart,
  ];
}

/**
 * @param {HTMLElement} chart
 * @param {Schemas["LineStops"] | undefined} line
 * @param {string} firstDay
 */
function drawLine(chart, line, firstDay) {
  if (!line) return;
  const days = line.cost_per_hour.map((_, at) => addDays(firstDay, at));
  const dearest = Math.max(1, ...line.cost_per_hour.map(Number));
  /**
   * @param {(number | null)[]} y
   * @param {string} fillcolor
   * @returns {Trace}
   */
  const area = (y, fillcolor) => ({
    x: days,
    y,
    yaxis: "y2",
    mode: "lines",
    fill: "tozeroy",
    fillcolor,
    line: { shape: "hvh", width: 0 },
  });
  /**
   * @param {Schemas["LineStop"][]} stops
   * @param {string} name
   * @returns {Trace}
   */
  const marks = (stops, name) => ({
    x: stops.map((stop) => stop.date),
    y: stops.map((stop) => stop.hours),
    customdata: stops.map((stop) => stop.cost),
    name,
    hovertemplate: "%{y:,.1~f} h, costing %{customdata:,.0f}",
  });
  /** @type {Trace[]} */
  const traces = [
    { ...area(line.cost_per_hour.map(Number), COLOURS.wash), name: "An hour costs", hovertemplate: "%{y:,.0f}" },
    {
      ...area(
        line.cost_per_hour.map((cost) => (cost === null ? 2 * dearest : 0)),
        "#f9d9c6",
      ),
      hoverinfo: "skip",
    },
    {
      ...marks(line.before, "Before"),
      mode: "markers",
      marker: { symbol: "circle-open", color: COLOURS.before, size: 7 },
    },
    { ...marks(line.after, "Plan"), type: "bar", width: 1.2 * 86_400_000, marker: { color: COLOURS.plan } },
  ];
  draw(chart, traces, {
    xaxis: { type: "date", range: [days[0], days.at(-1)], hoverformat: "%a %-d %b %Y" },
    yaxis: {
      title: { text: "Standstill", standoff: 10 },
      ticksuffix: " h ",
      rangemode: "tozero",
      overlaying: "y2",
      tickmode: "auto",
      showgrid: false,
    },
    yaxis2: {
      title: { text: "Cost of an hour", standoff: 10 },
      tickformat: ",~f",
      side: "right",
      range: [0, 1.1 * dearest],
      showgrid: false,
      fixedrange: true,
      automargin: true,
    },
  });
}
