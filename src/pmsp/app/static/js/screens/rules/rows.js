// A small table that the planner types into, such as crews or shutdowns.

import { h } from "../../core/dom.js";
import { counted } from "../../core/format.js";
import { button, DATE_INPUT, select } from "../../parts/controls.js";
import { hint } from "../../parts/layout.js";

const MOST_ROWS = 200;

/** @typedef {Record<string, string | number | boolean | null | undefined>} Row */
/** @typedef {{key: string, label: string, input?: Record<string, unknown>, options?: [string, string][]}} Column */

/**
 * The columns "From" and "To".
 * @param {boolean} required
 * @returns {Column[]}
 */
export function dayColumns(required) {
  return [
    { key: "first_day", label: "From", input: { ...DATE_INPUT, required } },
    { key: "last_day", label: "To", input: { ...DATE_INPUT, required } },
  ];
}

/**
 * A table of controls, and a function that reads its rows. A change bubbles up as a "change" event.
 * @param {string} noun What one row is.
 * @param {Column[]} columns
 * @param {Row[]} rows
 * @param {(rows: Row[]) => Row} fresh The values that a new row starts with.
 */
export function editableRows(noun, columns, rows, fresh = () => ({})) {
  if (rows.length > MOST_ROWS) {
    const element = hint(
      `${counted(rows.length, "row")}, which is too many to edit here. Load a new file to change them.`,
    );
    return { element, read: () => rows };
  }
  const head = h("tr", {}, ...columns.map(({ label }) => h("th", { scope: "col" }, label)), h("td"));
  const body = h("tbody");
  /** @type {Map<Element, () => Row>} */
  const readers = new Map();
  const read = () => [...readers.values()].map((readRow) => readRow());

  /** @param {Row} values */
  function add(values) {
    const controls = columns.map((column) => controlFor(column, values[column.key], `${noun}: ${column.label}`));
    const remove = () => {
      readers.delete(row);
      row.remove();
      adder.focus();
      body.dispatchEvent(new Event("change", { bubbles: true }));
    };
    const remover = button("Remove", remove, { class: "quiet", "aria-label": `Remove this ${noun}` });
    const row = h("tr", {}, ...[...controls, remover].map((control) => h("td", {}, control)));
    readers.set(row, () => Object.fromEntries(columns.map(({ key }, at) => [key, valueIn(controls[at])])));
    body.append(row);
    return controls[0];
  }
  const adder = button(`Add ${/^[aeiou]/.test(noun) ? "an" : "a"} ${noun}`, () => {
    add(fresh(read()))?.focus();
    body.dispatchEvent(new Event("input", { bubbles: true }));
  });
  rows.forEach(add);
  const table = h("table", { class: "editable" }, h("thead", {}, head), body);
  return { element: h("div", {}, h("div", { class: "scroll" }, table), adder), read };
}

/**
 * @param {Column} column
 * @param {Row[string]} value
 * @param {string} label
 */
function controlFor({ input, options }, value, label) {
  if (!options) {
    const state = typeof value === "boolean" ? { checked: value } : { value };
    return h("input", { ...input, ...state, "aria-label": label });
  }
  // A file may spell a name in another case, or name something that the list lacks.
  const text = String(value ?? options[0]?.[0] ?? "");
  const known = options.find(([name]) => name.toLowerCase() === text.toLowerCase());
  return select(known ? options : [...options, [text, text]], known?.[0] ?? text, { "aria-label": label });
}

/** @param {HTMLInputElement | HTMLSelectElement | undefined} control */
function valueIn(control) {
  if (!(control instanceof HTMLInputElement)) return control?.value;
  if (control.type === "checkbox") return control.checked;
  if (!control.value) return null;
  return control.type === "number" ? Number(control.value) : control.value;
}
