// Level, and see what it gained.

import { get } from "../../core/api.js";
import { fill, h } from "../../core/dom.js";
import { stepLink } from "../../core/session.js";
import { chartBox, drawFigure, legend } from "../../parts/charts.js";
import { button, onChange, select } from "../../parts/controls.js";
import { bullets, callout, heading, panel } from "../../parts/layout.js";
import { ALL_CRAFTS, craftOptions } from "../../parts/loads.js";
import { planProblems } from "../../parts/problems.js";
import { openWeek } from "../adjust/place.js";
import { updateButton } from "../list/update.js";
import { cards, craftTable } from "./figures.js";
import { failures, liveScreen } from "./live.js";
import { productionPanels } from "./production.js";
import { levelAfresh, noPlanYet, outdatedWarning } from "./start.js";
import { changedVisits, statutoryVisits } from "./visits.js";

const MADE = {
  levelled: "",
  stopped: " The search was stopped early.",
  replanned: " Levelled again with few moves.",
  edited: " Changed by hand.",
  relevelled: " Levelled afresh.",
  opened: " Opened from a plan file.",
};

/**
 * The screen of the run, or of its result.
 * @param {Opened} opened
 */
export async function levelScreen(opened) {
  const { scenario } = opened;
  if (scenario.running) return liveScreen(scenario);
  const failure = failureOf(scenario);
  if (!scenario.plan) return [noPlanYet(opened), failure];
  const path = `/scenarios/${scenario.id}/plan`;
  /** @type {PlanOverview} */
  const plan = await get(path);
  /** @param {string} date */
  const showDay = (date) => openWeek(scenario, plan, date);
  const [loads, changes, statutory, production] = await Promise.all([
    loadPanel(plan, path, showDay),
    changedVisits(plan, path, showDay),
    statutoryVisits(plan, path, showDay),
    productionPanels(plan, path),
  ]);
  return [
    heading(
      plan.feasible ? plan.headline.verdict : "This plan does not meet every limit",
      `${plan.headline.scope}.${MADE[scenario.plan.made]}`,
      updateButton(opened),
      !scenario.plan.outdated && button("Level afresh", () => levelAfresh(opened)),
      h("a", { class: "button primary", href: stepLink(scenario.id, "adjust") }, "Look closer"),
    ),
    failure,
    outdatedWarning(opened, "level"),
    planProblems(plan, showDay),
    changes,
    cards(plan),
    loads,
    craftTable(plan),
    statutory,
    production,
    plan.notes.length > 0 && panel("Good to know", bullets(plan.notes)),
  ];
}

/** @param {Scenario} scenario */
function failureOf({ id }) {
  const why = failures.get(id);
  failures.delete(id);
  const rules = h("a", { class: "button", href: stepLink(id, "rules") }, "Change the rules");
  return why && callout("problem", [h("strong", {}, "No plan could be made. "), why], rules);
}

/**
 * @param {PlanOverview} plan
 * @param {string} path
 * @param {(date: string) => void} showDay
 */
async function loadPanel(plan, path, showDay) {
  const chart = chartBox("Work per week, before and in the plan. The table below has its peaks.", 270);
  const key = h("div");
  /** @param {string} craft */
  async function show(craft) {
    const figure = await get(`${path}/charts/load`, { craft: craft || null });
    const limited = figure.data.some((/** @type {Trace} */ trace) => trace.name === "Capacity");
    fill(key, legend(["plan", "Plan"], ["behind", "Before"], limited && ["limit", "Available"]));
    drawFigure(chart, figure, showDay);
  }
  await show(ALL_CRAFTS);
  const cost = plan.loads
    .filter(({ unit }) => unit === "cost")
    .map(({ name }) => /** @type {const} */ ([name, "Cost"]));
  const menu = select([...craftOptions(plan), ...cost], ALL_CRAFTS, { "aria-label": "Load to show" });
  return panel("Work per week", h("div", { class: "corner" }, key, onChange(menu, show)), chart);
}
