// Headings, panels, callouts, tables and dialogs.

import { h } from "../core/dom.js";
import { button, field, form } from "./controls.js";

/**
 * A screen's title, a line below it, and its main actions on the right.
 * @param {string} title
 * @param {Child} lead
 * @param {Child[]} actions
 */
export function heading(title, lead, ...actions) {
  const words = h("div", {}, h("h1", {}, title), lead && h("p", { class: "muted" }, lead));
  return h("div", { class: "heading" }, words, h("div", { class: "actions" }, actions));
}

/**
 * A white box with a title.
 * @param {string} title
 * @param {Child[]} children
 */
export function panel(title, ...children) {
  return h("section", { class: "panel", "aria-label": title }, h("h2", {}, title), children);
}

/**
 * A line that explains.
 * @param {Child[]} children
 */
export function hint(...children) {
  return h("p", { class: "muted" }, children);
}

/**
 * Something that needs attention: a "problem", or a "note".
 * @param {"problem" | "note"} kind
 * @param {Child} content
 * @param {Child[]} actions
 */
export function callout(kind, content, ...actions) {
  const attributes = { class: `callout ${kind}`, role: kind === "problem" ? "alert" : "status" };
  return h("div", attributes, h("div", {}, content), h("div", { class: "actions" }, actions));
}

/**
 * A list of sentences.
 * @param {Child[]} items
 */
export function bullets(items) {
  return h("ul", { class: "bullets" }, ...items.map((item) => h("li", {}, item)));
}

/**
 * A table whose first column names its rows. The columns from `firstNumber` on are set to the right.
 * @param {Child[]} headers
 * @param {Child[][]} rows
 */
export function table(headers, rows, firstNumber = headers.length) {
  /** @param {number} column */
  const kind = (column) => column >= firstNumber && "number";
  const head = headers.map((header, at) => h("th", { scope: "col", class: kind(at) }, header));
  const body = rows.map(([name, ...cells]) =>
    h("tr", {}, h("th", { scope: "row" }, name), ...cells.map((cell, at) => h("td", { class: kind(at + 1) }, cell))),
  );
  return h("div", { class: "scroll" }, h("table", {}, h("thead", {}, h("tr", {}, head)), h("tbody", {}, body)));
}

/**
 * Opens a dialog, which is removed when it closes.
 * @param {string} title
 * @param {(close: () => void, closed: AbortSignal) => Child} content
 */
export function dialog(title, content) {
  const closing = new AbortController();
  function onclose() {
    element.remove();
    closing.abort();
  }
  const body = h(
    "div",
    {},
    content(() => element.close(), closing.signal),
  );
  const element = h("dialog", { "aria-label": title, onclose }, h("h2", {}, title), body);
  document.body.append(element);
  element.showModal();
}

/**
 * Asks before something is done. Resolves to whether the planner agreed.
 * @param {string} title
 * @param {string} consequence
 * @param {[no: string, yes: string]} labels
 * @returns {Promise<boolean>}
 */
export function confirmed(title, consequence, [no, yes], kind = "primary") {
  return new Promise((resolve) =>
    dialog(title, (close, closed) => {
      closed.addEventListener("abort", () => resolve(false));
      const agree = button(yes, () => [resolve(true), close()], { class: kind });
      return [h("p", {}, consequence), h("div", { class: "actions" }, button(no, close), agree)];
    }),
  );
}

/**
 * Asks before something is deleted for good.
 * @param {string} title
 * @param {string} consequence
 * @param {() => Promise<unknown>} action
 */
export async function confirmDeletion(title, consequence, action) {
  if (await confirmed(title, consequence, ["Keep it", "Delete"], "danger")) await action();
}

/**
 * Asks for a name.
 * @param {string} title
 * @param {string} explanation
 * @param {string} value
 * @param {(name: string) => Promise<unknown>} action
 */
export function askName(title, explanation, value, action) {
  const input = h("input", { required: true, maxlength: 80, value });
  dialog(title, (close) => {
    const buttons = h("div", { class: "actions" }, button("Cancel", close), h("button", { class: "primary" }, "Save"));
    return form(
      () => action(input.value).finally(close),
      {},
      explanation && hint(explanation),
      field("Name", input),
      buttons,
    );
  });
}
