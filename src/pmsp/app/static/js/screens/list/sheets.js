// A sheet's rows, with a menu over each column and its bad cells marked.

import { get } from "../../core/api.js";
import { fill, h } from "../../core/dom.js";
import { counted } from "../../core/format.js";
import { redraw } from "../../core/session.js";
import { onChange, searchBox, select } from "../../parts/controls.js";
import { hint, panel } from "../../parts/layout.js";
import { pageButtons } from "../../parts/pages.js";
import { answer } from "./answers.js";
import { correctableCell } from "./cells.js";

const FIRST_ROWS = 8;
const FOUND_ROWS = 10;
const COLUMNS_IN_VIEW = 7;

/** @type {Map<string, {search: string, offset: number}>} By site and sheet. It outlives a correction's redraw. */
const searches = new Map();

/**
 * One sheet as it was read.
 * @param {Opened} opened
 * @param {Schemas["PreviewTable"]} sheet
 * @param {number} number
 */
export async function sheetPanel(opened, sheet, number) {
  const { list, scenario } = opened;
  const key = `${list.id} ${sheet.sheet}`;
  const bad = Map.groupBy(
    list.bad_cells.filter((cell) => cell.sheet === sheet.sheet),
    (cell) => cell.row,
  );
  const first = sheet.rows.filter((row, at) => at < FIRST_ROWS || bad.has(row.number));
  const [body, pages] = [h("tbody"), h("div")];

  /** @param {{search: string, offset: number}} wanted */
  async function show(wanted) {
    searches.set(key, wanted);
    const query = { ...wanted, sheet: sheet.sheet, limit: FOUND_ROWS, scenario: scenario.id };
    /** @type {Schemas["RowPage"] | null} */
    const found = wanted.search ? await get(`/lists/${list.id}/rows`, query) : null;
    if (searches.get(key) !== wanted) return;
    fill(body, ...(found?.table.rows ?? first).map((row) => shownRow(opened, sheet, row, bad.get(row.number) ?? [])));
    fill(
      pages,
      found?.count === 0 && hint("No row has that."),
      found && pageButtons(`rows-${number}`, { ...query, ...found }, (offset) => show({ ...wanted, offset })),
    );
  }
  const sought = searches.get(key) ?? { search: "", offset: 0 };
  await show(sought);

  const menus = sheet.headers.map((header, at) =>
    h("td", {}, header && columnMenu(opened, header, sheet.fields[at] ?? "", `column-${number}-${at}`)),
  );
  const head = h(
    "thead",
    {},
    h("tr", {}, h("th", { scope: "row" }, "Read as"), menus),
    h("tr", {}, ...["Row", ...sheet.headers].map((header) => h("th", { scope: "col" }, header))),
  );
  const isRead = sheet.role !== "unread";
  const unused = isRead ? sheet.headers.filter((header, at) => header && !sheet.fields[at]) : [];
  const marked = first.filter((row) => bad.has(row.number)).length;
  return panel(
    list.tables.length > 1 ? `Sheet “${sheet.sheet}”` : "Which column became what",
    isRead &&
      h(
        "div",
        { class: "corner" },
        searchBox("Find a row", sought.search, (search) => show({ search, offset: 0 })),
      ),
    hint(
      !isRead && "This sheet is not read as jobs. ",
      sheet.role === "register" && "This sheet describes the assets. ",
      marked ? `The first rows, and ${counted(marked, "row")} with a problem.` : "The first rows.",
      marked < bad.size && " More rows have problems than are shown here.",
      isRead && " Click a cell to correct it.",
      unused.length > 0 && ` Not used: ${unused.join(", ")}.`,
      sheet.headers.length > COLUMNS_IN_VIEW && ` Scroll sideways for all ${sheet.headers.length} columns.`,
    ),
    h("div", { class: "scroll sheet", tabindex: 0, role: "group", "aria-label": "Rows" }, h("table", {}, head, body)),
    pages,
  );
}

/**
 * @param {Opened} opened
 * @param {string} header
 * @param {string} field
 * @param {string} id
 */
function columnMenu(opened, header, field, id) {
  const options = Object.entries({ "": "Not used", ...opened.list.fields });
  if (!options.some(([value]) => value === field)) options.push([field, field]);
  const menu = select(options, field, { id, class: field && "used", "aria-label": `Read “${header}” as` });
  return onChange(menu, (chosen) => {
    const changes = [...(field ? [[field, ""]] : []), ...(chosen ? [[chosen, header]] : [])];
    return answer(opened, { column: Object.fromEntries(changes) }).catch((error) => {
      redraw();
      throw error;
    });
  });
}

/**
 * @param {Opened} opened
 * @param {Schemas["PreviewTable"]} sheet
 * @param {Schemas["PreviewRow"]} row
 * @param {Schemas["BadCell"][]} problems
 */
function shownRow(opened, sheet, row, problems) {
  /** @param {number | null} column */
  const messages = (column) =>
    problems.filter((cell) => cell.column === column).map((cell) => h("small", {}, cell.message));
  const cells = sheet.headers.map((_, at) => {
    const kind = messages(at).length ? "bad" : !sheet.fields[at] && "unused";
    const content = sheet.fields[at] ? correctableCell(opened, sheet, row, at) : row.cells[at];
    return h("td", { class: kind }, content, messages(at));
  });
  return h(
    "tr",
    {},
    h("th", { scope: "row", class: messages(null).length > 0 && "bad" }, row.number, messages(null)),
    cells,
  );
}
