// The side tables: crews with their absences, production, and readings.

import { ApiError } from "../../core/api.js";
import { fill, h } from "../../core/dom.js";
import { counted } from "../../core/format.js";
import { notify } from "../../core/notices.js";
import { changeScenario, redraw } from "../../core/session.js";
import { button, fileButton } from "../../parts/controls.js";
import { bullets, callout, hint, panel } from "../../parts/layout.js";
import { withoutFlags } from "../../parts/wording.js";
import { dayColumns, editableRows } from "./rows.js";
import { numberRule, saving, shareRule } from "./saving.js";

const AMOUNT = { type: "number", min: 0, step: "any" };

/**
 * The panel of crews and absences. An absence is a crew of fewer than no people.
 * @param {Opened} opened
 */
export function crewPanel(opened) {
  const crafts = opened.list.content?.crafts ?? [];
  const given = opened.scenario.rules.crew ?? [];
  /** @type {import("./rows.js").Column} */
  const craft = { key: "craft", label: "Craft", options: crafts.map((name) => [name, name || "Jobs with no craft"]) };
  const people = { key: "people", label: "People", input: { ...AMOUNT, required: true } };
  const hours = { key: "hours_per_day", label: "Hours a day", input: { ...AMOUNT, max: 24, placeholder: 8 } };
  const crews = editableRows(
    "crew",
    [craft, people, hours, ...dayColumns(false)],
    given.filter((row) => row.people >= 0),
    (rows) => ({
      craft: crafts.find((name) => !rows.some((row) => row.craft === name)),
    }),
  );
  const away = given.filter((row) => row.people < 0).map((row) => ({ ...row, people: -row.people }));
  const absences = editableRows("absence", [craft, people, hours, ...dayColumns(false)], away, (_) => ({
    ...crews.read()[0],
    people: null,
    first_day: null,
    last_day: null,
  }));
  const read = () => {
    const rows = [...crews.read(), ...absences.read().map((row) => ({ ...row, people: -Number(row.people) }))];
    return /** @type {Rules} */ ({ crew: rows });
  };
  return panel(
    "Who is there?",
    loader(opened, "crew", "Load crews from a file"),
    hint("With no crews, the plan tells you how many people you need. Blank dates mean the whole plan."),
    saving(opened, read, crews.element, h("h3", {}, "Absences"), absences.element),
    h(
      "div",
      { class: "fields" },
      shareRule(opened, "reserve", "Keep free for breakdowns", "Of each crew's hours."),
      numberRule(opened, "hours_per_day", "Hours in a working day", "A longer job runs on over the next days.", {
        max: 24,
      }),
    ),
  );
}

/**
 * The panel of what a standstill costs.
 * @param {Opened} opened
 */
export function productionPanel(opened) {
  const lines = opened.list.content?.lines ?? [];
  const given = opened.scenario.rules.production ?? [];
  const title = "What does a standstill cost?";
  if (!lines.length && !given.length) {
    return panel(title, hint("To plan around production, give your job list the columns Line and Downtime."));
  }
  const rows = editableRows(
    "cost",
    [
      { key: "line", label: "Line", options: lines.map((line) => [line, line]) },
      ...dayColumns(false),
      { key: "cost_per_hour", label: "Cost an hour", input: { ...AMOUNT, placeholder: 0 } },
      { key: "blocked", label: "No stops allowed", input: { type: "checkbox" } },
    ],
    given,
  );
  const read = () =>
    /** @type {Rules} */ ({
      production: rows.read().map((row) => ({ ...row, cost_per_hour: row.cost_per_hour ?? 0 })),
    });
  const trade = "Blank takes the cheapest stops first. 0 only levels the work. Try 0.1 or 1 for a middle way.";
  return panel(
    title,
    loader(opened, "production", "Load costs from a file"),
    hint("Stops go to the cheap days, and jobs of one line share them. A later row overrides an earlier one."),
    saving(opened, read, rows.element),
    numberRule(opened, "downtime_weight", "Weight of lost production", trade),
  );
}

/**
 * The panel of meter and sensor readings.
 * @param {Opened} opened
 */
export function readingsPanel(opened) {
  const count = opened.scenario.readings;
  const remove = () => changeScenario(opened, "PATCH", "/rules", { readings: [] }).then(redraw);
  return panel(
    "What condition are the machines in?",
    loader(opened, "readings", "Load readings from a file"),
    hint("A table of Asset, Date and Reading gives rates of use, and makes a job with a Limit due in time."),
    count > 0 &&
      h(
        "p",
        {},
        h("strong", {}, counted(count, "reading")),
        " loaded. ",
        button("Remove them", remove, { class: "link" }),
      ),
  );
}

/**
 * @param {Opened} opened
 * @param {"crew" | "production" | "readings"} table
 * @param {string} label
 */
function loader(opened, table, label) {
  const problem = h("div");
  /**
   * @param {File} file
   * @param {Query} answers
   */
  async function load(file, answers = {}) {
    try {
      /** @type {Schemas["TableLoaded"]} */
      const { rows, notes } = await changeScenario(opened, "PUT", `/tables/${table}`, file, answers);
      notify([
        `Loaded ${counted(rows, "row")} from ${file.name}.`,
        notes.length > 0 && bullets(notes.map(withoutFlags)),
      ]);
      redraw();
    } catch (error) {
      if (!(error instanceof ApiError) || error.status !== 422) throw error;
      const offered = DOUBTS.filter(({ flag }) => error.message.includes(flag));
      const choices = offered.map(({ text, answer }) => button(text, () => load(file, { ...answers, ...answer })));
      fill(problem, callout("problem", withoutFlags(error.message), choices));
    }
  }
  return [h("div", { class: "corner" }, fileButton(label, load)), problem];
}

/** What to offer when a refusal asks for one of these flags. */
const DOUBTS = [
  { flag: "--date-order", text: "The day comes first", answer: { date_order: "dmy" } },
  { flag: "--date-order", text: "The month comes first", answer: { date_order: "mdy" } },
  { flag: "--decimal", text: "Decimals follow a point", answer: { decimal: "point" } },
  { flag: "--decimal", text: "Decimals follow a comma", answer: { decimal: "comma" } },
];
