// The questions about the job list, and the answers given so far.

import { h } from "../../core/dom.js";
import { changeSite, redraw } from "../../core/session.js";
import { notifyUndoable } from "../../frame.js";
import { button } from "../../parts/controls.js";
import { panel } from "../../parts/layout.js";
import { questionCard } from "../../parts/questions.js";
import { tableLoader } from "../rules/loading.js";

/**
 * Adds options to the list's answers.
 * @param {Opened} opened
 * @param {Record<string, unknown>} options
 */
export function answer(opened, options) {
  return changeSite(opened, "POST", "/answers", options).then(redraw);
}

/**
 * One of the list's questions.
 * @param {Opened} opened
 * @param {Schemas["Question"]} question
 */
export function listQuestion(opened, question) {
  const [load, doubts] = question.typed[0] === "usage" ? tableLoader(opened, "readings", "Load meter readings") : [];
  return [questionCard(question, (options) => answer(opened, options), load), doubts];
}

/**
 * What the planner has said about the list, so that no answer or correction works unseen.
 * @param {Opened} opened
 */
export function answersGiven(opened) {
  const items = opened.list.answers.map(({ option, key, text }) => {
    async function forget() {
      await changeSite(opened, "DELETE", "/answers", undefined, { option, key });
      await notifyUndoable(opened, `Forgotten: ${text}.`);
      redraw();
    }
    return h("li", {}, text, button("Forget", forget, { class: "quiet", "aria-label": `Forget: ${text}` }));
  });
  return items.length > 0 && panel("Your answers and corrections", h("ul", { class: "answers" }, items));
}
