"""How a file would be read, for showing to a planner who then answers its questions."""

from collections.abc import Sequence
from itertools import islice
from typing import Any, Literal

import msgspec

from pmsp.base.checks import require_range
from pmsp.base.files import PathLike
from pmsp.jobs.job_list import JobList
from pmsp.jobs.rules import Rules
from pmsp.readers.attempt import attempt_list
from pmsp.readers.frames import Frame
from pmsp.readers.mappings import shape_of
from pmsp.readers.side_tables import SideTable
from pmsp.readers.tables.doubts import BadCell
from pmsp.readers.tables.fields import ALL_LABELS, LABELS
from pmsp.readers.tables.layout import Layout
from pmsp.readers.tables.questions import Choice, Question
from pmsp.readers.tables.rows import filled_rows
from pmsp.values.cells import text_of

__all__ = ["BadCell", "Choice", "Preview", "PreviewRow", "PreviewTable", "Question", "preview_jobs"]

Role = Literal["jobs", "register", "unread"]

_MOST_BAD_ROWS = 200


class PreviewRow(msgspec.Struct, frozen=True):
    """A row as text.

    Attributes:
        number: As the user's program shows it.
        cells: One for each header.
        name: The ROW of a key `COLUMN@ROW:TEXT` of `means`, which corrects one of its cells.
    """

    number: int
    cells: tuple[str, ...]
    name: str = ""


class PreviewTable(msgspec.Struct, frozen=True):
    """One sheet.

    Attributes:
        sheet: Its name. It is empty in a text file.
        role: It holds "jobs", is a "register" of assets, or is "unread".
        headers: From left to right.
        fields: What each header became. It is empty for an unused column.
        rows: The first rows, and up to 200 more that have bad cells.
    """

    sheet: str
    role: Role
    headers: tuple[str, ...]
    fields: tuple[str, ...]
    rows: tuple[PreviewRow, ...]


class Preview(msgspec.Struct, frozen=True):
    """How a file is read under some options.

    Attributes:
        tables: Its sheets, those with jobs first.
        questions: The doubts, those that block first. Each choice holds the options that answer it.
        bad_cells: The first 1,000 cells that cannot be read.
        notes: What was assumed, in whole sentences.
        shape: A key that is the same for files with the same headers, under which answers can be kept.
        fields: A plain label for each field that a column can become.
        jobs: The list, or None while anything blocks.
        refusal: What `read_jobs` would raise. It is empty when there is a list.
        date_order: That of the file's dates, if an option or the dates themselves settle it.
        side_tables: Those that were read from its sheets, or from the files that options name.
    """

    tables: tuple[PreviewTable, ...]
    questions: tuple[Question, ...]
    bad_cells: tuple[BadCell, ...]
    notes: tuple[str, ...]
    shape: str
    fields: dict[str, str]
    jobs: JobList | None
    refusal: str
    date_order: str = ""
    side_tables: tuple[SideTable, ...] = ()


def preview_jobs(
    path: PathLike | Frame, *, rows: int = 20, rules: Rules | None = None, **options: Any
) -> Preview:
    """Show how `read_jobs` reads a file, without raising for a doubt or a bad cell.

    Args:
        path: A file, or a pandas `DataFrame`.
        rows: How many of each sheet's first rows to show.
        rules: As for `read_jobs`.
        **options: Those of `read_jobs`, with the answers so far.

    Raises:
        InputError: An option is wrong, or the file cannot be opened, is empty or is a plant of cycles.
    """
    require_range("rows", rows, 0, 10**6, whole=True, optional=False)
    tried = attempt_list(path, rules, options)
    sheets, doubts = tried.found.sheets, tried.found.doubts
    roles: dict[Role, list[Layout]] = {
        "jobs": sheets.jobs,
        "register": sheets.registers,
        "unread": sheets.unread,
    }
    if not sheets.jobs:  # the planner is yet to say which column holds the intervals
        roles = {"jobs": sheets.unread}
    bad_cells = tuple(sorted(doubts.bad_cells, key=lambda cell: (cell.sheet, cell.row, cell.column or 0)))
    tables = tuple(_table(layout, role, rows, bad_cells) for role, own in roles.items() for layout in own)
    in_use = {field: ALL_LABELS[field] for table in tables for field in table.fields if field}
    return Preview(
        tables,
        tuple(sorted(doubts.questions.values(), key=lambda question: not question.blocking)),
        bad_cells,
        tuple(tried.jobs.notes if tried.jobs else doubts.notes()),
        shape_of(tried.book),
        LABELS | in_use,
        tried.jobs,
        tried.refusal,
        tried.found.date_order,
        tuple(tried.side_tables),
    )


def _table(layout: Layout, role: Role, first: int, bad_cells: Sequence[BadCell]) -> PreviewTable:
    sheet, width = layout.sheet, len(layout.titles)
    shown = {row.index for row in islice(filled_rows(layout), first)}
    if bad := {cell.row for cell in bad_cells if cell.sheet == sheet.name}:
        under_header = range(layout.first_row, len(sheet.rows))
        shown.update(islice((index for index in under_header if sheet.line(index) in bad), _MOST_BAD_ROWS))
    fields = {} if role == "unread" else layout.fields_by_column()
    names = layout.row_names if shown and role != "unread" else {}
    rows = (
        PreviewRow(
            sheet.line(index),
            tuple(map(text_of, [*sheet.rows[index], *[""] * width][:width])),
            names.get(index, ""),
        )
        for index in sorted(shown)
    )
    return PreviewTable(
        sheet.name, role, tuple(layout.titles), tuple(fields.get(at, "") for at in range(width)), tuple(rows)
    )
