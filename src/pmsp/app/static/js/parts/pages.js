// Long tables, a page at a time.

import { get } from "../core/api.js";
import { fill, h } from "../core/dom.js";
import { figure } from "../core/format.js";
import { button } from "./controls.js";
import { table } from "./layout.js";

const ROWS = 10;

/**
 * Which rows are shown, with Previous and Next. Nothing if all are.
 * @param {string} id
 * @param {{offset: number, limit: number, count: number}} page
 * @param {(offset: number) => unknown} turnTo
 */
export function pageButtons(id, { offset, limit, count }, turnTo) {
  /**
   * @param {string} label
   * @param {number} by
   */
  const turn = (label, by) =>
    button(label, () => turnTo(offset + by), { id: `${id}${by}`, disabled: offset + by < 0 || offset + by >= count });
  const range = `${figure(offset + 1)} to ${figure(Math.min(offset + limit, count))} of ${figure(count)}`;
  const buttons = [turn("Previous", -limit), turn("Next", limit)];
  return count > limit && h("div", { class: "actions end" }, h("span", { class: "muted" }, range), buttons);
}

/**
 * A table of a route's rows, or of rows that are at hand.
 * @template Row
 * @param {string} id
 * @param {string | Row[]} source
 * @param {string[]} headers
 * @param {(row: Row) => Child[]} cellsOf
 */
export async function pagedTable(id, source, headers, cellsOf, firstNumber = headers.length) {
  const element = h("div");
  /** @param {number} offset */
  async function show(offset) {
    /** @type {{count: number, rows: Row[]}} */
    const { count, rows } = Array.isArray(source)
      ? { count: source.length, rows: source.slice(offset, offset + ROWS) }
      : await get(source, { offset, limit: ROWS });
    fill(
      element,
      table(headers, rows.map(cellsOf), firstNumber),
      pageButtons(id, { offset, limit: ROWS, count }, show),
    );
  }
  await show(0);
  return element;
}
