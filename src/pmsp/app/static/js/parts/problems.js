// What is wrong with a plan: rules that it breaks, and days on which a crew is short.

import { h } from "../core/dom.js";
import { figure, fullDay } from "../core/format.js";
import { button } from "./controls.js";
import { bullets } from "./layout.js";

/**
 * The plan's problems, folded away behind their counts. Nothing if it has none.
 * @param {PlanOverview} plan
 * @param {(date: string) => void} showDay
 */
export function planProblems(plan, showDay) {
  /** @param {string | null} date */
  const link = (date) => date && [" ", button("Show", () => showDay(date), { class: "link" })];
  const summary = plan.headline.alarms;
  if (plan.feasible && !summary.length) return null;
  const items = [
    ...plan.broken_rules.map((broken) => [broken.message, link(broken.date)]),
    ...plan.shortfalls.map((short) => [shortfallText(short), link(short.date)]),
  ];
  const hidden = plan.broken_count + plan.shortfall_count - items.length;
  return h(
    "details",
    { class: "callout problem" },
    h("summary", {}, summary.join(" ") || "This plan does not meet every limit."),
    bullets([...(items.length ? items : plan.notes), ...(hidden ? [`And ${figure(hidden)} more.`] : [])]),
  );
}

/**
 * A crew's short day, as a sentence.
 * @param {Schemas["Shortfall"]} shortfall
 */
export function shortfallText({ craft, date, load, available }) {
  return `${craft} has ${figure(load)} h of work on ${fullDay(date)}, and ${figure(available)} h to do it in.`;
}
