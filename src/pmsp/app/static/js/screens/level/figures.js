// A plan's figures, before and after.

import { h } from "../../core/dom.js";
import { amount, figure } from "../../core/format.js";
import { panel, table } from "../../parts/layout.js";

/**
 * The report's cards.
 * @param {PlanOverview} plan
 */
export function cards({ headline }) {
  const items = headline.cards.map(({ label, value, before, detail, alarm }) => {
    const figures = [before && h("span", { class: "was" }, before, " →"), " ", h("strong", {}, value)];
    const parts = [h("dt", {}, label), h("dd", { class: "value" }, figures), h("dd", {}, detail)];
    return h("div", { class: alarm ? "card alarm" : "card" }, parts);
  });
  return h("dl", { class: "cards" }, items);
}

/**
 * Each craft's needs against what it has.
 * @param {PlanOverview} plan
 */
export function craftTable({ figures }) {
  const unknown = () => h("span", { class: "muted" }, "not set");
  const rows = figures.crafts.map(({ name, unit, before, after, people_available: people, hours_available: hours }) => [
    name === unit ? "All work" : name,
    pair(before.people, after.people, ""),
    people === null ? unknown() : figure(people),
    pair(before.peak_period, after.peak_period, unit),
    hours === null ? unknown() : amount(hours, unit),
    pair(before.peak_day, after.peak_day, unit),
    hours === null
      ? ""
      : h("span", { class: after.over_capacity > 0 && "warn" }, pair(before.over_capacity, after.over_capacity, unit)),
  ]);
  const limited = figures.crafts.some((craft) => craft.hours_available !== null);
  const headers = [
    "Craft",
    "People needed",
    "People available",
    "Peak week",
    "Available a week",
    "Peak day",
    "Overload",
  ];
  const columns = limited ? headers.length : -1;
  return panel(
    "By craft",
    table(
      headers.slice(0, columns),
      rows.map((row) => row.slice(0, columns)),
      1,
    ),
  );
}

/**
 * An amount before and after, as in "17 → 13".
 * @param {number | null | undefined} before
 * @param {number | null | undefined} after
 * @param {string} unit
 */
export function pair(before, after, unit) {
  if (after == null) return "";
  const was = before != null && h("span", { class: "was" }, amount(before, unit), " →");
  return [was, " ", h("strong", {}, amount(after, unit))];
}
