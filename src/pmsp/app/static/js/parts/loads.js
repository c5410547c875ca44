// A plan's load per week, for one craft or for all.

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
 * The work of all crafts together.
 * @param {Schemas["PlanFigures"]} plan
 */
export function totalLoad({ weeks, loads }) {
  const crafts = loads.filter(({ unit }) => unit !== "cost");
  const after = weeks.map((_, at) => crafts.reduce((sum, load) => sum + (load.after[at] ?? 0), 0));
  return { weeks, unit: crafts[0]?.unit ?? "hours", after };
}
