// Starting a run, and what other steps show while there is no plan to work on.

import { h } from "../../core/dom.js";
import { changeScenario, go, stepLink } from "../../core/session.js";
import { button } from "../../parts/controls.js";
import { callout, heading } from "../../parts/layout.js";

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
 * A warning, if the plan was made under other rules than the present ones.
 * @param {Opened} opened
 * @param {string} then The step to come back to.
 */
export function outdatedWarning(opened, then) {
  return (
    opened.scenario.plan?.outdated &&
    callout(
      "problem",
      [
        h("strong", {}, "This plan is out of date. "),
        "The rules or the reading of the list changed after it was made.",
      ],
      button("Update with few moves", () => startLevelling(opened, { few_moves: true }, then)),
      button("Level afresh", () => startLevelling(opened, {}, then), { class: "primary" }),
    )
  );
}
