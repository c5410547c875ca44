// Step 3: level, and see what it gained.

import { get } from "../../core/api.js";
import { fill, h } from "../../core/dom.js";
import { amount, counted, figure } from "../../core/format.js";
import { stepLink } from "../../core/session.js";
import { chartBox, drawLoads, legend, span } from "../../parts/charts.js";
import { button, onChange, select } from "../../parts/controls.js";
import { bullets, callout, heading, panel } from "../../parts/layout.js";
import { ALL_CRAFTS, craftOptions, loadsOf } from "../../parts/loads.js";
import { planProblems } from "../../parts/problems.js";
import { withoutFlags } from "../../parts/wording.js";
import { openWeek } from "../adjust/place.js";
import { cards, craftTable } from "./figures.js";
import { failures, liveScreen } from "./live.js";
import { productionPanel } from "./production.js";
import { noPlanYet, outdatedWarning, startLevelling } from "./start.js";
import { trendsPanel } from "./trends.js";

const MADE = {
  levelled: "",
  stopped: " The search was stopped early.",
  replanned: " Levelled again with few moves.",
  edited: " Changed by hand.",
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
  const { visits, assets } = plan.figures;
  const notes = [...plan.notes.map(withoutFlags), ...earlyWork(plan)];
  return [
    heading(
      plan.feasible || scenario.plan.made === "edited" ? verdict(plan) : "No plan was found that meets every limit",
      `${counted(visits, "visit")} to ${counted(assets, "asset")} in ${span(plan.weeks)}.${MADE[scenario.plan.made]}`,
      !scenario.plan.outdated && button("Level afresh", () => startLevelling(opened)),
      h("a", { class: "button primary", href: stepLink(scenario.id, "adjust") }, "Look closer"),
    ),
    failure,
    outdatedWarning(opened, "level"),
    planProblems(plan, (date) => openWeek(scenario, plan, date)),
    cards(plan),
    loadPanel(scenario, plan),
    craftTable(plan),
    plan.line_count > 0 && productionPanel(await get(`${path}/lines`), plan),
    plan.trend_count > 0 && trendsPanel(await get(`${path}/trends`), path),
    notes.length > 0 && panel("Good to know", bullets(notes)),
  ];
}

/** @param {Scenario} scenario */
function failureOf({ id }) {
  const why = failures.get(id);
  failures.delete(id);
  const rules = h("a", { class: "button", href: stepLink(id, "rules") }, "Change the rules");
  return why && callout("problem", [h("strong", {}, "No plan could be made. "), withoutFlags(why)], rules);
}

/** @param {PlanOverview} plan */
function verdict({ figures: { total } }) {
  const [before, after] = [total.before, total.after].map((side) => amount(side.peak_period, total.unit));
  if (before === after) return `The busiest week stays at ${after}`;
  const verb = total.after.peak_period < total.before.peak_period ? "falls" : "rises";
  return `The busiest week ${verb} from ${before} to ${after}`;
}

/** @param {PlanOverview} plan */
function earlyWork({ early_work: early, notes }) {
  if (!early?.hours || notes.some((note) => note.includes(" early "))) return [];
  return [
    `Doing jobs early uses up ${figure(early.hours)} h a year, which is ${figure(100 * early.share)}% of all work.`,
  ];
}

/**
 * @param {Scenario} scenario
 * @param {PlanOverview} plan
 */
function loadPanel(scenario, plan) {
  const chart = chartBox("Work per week, before and in the plan. The table below has its peaks.", 270);
  const key = h("div");
  /** @param {string} name */
  function show(name) {
    const loads = loadsOf(plan, name);
    const limited = loads.available.some((hours) => hours !== null);
    fill(key, legend(["plan", "Plan"], ["behind", "Before"], limited && ["limit", "Available"]));
    drawLoads(chart, loads, (week) => openWeek(scenario, plan, plan.weeks[week] ?? ""));
  }
  show(ALL_CRAFTS);
  const cost = plan.loads
    .filter(({ unit }) => unit === "cost")
    .map(({ name }) => /** @type {const} */ ([name, "Cost"]));
  const menu = select([...craftOptions(plan), ...cost], ALL_CRAFTS, { "aria-label": "Load to show" });
  return panel("Work per week", h("div", { class: "corner" }, key, onChange(menu, show)), chart);
}
