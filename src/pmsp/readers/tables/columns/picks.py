"""The columns picked so far in one sheet."""

from collections.abc import Iterable, Mapping

from pmsp.readers.tables.columns.contents import Test
from pmsp.readers.tables.columns.samples import Contents
from pmsp.readers.tables.header_scores import named_columns
from pmsp.readers.tables.headers import is_hinted
from pmsp.readers.tables.layout import Layout


class Picks:
    """Gives each field at most one column, and each column at most one field.

    Attributes:
        layout: Its `columns` are filled in.
        contents: The cells under its header.
        named: For each field, the columns whose header may stand for it, the best first.
        settled: The fields that the user or a system's own names have decided, maybe as unread.
        passed_over: The columns that a system is known to have, and that change no plan.
        doubtful: The field of each column whose header names a rule, and whose cells do not give it.
    """

    def __init__(self, layout: Layout, chosen: Mapping[str, str]) -> None:
        self.layout = layout
        self.contents = Contents(layout.titles, layout.sheet.rows[layout.first_row :])
        self.named = named_columns(layout.titles, chosen)
        self.settled = {field for field, wanted in chosen.items() if not wanted}
        self.passed_over: set[int] = set()
        self.doubtful: dict[int, str] = {}

    def free(self, columns: Iterable[int] | None = None) -> list[int]:
        """Those of `columns`, or of all with a header, that no field has yet."""
        taken = self.layout.fields_by_column().keys() | self.passed_over
        if columns is None:
            columns = (column for column, title in enumerate(self.layout.titles) if title)
        return [column for column in columns if column not in taken]

    def candidates(self, field: str) -> list[int]:
        """The free columns named for the field. A header that only hints at it needs cells that fit."""
        return [
            column
            for column in self.free(self.named.get(field, ()))
            if not is_hinted(self.layout.titles[column]) or self.contents.bears_out(column, field)
        ]

    def assign(self, field: str, columns: Iterable[int], fits: Test | None = None) -> bool:
        """Gives an open field the first free one of `columns` in which any cell `fits`, and says if it did.

        An empty column gives way to a filled one.
        """
        if field in self.layout.columns or field in self.settled:
            return False
        free = [column for column in self.free(columns) if not fits or self.contents.share(column, fits) != 0]
        if free:
            self.layout.columns[field] = next(filter(self.contents.filled, free), free[0])
        return bool(free)
