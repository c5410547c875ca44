"""Which cells of a job list take which of the user's answers about what a text means."""

import re
from collections.abc import Callable, Iterator, Sequence

from pmsp.readers.answer_keys import SKIP, for_column, key_of, plain_key, stands_in
from pmsp.readers.options import ReadingOptions
from pmsp.readers.tables.columns.contents import is_flag, is_name, is_time_unit, is_worded_interval
from pmsp.readers.tables.doubts import Doubts
from pmsp.readers.tables.fields import INTERVAL_FIELDS, ONE_OFF_FIELDS, VALUE_FIELDS, WORK_FIELDS
from pmsp.readers.tables.job_traits import is_live
from pmsp.readers.tables.layout import Layout
from pmsp.values.cells import Cell, folded, text_of
from pmsp.values.intervals import is_unit

_STATES = ("status", "stage")


class Meanings:
    """The answers for one sheet of jobs and its registers.

    An answer that names no column goes to the columns in which its text is in doubt. If there is none in the
    whole list, it goes to those whose kind of value it is.
    """

    def __init__(
        self, layouts: Sequence[Layout], reading: ReadingOptions, reads: Callable[[str, Cell, Cell], bool]
    ) -> None:
        """`reads` says of a field, a cell and its row's unit whether the cell can be read as it stands."""
        self._layouts, self._means, self._reach, self._reads = layouts, reading.means, reading.reach, reads
        self._known: dict[tuple[str, str, Cell], str | None] = {}
        self._taken: dict[tuple[str, str], Cell] = {}  # by field and text, the answers with no column
        self._doubted: dict[tuple[str, str], str] = {}  # by field and text, the answers for cells in doubt

    def claim(self) -> None:
        """Finds the texts that are in doubt, and the answers for single rows. Call it before `of`."""
        for layout in self._layouts if self._means else ():
            self._answer_rows(layout)
            for key, cell, unit in _distinct_cells(layout):
                for text, its_unit in ((cell, unit), (f"{text_of(cell)} {text_of(unit)}", "")):
                    if plain_key(text) in self._means and self._in_doubt(
                        key.partition("+")[0], text, its_unit
                    ):
                        self._reach.claimed.add(plain_key(text))

    def of(self, field: str, cell: Cell, unit: Cell = "") -> str | None:
        """What the cell is said to mean, if anything."""
        if (known := (field, text_of(cell), unit)) not in self._known:
            found = for_column(self._means, cell, [*self._titles(field), field])
            self._known[known] = self._unnamed(field, cell, unit) if found is None else found
            said = self._means.get(plain_key(cell)) if found is None else found
            if said and folded(said) != SKIP and self._in_doubt(field, cell, unit):
                self._doubted[field, text_of(cell)] = said
        return self._known[known]

    def _unnamed(self, field: str, cell: Cell, unit: Cell) -> str | None:
        text = plain_key(cell)
        if (meaning := self._means.get(text)) is None or not self._suits(field, cell, meaning):
            return None
        if text in self._reach.claimed and not self._in_doubt(field, cell, unit):
            return None
        self._taken[field, text] = cell
        return meaning

    def _in_doubt(self, field: str, cell: Cell, unit: Cell = "") -> bool:
        if field in _STATES:
            return not is_live(text_of(cell), next(iter(self._titles(field)), ""))
        if field.endswith("_unit"):
            return not (is_unit(cell) or is_time_unit(cell))
        return not self._reads(field, cell, unit)

    def _suits(self, field: str, cell: Cell, meaning: str) -> bool:
        """Whether the meaning is the field's kind of value."""
        if folded(meaning) == SKIP and field in _STATES:
            return self._in_doubt(field, cell) or not is_flag(cell)
        if folded(meaning) == SKIP:
            return field in INTERVAL_FIELDS
        if not meaning:
            return field != "interval"
        if field in VALUE_FIELDS or field in INTERVAL_FIELDS or field.endswith("_unit"):
            return not self._in_doubt(field, meaning)
        is_word = field in (*_STATES, "criticality") or is_name(meaning)
        return is_word and not (len(meaning) > 2 and is_worded_interval(meaning))

    def _titles(self, field: str) -> list[str]:
        return [each.title_of(key) for each in self._layouts for key in _keys(each, field)]

    def account(self, doubts: Doubts) -> None:
        """Records where answers with no column went. Tells of any that gave a row a value, or do not fit."""
        for (field, text), cell in self._taken.items():
            meaning, found = self._means[text], False
            one_off = stands_in(cell) or (field in ONE_OFF_FIELDS and not re.search(r"\d", text))
            for layout in self._layouts if one_off and folded(meaning) not in ("", SKIP) else ():
                for key in _keys(layout, field):
                    for index in _rows_with(layout, layout.places()[key], {text}):
                        title, found = layout.title_of(key), True
                        self._reach.add(text, key_of(text, title, layout.row_names[index]))
                        doubts.note_job(
                            layout.row(index), f"{title} '{text_of(cell)}' is taken as '{meaning}'"
                        )
            # A word keeps its sense under a new header. A yes or a number may not.
            names = [field] if is_name(cell) else self._titles(field) or [field]
            for name in () if found else names:
                self._reach.add(text, key_of(text, name))
        for (field, text), meaning in self._doubted.items() if doubts.blocked else ():
            if (
                field not in _STATES
                and plain_key(text) not in self._reach.keys
                and self._in_doubt(field, meaning)
            ):
                title = next(iter(self._titles(field)), field)
                doubts.stop(f"'{text}' is said to mean '{meaning}', which cannot be read in '{title}' either")

    def _answer_rows(self, layout: Layout) -> None:
        skips = [key for key, meaning in self._means.items() if folded(meaning) == SKIP]
        for column, title in enumerate(layout.titles):
            start = f"{plain_key(title)}:"
            if texts := {key.removeprefix(start) for key in skips if title and key.startswith(start)}:
                for index in _rows_with(layout, column, texts):
                    layout.skipped[index] = key_of(layout.sheet.cell(index, column), title)
        names = {found[1] for key in self._means for found in re.finditer("@(?=([^:]*):)", key)}
        for index, name in layout.row_names.items() if names else ():
            for key, column in layout.places().items() if plain_key(name).partition(":")[0] in names else ():
                cell = layout.sheet.cell(index, column)
                meaning = for_column(self._means, cell, (layout.title_of(key), key), name)
                if meaning is not None and folded(meaning) == SKIP:
                    layout.skipped[index] = text_of(cell)
                elif meaning is not None:
                    layout.answers.setdefault(index, {})[key] = meaning


def _keys(layout: Layout, field: str) -> list[str]:
    return [key for key in layout.places() if key.partition("+")[0] == field]


def _rows_with(layout: Layout, column: int, texts: set[str]) -> list[int]:
    rows = range(layout.first_row, len(layout.sheet.rows))
    return [index for index in rows if plain_key(layout.sheet.cell(index, column)) in texts]


def _distinct_cells(layout: Layout) -> Iterator[tuple[str, Cell, Cell]]:
    """Each key with its cells, and the unit that the row gives each."""
    rows, cell = range(layout.first_row, len(layout.sheet.rows)), layout.sheet.cell
    for key, column in layout.places().items():
        unit = layout.columns.get("hours_unit" if key in WORK_FIELDS else f"{key}_unit")
        pairs = {(text_of(cell(index, column)), "" if unit is None else cell(index, unit)) for index in rows}
        yield from ((key, *pair) for pair in pairs)
