"""All the side tables of one job list: from files, from sheets of its workbook, or given as rows."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from pmsp.base.checks import require_choice
from pmsp.base.files import PathLike
from pmsp.base.findings import Finding
from pmsp.base.wording import counted, listed
from pmsp.jobs.condition.usage import metered_assets
from pmsp.jobs.job import Job
from pmsp.jobs.job_list import JobList
from pmsp.jobs.rules import Rules
from pmsp.readers.answer_keys import SKIP
from pmsp.readers.formats.book import Book
from pmsp.readers.options import ReadingOptions, checked, reading_of
from pmsp.readers.side_tables.columns import ORDER_KINDS, SHAPES, Columns, Kind, columns_of_any_kind
from pmsp.readers.side_tables.names import UNKNOWN_ASSET, review_names
from pmsp.readers.side_tables.orders.fitting import fitted
from pmsp.readers.side_tables.side_table import SideTable, TableFile, read_sheets, read_table_file
from pmsp.readers.side_tables.weekly import WeeklyTables, crafts_in
from pmsp.readers.tables.headers import read_header
from pmsp.values.cells import folded

SIDE_FILES: tuple[Kind, ...] = ("crew", "people", "production", "readings", *ORDER_KINDS)
_IN_PLACE_OF = {"crew": "people", "people": "crew"}
_OPTIONS = ("sheet", "encoding", "date_order", "decimal", "means")


def is_file(value: object) -> bool:
    """Whether an option names a file, and does not hold the rows themselves."""
    return isinstance(value, str | os.PathLike)


@dataclass(frozen=True)
class SideTables:
    """What goes with a job list.

    Attributes:
        tables: Those read from a file or a sheet.
        metered: The assets whose readings give a rate of use, as `folded` gives their names.
        notes: Which sheets were read as what.
        skip_unknown: Readings of assets that no job has are no error.
        weekly: What was done, and the backlog.
    """

    tables: Sequence[TableFile]
    metered: frozenset[str]
    notes: Sequence[str]
    skip_unknown: bool
    weekly: WeeklyTables

    @property
    def rules(self) -> dict[str, tuple[Any, ...]]:
        """The tables' rows, as arguments of `Rules`."""
        return {table.kind: table.rows for table in self.tables}

    def review(self, jobs: Sequence[Job]) -> list[str]:
        """All notes on the tables. Raises `InputError` for an unknown asset, or a misspelt craft or line."""
        notes, crafts = list(self.notes), self.weekly.crafts
        for table in self.tables:
            notes += [*table.notes, *review_names(table, jobs, crafts, skip_unknown=self.skip_unknown)]
        crews = [row for table in self.tables if table.kind in _IN_PLACE_OF for row in table.rows]
        return notes + self.weekly.review(jobs, crews)


def read_side_table(
    path: PathLike, kind: Kind | None = None, *, jobs: JobList | None = None, **options: Any
) -> SideTable:
    """Read a table that goes with a job list, in any format of a job list.

    `read_jobs(path, crew=FILE, production=FILE, readings=FILE)` does this too, under the list's options.

    Args:
        path: The file. Of a workbook, the sheet is read that has the table's name or its columns.
        kind: "crew", "production", "readings", "failures", "people", "tasks", "done" (completions) or
            "backlog". None goes by the headers.
        jobs: The list against which to check the table's crafts, lines or assets.
        **options: `sheet`, `encoding`, `date_order`, `decimal` and `means`, as `read_jobs` takes them.

    Raises:
        InputError: A column is missing, or values cannot be read for certain. It names every such row,
            and its `questions` hold the options that answer them.
    """
    for name in options:
        require_choice("option", name, _OPTIONS)
    if kind is not None:
        require_choice("kind", kind, list(SHAPES))
    reading = reading_of(checked(options))
    table = read_table_file(path, kind, reading, reading.sheet)
    if jobs is None or table.kind not in SIDE_FILES:
        return table
    if table.kind in ORDER_KINDS:
        return fitted(table, jobs.jobs, [*jobs.rules.crew, *jobs.rules.people])
    crafts = crafts_in(jobs.backlog)
    notes = (*table.notes, *review_names(table, jobs.jobs, crafts, skip_unknown=_skips_unknown(reading)))
    assets = {folded(job.asset) for job in jobs.jobs}
    rows = (row for row in table.rows if table.kind != "readings" or folded(row.asset) in assets)
    return SideTable(table.kind, tuple(rows), notes)


