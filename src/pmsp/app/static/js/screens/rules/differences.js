// The rules in which scenarios differ, in words.

import { h } from "../../core/dom.js";
import { counted, day, figure } from "../../core/format.js";
import { SCHEDULES } from "./movement.js";

const MOST_LINES = 6;

/**
 * @param {string | null | undefined} first
 * @param {string | null | undefined} last
 */
const during = (first, last) => (first ? ` from ${day(first)}` : "") + (last ? ` to ${day(last)}` : "");
/** @param {string[] | null | undefined} spans */
const listedSpans = (spans) => (spans ?? []).map((span) => span.split("..").map(day).join(" to "));

/** @type {Record<string, (rules: Rules, scenario: Scenario) => unknown>} Each gives a value, or lines. */
const RULES = {
  Start: (rules) => rules.start && day(rules.start),
  Weeks: (rules) => rules.periods ?? 52,
  "Working days": (rules) => rules.working_days ?? "Every day",
  "Public holidays": (rules) => rules.holidays,
  Shutdowns: (rules) => listedSpans(rules.shutdown),
  Closures: (rules) => listedSpans(rules.no_work),
  "A visit moves": (rules) => SCHEDULES[rules.schedule ?? "rigid"][0],
  "At most this early": (rules, { defaults }) => rules.tolerance_early ?? defaults.tolerance_early,
  "At most this late": (rules, { defaults }) => rules.tolerance_late ?? defaults.tolerance_late,
  "Nothing moves before": (rules) => rules.freeze && day(rules.freeze),
  Crews: (rules) =>
    (rules.crew ?? []).map(
      ({ craft, people, hours_per_day: hours, first_day: first, last_day: last }) =>
        `${craft || "No craft"}: ${figure(Math.abs(people))}${people < 0 ? " away" : ""}${hours ? ` × ${hours} h` : ""}${during(first, last)}`,
    ),
  "Kept free for breakdowns": (rules) => rules.reserve,
  "Hours in a working day": (rules) => rules.hours_per_day,
  "Hours a week": (rules) => Object.entries(rules.capacity ?? {}).map(([craft, hours]) => `${craft}: ${hours}`),
  "Cost of standstill": (rules) =>
    (rules.production ?? []).map(
      (row) =>
        `${row.line}: ${row.blocked ? "no stops" : figure(row.cost_per_hour)}${during(row.first_day, row.last_day)}`,
    ),
  "Weight of lost production": (rules) => rules.downtime_weight ?? "Cheapest stops first",
  Readings: (_, scenario) => scenario.readings && counted(scenario.readings, "reading"),
  "Locked visits": (rules) => (rules.pins ?? []).map((pin) => `${pin.asset}, ${pin.job} on ${day(pin.date)}`),
  "Weight of hours against cost": (rules) => `${figure(100 * (rules.alpha ?? 0.5))}%`,
  "Budget a week": (rules) => rules.budget,
  "Price of early work": (rules) => rules.early_cost,
  "Jobs may move alone": (rules) => (rules.move_alone ? "Yes" : "No"),
  "The longest job stands in": (rules) => (rules.nesting === "replace" ? "Yes" : "No"),
  "Undated jobs are spread": (rules) => (rules.undated === "spread" ? "Yes" : "No"),
};

/**
 * A row for each rule that is not the same in all scenarios, without the lines that they share.
 * @param {Scenario[]} scenarios
 * @returns {Child[][]}
 */
export function differingRules(scenarios) {
  return Object.entries(RULES).flatMap(([label, describe]) => {
    const lines = scenarios.map((each) => [describe(each.rules, each) ?? []].flat().map(String));
    const own = lines.map((mine) => unshared(mine, lines));
    if (!own.some((mine) => mine.length)) return [];
    const cells = own.map((mine, at) => [
      mine.slice(0, MOST_LINES).map((line) => h("div", {}, line)),
      mine.length > MOST_LINES && `and ${mine.length - MOST_LINES} more`,
      mine.length === 0 && h("span", { class: "muted" }, lines[at]?.length ? "Only those that all have" : "None"),
    ]);
    return [[h("span", { class: "differs" }, label), ...cells]];
  });
}

/**
 * The lines that not all have. Rows add up, so one that stands twice is shared only if all have it twice.
 * @param {string[]} mine
 * @param {string[][]} all
 */
function unshared(mine, all) {
  const copies = all.map((lines) => Map.groupBy(lines, (line) => line));
  return [...Map.groupBy(mine, (line) => line)].flatMap(([line, own]) =>
    own.slice(Math.min(...copies.map((theirs) => theirs.get(line)?.length ?? 0))),
  );
}
