// Sending a plan's dates to Odoo, and taking them back.

import { ask } from "../../core/api.js";
import { fill, h } from "../../core/dom.js";
import { counted, figure } from "../../core/format.js";
import { notify } from "../../core/notices.js";
import { redraw, session } from "../../core/session.js";
import { button, form } from "../../parts/controls.js";
import { callout, hint, panel } from "../../parts/layout.js";
import { keyInput, showingFailure } from "./reading.js";
import { reportDetails, sendingList } from "./sendings.js";

/**
 * The panel that shows what a plan would change in Odoo, sends it, and takes it back.
 * @param {Opened} opened
 * @param {Schemas["Origin"]} origin
 * @param {PlanOverview} plan
 */
export async function odooPanel({ list, scenario }, origin, plan) {
  const [key, keyField] = keyInput();
  const [result, sent] = [h("div"), h("div", {}, await sendingList(list))];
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
      const report = await ask("POST", way.path, { query: { revision: scenario.revision }, body }).finally(
        () => apply && showRecord(),
      );
      const changes = counted(report.moves.length, "change");
      const go =
        !apply &&
        report.moves.length > 0 &&
        button(`${way.verb} ${changes}`, () => write(way, true), { class: "primary" });
      const same = report.in_place ? ` Already in place: ${figure(report.in_place)}.` : "";
      const summary = apply ? `${way.done}: ${changes}.` : `${changes} to make. Nothing has been written yet.`;
      fill(result, callout("note", [h("strong", {}, summary), same], go), reportDetails(report));
      if (apply && !result.isConnected) notify(summary);
    });
  }
  /** The planner may have gone on to another screen, whose warning is then out of date. */
  async function showRecord() {
    if (!sent.isConnected) return session.opened?.list.id === list.id && redraw();
    document.getElementById("unfinished")?.remove();
    fill(sent, await sendingList(list).catch(() => null));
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
    sent,
  );
}
