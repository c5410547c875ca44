// The visits that differ from the plan before, and the margins of the statutory ones.

import { h } from "../../core/dom.js";
import { capitalised, counted, fullDay } from "../../core/format.js";
import { button } from "../../parts/controls.js";
import { hint, panel } from "../../parts/layout.js";
import { pagedTable } from "../../parts/pages.js";

/** @typedef {(date: string) => void} ShowDay */

/**
 * @param {string | null} date
 * @param {ShowDay} showDay
 */
const dayLink = (date, showDay) => date && button(fullDay(date), () => showDay(date), { class: "link" });

/**
 * Nothing for a first plan.
 * @param {PlanOverview} plan
 * @param {string} path
 * @param {ShowDay} showDay
 */
export async function changedVisits({ change_count: count }, path, showDay) {
  if (count === null) return null;
  /** @param {Schemas["VisitChange"]} change */
  const cells = ({ asset, job, was, now, why }) => [
    asset,
    job,
    was ? fullDay(was) : "New",
    dayLink(now, showDay) ?? "Gone",
    capitalised(why),
  ];
  return panel(
    `${counted(count, "change")} to the plan before`,
    count
      ? await pagedTable("changes-page", `${path}/changes`, ["Asset", "Job", "Was", "Now", "Why"], cells)
      : hint("Every agreed date stands."),
  );
}

/**
 * Nothing if no job is statutory.
 * @param {PlanOverview} plan
 * @param {string} path
 * @param {ShowDay} showDay
 */
export async function statutoryVisits({ statutory_count: count }, path, showDay) {
  /** @param {Schemas["StatutoryVisit"]} visit */
  const cells = ({ asset, job, date, due, margin }) => [
    asset,
    job,
    dayLink(date, showDay),
    fullDay(due),
    margin < 0 ? h("span", { class: "warn" }, `${counted(-margin, "day")} late`) : counted(margin, "day"),
  ];
  const headers = ["Asset", "Job", "Planned", "At the latest", "Margin"];
  return (
    count > 0 &&
    panel(
      counted(count, "statutory visit"),
      hint("Those with the least margin come first."),
      await pagedTable("statutory-page", `${path}/statutory`, headers, cells, 4),
    )
  );
}
