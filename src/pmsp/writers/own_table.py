"""The user's own table with the new due dates, in the form in which it came."""

import csv
import datetime
import io
import json
import re
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, cast

from pmsp.base.wording import listed
from pmsp.readers.formats.book import Book, Sheet
from pmsp.readers.formats.records import parse_json, record_lists, rows_of
from pmsp.readers.tables.job_file import JobFile
from pmsp.results.schedule import JobDates
from pmsp.values.cells import UNSAVED, Cell, InPercent
from pmsp.writers.due_dates import Edits, new_due_dates
from pmsp.writers.flat_table import write_flat_table
from pmsp.writers.safe_text import as_csv_row
from pmsp.writers.sending_notes import sending_notes
from pmsp.writers.spreadsheet import new_workbook, write_cells

# Keeping a workbook's formatting costs about 400 bytes and 30 microseconds a cell.
_MOST_FORMATTED_CELLS = 300_000
_FORMATS = {
    datetime.time: "[h]:mm",
    datetime.timedelta: "[h]:mm",
    datetime.datetime: "yyyy-mm-dd hh:mm:ss",
    InPercent: "General\\%",
}


def own_table_name(source: JobFile) -> str:
    """The input's name with "-levelled", and the ending of the format in which it is written."""
    kind, suffix = source.book.kind, source.path.suffix
    if source.joined or kind in ("xlsx", "other workbook"):
        suffix = ".csv" if source.joined else ".xlsx"
    stem = source.path.stem[:100].removesuffix("-levelled")
    return f"{stem}-levelled{suffix or ('.json' if kind == 'json' else '.csv')}"


def write_own_table(source: JobFile, chosen: Sequence[JobDates], path: Path) -> list[str]:
    """Write the updated list, given the dates of each of the source's jobs.

    Returns:
        What the user must be told, in whole sentences: what the file lost, and what importing it needs.
    """
    book, notes = source.book, sending_notes(source, chosen)
    if source.joined:
        write_flat_table(source.jobs, chosen, path)
        return notes
    (edits, on_dates), lost = new_due_dates(source, chosen), sorted(book.extras)
    notes += on_dates
    if book.kind == "text":
        # Odoo guesses the encoding of a file with no mark, and often wrongly.
        marked = replace(book, encoding="utf-8", byte_order_mark=True)
        _write_text(marked if source.layouts[0].system == "odoo" else book, edits, path)
    elif book.kind == "json":
        _write_records(book, edits, path)
    elif book.kind != "xlsx" or not _edit_workbook(book, edits, path):
        _write_values(book, edits, path)
        lost.append("formatting")
    if lost:
        values = " Formulas became their values." * ("formulas" in lost)
        notes.append(f"{own_table_name(source)} cannot keep the original's {listed(lost, 9)}.{values}")
    return notes


def _edited(sheet: Sheet, edits: Edits) -> Iterator[list[Cell]]:
    """Where a column is added, every full row gets a cell for it: importers refuse ragged tables."""
    columns = sorted(edits.get(sheet.name, {}).items())
    columns_added = {column for column, cells in columns if len(sheet.rows[min(cells)]) <= column}
    for index, row in enumerate(sheet.rows):
        row = row.copy()
        for column, cells in columns:
            if index in cells or (len(row) == column and column in columns_added):
                if len(row) <= column:
                    row += [""] * (column + 1 - len(row))
                row[column] = cells.get(index, "")
        yield row


def _write_text(book: Book, edits: Edits, path: Path) -> None:
    rows = cast("Iterator[list[str]]", _edited(book.sheets[0], edits))
    with path.open("w", encoding=book.encoding, errors="replace", newline="") as file:
        file.write("\ufeff" * book.byte_order_mark)
        writer = csv.writer(file, delimiter=book.separator, lineterminator=book.line_end)
        writer.writerows(map(as_csv_row, rows))


