// When work can be done: the plan's weeks, working days, holidays and shutdowns.

import { h } from "../../core/dom.js";
import { WEEKDAYS } from "../../core/format.js";
import { hint, panel } from "../../parts/layout.js";
import { holidayList, holidayMenus } from "./holidays.js";
import { dayColumns, editableRows } from "./rows.js";
import { dateRule, numberRule, saving } from "./saving.js";

/**
 * The panel of the calendar.
 * @param {Opened} opened
 */
export async function calendarPanel(opened) {
  return panel(
    "When can work be done?",
    h(
      "div",
      { class: "fields" },
      dateRule(opened, "start", "The plan starts on", ""),
      numberRule(opened, "periods", "Weeks to plan", "", { min: 1, step: 1, placeholder: 52 }),
      workingDays(opened),
      await holidayMenus(opened),
    ),
    holidayList(opened),
    h(
      "div",
      { class: "halves" },
      spans(opened, "shutdown", "Shutdowns", "shutdown", "Jobs that need a shutdown are put into these days."),
      spans(opened, "no_work", "Closures", "closure", "Nothing is done on these days, such as works holidays."),
    ),
  );
}

/** @param {Opened} opened */
function workingDays(opened) {
  const chosen = daysIn(opened.scenario.rules.working_days ?? "Mon-Sun");
  const boxes = WEEKDAYS.map((day) => h("input", { type: "checkbox", value: day, checked: chosen.includes(day) }));
  const labels = boxes.map((box) => h("label", { class: "toggle" }, box, box.value));
  const read = () => {
    const days = boxes.filter((box) => box.checked).map((box) => box.value);
    return { working_days: days.join(",").replace(/^Mon,Tue,Wed,Thu,Fri$/, "Mon-Fri") };
  };
  const group = h("fieldset", {}, h("legend", {}, "Working days"), h("div", { class: "toggles" }, labels));
  // The last working day cannot be switched off.
  group.addEventListener("click", (event) => boxes.some((box) => box.checked) || event.preventDefault());
  return saving(opened, read, group);
}

/** @param {string} text Such as "Mon-Fri" or "Mon,Wed". */
function daysIn(text) {
  /** @param {string} name */
  const index = (name) => WEEKDAYS.findIndex((day) => name.trim().toLowerCase().startsWith(day.toLowerCase()));
  return text.split(",").flatMap((part) => {
    const [first = 0, last = first] = part.split("-").map(index);
    return [...WEEKDAYS, ...WEEKDAYS].slice(first, (last < first ? last + 7 : last) + 1);
  });
}

/**
 * @param {Opened} opened
 * @param {"shutdown" | "no_work"} name
 * @param {string} title
 * @param {string} noun
 * @param {string} explanation
 */
function spans(opened, name, title, noun, explanation) {
  const given = (opened.scenario.rules[name] ?? []).map((text) => {
    const [first, last = first] = text.split("..");
    return { first_day: first, last_day: last };
  });
  const rows = editableRows(noun, dayColumns(true), given);
  const read = () => ({ [name]: rows.read().map((row) => `${row.first_day}..${row.last_day}`) });
  return saving(opened, read, h("h3", {}, title), hint(explanation), rows.element);
}
