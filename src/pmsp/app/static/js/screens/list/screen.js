// Step 1: how the file was read, and what is in doubt.

import { h } from "../../core/dom.js";
import { counted } from "../../core/format.js";
import { changeReading, redraw, stepLink } from "../../core/session.js";
import { button } from "../../parts/controls.js";
import { bullets, callout, heading, hint, panel } from "../../parts/layout.js";
import { withoutFlags } from "../../parts/wording.js";
import { startLevelling } from "../level/start.js";
import { answersGiven, canBeAnswered, questionCard } from "./questions.js";
import { sheetPanel } from "./sheets.js";

const MOST_QUESTIONS = 12;

/**
 * The address at which a list opens.
 * @param {Schemas["ListEntry"]} list
 */
export function linkToList(list) {
  return stepLink(list.scenarios[0]?.id ?? 0, "list");
}

/**
 * The screen of the job list.
 * @param {Opened} opened
 */
export function listScreen(opened) {
  const { list, scenario } = opened;
  const { content } = list;
  const open = list.questions.filter((question) => question.blocking);
  const assumed = list.questions.filter((question) => !question.blocking && canBeAnswered(question));
  const notes = [...(list.origin?.notes ?? []), ...list.notes]
    .map(withoutFlags)
    .filter((note) => !assumed.some((question) => note.startsWith(question.text)));
  const forget = () => changeReading(opened, () => ({})).then(redraw);
  return [
    content
      ? heading(
          `${counted(content.jobs, "job")} on ${counted(content.assets, "asset")}`,
          "Check that each column was understood. Then set the rules, or level straight away.",
          button("Level now", () => startLevelling(opened)),
          h("a", { class: "button primary", href: stepLink(scenario.id, "rules") }, "Set the rules"),
        )
      : heading(
          open.length ? `${counted(open.length, "question")} about your file` : "Some cells need correcting",
          open.length
            ? "Nothing is guessed. Your answers are remembered for the next file with these columns."
            : "Correct the marked cells in your file and drop it in again, or leave their column unused.",
          h("a", { class: "button", href: "#/" }, "Drop in another file"),
        ),
    !content && !open.length && callout("problem", withoutFlags(list.refusal)),
    open.slice(0, MOST_QUESTIONS).map((question, at) => questionCard(opened, question, `open-${at}`)),
    open.length > MOST_QUESTIONS && hint("The other questions follow as you answer these."),
    answersGiven(list.reading, list.fields, button("Forget these answers", forget, { class: "quiet" })),
    list.tables.map((table, at) => sheetPanel(opened, table, at)),
    (assumed.length > 0 || notes.length > 0) &&
      panel(
        "What was assumed",
        assumed.map((question, at) => questionCard(opened, question, `assumed-${at}`)),
        bullets(notes),
      ),
  ];
}
