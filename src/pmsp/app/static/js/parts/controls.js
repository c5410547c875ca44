// Buttons, labelled fields and menus.

import { h } from "../core/dom.js";

/** The years that the library accepts. A year that is still being typed falls outside them. */
export const DATE_INPUT = { type: "date", min: "1950-01-01", max: "2199-12-31" };

const TYPING_PAUSE = 250;

let fieldCount = 0;

/**
 * A button that shows as busy, and takes no second click, while its action is under way.
 * @param {Child} label
 * @param {() => unknown} action
 * @param {Record<string, unknown>} attributes
 */
export function button(label, action, attributes = {}) {
  const element = h("button", { type: "button", ...attributes, onclick: () => whileBusy(element, action) }, label);
  return element;
}

/**
 * Runs an action with `element` marked as busy, unless it is so already.
 * @param {Element} element
 * @param {() => unknown} action
 */
export async function whileBusy(element, action) {
  if (element.hasAttribute("aria-busy")) return;
  element.setAttribute("aria-busy", "true");
  try {
    await action();
  } finally {
    element.removeAttribute("aria-busy");
  }
}

/**
 * A form that runs `action` when it is valid and submitted.
 * @param {() => unknown} action
 * @param {Record<string, unknown>} attributes
 * @param {Child[]} children
 */
export function form(action, attributes, ...children) {
  const element = h("form", attributes, children);
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    whileBusy(event.submitter ?? element, action);
  });
  return element;
}

/**
 * A control under its label, with a hint below and other parts beside it.
 * @param {string} label
 * @param {HTMLElement} control
 * @param {{hint?: string, beside?: Child}} more
 */
export function field(label, control, { hint, beside } = {}) {
  control.id ||= `field-${++fieldCount}`;
  if (hint) control.setAttribute("aria-describedby", `${control.id}-hint`);
  return h(
    "div",
    { class: "field" },
    h("label", { for: control.id }, label),
    beside ? h("div", { class: "joined" }, control, beside) : control,
    hint && h("small", { id: `${control.id}-hint` }, hint),
  );
}

/**
 * A menu of [value, label] pairs.
 * @param {(readonly [string, string])[]} options
 * @param {string} chosen
 * @param {Record<string, unknown>} attributes
 */
export function select(options, chosen, attributes = {}) {
  const items = options.map(([value, label]) => h("option", { value, selected: value === chosen }, label));
  return h("select", attributes, items);
}

/**
 * Calls `action` with a control's value whenever that changes.
 * @template {HTMLInputElement | HTMLSelectElement} Control
 * @param {Control} control
 * @param {(value: string) => unknown} action
 */
export function onChange(control, action) {
  control.addEventListener("change", () => action(control.value));
  return control;
}

/**
 * A button that asks for a file.
 * @param {string} label
 * @param {(file: File) => unknown} action
 * @param {Record<string, unknown>} attributes
 */
export function fileButton(label, action, attributes = {}) {
  const input = h("input", { type: "file", hidden: true, "aria-label": attributes["aria-label"] ?? label });
  const opener = h("button", { type: "button", ...attributes, onclick: () => input.click() }, label);
  input.addEventListener("change", () => {
    const file = input.files?.[0];
    // Else the same file, once corrected, could not be chosen again.
    input.value = "";
    if (file) whileBusy(opener, () => action(file));
  });
  return h("span", {}, opener, input);
}

/**
 * Lets a file be dropped on an element, whose last button shows as busy meanwhile.
 * @param {HTMLElement} zone
 * @param {(file: File) => unknown} action
 */
export function asDropZone(zone, action) {
  zone.addEventListener("dragover", () => zone.classList.add("over"));
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    const file = event.dataTransfer?.files[0];
    if (file) whileBusy([...zone.querySelectorAll("button")].at(-1) ?? zone, () => action(file));
  });
  return zone;
}

/**
 * A box that calls `action` whenever the typing pauses.
 * @param {string} label
 * @param {string} value
 * @param {(value: string) => unknown} action
 */
export function searchBox(label, value, action) {
  const input = h("input", { type: "search", placeholder: label, "aria-label": label, value });
  let timer = 0;
  input.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(() => action(input.value), TYPING_PAUSE);
  });
  return input;
}
