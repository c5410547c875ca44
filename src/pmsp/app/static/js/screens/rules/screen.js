// Step 2: the rules, in plain words. Each is saved as it changes.

import { h } from "../../core/dom.js";
import { settled } from "../../core/session.js";
import { button } from "../../parts/controls.js";
import { heading } from "../../parts/layout.js";
import { noPlanYet, startLevelling } from "../level/start.js";
import { calendarPanel } from "./calendar.js";
import { finerPoints, locksPanel, movementPanel } from "./movement.js";
import { crewPanel, productionPanel, readingsPanel } from "./tables.js";

/**
 * The screen of the rules.
 * @param {Opened} opened
 */
export function rulesScreen(opened) {
  if (!opened.list.content || opened.scenario.running) return noPlanYet(opened);
  const panels = [calendarPanel, movementPanel, crewPanel, productionPanel, readingsPanel, locksPanel, finerPoints];
  const form = h("form", {}, ...panels.map((panel) => panel(opened)));
  form.addEventListener("submit", (event) => event.preventDefault());

  async function level() {
    await settled();
    for (const folded of form.querySelectorAll("details:has(:invalid)")) folded.setAttribute("open", "");
    if (form.reportValidity()) await startLevelling(opened);
  }
  return [
    heading(
      "Set the rules",
      "Change only what differs at your plant. Each change is saved at once.",
      button("Level", level, { class: "primary" }),
    ),
    form,
    h("div", { class: "actions end" }, button("Level with these rules", level, { class: "primary" })),
  ];
}