def _skips_unknown(reading: ReadingOptions) -> bool:
    return folded(reading.means.get(UNKNOWN_ASSET, "")) == SKIP


def read_side_tables(
    given: Mapping[str, Any],
    book: Book,
    in_book: Sequence[Columns],
    reading: ReadingOptions,
    *,
    path: PathLike,
) -> SideTables:
    """The side tables of the job list in `book`, which was read from `path`.

    Args:
        given: Options, of which those in `SIDE_FILES` count: a file, or rows. Either wins over a sheet.
        book: With `reading.sheet`, only the sheets named there are read.
        in_book: Its `side_sheets`.
        reading: Its encoding, date order, decimal mark and meanings hold for every table.
        path: For messages.

    Raises:
        InputError: A table cannot be read. The message names its file.
    """
    chosen = set(map(folded, reading.sheet))
    tables: list[TableFile] = []
    notes: list[str] = []
    weekly = WeeklyTables()
    for kind in SIDE_FILES:
        own = [each for each in in_book if each.kind == kind and (kind in ORDER_KINDS or not each.is_blank)]
        used = [each for each in own if not chosen or folded(each.sheet.name) in chosen]
        if (value := given.get(kind)) is not None:
            if kind in ORDER_KINDS:
                weekly.take(kind, read_table_file(value, kind, reading) if is_file(value) else value)
            elif is_file(value):
                tables.append(read_table_file(value, kind, reading))
            if used and not (is_file(value) and os.path.realpath(value) == os.path.realpath(path)):
                notes.append(Finding("side_sheet_replaced", sheets=_sheets(used), kind=kind))
            continue
        if used and (other := _IN_PLACE_OF.get(kind)) and given.get(other):
            notes.append(Finding("side_sheet_replaced", sheets=_sheets(used), kind=other))
        elif used and kind in ORDER_KINDS:
            weekly.take_sheets(kind, _sheets(used), partial(read_sheets, path, book, used, reading))
        elif used:
            tables.append(read_sheets(path, book, used, reading))
            notes.append(
                f"{_sheets(used)}: read as the {kind} table, {counted(len(tables[-1].rows), 'row')}."
            )
        if unread := [each for each in own if each not in used]:
            notes.append(Finding("side_sheet_not_named", sheets=_sheets(unread), kind=kind))
    readings = next((table.rows for table in tables if table.kind == "readings"), None)
    if readings is None:
        readings = (
            tuple(Rules(readings=given["readings"]).readings) if given.get("readings") is not None else ()
        )
    return SideTables(
        tables,
        metered_assets(readings),
        notes,
        _skips_unknown(reading),
        weekly,
    )


def side_sheets(book: Book) -> list[Columns]:
    """The sheets of a job list's workbook that are side tables, and so hold no jobs."""
    return list(_side_sheets(book))


def _side_sheets(book: Book) -> Iterator[Columns]:
    """An asset register or a summary may have like columns, so the name or the exact headers must tell."""
    for sheet in book.sheets if len(book.sheets) > 1 else ():
        for columns in () if sheet.hidden else columns_of_any_kind(sheet):
            others = {field for at in columns.unused for field in read_header(columns.titles[at]).ranks}
            if columns.named_as_such:
                is_side_table = not columns.missing and "interval" not in others
            else:
                is_side_table = columns.unmistakable and others.isdisjoint({"asset", "interval"})
            if is_side_table:
                yield columns
                if columns.kind not in ORDER_KINDS:  # a sheet of all work orders is both
                    break


def _sheets(found: Sequence[Columns]) -> str:
    return f"Sheet{'s' * (len(found) > 1)} {listed([repr(each.sheet.name) for each in found])}"
