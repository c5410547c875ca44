// The side tables: crews with their absences, production, and readings.

import { h } from "../../core/dom.js";
import { counted } from "../../core/format.js";
import { changeScenario, redraw } from "../../core/session.js";
import { button } from "../../parts/controls.js";
import { hint, panel } from "../../parts/layout.js";
import { tableLoader } from "./loading.js";
import { remarksOn } from "./remarks.js";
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
  const hours = { key: "hours_per_day", label: "Hours a day", input: { ...AMOUNT, min: 0.1, max: 24, placeholder: 8 } };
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
        min: 0.1,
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
  const remove = () => changeScenario(opened, "DELETE", "/tables/readings").then(redraw);
  return panel(
    "What condition are the machines in?",
    loader(opened, "readings", "Add readings from a file"),
    hint("A table of Asset, Date and Reading gives rates of use, and makes a job with a Limit due in time."),
    count > 0 &&
      h(
        "p",
        {},
        h("strong", {}, counted(count, "reading")),
        " loaded. ",
        button("Remove them", remove, { class: "link" }),
      ),
    remarksOn(opened, ["readings"]),
  );
}

/**
 * @param {Opened} opened
 * @param {"crew" | "production" | "readings"} table
 * @param {string} label
 */
function loader(opened, table, label) {
  const [load, doubts] = tableLoader(opened, table, label);
  return [h("div", { class: "corner" }, load), doubts];
}
