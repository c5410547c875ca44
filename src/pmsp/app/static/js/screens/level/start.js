// Starting a run, and what other steps show while there is no plan to work on.

import { h } from "../../core/dom.js";
import { changeScenario, go, stepLink } from "../../core/session.js";
import { button } from "../../parts/controls.js";
import { callout, confirmed, heading } from "../../parts/layout.js";
import { planFileButton } from "../list/update.js";

/** @type {Map<number, string>} */
const stepsAfterRun = new Map();

/**
 * Levels a scenario and shows the search. Once there is a plan, the step `then` follows.
 * @param {{scenario: Scenario}} opened
 * @param {Partial<Schemas["RunRequest"]>} request
 */
export async function startLevelling(opened, request = {}, then = "level") {
  await changeScenario(opened, "POST", "/run", request);
  stepsAfterRun.set(opened.scenario.id, then);
  go(stepLink(opened.scenario.id, "level"));
}

/**
 * Whether the scenario's plan has been lived with, so that its dates should stay.
 * @param {Scenario} scenario
 */
export function hasAgreedDates({ plan }) {
  return !!plan && (plan.continues || plan.list_changed);
}

/**
 * Levels from the due dates, after asking if that gives up agreed ones.
 * @param {Opened} opened
 */
export async function levelAfresh(opened, then = "level") {
  const consequence = "Any date that is not locked or frozen may move. What was done stays, and so does Undo.";
  if (
    !hasAgreedDates(opened.scenario) ||
    (await confirmed("Level afresh?", consequence, ["Keep the dates", "Level afresh"]))
  )
    await startLevelling(opened, {}, then);
}

/**
 * The step that follows a scenario's run.
 * @param {number} scenarioId
 */
export function stepAfterRun(scenarioId) {
  return stepsAfterRun.get(scenarioId) ?? "level";
}

/**
 * What stands between the planner and a plan, with the way there.
 * @param {Opened} opened
 */
export function noPlanYet(opened) {
  const { list, scenario } = opened;
  /**
   * @param {string} step
   * @param {string} label
   */
  const link = (step, label) => h("a", { class: "button primary", href: stepLink(scenario.id, step) }, label);
  if (!list.content) return heading("The job list has open questions", "Settle them first.", link("list", "Show them"));
  if (scenario.running) return heading("Levelling is under way", "", link("level", "Watch it"));
  const level = button("Level", () => startLevelling(opened), { class: "primary" });
  return heading("No plan yet", "Levelling takes a few seconds, and you can stop it at any time.", level);
}

/**
 * The screen of a scenario whose plan cannot be read, with the ways out.
 * @param {Opened} opened
 * @param {string} message
 */
export function damagedPlan(opened, message) {
  const level = button("Level afresh", () => startLevelling(opened), { class: "primary" });
  return heading("The plan cannot be read", message, planFileButton(opened), level);
}

/**
 * A warning, if the plan was made from another list or under other rules than the present ones.
 * @param {Opened} opened
 * @param {string} then The step to come back to.
 */
export function outdatedWarning(opened, then) {
  const { id, plan } = opened.scenario;
  if (!plan?.outdated) return null;
  const title = h("strong", {}, "This plan is out of date. ");
  if (plan.list_changed) {
    const link = h("a", { class: "button primary", href: stepLink(id, "list") }, "See what has changed");
    return callout("problem", [title, "The list has changed since it was made."], link);
  }
  return callout(
    "problem",
    [title, "The rules or the readings have changed since it was made."],
    button("Update with few moves", () => startLevelling(opened, { few_moves: true }, then), {
      class: plan.continues && "primary",
    }),
    button("Level afresh", () => levelAfresh(opened, then), { class: !plan.continues && "primary" }),
  );
}
