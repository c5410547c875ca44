"""Which cells of a job list take which of the user's answers about what a text means."""

import re
from collections.abc import Callable, Iterator, Sequence

from pmsp.readers.answer_keys import SKIP, for_column, key_of, plain_key, stands_in
from pmsp.readers.options import ReadingOptions
from pmsp.readers.tables.doubts import Doubts
from pmsp.readers.tables.fields import ONE_OFF_FIELDS, WORK_FIELDS
from pmsp.readers.tables.layout import Layout
from pmsp.values.cells import Cell, folded, text_of

# Says of a field, a cell and the row's unit cell whether the cell is in doubt.
InDoubt = Callable[[str, Cell, Cell], bool]
# Says of a field, a cell and an answer whether the answer could be that cell's.
Suits = Callable[[str, Cell, str], bool]


class Meanings:
    """The answers for one sheet of jobs and its registers.

    An answer that names no column goes to the columns in which its text is in doubt. If there is none in the
    whole list, it goes to those whose kind of value it is.
    """

    def __init__(
        self, layouts: Sequence[Layout], reading: ReadingOptions, in_doubt: InDoubt, suits: Suits
    ) -> None:
        self._layouts, self._means, self._reach = layouts, reading.means, reading.reach
        self._in_doubt, self._suits = in_doubt, suits
        self._known: dict[tuple[str, str, Cell], str | None] = {}
        self._taken: dict[tuple[str, str], Cell] = {}  # by field and text, the answers with no column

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
        return self._known[known]

    def _unnamed(self, field: str, cell: Cell, unit: Cell) -> str | None:
        text = plain_key(cell)
        if (meaning := self._means.get(text)) is None or not self._suits(field, cell, meaning):
            return None
        if text in self._reach.claimed and not self._in_doubt(field, cell, unit):
            return None
        self._taken[field, text] = cell
        return meaning

    def _titles(self, field: str) -> list[str]:
        return [each.title_of(key) for each in self._layouts for key in _keys(each, field)]

    def account(self, doubts: Doubts) -> None:
        """Records where the answers with no column went, and says so where they gave rows a value."""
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
            for name in () if found else self._titles(field) or [field]:
                self._reach.add(text, key_of(text, name))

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
