// A cell of the list, which can be corrected where it stands.

import { fill, h } from "../../core/dom.js";
import { changeSite, redraw } from "../../core/session.js";
import { button, form } from "../../parts/controls.js";
import { refusalIn } from "../../parts/questions.js";

/**
 * The content of a cell in a column that is read.
 * @param {Opened} opened
 * @param {Schemas["PreviewTable"]} sheet
 * @param {Schemas["PreviewRow"]} row
 * @param {number} column
 */
export function correctableCell(opened, sheet, row, column) {
  const [title, written] = [sheet.headers[column] || sheet.fields[column], row.cells[column] ?? ""];
  const corrected = opened.list.reading.means?.[`${title}@${row.name}:${written}`];
  const [text, name] = [corrected ?? written, `${title} in row ${row.number}`];
  const id = `cell-${JSON.stringify([sheet.sheet, row.number, column])}`;
  const shown = button([corrected !== undefined && h("s", {}, written), text], edit, {
    id,
    class: corrected === undefined ? "cell" : "cell corrected",
    "aria-label": `${text || "Blank"}: correct ${name}`,
  });
  const place = h("div", {}, shown);

  function edit() {
    const input = h("input", { id, value: text, maxlength: 300, "aria-label": name });
    const problem = h("small", { class: "warn", role: "alert" });
    const leave = () => fill(place, shown);
    async function save() {
      if (input.value === text) return leave();
      const cell = { sheet: sheet.sheet, row: row.number, column, text: input.value };
      await changeSite(opened, "PUT", "/cells", cell).then(redraw, (error) =>
        fill(problem, `Not saved. ${refusalIn(error).message}`),
      );
    }
    input.addEventListener("keydown", ({ key }) => key === "Escape" && leave());
    const buttons = [h("button", {}, "Save"), button("Cancel", leave, { class: "quiet" })];
    fill(place, form(save, { class: "correcting" }, h("div", { class: "joined" }, input, buttons), problem));
    input.focus();
    input.select();
  }
  return place;
}
