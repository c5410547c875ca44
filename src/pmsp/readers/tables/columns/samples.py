"""What a column holds, judged by its first cells."""

from collections.abc import Sequence
from itertools import islice, pairwise

from pmsp.readers.tables.columns.contents import FITS, Test, is_flag, is_full_date
from pmsp.values.cells import Cell, fault_of, folded, says_nothing, text_of

SAMPLE_ROWS = 300


class Contents:
    """The cells under a header, sampled by column: a column's first filled cells, however far down."""

    def __init__(self, titles: Sequence[str], rows: Sequence[Sequence[Cell]]) -> None:
        self.titles, self._rows = titles, rows
        self._filled: dict[int, list[Cell]] = {}

    def filled(self, column: int) -> list[Cell]:
        """The first cells that hold anything, a spreadsheet's errors included."""
        if column not in self._filled:
            cells = (row[column] for row in self._rows if column < len(row) and row[column] != "")
            said = (cell for cell in cells if not says_nothing(cell) and cell != self.titles[column])
            self._filled[column] = list(islice(said, SAMPLE_ROWS))
        return self._filled[column]

    def share(self, column: int, test: Test) -> float | None:
        """The share of the column's values that pass. None if it has none."""
        cells = [cell for cell in self.filled(column) if not fault_of(cell)]
        return sum(map(test, cells)) / len(cells) if cells else None

    def mostly(self, column: int, test: Test) -> bool:
        """Whether the column has values, and over half of them pass."""
        return (self.share(column, test) or 0) > 0.5

    def bears_out(self, column: int, field: str) -> bool:
        """Whether the cells suit the field. A column of errors does, so that they are not passed over."""
        share = self.share(column, FITS.get(field, bool))
        return bool(self.filled(column)) if share is None else share > 0.5

    def side_by_side(self, *columns: int) -> list[tuple[Cell, ...]]:
        """The cells of these columns in the first rows."""
        rows = self._rows[:SAMPLE_ROWS]
        return [tuple(row[at] if at < len(row) else "" for at in columns) for row in rows]

    def distinct(self, *columns: int) -> int:
        """How many of the first rows these columns tell apart."""
        return len({cells for cells in self.side_by_side(*columns) if any(cell != "" for cell in cells)})

    def counts_rows(self, column: int) -> bool:
        """Whether the column just numbers the rows: 1, 2, 3 or 10, 20, 30, from 0 or with a few deleted."""
        texts = [text_of(cell).rstrip(".") for cell in self.filled(column)]
        if len(texts) < 2 or not all(text.isascii() and text.isdigit() and len(text) < 9 for text in texts):
            return False
        numbers = [int(text) for text in texts]
        step = 10 if all(number % 10 == 0 for number in numbers) else 1
        rising = all(one < two for one, two in pairwise(numbers))
        return rising and numbers[0] <= step and numbers[-1] <= 1.25 * step * len(numbers)

    def holds_dates(self, column: int) -> bool:
        """Whether it holds dates in full. A code such as 10.11.12 or 2021-04 may only look like one."""
        return self.mostly(column, is_full_date)

    def holds_answers(self, column: int) -> bool:
        """Whether it says yes or no, and nothing else. A machine may be called 1, X or N."""
        texts = {folded(cell) for cell in self.filled(column)}
        return all(map(is_flag, texts)) and (
            texts in ({"0", "1"}, {"y", "n"}) or any(len(text) > 1 for text in texts)
        )
