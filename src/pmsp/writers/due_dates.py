"""The cells of the user's table that a plan changes."""

from collections.abc import Sequence
from datetime import date
from functools import cache

from pmsp.readers.tables.job_cells import DATE_FIELDS
from pmsp.readers.tables.job_file import JobFile
from pmsp.readers.tables.layout import Layout
from pmsp.results.schedule import JobDates
from pmsp.values import dates
from pmsp.values.cells import Cell

# New cells by (row, column), for each sheet by name.
Edits = dict[str, dict[tuple[int, int], Cell]]

_NEXT_DUE = {
    "en": "Next due",
    "es": "Próxima fecha",
    "de": "Nächste Fälligkeit",
    "fr": "Prochaine échéance",
    "pt": "Próxima data",
}


class _DueColumn:
    """The sheet's own column for due dates, or a new one after its last."""

    def __init__(self, source: JobFile, layout: Layout) -> None:
        self._layout, self._order = layout, source.date_order
        columns, rows = layout.columns, layout.sheet.rows[layout.first_row :]
        self.field = "starts_on" if columns.keys() & set(DATE_FIELDS) == {"starts_on"} else "next_due"
        self.column = columns.get(self.field, len(layout.titles))
        places = [columns[field] for field in DATE_FIELDS if field in columns]
        written = [row[at] for at in places for row in rows if at < len(row) and row[at] != ""]
        in_cells = source.book.kind in ("xlsx", "other workbook")
        usual: Cell = date(2000, 1, 1) if in_cells else "2000-01-01"
        self._usual = next(filter(dates.is_date, written), usual)
        self._padded = dates.is_padded(set(written))
        self._respell = cache(self._respelt)

    def cell(self, row: int) -> Cell:
        cells = self._layout.sheet.rows[row]
        return cells[self.column] if self.column < len(cells) else ""

    def new_cell(self, row: int, day: date) -> Cell:
        return self._respell(day, self.cell(row))

    def _respelt(self, day: date, old: Cell) -> Cell:
        like, language = old if dates.is_date(old) else self._usual, self._layout.language
        return dates.respell(day, like, self._order, padded=self._padded, language=language)


def new_due_dates(source: JobFile, chosen: Sequence[JobDates]) -> Edits:
    columns = [_DueColumn(source, layout) for layout in source.layouts]
    edits: Edits = {layout.sheet.name: {} for layout in source.layouts}
    for layout, due in zip(source.layouts, columns, strict=True):
        if due.field not in layout.columns:
            edits[layout.sheet.name][layout.header_row, due.column] = _NEXT_DUE[layout.language]
    for (number, row), planned in zip(source.rows, chosen, strict=True):
        due = columns[number]
        if planned.next_due and (planned.next_due != planned.was_due or not dates.is_date(due.cell(row))):
            edits[source.layouts[number].sheet.name][row, due.column] = due.new_cell(row, planned.next_due)
    return edits
