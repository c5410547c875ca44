// The rules, in plain words. Each is saved as it changes.

import { h } from "../../core/dom.js";
import { settled } from "../../core/session.js";
import { button } from "../../parts/controls.js";
import { heading } from "../../parts/layout.js";
import { hasAgreedDates, noPlanYet, startLevelling } from "../level/start.js";
import { calendarPanel } from "./calendar.js";
import { finerPoints, locksPanel, movementPanel } from "./movement.js";
import { crewPanel, productionPanel, readingsPanel } from "./tables.js";

/**
 * The screen of the rules.
 * @param {Opened} opened
 */
export async function rulesScreen(opened) {
  if (!opened.list.content || opened.scenario.running) return noPlanYet(opened);
  const panels = [calendarPanel, movementPanel, crewPanel, productionPanel, readingsPanel, locksPanel, finerPoints];
  const form = h("div", {}, await Promise.all(panels.map((panel) => panel(opened))));
  const keepsDates = hasAgreedDates(opened.scenario);
  const verb = keepsDates ? "Update the plan" : "Level";

  async function level() {
    await settled();
    for (const folded of form.querySelectorAll("details:has(input:invalid, .blocks)")) folded.setAttribute("open", "");
    const invalid = form.querySelector(".rule > :first-child :is(input, select):invalid");
    const blocking = form.querySelector(".blocks");
    if (invalid) /** @type {HTMLInputElement} */ (invalid).reportValidity();
    else if (blocking instanceof HTMLElement) (blocking.querySelector("input") ?? blocking).focus();
    else await startLevelling(opened, { few_moves: keepsDates });
  }
  return [
    heading(
      "Set the rules",
      "Change only what differs at your plant. Each change is saved at once.",
      button(verb, level, { class: "primary" }),
    ),
    form,
    h("div", { class: "actions end" }, button(`${verb} with these rules`, level, { class: "primary" })),
  ];
}
