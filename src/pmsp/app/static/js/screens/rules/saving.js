// Saves a rule as soon as it changes, and shows a refusal beside the control that caused it.

import { fill, h } from "../../core/dom.js";
import { capitalised } from "../../core/format.js";
import { changeScenario } from "../../core/session.js";
import { showStatus } from "../../frame.js";
import { DATE_INPUT, field } from "../../parts/controls.js";
import { refusalIn } from "../../parts/questions.js";
import { remarksOn } from "./remarks.js";

const CONTROLS = "input:not([type=file]), select";

/**
 * Wraps controls so that any change to them saves the rules that `read` gives. Until they are complete and
 * accepted they count as invalid, which keeps the planner from levelling under rules other than those shown.
 * @param {Opened} opened
 * @param {() => Rules} read
 * @param {Child[]} children
 */
export function saving(opened, read, ...children) {
  const problem = h("small", { class: "warn unsaved", role: "alert" });
  const group = h("div", {}, children, problem);
  const controls = () => /** @type {HTMLInputElement[]} */ ([...group.querySelectorAll(CONTROLS)]);
  function isIncomplete() {
    const invalid = controls().find(({ validity }) => !validity.valid && !validity.customError);
    if (invalid) fill(problem, `Not saved yet. ${faultOf(invalid)}`);
    showStatus();
    return !!invalid;
  }
  // Not only on leaving the control: the page would then shift under the click that leaves it.
  group.addEventListener("input", () => {
    fill(problem);
    isIncomplete();
  });
  // Half a date fires no other event.
  group.addEventListener("keyup", () => {
    if (!controls().some(({ validity }) => validity.customError)) fill(problem);
    isIncomplete();
  });
  group.addEventListener("change", async () => {
    for (const control of controls()) control.setCustomValidity("");
    fill(problem);
    if (isIncomplete()) return;
    await changeScenario(opened, "PATCH", "/rules", read()).catch((error) => {
      fill(problem, `Not saved. ${refusalIn(error).message}`);
      controls()[0]?.setCustomValidity(error.message);
    });
  });
  return h("div", { class: "rule" }, group, remarksOn(opened, Object.keys(read())));
}

/** @param {HTMLInputElement} control */
function faultOf({ labels, ariaLabel, validity, validationMessage }) {
  const name = capitalised(labels?.[0]?.textContent ?? ariaLabel ?? "");
  return validity.valueMissing || validity.badInput ? `${name} is not filled in.` : `${name}: ${validationMessage}`;
}

/**
 * A rule that is a number, or blank for its default.
 * @param {Opened} opened
 * @param {"periods" | "hours_per_day" | "budget" | "downtime_weight"} name
 * @param {string} label
 * @param {string} hint
 * @param {Record<string, unknown>} attributes
 */
export function numberRule(opened, name, label, hint, attributes = {}) {
  const input = h("input", { type: "number", min: 0, step: "any", value: opened.scenario.rules[name], ...attributes });
  return saving(opened, () => ({ [name]: input.value ? Number(input.value) : null }), field(label, input, { hint }));
}

/**
 * A rule that is a share, shown in percent.
 * @param {Opened} opened
 * @param {"reserve" | "early_cost"} name
 * @param {string} label
 * @param {string} hint
 */
export function shareRule(opened, name, label, hint) {
  const given = opened.scenario.rules[name];
  const value = given && Number.parseFloat(given) * (given.endsWith("%") ? 1 : 100);
  const input = h("input", { type: "number", min: 0, max: 100, step: "any", placeholder: 0, value });
  const read = () => ({ [name]: input.value ? `${input.value}%` : null });
  return saving(opened, read, field(label, input, { hint, beside: "%" }));
}

/**
 * A rule that is a date.
 * @param {Opened} opened
 * @param {"start" | "freeze"} name
 * @param {string} label
 * @param {string} hint
 */
export function dateRule(opened, name, label, hint) {
  const input = h("input", { ...DATE_INPUT, value: opened.scenario.rules[name], required: name === "start" });
  return saving(opened, () => ({ [name]: input.value || null }), field(label, input, { hint }));
}

/**
 * A rule that is on or off.
 * @param {Opened} opened
 * @param {string} label
 * @param {boolean} checked
 * @param {(checked: boolean) => Rules} rules
 */
export function switchRule(opened, label, checked, rules) {
  const input = h("input", { type: "checkbox", checked });
  return saving(opened, () => rules(input.checked), h("label", { class: "tick" }, input, label));
}
