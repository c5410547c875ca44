// A doubt about a file as a question with choices, for a job list and for any other table.

import { ApiError } from "../core/api.js";
import { fill, h } from "../core/dom.js";
import { messageOf } from "../core/notices.js";
import { button, form } from "./controls.js";
import { callout } from "./layout.js";

/** @typedef {Record<string, unknown>} Answers */

let questionCount = 0;

/**
 * One question, with a button for each choice and a box for a typed answer if it takes one.
 * @param {Schemas["Question"]} question
 * @param {(options: Answers) => Promise<unknown>} answer A refusal of it is shown in the card.
 * @param {Child[]} more Further ways to settle it.
 */
export function questionCard(question, answer, ...more) {
  const id = `question-${++questionCount}`;
  const problem = h("small", { class: "warn", role: "alert" });
  /** @param {Answers} options */
  const give = (options) => answer(options).catch((error) => fill(problem, refusalIn(error).message));
  const choices = question.choices.map(({ label, options }) => button(label, () => give(options)));
  const [option, key] = question.typed;
  const input = h("input", {
    required: true,
    "aria-label": "Your own answer",
    placeholder: choices.length ? "Or type an answer" : "Type an answer",
  });
  const typed = () => give({ [String(option)]: key === undefined ? input.value : { [key]: input.value } });
  return h(
    "div",
    { class: question.blocking ? "question blocking" : "question", role: "group", "aria-labelledby": id },
    h("p", { id }, question.text),
    h(
      "div",
      { class: "actions" },
      choices,
      option && form(typed, { class: "joined" }, input, h("button", {}, "Use this")),
      more,
    ),
    problem,
  );
}

/**
 * Sends a table, and puts any doubts about it into `place` until it can be read.
 * @param {Element} place
 * @param {(query: Query) => Promise<unknown>} send
 * @param {Answers} answers Those given so far.
 * @param {(error: unknown) => Child} otherwise What to show for a failure that no answer settles.
 */
export async function sendAsking(
  place,
  send,
  answers = {},
  otherwise = (error) => callout("problem", messageOf(error)),
) {
  /** @param {Answers} given */
  const attempt = (given) => send({ answers: JSON.stringify(given) }).then(() => fill(place));
  /**
   * @param {unknown} error
   * @param {Answers} given
   */
  function show(error, given) {
    const questions = (error instanceof ApiError && error.refusal.questions) || [];
    /** @param {Answers} options */
    const answer = (options) => {
      const more = merged(given, options);
      return attempt(more).catch((next) => {
        if (isUseless(next, options, questions)) throw next;
        show(next, more);
      });
    };
    fill(place, otherwise(error), ...questions.map((question) => questionCard(question, answer)));
  }
  await attempt(answers).catch((error) => show(error, answers));
}

/**
 * The error, if it is a refusal of bad input. Any other is thrown on.
 * @param {unknown} error
 */
export function refusalIn(error) {
  if (error instanceof ApiError && error.status === 422) return error;
  throw error;
}

/**
 * Whether a typed meaning has left its own question open.
 * @param {unknown} error
 * @param {Answers} options
 * @param {Schemas["Question"][]} before
 */
function isUseless(error, options, before) {
  const keys = Object.keys(options.means ?? {});
  const own = before.find(({ typed }) => keys.includes(typed[1] ?? ""));
  return error instanceof ApiError && !!error.refusal.questions?.some(({ text }) => text === own?.text);
}

/**
 * Options that are tables are merged key by key.
 * @param {Answers} answers
 * @param {Answers} more
 */
function merged(answers, more) {
  const added = Object.entries(more).map(([name, value]) => {
    const isTable = typeof value === "object" && !Array.isArray(value);
    return [name, isTable ? { ...(answers[name] ?? {}), ...value } : value];
  });
  return { ...answers, ...Object.fromEntries(added) };
}
