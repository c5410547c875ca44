// The job list: how the file was read, what is in doubt, and what a new export changes.

import { h } from "../../core/dom.js";
import { counted } from "../../core/format.js";
import { stepLink } from "../../core/session.js";
import { button } from "../../parts/controls.js";
import { bullets, callout, heading, hint, panel } from "../../parts/layout.js";
import { startLevelling } from "../level/start.js";
import { answersGiven, listQuestion } from "./answers.js";
import { changesPanel } from "./changes.js";
import { sheetPanel } from "./sheets.js";
import { updatePanel } from "./update.js";

const MOST_QUESTIONS = 12;

/**
 * The screen of the job list.
 * @param {Opened} opened
 */
export async function listScreen(opened) {
  const { list, scenario } = opened;
  const open = list.questions.filter((question) => question.blocking);
  const assumed = list.questions.filter(({ blocking, choices, typed }) => !blocking && choices.length + typed.length);
  const notes = [...(list.origin?.notes ?? []), ...list.notes].filter(
    (note) => !assumed.some((question) => note.startsWith(question.text)),
  );
  const changes = list.content && !scenario.running && (await changesPanel(opened));
  const isUpdateNext = !!scenario.plan && !!list.content && !changes;
  return [
    list.content ? headingOfList(opened, list.content) : headingOfDoubts(open.length),
    changes,
    isUpdateNext && updatePanel(opened),
    !list.content && !open.length && callout("problem", list.refusal),
    open.slice(0, MOST_QUESTIONS).map((question) => listQuestion(opened, question)),
    open.length > MOST_QUESTIONS && hint("The other questions follow as you answer these."),
    await Promise.all(list.tables.map((table, at) => sheetPanel(opened, table, at))),
    answersGiven(opened),
    (assumed.length > 0 || notes.length > 0) &&
      panel(
        "What was assumed",
        assumed.map((question) => listQuestion(opened, question)),
        bullets(notes),
      ),
    !isUpdateNext && updatePanel(opened),
  ];
}

/**
 * @param {Opened} opened
 * @param {Schemas["ListContent"]} content
 */
function headingOfList(opened, { jobs, assets }) {
  const { list, scenario } = opened;
  const title = `${counted(jobs, "job")} on ${counted(assets, "asset")}`;
  if (scenario.plan) return heading(title, `From ${list.file_name}.`);
  return heading(
    title,
    "Check that each column was understood. Then set the rules, or level straight away.",
    button("Level now", () => startLevelling(opened)),
    h("a", { class: "button primary", href: stepLink(scenario.id, "rules") }, "Set the rules"),
  );
}

/** @param {number} questions */
function headingOfDoubts(questions) {
  return questions
    ? heading(
        `${counted(questions, "question")} about your file`,
        "Nothing is guessed. Your answers are remembered for the next file with these columns.",
      )
    : heading("Some cells need correcting", "Click a marked cell to correct it, or bring a corrected file.");
}
