"""A pandas data frame as a table."""

import datetime
from typing import Any, Protocol

from pmsp.readers.formats.book import Book, Sheet, require_table_size
from pmsp.values.cells import Cell


class Frame(Protocol):
    """A pandas `DataFrame`. It is known by its methods, so that pandas need not be installed."""

    def itertuples(self, *args: Any, **kwargs: Any) -> Any:
        """The rows."""


def book_of(frame: Any) -> Book:
    """The frame as one sheet, whose rows are numbered from 1. An index with a name is a column too."""
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index()
    require_table_size(len(frame), len(frame.columns), frame.size)
    header: list[Cell] = [
        " ".join(map(str, name)) if isinstance(name, tuple) else str(name) for name in frame.columns
    ]
    values = frame.astype(object).where(frame.notna(), "")
    rows = [list(map(_cell, row)) for row in values.itertuples(index=False, name=None)]
    return Book(kind="other workbook", sheets=[Sheet("", [header, *rows], list(range(len(rows) + 1)))])


def _cell(value: Any) -> Cell:
    for plain in ("to_pydatetime", "to_pytimedelta", "item"):
        if not isinstance(value, str) and hasattr(value, plain):
            value = getattr(value, plain)()
            break
    is_cell = isinstance(value, str | float | int | datetime.date | datetime.time | datetime.timedelta)
    return value if is_cell else str(value)
