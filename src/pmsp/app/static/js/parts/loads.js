// A plan's load per week, for one craft or for all.

import { summed } from "./charts.js";

export const ALL_CRAFTS = "";

/**
 * The options of a menu of crafts. A single craft is all there is.
 * @param {Schemas["PlanFigures"]} plan
 * @returns {[string, string][]}
 */
export function craftOptions({ figures: { crafts } }) {
  const names = crafts.length > 1 ? crafts.map(({ name }) => name) : [];
  return [[ALL_CRAFTS, "All crafts"], ...names.map((name) => /** @type {[string, string]} */ ([name, name]))];
}

/**
 * The series that a chart of loads takes.
 * @param {Schemas["PlanFigures"]} plan
 * @param {string} name A craft, "cost", or `ALL_CRAFTS`.
 */
export function loadsOf(plan, name) {
  const loads = plan.loads.filter((load) => (name === ALL_CRAFTS ? load.unit !== "cost" : load.name === name));
  return {
    weeks: plan.weeks,
    unit: loads[0]?.unit ?? "hours",
    before: summed(loads.map((load) => load.before)),
    after: summed(loads.map((load) => load.after)),
    available: summed(loads.map((load) => load.capacity)),
  };
}
