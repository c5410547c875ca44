// What the server says of a rule that does nothing, or cannot be levelled, and the remedies that it offers.

import { fill, h } from "../../core/dom.js";
import { changeScenario, events, redraw, session } from "../../core/session.js";
import { button } from "../../parts/controls.js";

/**
 * Runs `action` now, and again after each saved change for as long as `element` is on the page.
 * @param {Element} element
 * @param {() => unknown} action
 */
export function afterEachChange(element, action) {
  function listener() {
    if (session.saving) return;
    if (element.isConnected) action();
    else events.removeEventListener("status", listener);
  }
  events.addEventListener("status", listener);
  action();
}

/**
 * The remarks on these rules, kept up to date: one rule's remark may depend on another.
 * @param {Opened} opened
 * @param {string[]} rules
 */
export function remarksOn(opened, rules) {
  const element = h("div", { class: "remarks", role: "status" });
  let shown = "";
  afterEachChange(element, () => {
    const own = opened.scenario.remarks.filter(({ rule }) => rules.includes(rule));
    if (shown !== JSON.stringify(own)) fill(element, ...own.map((remark) => remarkLine(opened, remark)));
    shown = JSON.stringify(own);
  });
  return element;
}

/**
 * @param {Opened} opened
 * @param {Schemas["Remark"]} remark
 */
function remarkLine(opened, { text, blocks, craft, offer, changes }) {
  /** @param {object} rules */
  const change = (rules) => changeScenario(opened, "PATCH", "/rules", rules).then(redraw);
  const size = h("input", { type: "number", min: 0, step: "any", "aria-label": "Size of the crew" });
  function addCrew() {
    const crew = opened.scenario.rules.crew ?? [];
    const hours = crew.find((row) => row.craft === craft)?.hours_per_day;
    if (!size.value || !size.reportValidity()) return size.focus();
    return change({ crew: [{ craft, people: Number(size.value), hours_per_day: hours }, ...crew] });
  }
  size.addEventListener("keydown", ({ key }) => key === "Enter" && addCrew());
  return h(
    "div",
    { class: blocks ? "remark blocks" : "remark", tabindex: -1 },
    h("small", { class: "warn" }, text),
    craft !== null && h("span", { class: "joined" }, size, button("Add this crew", addCrew)),
    offer && button(offer, () => change(changes), { class: "link" }),
  );
}
