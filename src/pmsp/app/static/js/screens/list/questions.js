// A doubt about the file as a question with choices, and the answers given so far.

import { h } from "../../core/dom.js";
import { changeReading, changeScenario, redraw } from "../../core/session.js";
import { button, fileButton, form } from "../../parts/controls.js";
import { callout } from "../../parts/layout.js";
import { withoutFlags } from "../../parts/wording.js";

const DATE_ORDERS = { dmy: "day", mdy: "month", ymd: "year" };

/**
 * Adds options to the list's answers. Those that are tables are merged key by key.
 * @param {Opened} opened
 * @param {Record<string, unknown>} options
 */
export async function answer(opened, options) {
  await changeReading(opened, (reading) => {
    /** @type {Record<string, unknown>} */
    const merged = { ...reading };
    for (const [name, value] of Object.entries(options)) {
      const isTable = typeof value === "object" && !Array.isArray(value);
      merged[name] = isTable ? { ...(merged[name] ?? {}), ...value } : value;
    }
    return merged;
  }).finally(redraw);
}

/**
 * Whether a question offers anything, or only tells what was assumed.
 * @param {Schemas["Question"]} question
 */
export function canBeAnswered({ choices, typed }) {
  return choices.length + typed.length > 0;
}

/**
 * One question, with a button for each choice and a box for a typed answer if it takes one.
 * @param {Opened} opened
 * @param {Schemas["Question"]} question
 * @param {string} id
 */
export function questionCard(opened, question, id) {
  const choices = question.choices.map(({ label, options }) => button(label, () => answer(opened, options)));
  const [option, key] = question.typed;
  const input = h("input", {
    required: true,
    "aria-label": "Your own answer",
    placeholder: choices.length ? "Or type an answer" : "Type an answer",
  });
  const typed = () => answer(opened, { [String(option)]: key === undefined ? input.value : { [key]: input.value } });
  /** @param {File} file */
  const loadReadings = (file) => changeScenario(opened, "PUT", "/tables/readings", file).then(redraw);
  return h(
    "div",
    { class: question.blocking ? "question blocking" : "question", role: "group", "aria-labelledby": id },
    h("p", { id }, withoutFlags(question.text)),
    h(
      "div",
      { class: "actions" },
      choices,
      option && form(typed, { class: "joined" }, input, h("button", {}, "Use this")),
      option === "usage" && fileButton("Load meter readings", loadReadings),
    ),
  );
}

/**
 * What the planner has said about this shape of file, so that no remembered answer works unseen.
 * @param {ReadingAnswers} reading
 * @param {Record<string, string>} fields
 * @param {Child} action
 */
export function answersGiven(reading, fields, action) {
  /** @param {Record<string, string> | null | undefined} table */
  const entries = (table) => Object.entries(table ?? {});
  /** @param {string} field */
  const name = (field) => fields[field] ?? field;
  const order = DATE_ORDERS[/** @type {keyof typeof DATE_ORDERS} */ (reading.date_order)];
  const answers = [
    ...entries(reading.column).map(([field, title]) => `${name(field)} ${title ? `is “${title}”` : "is not read"}`),
    ...entries(reading.unit).map(([field, unit]) => `${name(field)} is in ${unit}`),
    ...entries(reading.means).map(([text, meaning]) => `“${text}” means ${meaning}`),
    ...entries(reading.default).map(([field, value]) => `a blank ${name(field)} means ${value}`),
    order && `dates have the ${order} first`,
    reading.decimal && `decimals follow a ${reading.decimal}`,
    reading.usage && `assets are used ${reading.usage}`,
    reading.critical && `${reading.critical} is the highest criticality`,
    reading.sheet && `only sheet ${reading.sheet} is read`,
    reading.encoding && `the text is in ${reading.encoding}`,
  ].filter(Boolean);
  const said = [h("strong", {}, "Your answers for files like this: "), `${answers.join("; ")}.`];
  return answers.length > 0 && callout("note", said, action);
}
