// The link to Odoo. The key lives in its input alone: it is sent with each request, and kept nowhere.

import { ApiError, ask } from "../core/api.js";
import { fill, h } from "../core/dom.js";
import { capitalised, counted, day, figure } from "../core/format.js";
import { messageOf } from "../core/notices.js";
import { redraw } from "../core/session.js";
import { button, field, form } from "../parts/controls.js";
import { bullets, callout, dialog, hint, panel, table } from "../parts/layout.js";
import { withoutFlags } from "../parts/wording.js";
import { linkToList } from "./list/screen.js";

const MOST_ROWS = 500;

/** Asks where Odoo is, and reads its preventive requests as a new list. */
export function connectToOdoo() {
  const url = h("input", { type: "url", required: true, placeholder: "https://example.odoo.com" });
  const database = h("input", { required: true });
  const plain = h("input", { type: "checkbox" });
  const unencrypted = h(
    "label",
    { class: "tick", hidden: true },
    plain,
    "Allow http, though it sends the key unencrypted",
  );
  url.addEventListener("input", () => {
    unencrypted.hidden = !/^http:\/\/(?!localhost\b|127\.)/i.test(url.value);
  });
  const [key, keyField] = keyInput();
  const problem = h("div");
  dialog("Connect to Odoo", (close) => {
    async function pull() {
      const body = { url: url.value, database: database.value, key: key.value, allow_http: plain.checked };
      location.assign(linkToList(await ask("POST", "/odoo/lists", { body })));
      close();
    }
    return form(
      () => showingFailure(problem, pull),
      {},
      hint("This only reads. You see every change before anything is sent back."),
      field("Address", url),
      unencrypted,
      field("Database", database),
      keyField,
      problem,
      h("div", { class: "actions" }, button("Cancel", close), h("button", { class: "primary" }, "Read the jobs")),
    );
  });
}

/**
 * The panel that shows what a plan would change in Odoo, sends it, and takes it back.
 * @param {Opened} opened
 * @param {Schemas["Origin"]} origin
 * @param {PlanOverview} plan
 */
export function odooPanel({ list, scenario }, origin, plan) {
  const [key, keyField] = keyInput();
  const result = h("div");
  const anyway = h("input", { type: "checkbox" });
  const push = { path: `/scenarios/${scenario.id}/plan/odoo`, verb: "Send", done: "Sent to Odoo" };
  const undo = { path: `/lists/${list.id}/odoo/undo`, verb: "Take back", done: "Taken back in Odoo" };
  /**
   * @param {typeof push} way
   * @param {boolean} apply
   * @returns {Promise<void>}
   */
  function write(way, apply) {
    return showingFailure(result, async () => {
      const body = { key: key.value, apply, ...(way === push && { allow_infeasible: anyway.checked }) };
      /** @type {PushReport} */
      const report = await ask("POST", way.path, { query: { revision: scenario.revision }, body });
      const changes = counted(report.moves.length, "change");
      const go =
        !apply &&
        report.moves.length > 0 &&
        button(`${way.verb} ${changes}`, () => write(way, true), { class: "primary" });
      const same = report.in_place ? ` Already in place: ${figure(report.in_place)}.` : "";
      const summary = apply ? `${way.done}: ${changes}.` : `${changes} to make. Nothing has been written yet.`;
      fill(result, callout("note", [h("strong", {}, summary), same], go), details(report));
    });
  }
  return panel(
    "Send the dates to Odoo",
    hint(
      `Database ${origin.database} at ${origin.url}. A request that someone changed since you read it is left alone.`,
    ),
    form(
      () => write(push, false),
      { class: "actions high" },
      keyField,
      h("button", {}, "Show the changes"),
      button("Take back the last sending…", () => key.reportValidity() && write(undo, false), { class: "quiet" }),
    ),
    (!plan.feasible || plan.broken_count > 0) &&
      h("label", { class: "tick" }, anyway, "Send it although it does not meet every rule"),
    result,
  );
}

function keyInput() {
  const key = h("input", { type: "password", required: true, autocomplete: "off" });
  return /** @type {const} */ ([
    key,
    field("API key", key, { hint: "Made in Odoo under My Preferences, Security. It is never stored." }),
  ]);
}

/**
 * @param {Element} place
 * @param {() => Promise<void>} action
 */
async function showingFailure(place, action) {
  try {
    await action();
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    if (error.stale) {
      redraw();
      throw error;
    }
    fill(place, callout("problem", capitalised(withoutFlags(messageOf(error)))));
  }
}

/** @param {PushReport} report */
function details({ notes, moves, skipped, refused, drifts }) {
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
    bullets(notes.map(withoutFlags)),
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