def _write_records(book: Book, edits: Edits, path: Path) -> None:
    text = book.content.decode()
    document = parse_json(text)
    for sheet, (_, records) in zip(book.sheets, record_lists(document), strict=True):
        rows = list(rows_of(records))
        for column, cells in edits.get(sheet.name, {}).items():
            title = str(cells.pop(0, sheet.cell(0, column)))
            for row, cell in cells.items():
                _, record, slots = rows[row - 1]
                owner, key = slots.get(title, (record, title))
                # A date that an asset's tasks share cannot hold each one's own.
                shared = owner is not record and not any(owner is value for value in record.values())
                (record if shared else owner)[key] = cell
    one_a_line = isinstance(document, list) and text.lstrip().startswith("{")
    parts = document if one_a_line else [document]
    lines = (json.dumps(part, ensure_ascii=False, indent=None if one_a_line else 2) + "\n" for part in parts)
    path.write_text("".join(lines), encoding="utf-8", errors="replace")


def _edit_workbook(book: Book, edits: Edits, path: Path) -> bool:
    """Changes the original, so that its look stays. False if it is too large for that, or too unusual."""
    import openpyxl

    if book.stored_cells > _MOST_FORMATTED_CELLS:
        return False
    with warnings.catch_warnings(action="ignore"):
        try:
            # Formulas become their values: saved here they would have none, and an import would see blanks.
            workbook = openpyxl.load_workbook(io.BytesIO(book.content), data_only=True, keep_links=False)
        except Exception:  # openpyxl is stricter about styles than the reader, in many ways
            return False
        for name, columns in edits.items():
            if not all(_edit_column(workbook[name], column + 1, cells) for column, cells in columns.items()):
                return False
        workbook.save(path)
    return True


def _edit_column(sheet: Any, column: int, cells: dict[int, Cell]) -> bool:
    from openpyxl.cell import MergedCell
    from openpyxl.utils import get_column_letter

    for merged in [each for each in sheet.merged_cells.ranges if each.min_col == each.max_col == column]:
        sheet.unmerge_cells(merged.coord)
    for row, value in cells.items():
        if isinstance(cell := sheet.cell(row + 1, column), MergedCell):
            return False
        cell.value = None if value == "" else value
    width = sheet.column_dimensions[get_column_letter(column)]
    width.width = max(width.width, *(min(len(str(value)), 22) + 2 for value in cells.values()))
    return True


def _write_values(book: Book, edits: Edits, path: Path) -> None:
    with new_workbook(path) as workbook:
        styles = {kind: workbook.add_format({"num_format": code}) for kind, code in _FORMATS.items()}
        for number, sheet in enumerate(book.sheets, 1):
            name = re.sub(r"[][:*?/\\']", " ", sheet.name)[:31].strip()
            taken = [each.name.lower() for each in workbook.worksheets()]
            page = workbook.add_worksheet(name if name and name.lower() not in taken else f"Sheet ({number})")
            page.set_column(0, max(map(len, sheet.rows), default=0), 16)
            merged, filtered = sheet.merged_downwards(), set(sheet.filtered)
            for index, row in enumerate(_edited(sheet, edits)):
                if index in filtered:
                    page.set_row(index, None, None, {"hidden": True})
                row = [merged.get((index, at), "") if cell == "" else cell for at, cell in enumerate(row)]
                write_cells(page, index, [None if _is_blank(cell) else cell for cell in row])
                for column, cell in enumerate(row):
                    if style := styles.get(type(cell)):
                        page.write(index, column, cell, style)
        pages = list(zip(book.sheets, workbook.worksheets(), strict=True))
        # The active sheet is always shown.
        active = next((page for sheet, page in pages if not sheet.hidden), pages[0][1])
        active.activate()
        active.set_first_sheet()
        for sheet, page in pages:
            if sheet.hidden and page is not active:
                page.hide()


def _is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and (not cell or cell.startswith(UNSAVED))
