"""A side table of many rows, read by columns, so that each distinct cell is converted once."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from datetime import date
from functools import partial
from itertools import compress
from operator import itemgetter
from typing import Any, TypeVar, cast

from pmsp.base.findings import Finding
from pmsp.readers.answer_keys import SKIP, plain_key, stands_in
from pmsp.readers.side_tables.table import Table
from pmsp.values import dates, words
from pmsp.values.cells import NOTHING, Cell, UnclearError, folded, require_value, says_nothing, text_of
from pmsp.values.zones import clock_of, day_in_zone, parse_zone

T = TypeVar("T")

_SAMPLE = 1_000
_CODES = re.compile(r"[\w./-]*", re.A)
_IN_DOUBT: Any = object()
_TOTALS = {word[:3] for word in (*words.TOTALS, "grand")}


class LongTable(Table):
    """Each method gives a value for each of the `indexes`, the sheet's rows that are still being read.

    Only a row with a cell in doubt is visited, and it is then refused or answered as in any `Table`.
    Such a row stays among the `indexes` until `keep` is called.
    """

    indexes: list[int]

    def begin(self) -> None:
        """Finds the rows that hold records, and applies the user's answers to them."""
        sheet, top = self.columns.sheet, self.columns.header_row
        header, width = sheet.rows[top], len(sheet.rows[top])
        self._dropped: set[int] = set()
        self.indexes = [
            index
            for index, row in enumerate(self._body, top + 1)
            if (len(row) == width and row != header and _is_plain(row)) or self._holds_record(index)
        ]
        self._rows = list(map(sheet.rows.__getitem__, self.indexes))
        if min(map(len, self._rows), default=width) < width:
            self._rows = [row + [""] * (width - len(row)) for row in self._rows]
        places = {index: row for row, index in enumerate(self.indexes)} if self._merged else {}
        for (index, column), cell in self._merged.items():
            if index in places and column < width:
                self._rows[places[index]] = row = list(self._rows[places[index]])
                row[column] = cell
        self._answered = {field: self._with_answers(field) for field in self._at if self._reading.means}
        self.keep()

    def keep(self, wanted: Iterable[object] | None = None) -> list[bool]:
        """Goes on with the `wanted` rows, less any that were refused or skipped. Says which those are."""
        kept = [True] * len(self.indexes) if wanted is None else list(map(bool, wanted))
        if self._dropped:
            kept = [
                each and index not in self._dropped for each, index in zip(kept, self.indexes, strict=True)
            ]
        if all(kept):
            return kept
        self.indexes, self._rows = list(compress(self.indexes, kept)), list(compress(self._rows, kept))
        self._answered = {f: cells and list(compress(cells, kept)) for f, cells in self._answered.items()}
        return kept

    def lines(self) -> list[int]:
        """The rows' numbers."""
        lines = self.columns.sheet.lines
        return list(map(lines.__getitem__, self.indexes)) if lines else [index + 1 for index in self.indexes]

    def cells(self, field: str) -> list[Cell]:
        """The cells, or what the user says that they mean. All are empty if there is no such column."""
        return self._answered.get(field) or self.written(field)

    def written(self, field: str) -> list[Cell]:
        """The cells as they stand."""
        return (
            list(map(itemgetter(self._at[field]), self._rows)) if self.has(field) else [""] * len(self._rows)
        )

    def texts(self, field: str, *, lenient: Sequence[object] = ()) -> list[str]:
        """The cells as names. See `read` for `lenient`."""
        if not self.has(field):
            return [""] * len(self.indexes)
        cells = self.cells(field)
        texts = cast("list[str]", cells)
        # A column of order numbers has no cell twice, and none that needs a closer look.
        if (
            set(map(type, cells)) == {str}
            and _CODES.fullmatch("".join(texts))
            and NOTHING.isdisjoint(filter(None, map(str.lower, texts)))
        ):
            return texts
        return [text or "" for text in self.read(field, _name, lenient=lenient)]

    def days(self, field: str, *, lenient: Sequence[object] = ()) -> list[date | None]:
        """The cells as dates. See `read` for `lenient`."""
        return self.read(field, self.parse_day, lenient=lenient, cells=self.without_times(field))

    def without_times(self, field: str) -> list[Cell]:
        """The cells of a column of dates, of which few differ once the time of day is gone."""
        cells, zone = self.cells(field), self._reading.default.get("timezone")
        if not self.has(field):
            return cells
        return dates.without_times(map(partial(self._in_zone, zone), cells) if zone else cells)

    def _in_zone(self, zone: str, cell: Cell) -> Cell:
        """A stamp that states its zone, as the day at the site."""
        with suppress(UnclearError):
            if (clock := clock_of(cell)) and (day := self.parse_day(dates.without_times([cell])[0], "")):
                return day_in_zone(day, clock, parse_zone(zone))
        return cell

    def read(
        self,
        field: str,
        parse: Callable[[Cell, str], T],
        *,
        lenient: Sequence[object] = (),
        cells: Sequence[Cell] | None = None,
    ) -> list[T | None]:
        """As `parsed`, for each row. Where `lenient` is true of a row, a cell in doubt counts as blank."""
        if not self.has(field):
            return [None] * len(self.indexes)
        cells = self.cells(field) if cells is None else cells
        known: dict[Cell, T | None] = {}
        for cell in set(cells):
            try:
                known[cell] = None if says_nothing(cell) else parse(cell, self._decimal(field, cell))
            except UnclearError:
                known[cell] = _IN_DOUBT
        values = list(map(known.__getitem__, cells))
        if any(value is _IN_DOUBT for value in known.values()):
            for row in [row for row, value in enumerate(values) if value is _IN_DOUBT]:
                values[row] = None if lenient and lenient[row] else self._settled(row, field, parse)
        return values

    def is_dropped(self, row: int) -> bool:
        """Whether the row at that place among the `indexes` has been refused or skipped."""
        return self.indexes[row] in self._dropped

    def refuse_row(self, row: int, problem: str) -> None:
        """Refuses the row at that place among the `indexes`."""
        self.refuse(problem, self.columns.sheet.line(self.indexes[row]))
        self._dropped.add(self.indexes[row])

    def note_rows(self, rows: Iterable[object], note: str) -> None:
        """Adds a note on each row for which `rows` is true."""
        for index in compress(self.indexes, rows):
            self.note(note, self.columns.sheet.line(index))

    def _sample(self) -> list[list[Cell]]:
        """Open orders stand first or last. A date that fits no order which these prove is refused."""
        rows = self._body
        return rows[:_SAMPLE] + rows[_SAMPLE : -_SAMPLE : len(rows) // _SAMPLE or 1] + rows[-_SAMPLE:]

    def _settled(self, row: int, field: str, parse: Callable[[Cell, str], T]) -> T | None:
        self._move_to(self.indexes[row])
        self._cells = {field: self._answered[field][row]} if self._answered.get(field) else self._written
        value = self.parsed(field, parse)
        if not self.clean:
            self._dropped.add(self.indexes[row])
        return value

    def _holds_record(self, index: int) -> bool:
        if self._is_blank(index):
            return False
        self._move_to(index)
        return self._is_record(index)

    def _with_answers(self, field: str) -> list[Cell]:
        """The field's cells with the answers in their places, or nothing if none of them has an answer."""
        cells, keys = self.written(field), self._reading.means
        # Where a key's text begins cannot be told, so each of its endings is looked for.
        endings = {key: {key, *(key[at + 1 :] for at, sign in enumerate(key) if sign == ":")} for key in keys}
        texts, of_rows = set().union(*endings.values()), [endings[key] for key in keys if "@" in key]
        answered = {
            cell
            for cell in set(cells)
            # A plain code can only be answered as it stands, and a history has tens of thousands.
            if (cell.lower() if type(cell) is str and _CODES.fullmatch(cell) else plain_key(cell)) in texts
        }
        meant: dict[Cell, Cell] = {}
        for row in [row for row, cell in enumerate(cells) if cell in answered] if answered else ():
            if (said := meant.get(cell := cells[row])) is None:
                self._move_to(self.indexes[row])
                said = self._meant(field)
                if not stands_in(cell) and not any(plain_key(cell) in each for each in of_rows):
                    meant[cell] = said
            cells[row] = said
            if said != cell and folded(said) == SKIP:
                self.note(Finding("side_row_left_out"), self.columns.sheet.line(self.indexes[row]))
                self._dropped.add(self.indexes[row])
        return cells if answered else []


def _name(cell: Cell, _: str) -> str:
    require_value(cell)
    return text_of(cell)


def _is_plain(row: list[Cell]) -> bool:
    """Whether the row is surely no rule, remark or total."""
    first = row[0]
    return len(row) - row.count("") > 1 and (
        type(first) is not str or (first[:1].isalnum() and first[:3].lower() not in _TOTALS)
    )
