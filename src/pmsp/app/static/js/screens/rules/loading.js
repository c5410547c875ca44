// Loading a side table from a file.

import { h } from "../../core/dom.js";
import { counted } from "../../core/format.js";
import { changeScenario, redraw } from "../../core/session.js";
import { notifyUndoable } from "../../frame.js";
import { fileButton } from "../../parts/controls.js";
import { bullets } from "../../parts/layout.js";
import { sendAsking } from "../../parts/questions.js";

/**
 * A button for a file, and the place for the questions about it. Readings are added, and other tables replaced.
 * @param {Opened} opened
 * @param {"crew" | "production" | "readings"} table
 * @param {string} label
 */
export function tableLoader(opened, table, label) {
  const doubts = h("div", { class: "doubts" });
  /**
   * @param {File} file
   * @param {Query} answers
   */
  async function load(file, answers) {
    const isAdded = table === "readings";
    /** @type {Schemas["TableLoaded"]} */
    const loaded = await changeScenario(opened, isAdded ? "POST" : "PUT", `/tables/${table}`, file, answers);
    const replaced = loaded.replaced ? `, in place of ${loaded.replaced} of the same day` : "";
    const said = isAdded
      ? `Added ${counted(loaded.rows, "reading")} from ${file.name}${replaced}. There are now ${loaded.scenario.readings}.`
      : `The ${counted(loaded.rows, "row")} of ${file.name} replaced the ${table} table.`;
    await notifyUndoable(opened, [said, loaded.notes.length > 0 && bullets(loaded.notes)], !isAdded || loaded.rows > 0);
    redraw();
  }
  return [fileButton(label, (file) => sendAsking(doubts, (answers) => load(file, answers))), doubts];
}
