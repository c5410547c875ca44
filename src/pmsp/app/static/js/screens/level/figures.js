// A plan's figures, before and after.

import { h } from "../../core/dom.js";
import { amount, figure } from "../../core/format.js";
import { hint, panel, table } from "../../parts/layout.js";

/**
 * The few figures that decide.
 * @param {PlanOverview} plan
 */
export function cards({ figures }) {
  const { before, after, unit, mean_period: mean, people_available: crew } = figures.total;
  const lost = [figures.lost_production_before, figures.lost_production_after];
  const average = `The average is ${amount(mean, unit)}`;
  return h(
    "dl",
    { class: "cards" },
    card(
      "People needed",
      before.people,
      after.people,
      "",
      (crew === null ? "In each craft's busiest week." : `You have ${figure(crew)}.`) + (onPeakDays(after) || ""),
    ),
    card("Peak week", before.peak_period, after.peak_period, unit, average),
    card("Peak day", before.peak_day, after.peak_day, unit, change(before.peak_day, after.peak_day)),
    card("Lost production", lost[0], lost[1], "cost", change(lost[0], lost[1])),
    card("Visits moved", null, figures.visits_moved, "", `Of ${figure(figures.visits)} in all`),
  );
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
    figures.people_assume && hint(`People needed assumes ${figures.people_assume}.`, onPeakDays(figures.total.after)),
  );
}

/** @param {Schemas["LoadFigures"]} load */
function onPeakDays({ people, people_on_peak_day: most }) {
  return Number(most) > Number(people) && ` The busiest days take ${most}.`;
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

/**
 * @param {string} label
 * @param {number | null | undefined} before
 * @param {number | null | undefined} after
 * @param {string} unit
 * @param {string} detail
 */
function card(label, before, after, unit, detail) {
  const value = h("dd", { class: "value" }, pair(before, after, unit));
  return after != null && h("div", { class: "card" }, h("dt", {}, label), value, h("dd", {}, detail));
}

/**
 * @param {number | null | undefined} before
 * @param {number | null | undefined} after
 */
function change(before, after) {
  const percent = before && after != null ? Math.round(100 * (after / before - 1)) : 0;
  return percent ? `${Math.abs(percent)}% ${percent < 0 ? "lower" : "higher"}` : "Much the same";
}
