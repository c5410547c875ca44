"""What our workbooks share."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

HEADING = {"bold": True, "bg_color": "#1F3A5F", "font_color": "#FFFFFF", "valign": "vcenter"}
_LONGEST_TEXT = 32_767


@contextmanager
def new_workbook(path: Path) -> Iterator[Workbook]:
    """Rows must be written in order: they go to disk one by one."""
    options = {"constant_memory": True, "default_date_format": "yyyy-mm-dd", "remove_timezone": True}
    workbook = Workbook(path, options)
    yield workbook
    try:
        workbook.close()
    except FileCreateError as error:
        raise error.args[0] from None


def write_cells(sheet: Any, row: int, cells: Iterable[object], style: Any = None, first: int = 0) -> None:
    """Text is written as text, never as a formula, a link or a number."""
    for column, cell in enumerate(cells, first):
        if isinstance(cell, str) and cell:
            sheet.write_string(row, column, cell[:_LONGEST_TEXT], style)
        elif type(cell) in (float, int):
            sheet.write_number(row, column, cell, style)
        elif cell is not None or style is not None:
            sheet.write(row, column, cell, style)


def add_table(workbook: Workbook, name: str, widths: dict[str, int], rows: Iterable[Sequence[object]]) -> Any:
    """A new sheet with these headings and column widths, a filter, and the heading on every printed page."""
    sheet = workbook.add_worksheet(name)
    for column, width in enumerate(widths.values()):
        sheet.set_column(column, column, width)
    write_cells(sheet, 0, widths, workbook.add_format(HEADING | {"align": "center"}))
    last = 0
    for last, cells in enumerate(rows, 1):
        write_cells(sheet, last, cells)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, last, len(widths) - 1)
    sheet.repeat_rows(0)
    sheet.fit_to_pages(1, 0)
    return sheet


def width_for(texts: Iterable[str], most: int = 40) -> int:
    """A column width that shows the longest of the texts, up to `most` characters."""
    return min(most, max([8, *map(len, texts)]) + 2)
