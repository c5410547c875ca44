// What was written to Odoo, from the record that the app keeps of it.

import { get } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { capitalised, counted, day, dayAndTime, figure } from "../../core/format.js";
import { stepLink } from "../../core/session.js";
import { bullets, callout, table } from "../../parts/layout.js";

const MOST_ROWS = 500;

/**
 * For every screen of a site whose last write to Odoo has not run to its end.
 * @param {Opened} opened
 */
export function unfinishedWarning({ list: { unfinished }, scenario }) {
  const link = h("a", { class: "button", href: stepLink(scenario.id, "take") }, "Show the sendings");
  const kind = unfinished?.status === "under way" ? "note" : "problem";
  const isThere = location.hash.endsWith("/take");
  return unfinished && h("div", { id: "unfinished" }, callout(kind, outcomeOf(unfinished), !isThere && link));
}

/**
 * The site's last sendings, each with its dates folded away.
 * @param {ListPreview} list
 */
export async function sendingList(list) {
  /** @type {Schemas["Sending"][]} */
  const sendings = await get(`/lists/${list.id}/odoo/sendings`);
  const items = sendings.map((sending) =>
    sending.report
      ? h("details", {}, h("summary", {}, outcomeOf(sending)), reportDetails(sending.report))
      : h("p", { class: "warn" }, outcomeOf(sending)),
  );
  return items.length > 0 && [h("h3", {}, "What was sent"), items];
}

/** @param {Schemas["Sending"]} sending */
function outcomeOf({ began, scenario, status, done, total, error, report }) {
  const what = `${scenario === null ? "Taking dates back" : `Sending “${scenario}”`} on ${dayAndTime(began)}`;
  const reached = total ? ` after ${figure(done)} of ${counted(total, "date")}` : "";
  if (report) return `${what} changed ${counted(report.moves.length, "date")} in Odoo.`;
  if (status === "under way") return `${what} is still under way.`;
  const cause = error ? `${capitalised(error)}.` : "Do the same again to finish. Nothing is doubled or lost.";
  return `${what} ${error ? "failed" : `was cut off${reached}`}, so Odoo may be half written. ${cause}`;
}

/**
 * A write's notes, and its tables of dates.
 * @param {PushReport} report
 */
export function reportDetails({ notes, moves, skipped, refused, drifts }) {
  /** @param {string | null} date */
  const when = (date) => (date ? day(date) : "none");
  /**
   * @param {string} title
   * @param {string[]} headers
   * @param {Child[][]} rows
   */
  const part = (title, headers, rows) =>
    rows.length > 0 && [
      h(
        "h3",
        {},
        `${title} (${figure(rows.length)}${rows.length > MOST_ROWS ? `, of which ${MOST_ROWS} are shown` : ""})`,
      ),
      h("div", { class: "long", tabindex: 0 }, table(["Asset", "Job", ...headers], rows.slice(0, MOST_ROWS))),
    ];
  return [
    bullets(notes),
    part(
      "Refused by Odoo",
      ["Why"],
      refused.map(({ asset, job, reason }) => [asset, job, reason]),
    ),
    part(
      "Left alone",
      ["Why"],
      skipped.map(({ asset, job, reason }) => [asset, job, reason]),
    ),
    part(
      "Changes",
      ["From", "To"],
      moves.map((move) => [move.asset, move.job, when(move.old), when(move.new)]),
    ),
    part(
      "Later requests that Odoo will put on other days",
      ["Planned", "In Odoo", "Why"],
      drifts.map((drift) => [drift.asset, drift.job, when(drift.planned), when(drift.made), drift.cause]),
    ),
  ];
}
