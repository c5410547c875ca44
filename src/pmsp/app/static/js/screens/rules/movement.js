// How far a visit may move, and the finer points of levelling.

import { h } from "../../core/dom.js";
import { counted, fullDay } from "../../core/format.js";
import { changeScenario, redraw } from "../../core/session.js";
import { button, field, select } from "../../parts/controls.js";
import { hint, panel, table } from "../../parts/layout.js";
import { dateRule, numberRule, saving, shareRule, switchRule } from "./saving.js";

export const SCHEDULES = {
  fixed: ["Around its due date", "Fixed: the calendar stays, and each visit may move a little."],
  floating: ["Counted from the last visit", "Floating: each visit sets when the next one is due."],
  rigid: ["Only with its whole series", "Rigid: all of a job's visits shift by the same days."],
};

/**
 * The panel of schedule and tolerances.
 * @param {Opened} opened
 */
export function movementPanel(opened) {
  const chosen = opened.scenario.rules.schedule ?? "rigid";
  const choices = Object.entries(SCHEDULES).map(([value, [title, meaning]]) => {
    const input = h("input", { type: "radio", name: "schedule", value, checked: value === chosen });
    return h("label", { class: "choice" }, input, h("strong", {}, title), h("small", {}, meaning));
  });
  const group = h("div", { class: "thirds", role: "radiogroup", "aria-label": "How a visit may move" }, choices);
  const read = () => /** @type {Rules} */ ({ schedule: group.querySelector(":checked")?.getAttribute("value") });
  return panel(
    "How may a visit move?",
    saving(opened, read, group),
    h(
      "div",
      { class: "fields" },
      tolerance(opened, "tolerance_early", "At most this early"),
      tolerance(opened, "tolerance_late", "At most this late"),
      dateRule(opened, "freeze", "Nothing moves before", "For work that is already issued."),
    ),
    hint("A job that has its own schedule or tolerance in the list keeps it."),
  );
}

/**
 * The visits that were locked by hand, if any.
 * @param {Opened} opened
 */
export function locksPanel(opened) {
  const pins = opened.scenario.rules.pins ?? [];
  /** @param {typeof pins} kept */
  const keep = (kept) => changeScenario(opened, "PATCH", "/rules", { pins: kept }).then(redraw);
  const rows = pins.map((pin) => [
    pin.asset,
    pin.job,
    fullDay(pin.date),
    button("Unlock", () => keep(pins.filter((other) => other !== pin)), { class: "quiet" }),
  ]);
  const all = button("Unlock all", () => keep([]), { class: "quiet" });
  return pins.length > 0 && panel(counted(pins.length, "locked visit"), table(["Asset", "Job", "Day", all], rows, 3));
}

/**
 * The rules that few planners need, folded away.
 * @param {Opened} opened
 */
export function finerPoints(opened) {
  const { rules } = opened.scenario;
  const hours = h("input", {
    type: "number",
    min: 0,
    max: 100,
    placeholder: 50,
    value: rules.alpha != null && Math.round(100 * rules.alpha),
  });
  const weight = field("Weight of hours against cost", hours, { beside: "%", hint: "100% levels hours alone." });
  return h(
    "details",
    { class: "panel" },
    h("summary", {}, h("h2", {}, "Finer points")),
    h(
      "div",
      { class: "fields" },
      saving(opened, () => ({ alpha: hours.value ? Number(hours.value) / 100 : null }), weight),
      numberRule(opened, "budget", "Budget a week", "In the currency of the list."),
      shareRule(opened, "early_cost", "Price of early work", "Higher keeps visits nearer their due dates."),
    ),
    switchRule(
      opened,
      "Jobs may leave their asset's other jobs, even if it then stops more often",
      !!rules.move_alone,
      (on) => ({ move_alone: on || null }),
    ),
    switchRule(
      opened,
      "When an asset's jobs fall together, the longest stands in for the others",
      rules.nesting === "replace",
      (on) => ({ nesting: on ? "replace" : null }),
    ),
    switchRule(
      opened,
      "Spread undated jobs with long intervals over their years",
      rules.undated === "spread",
      (on) => ({ undated: on ? "spread" : null }),
    ),
  );
}

/**
 * @param {Opened} opened
 * @param {"tolerance_early" | "tolerance_late"} name
 * @param {string} label
 */
function tolerance(opened, name, label) {
  const given = opened.scenario.rules[name] ?? opened.scenario.defaults[name] ?? "";
  const size = h("input", { type: "number", min: 0, step: "any", required: true, value: Number.parseFloat(given) });
  // A plan file may have another unit.
  const word = given.includes("%") ? "%" : ` ${given.replace(/^[\d.\s]*/, "")}`;
  const units = { "%": "% of the interval", " days": "days", " weeks": "weeks" };
  const unit = select(Object.entries(word in units ? units : { ...units, [word]: word.trim() }), word, {
    "aria-label": `${label}: unit`,
  });
  return saving(opened, () => ({ [name]: size.value + unit.value }), field(label, size, { beside: unit }));
}
