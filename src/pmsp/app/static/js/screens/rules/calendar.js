// When work can be done: the plan's weeks, working days, holidays and shutdowns.

import { get } from "../../core/api.js";
import { fill, h } from "../../core/dom.js";
import { WEEKDAYS } from "../../core/format.js";
import { field, select } from "../../parts/controls.js";
import { hint, panel } from "../../parts/layout.js";
import { dayColumns, editableRows } from "./rows.js";
import { dateRule, numberRule, saving } from "./saving.js";

/**
 * The panel of the calendar.
 * @param {Opened} opened
 */
export function calendarPanel(opened) {
  return panel(
    "When can work be done?",
    h(
      "div",
      { class: "fields" },
      dateRule(opened, "start", "The plan starts on", ""),
      numberRule(opened, "periods", "Weeks to plan", "", { min: 1, step: 1, placeholder: 52 }),
      workingDays(opened),
      holidays(opened),
    ),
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

/** @param {Opened} opened */
function holidays(opened) {
  const [code = "", part = ""] = (opened.scenario.rules.holidays ?? "").toUpperCase().split("-");
  const names = new Intl.DisplayNames("en", { type: "region" });
  const country = select([[code, code ? (names.of(code) ?? code) : "None"]], code);
  const region = select([[part, part]], part, { "aria-label": "Region", hidden: !part });
  // The form does not wait for these.
  get("/holidays").then((/** @type {Record<string, string[]>} */ places) => {
    const countries = Object.keys(places).map((each) => /** @type {const} */ ([each, names.of(each) ?? each]));
    countries.sort((a, b) => a[1].localeCompare(b[1]));
    fill(country, [...select([["", "None"], ...countries], code).options]);
    country.value = code;
    /** @param {string} chosen */
    function listRegions(chosen) {
      const regions = (places[country.value] ?? []).filter((each) => each === each.toUpperCase());
      fill(region, [
        ...select([["", "All regions"], ...regions.map((each) => /** @type {const} */ ([each, each]))], "").options,
      ]);
      region.value = chosen;
      region.hidden = regions.length === 0;
    }
    listRegions(part);
    country.addEventListener("change", () => listRegions(""));
  });
  const read = () => ({ holidays: [country.value, region.value].filter(Boolean).join("-") });
  return saving(opened, read, field("Public holidays", country, { beside: region }));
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
