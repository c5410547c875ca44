"""The user's own table with the new due dates, in the form in which it came."""

import csv
import datetime
import io
import json
import re
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path

from pmsp.readers.formats.book import Book, Sheet
from pmsp.readers.formats.records import parse_json, record_lists, rows_of
from pmsp.readers.tables.job_file import JobFile
from pmsp.results.schedule import JobDates
from pmsp.values.cells import Cell
from pmsp.writers.due_dates import Edits, new_due_dates
from pmsp.writers.safe_text import as_csv_text
from pmsp.writers.spreadsheet import new_workbook, write_cells

# Keeping a workbook's formatting costs about 400 bytes and 30 microseconds a cell.
_MOST_FORMATTED_CELLS = 300_000


def own_table_name(source: JobFile) -> str:
    kind, suffix = source.book.kind, source.path.suffix
    if kind in ("xlsx", "other workbook"):
        suffix = ".xlsx"
    stem = source.path.stem[:100].removesuffix("-levelled")
    return f"{stem}-levelled{suffix or ('.json' if kind == 'json' else '.csv')}"


def write_own_table(source: JobFile, chosen: Sequence[JobDates], path: Path) -> None:
    book, edits = source.book, new_due_dates(source, chosen)
    if book.kind == "text":
        _write_text(book, edits, path)
    elif book.kind == "json":
        _write_records(book, edits, path)
    elif book.kind != "xlsx" or not _edit_workbook(book, edits, path):
        _write_values(book, edits, path)


def _edited(sheet: Sheet, edits: Edits) -> Iterator[list[Cell]]:
    changed = {row: (column, cell) for (row, column), cell in edits.get(sheet.name, {}).items()}
    for index, row in enumerate(sheet.rows):
        if index in changed:
            column, cell = changed[index]
            row = [*row[:column], *[""] * (column - len(row)), cell, *row[column + 1 :]]
        yield row


def _write_text(book: Book, edits: Edits, path: Path) -> None:
    rows = _edited(book.sheets[0], edits)
    with path.open("w", encoding=book.encoding, errors="replace", newline="") as file:
        file.write("\ufeff" * book.byte_order_mark)
        writer = csv.writer(file, delimiter=book.separator, lineterminator=book.line_end)
        writer.writerows([as_csv_text(str(cell)) for cell in row] for row in rows)


def _write_records(book: Book, edits: Edits, path: Path) -> None:
    text = book.content.decode()
    document = parse_json(text)
    for sheet, (_, records) in zip(book.sheets, record_lists(document), strict=True):
        keys, rows = next(_edited(sheet, edits)), list(rows_of(records))
        for (row, column), cell in edits.get(sheet.name, {}).items():
            if row:
                title, (_, record, slots) = str(keys[column]), rows[row - 1]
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
    from openpyxl.utils import get_column_letter

    if book.stored_cells > _MOST_FORMATTED_CELLS:
        return False
    with warnings.catch_warnings(action="ignore"):
        try:
            # Formulas become their values: saved here they would have none, and an import would see blanks.
            workbook = openpyxl.load_workbook(io.BytesIO(book.content), data_only=True, keep_links=False)
        except Exception:  # openpyxl is stricter about styles than the reader, in many ways
            return False
        for name, cells in edits.items():
            sheet = workbook[name]
            column = next((column + 1 for _, column in cells), 0)
            for merged in [
                each for each in sheet.merged_cells.ranges if each.min_col == each.max_col == column
            ]:
                sheet.unmerge_cells(merged.coord)
            for (row, _), value in cells.items():
                if not isinstance(cell := sheet.cell(row + 1, column), openpyxl.cell.Cell):
                    return False
                cell.value = value
            width = sheet.column_dimensions[get_column_letter(column or 1)]
            width.width = max(width.width, 12)
        workbook.save(path)
    return True


def _write_values(book: Book, edits: Edits, path: Path) -> None:
    with new_workbook(path) as workbook:
        clock = workbook.add_format({"num_format": "[h]:mm"})
        for number, sheet in enumerate(book.sheets, 1):
            name = re.sub(r"[][:*?/\\']", " ", sheet.name)[:31].strip()
            taken = [each.name.lower() for each in workbook.worksheets()]
            page = workbook.add_worksheet(name if name and name.lower() not in taken else f"Sheet ({number})")
            page.set_column(0, max(map(len, sheet.rows), default=0), 16)
            if sheet.hidden:
                page.hide()
            merged = sheet.merged_downwards()
            for index, row in enumerate(_edited(sheet, edits)):
                row = [merged.get((index, at), "") if cell == "" else cell for at, cell in enumerate(row)]
                write_cells(page, index, [None if cell == "" else cell for cell in row])
                for column, cell in enumerate(row):
                    if isinstance(cell, datetime.time | datetime.timedelta):
                        page.write_datetime(index, column, cell, clock)
