// A site's scenarios side by side.

import { ask, get } from "../core/api.js";
import { h } from "../core/dom.js";
import { amount, figure } from "../core/format.js";
import { changeScenario, go, redraw, stepLink } from "../core/session.js";
import { chartBox, drawFigure } from "../parts/charts.js";
import { button } from "../parts/controls.js";
import { askName, confirmDeletion, heading, panel, table } from "../parts/layout.js";
import { totalLoad } from "../parts/loads.js";
import { hasAgreedDates, startLevelling } from "./level/start.js";
import { differingRules } from "./rules/differences.js";

/** @typedef {Schemas["PlanFigures"]} Figures */

// From Okabe and Ito's colours. Each line has its own dash as well.
const LINES = /** @type {const} */ ([
  ["#0072b2", "solid", "solid"],
  ["#d55e00", "dash", "dashed"],
  ["#009e73", "dot", "dotted"],
  ["#1b2430", "solid", "solid"],
  ["#cc79a7", "dash", "dashed"],
  ["#e69f00", "dot", "dotted"],
]);

/**
 * The screen of scenarios.
 * @param {Opened} opened
 */
export async function compareScreen({ list, scenario }) {
  /** @type {Compared[]} */
  const all = await get(`/lists/${list.id}/scenarios`);
  /** @param {string} name */
  async function copy(name) {
    const made = await ask("POST", `/scenarios/${scenario.id}/copies`, { body: { name } });
    go(stepLink(made.id, "rules"));
  }
  const explanation = `It starts as a copy of “${scenario.name}”. Name it, such as “One fitter fewer”, change its rules, and level it.`;
  const rows = [
    ["Plan", ...all.map(stateOf)],
    ...differingRules(all.map((each) => each.scenario)),
    ...figureRows(all),
    ["", ...all.map((each) => actions(each, all, scenario))],
  ];
  return [
    heading(
      "Compare scenarios",
      "What if you had one fitter fewer, or the shutdown came a month later?",
      button("New scenario", () => askName("New scenario", explanation, "", copy), { class: "primary" }),
    ),
    h(
      "section",
      { class: "panel compared", "aria-label": "Scenarios" },
      table(
        ["", ...all.map((each) => h("a", { href: stepLink(each.scenario.id, "level") }, each.scenario.name))],
        rows,
        1,
      ),
    ),
    all.some((each) => each.plan) && loadPanel(all),
  ];
}

/** @param {Compared} compared */
function stateOf(compared) {
  const { scenario, plan } = compared;
  if (scenario.running) return "Being levelled";
  if (plan && !scenario.plan?.outdated) {
    return plan.feasible && !plan.broken_count
      ? "Meets every rule"
      : h("span", { class: "warn" }, "Does not meet every rule");
  }
  const request = { few_moves: !!plan && hasAgreedDates(scenario) };
  if (plan && scenario.plan?.list_changed) {
    return [
      h("span", { class: "warn" }, "Of an older list "),
      h("a", { href: stepLink(scenario.id, "list") }, "Update"),
    ];
  }
  const level = button("Level", () => startLevelling(compared, request, "compare"), {
    "aria-label": `Level ${scenario.name}`,
  });
  return [h("span", { class: "warn" }, plan ? "Out of date " : "None yet "), level];
}

/** @param {Compared[]} all */
function figureRows(all) {
  const plans = all.map((each) => each.plan);
  /** @param {number} at */
  const isOld = (at) => !!all[at]?.scenario.plan?.outdated;
  const unit = plans.find(Boolean)?.figures.total.unit ?? "hours";
  const crafts = [...new Set(plans.flatMap((plan) => plan?.figures.crafts.map(({ name }) => name) ?? []))];
  const limited = plans.some((plan) => plan?.figures.crafts.some((craft) => craft.hours_available !== null));
  /**
   * @param {Child} label
   * @param {(figures: Figures["figures"]) => number | null | undefined} pick
   */
  function row(label, pick, counts = "") {
    const values = plans.map((plan) => (plan ? pick(plan.figures) : null));
    const cells = values.map((value, at) => {
      if (value == null) return null;
      if (isOld(at)) return h("s", { class: "old", title: "Out of date" }, amount(value, counts));
      return [at > 0 && !isOld(0) && difference(value, values[0]), amount(value, counts)];
    });
    return cells.some(Boolean) ? [[label, ...cells]] : [];
  }
  /** @param {string} name */
  const craftRow = (name) =>
    row(h("span", { class: "inner" }, name), (all) => all.crafts.find((craft) => craft.name === name)?.after.people);
  return [
    ...row("People needed", ({ total }) => total.after.people),
    ...(crafts.length > 1 ? crafts.flatMap(craftRow) : []),
    ...row("Peak week", ({ total }) => total.after.peak_period, unit),
    ...row("Peak day", ({ total }) => total.after.peak_day, unit),
    ...(limited ? row("Overload", ({ total }) => total.after.over_capacity, unit) : []),
    ...row("Lost production", (all) => all.lost_production_after),
    ...row("Visits moved", (all) => all.visits_moved),
  ];
}

/**
 * @param {number} value
 * @param {number | null | undefined} first
 */
function difference(value, first) {
  if (first == null || figure(value) === figure(first)) return null;
  return h("small", { class: "difference" }, `${value > first ? "+" : "−"}${figure(Math.abs(value - first))} `);
}

/**
 * @param {Compared} compared
 * @param {Compared[]} all
 * @param {Scenario} present
 */
function actions(compared, all, present) {
  const { name, id } = compared.scenario;
  const other = id === present.id ? all.find((each) => each !== compared)?.scenario : present;
  /** @param {string} to */
  const rename = (to) => changeScenario(compared, "PUT", "/name", { name: to }).then(redraw);
  const remove = () =>
    confirmDeletion(`Delete ${name}?`, "Its rules and its plan go for good.", async () => {
      await changeScenario(compared, "DELETE", "");
      go(stepLink(other?.id ?? id, "compare"));
    });
  return [
    button("Rename", () => askName("Rename", "", name, rename), { class: "quiet", "aria-label": `Rename ${name}` }),
    other && button("Delete", remove, { class: "quiet", "aria-label": `Delete ${name}` }),
  ];
}

/** @param {Compared[]} all */
function loadPanel(all) {
  const shown = all.flatMap(({ scenario, plan }, at) => {
    const [color, dash, border] = LINES[at % LINES.length] ?? LINES[0];
    if (!plan) return [];
    const old = scenario.plan?.outdated && { name: `${scenario.name} (out of date)`, color: "#b4bbc5" };
    return [{ name: scenario.name, loads: totalLoad(plan), color, dash, border, ...old }];
  });
  const chart = chartBox("Work per week in each scenario", 260);
  /** @type {Trace[]} */
  const data = shown.map(({ loads, color, dash }) => ({
    x: loads.weeks,
    y: loads.after,
    name: "",
    mode: "lines",
    line: { shape: "hvh", color, dash, width: 2 },
    hovertemplate: "%{y:,.1~f}",
  }));
  const xaxis = { type: "date", hoverformat: "Week of %-d %b %Y", showgrid: false };
  const yaxis = { rangemode: "tozero", tickformat: ",~f", ticksuffix: shown[0]?.loads.unit === "hours" ? " h " : " " };
  drawFigure(chart, { data, layout: { xaxis, yaxis, hovermode: "x unified", showlegend: false } });
  const key = shown.map(({ name, color, border }) =>
    h("li", {}, h("i", { class: "mark", style: `border-top: 2px ${border} ${color}` }), name),
  );
  return panel("Work per week", h("ul", { class: "legend" }, key), chart);
}
