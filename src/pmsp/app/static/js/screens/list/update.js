// Bringing a new export or a saved plan to a site.

import { h } from "../../core/dom.js";
import { day, moment } from "../../core/format.js";
import { notify } from "../../core/notices.js";
import { changeScenario, changeSite, go, stepLink } from "../../core/session.js";
import { notifyUndoable } from "../../frame.js";
import { asDropZone, button, fileButton } from "../../parts/controls.js";
import { bullets, dialog, hint } from "../../parts/layout.js";
import { readOdooAgain } from "../odoo/reading.js";

/**
 * Makes a file the site's list, and shows what that changes.
 * @param {Opened} opened
 * @param {File} file
 */
export async function updateList(opened, file) {
  await showUpdate(opened, await changeSite(opened, "PUT", "/file", file));
}

/**
 * The button that brings the site's next list: from Odoo if the last came from there, and else from a file.
 * @param {Opened} opened
 */
export function updateButton(opened) {
  return opened.list.origin
    ? button("Read Odoo again", () => readOdooAgain(opened, (updated) => showUpdate(opened, updated)))
    : fileButton("Update the list", (file) => updateList(opened, file));
}

/**
 * Asks what a file is for that was dropped somewhere on a site's screen.
 * @param {Opened} opened
 * @param {File} file
 */
export function offerUpdate(opened, file) {
  dialog(`Update the list of ${opened.list.name}?`, (close) => [
    hint(`${file.name} becomes its job list. You see what changes before any date does.`),
    h(
      "div",
      { class: "actions" },
      button("Cancel", close),
      button("Update the list", () => updateList(opened, file).finally(close), { class: "primary" }),
    ),
  ]);
}

/**
 * The panel that takes the next export.
 * @param {Opened} opened
 */
export function updatePanel(opened) {
  const words = [
    h("h2", {}, "Have a newer list? Drop it here"),
    hint(`Rules, answers, locks and agreed dates stay. This one came on ${day(moment(opened.list.updated))}.`),
  ];
  const zone = h(
    "section",
    { class: "panel spread drop-line", "aria-label": "Drop zone" },
    h("div", {}, words),
    h("div", { class: "actions" }, planFileButton(opened), updateButton(opened)),
  );
  return asDropZone(zone, (file) => updateList(opened, file));
}

/**
 * The button that opens a saved plan in the scenario.
 * @param {Opened} opened
 */
export function planFileButton(opened) {
  /** @param {File} file */
  async function open(file) {
    await changeScenario(opened, "PUT", "/plan/file", file);
    await go(stepLink(opened.scenario.id, opened.scenario.plan?.outdated ? "list" : "level"));
    await notifyUndoable(opened, `Opened ${file.name}, with its rules and its history.`);
  }
  return fileButton("Open a plan file", open, { class: "quiet" });
}

/**
 * @param {Opened} opened
 * @param {Schemas["Updated"]} updated
 */
async function showUpdate(opened, { notes }) {
  await go(stepLink(opened.scenario.id, "list"));
  scrollTo(0, 0);
  if (notes.length) notify(notes.length > 1 ? bullets(notes) : notes, true);
}
