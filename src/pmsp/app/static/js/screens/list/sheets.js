// A sheet's first rows, with a menu over each column and its bad cells marked.

import { h } from "../../core/dom.js";
import { counted } from "../../core/format.js";
import { onChange, select } from "../../parts/controls.js";
import { hint, panel } from "../../parts/layout.js";
import { withoutFlags } from "../../parts/wording.js";
import { answer } from "./questions.js";

const FIRST_ROWS = 8;
const COLUMNS_IN_VIEW = 7;

/**
 * One sheet as it was read.
 * @param {Opened} opened
 * @param {Schemas["PreviewTable"]} sheet
 * @param {number} number
 */
export function sheetPanel(opened, sheet, number) {
  const { list } = opened;
  const bad = Map.groupBy(
    list.bad_cells.filter((cell) => cell.sheet === sheet.sheet),
    (cell) => cell.row,
  );
  const rows = sheet.rows.filter((row, at) => at < FIRST_ROWS || bad.has(row.number));
  const menus = sheet.headers.map((header, at) =>
    h("td", {}, header && columnMenu(opened, header, sheet.fields[at] ?? "", `column-${number}-${at}`)),
  );
  const head = h(
    "thead",
    {},
    h("tr", {}, h("th", { scope: "row" }, "Read as"), menus),
    h("tr", {}, ...["Row", ...sheet.headers].map((header) => h("th", { scope: "col" }, header))),
  );
  const body = h("tbody", {}, ...rows.map((row) => shownRow(sheet, row, bad.get(row.number) ?? [])));
  const unused = sheet.role === "unread" ? [] : sheet.headers.filter((header, at) => header && !sheet.fields[at]);
  const marked = rows.filter((row) => bad.has(row.number)).length;
  return panel(
    list.tables.length > 1 ? `Sheet “${sheet.sheet}”` : "Which column became what",
    hint(
      sheet.role === "unread" && "This sheet is not read as jobs. ",
      sheet.role === "register" && "This sheet describes the assets. ",
      marked ? `The first rows, and ${counted(marked, "row")} with a problem.` : "The first rows.",
      marked < bad.size && " More rows have problems than are shown here.",
      unused.length > 0 && ` Not used: ${unused.join(", ")}.`,
      sheet.headers.length > COLUMNS_IN_VIEW && ` Scroll sideways for all ${sheet.headers.length} columns.`,
    ),
    h("div", { class: "scroll sheet", tabindex: 0, role: "group", "aria-label": "Rows" }, h("table", {}, head, body)),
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
    return answer(opened, { column: Object.fromEntries(changes) });
  });
}

/**
 * @param {Schemas["PreviewTable"]} sheet
 * @param {Schemas["PreviewRow"]} row
 * @param {Schemas["BadCell"][]} problems
 */
function shownRow(sheet, row, problems) {
  /** @param {number | null} column */
  const messages = (column) =>
    problems.filter((cell) => cell.column === column).map((cell) => h("small", {}, withoutFlags(cell.message)));
  const cells = sheet.headers.map((_, at) => {
    const kind = messages(at).length ? "bad" : !sheet.fields[at] && "unused";
    return h("td", { class: kind }, row.cells[at], messages(at));
  });
  return h(
    "tr",
    {},
    h("th", { scope: "row", class: messages(null).length > 0 && "bad" }, row.number, messages(null)),
    cells,
  );
}
