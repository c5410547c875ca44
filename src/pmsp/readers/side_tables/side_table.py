"""One side table, read from a file or from sheets of a workbook."""

import gc
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pmsp.base.errors import InputError, did_you_mean
from pmsp.base.files import PathLike, naming
from pmsp.base.findings import Finding
from pmsp.base.wording import counted, listed, shortened
from pmsp.readers.formats.book import Book
from pmsp.readers.formats.opening import read_book
from pmsp.readers.options import ReadingOptions
from pmsp.readers.side_tables.columns import (
    ORDER_KINDS,
    SHAPES,
    Columns,
    Kind,
    columns_of_any_kind,
    find_columns,
)
from pmsp.readers.side_tables.histories import failure_rows, reading_rows
from pmsp.readers.side_tables.orders.backlog import backlog_rows
from pmsp.readers.side_tables.orders.completions import completion_rows
from pmsp.readers.side_tables.orders.order_list import OrderList
from pmsp.readers.side_tables.people import people_rows
from pmsp.readers.side_tables.spans import crew_rows, production_rows
from pmsp.readers.side_tables.table import Table
from pmsp.readers.side_tables.tasks import task_rows
from pmsp.readers.tables.findings import Findings, sentence
from pmsp.values.cells import folded

_ROWS: dict[Kind, Callable[[Any], Iterable[tuple[int, Any]]]] = {
    "crew": crew_rows,
    "production": production_rows,
    "readings": reading_rows,
    "failures": failure_rows,
    "people": people_rows,
    "tasks": task_rows,
    "done": completion_rows,
    "backlog": backlog_rows,
}
RUNS_IN_A_NOTE = 12


@dataclass(frozen=True)
class SideTable:
    """A table that goes with a job list.

    Attributes:
        kind: "crew", "production", "readings", "failures", "people", "tasks", "done" or "backlog".
        rows: By the kind: `Crew`, `LineCost`, `Reading`, `Lifetime`, `Person`, `Task`, `Completion` or
            `BacklogOrder` rows.
        notes: What was assumed on reading it, in whole sentences that name the file.
    """

    kind: Kind
    rows: tuple[Any, ...]
    notes: tuple[str, ...]


@dataclass(frozen=True)
class TableFile(SideTable):
    """A side table that remembers where each row stood: its place, such as "line", and its number.

    A list of orders may also give each row's site and location. It `is_extra_work` if its columns show
    that none of its rows is a job of the list.
    """

    path: PathLike = field(repr=False)
    places: tuple[tuple[str, int], ...] = field(repr=False)
    sites: tuple[tuple[str, str], ...] = field(default=(), repr=False)
    is_extra_work: bool = False


@contextmanager
def _without_collecting() -> Iterator[None]:
    """The rows of a long history hold no cycles, and searching them for any takes a third of the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_without_collecting()
def read_table_file(
    path: PathLike, kind: Kind | None, reading: ReadingOptions, sheets: Sequence[str] = ()
) -> TableFile:
    """The table in a file of its own, or in the named `sheets` of it. Errors name the file."""
    book = read_book(path, encoding=reading.encoding)
    with naming(path):
        found = _tables_in(book, kind, sheets)
    return read_sheets(path, book, found, reading, book.notes)


def read_sheets(
    path: PathLike, book: Book, found: Sequence[Columns], reading: ReadingOptions, said: Sequence[str] = ()
) -> TableFile:
    """The rows of one or more sheets of one kind. `said` are notes on the file. Errors name the file."""
    kind, problems, notes = found[0].kind, Findings(), Findings()
    rows: list[Any] = []
    places: list[tuple[str, int]] = []
    sites: list[tuple[str, str]] = []
    sentences, is_extra_work = list(said), False
    with naming(path):
        # Readings add to each other, but two rosters or calendars may be an old and a new one.
        if len(found) > 1 and kind not in ("readings", "failures", "done"):
            names = listed([repr(each.sheet.name) for each in found])
            raise InputError(f"the sheets {names} each hold a {kind} table: hide or remove all but one")
        for columns in found:
            table = (OrderList if kind in ORDER_KINDS else Table)(book, columns, reading, problems, notes)
            table.file_name = Path(path).name
            own = list(_ROWS[kind](table))
            rows += [row for _, row in own]
            places += [(table.place, line) for line, _ in own]
            if isinstance(table, OrderList):
                at = table.places()
                sites += [at[line] for line, _ in own] if at else [("", "")] * len(own)
                is_extra_work = table.is_extra_work
            sentences += table.remarks
            if unused := [repr(shortened(columns.titles[at])) for at in table.unused if table.is_filled(at)]:
                noun = "completions" if kind == "done" else kind
                sentences.append(
                    f"{counted(len(unused), 'column')} of the {noun} not used: {listed(unused)}."
                )
        problems.refuse_if_any()
    sentences += map(sentence, notes.sentences(RUNS_IN_A_NOTE))
    if not rows and kind not in ORDER_KINDS:
        sentences.append(f"the {kind} table has no rows.")
    said = in_file(path, sentences)
    return TableFile(kind, tuple(rows), tuple(said), path, tuple(places), tuple(sites), is_extra_work)


def in_file(path: PathLike, notes: Iterable[str]) -> list[str]:
    """Each note behind the name of its file."""
    return [Finding("at", place=Path(path).name, finding=note) for note in notes]


def _tables_in(book: Book, kind: Kind | None, wanted: Sequence[str]) -> list[Columns]:
    names = {folded(sheet.name): sheet for sheet in book.sheets}
    for name in wanted:
        if folded(name) not in names:
            raise InputError(f"there is no sheet '{name}'{did_you_mean(name, [s.name for s in book.sheets])}")
    sheets = [names[name] for name in dict.fromkeys(map(folded, wanted))]
    sheets = sheets or [sheet for sheet in book.sheets if not sheet.hidden]
    tried = [
        each
        for sheet in sheets
        for each in ([find_columns(sheet, kind)] if kind else columns_of_any_kind(sheet))
    ]
    if not any(each.titles for each in tried):
        raise InputError("the file is empty")
    whole = [each for each in tried if not each.missing and (kind or len(each.candidates) > 1)]
    found = [each for each in whole if each.named_as_such or each.unmistakable] or whole
    if not kind and len({each.kind for each in found}) != 1:
        raise InputError(f"the headers do not tell which table this is: name one of {', '.join(SHAPES)}")
    if not found:
        best = max(tried, key=lambda each: (each.named_as_such, len(each.candidates)))
        titles = listed([repr(shortened(title)) for title in best.titles if title], 20)
        raise InputError(
            f"found no column {listed([repr(title) for title in best.missing])} among {titles}. "
            f"A {best.kind} table has the columns {', '.join(SHAPES[best.kind].titles.values())}"
        )
    return found
