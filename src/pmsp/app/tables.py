"""The tables that a site keeps beside its list. They are facts, so all its scenarios share them."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import msgspec

import pmsp
from pmsp.app.store.sites import LIST, Contents, NewFile


@dataclass(frozen=True)
class Table:
    """One kind of table, which is stored as the JSON of its rows.

    Attributes:
        row: The library's type of a row.
        key: New rows take the place of the old ones that have the same, and the others stay.
        is_levelled: Whether levelling reads it, so that a change puts the plans out of date.
    """

    row: type
    key: Callable[[Any], Hashable]
    is_levelled: bool

    def merged(self, old: Sequence[Any], new: Sequence[Any]) -> list[Any]:
        """The rows of both."""
        return [*self.without(old, new), *new]

    def without(self, rows: Sequence[Any], others: Sequence[Any]) -> list[Any]:
        """The `rows` whose key none of the `others` has."""
        taken = set(map(self.key, others))
        return [row for row in rows if self.key(row) not in taken]

    def rows_in(self, content: bytes) -> list[Any]:
        """The rows that `as_file` was given."""
        rows: list[Any] = msgspec.json.decode(content, type=list[self.row])  # type: ignore[name-defined]
        return rows


READINGS = "readings"
# By the kind that `read_side_table` knows them as.
TABLES = {
    READINGS: Table(
        pmsp.Reading, lambda r: (r.asset.casefold(), r.meter.casefold(), r.date), is_levelled=True
    )
}


def as_file(rows: Sequence[Any]) -> NewFile | None:
    """A table as the site keeps it. An empty one is none."""
    return NewFile("rows.json", msgspec.json.encode(rows)) if rows else None


def source_of(contents: Contents) -> Contents:
    """The part of a site's contents that levelling reads."""
    read = {name: n for name, n in contents.files.items() if name == LIST or TABLES[name].is_levelled}
    return Contents(read, contents.reading)
