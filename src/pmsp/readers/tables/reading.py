"""From a book of sheets to its jobs, with all that there is to say about them."""

from collections.abc import Collection

import msgspec

from pmsp.base import limits
from pmsp.base.findings import Finding
from pmsp.jobs.job import Job
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.readers.formats.book import Book
from pmsp.readers.options import ReadingOptions
from pmsp.readers.systems import SYSTEMS
from pmsp.readers.tables.assumptions import critical_classes, note_loads, note_spoilt_numbers
from pmsp.readers.tables.doubts import Doubts
from pmsp.readers.tables.fields import WORK_FIELDS
from pmsp.readers.tables.job_cells import JobCells, date_order
from pmsp.readers.tables.job_rows import JobMaker
from pmsp.readers.tables.layout import Layout, Row
from pmsp.readers.tables.local_days import to_local_days
from pmsp.readers.tables.questions import Question
from pmsp.readers.tables.registers import Register
from pmsp.readers.tables.rows import JobRows
from pmsp.readers.tables.series_rows import as_series
from pmsp.readers.tables.sheets import Sheets, sort_sheets
from pmsp.readers.tables.sites import tell_assets_apart
from pmsp.readers.tables.statuses import without_switched_off
from pmsp.values.cells import folded, says_nothing

_LONE_ASSET = "Plant"


class TableReading:
    """A job list's sheets and then, after `read_jobs`, its jobs. Unless `doubts.blocked`, they are all.

    The side tables are read between the two: they may settle meter intervals, and must know which of the
    user's answers were for the list.

    Args:
        book: The job list.
        assets: A register in a file of its own.
        reading: What the user has said about how to read them.
        side_sheets: The names of the sheets that are read as side tables.

    Attributes:
        rows: For each job, the number of its layout in `sheets.jobs` and the index of its row.
        later_rows: By one of `rows`, the indexes of that sheet's rows that are its later visits.

    Raises:
        InputError: The book is empty, or lacks a sheet that the user named.
    """

    def __init__(
        self, book: Book, assets: Book | None, reading: ReadingOptions, side_sheets: Collection[str]
    ) -> None:
        self.doubts = doubts = Doubts()
        self.sheets = sheets = sort_sheets(book, assets, reading, side_sheets, doubts)
        self.jobs: list[Job] = []
        self.rows: list[tuple[int, int]] = []
        self.later_rows: dict[tuple[int, int], list[int]] = {}
        for layout in sheets.jobs:
            if not layout.by_type:
                _without_types(layout, reading, doubts)
        for question in (each for layout in (*sheets.jobs, *sheets.registers) for each in layout.questions):
            doubts.ask(question)
        self.date_order = order = date_order([*sheets.jobs, *sheets.registers], reading, doubts)
        self._tables = [
            JobCells(book, each, reading, order, doubts, sheets.registers) for each in sheets.jobs
        ]
        for cells in self._tables:
            cells.meanings.claim()
        first = "day" if order == "dmy" else "month"
        proven = [f"Dates have the {first} first, as some can only be read so."]
        self._of_the_file = proven * bool(order and not reading.date_order)
        self._of_the_file += [*book.notes, *(assets.notes if assets else ())]

    def read_jobs(self, rules: RulesInForce, metered: Collection[str]) -> None:
        """Reads every job, and goes on past any that is in doubt.

        Args:
            rules: They give the plan's start and the working days.
            metered: The folded names of the assets that have readings.

        Raises:
            InputError: There are too many jobs.
        """
        doubts, sheets, tables = self.doubts, self.sheets, self._tables
        register = Register(sheets.registers, doubts)
        rows = [_job_rows(cells, register, sheets) for cells in tables]
        every_row = [row for own in rows for row in own]
        limits.require_at_most("rows", len(every_row), limits.ROWS)
        tell_assets_apart(every_row, doubts)
        critical = critical_classes(every_row, tables[0]) if tables else set()
        made: list[tuple[Row, Job]] = []
        for cells, own in zip(tables, rows, strict=True):
            jobs = list(JobMaker(cells, rules, metered, critical).jobs(own))
            made += SYSTEMS[cells.layout.system].adjust_jobs(jobs, cells, rules)
            cells.meanings.account(doubts)
        made, later = as_series(_with_one_spelling_of_crafts(made), rules.horizon.start, doubts)
        note_spoilt_numbers(made, doubts)
        numbers = {layout: number for number, layout in enumerate(sheets.jobs)}
        self.jobs, self.rows = [job for _, job in made], [(numbers[row.layout], row.index) for row, _ in made]
        for row, others in later.items():
            self.later_rows[numbers[row.layout], row.index] = [other.index for other in others]
        if made:
            note_loads(self.jobs, [*sheets.jobs, *sheets.registers], doubts)
        elif not doubts.blocked:
            why = [note for note in doubts.notes() if "left out" in note][:3]
            doubts.stop(Finding("indented", parts=["the list has no jobs", *why]))
        for note in (*register.remarks(), *self._of_the_file):
            doubts.remark(note)


def _without_types(layout: Layout, reading: ReadingOptions, doubts: Doubts) -> None:
    """With no register, a type is of use only where nothing else names the asset."""
    column = layout.columns.pop("asset_type", None)
    if column is not None and "asset" not in {*layout.columns, *reading.column, *reading.default}:
        layout.columns["asset"] = column
        doubts.remark(Finding("no_register", title=layout.title("asset")))


def _job_rows(cells: JobCells, register: Register, sheets: Sheets) -> list[Row]:
    system = SYSTEMS[cells.layout.system]
    rows = list(JobRows(cells, fills_down=system.fills_down, lone_asset=_lone_asset(cells, sheets)))
    _fill_with_defaults(rows, cells, ("interval", "interval_unit", "asset", "timezone"))
    to_local_days(rows, cells)
    rows = system.adjust_rows(rows, cells)
    if sheets.registers:
        rows = register.joined(rows, cells)
    _fill_with_defaults(rows, cells, cells.reading.default)
    return without_switched_off(rows, cells)


def _lone_asset(cells: JobCells, sheets: Sheets) -> str:
    """The name of the asset of a sheet that names none: a workbook may have a sheet for each machine."""
    layout: Layout = cells.layout
    if "asset" in layout.columns or layout.by_type or "asset" in cells.reading.default:
        return ""
    name = layout.sheet.name if len(sheets.jobs) > 1 else _LONE_ASSET
    whose = (
        "each sheet's jobs are for one, named as the sheet"
        if len(sheets.jobs) > 1
        else f"all jobs are for one, '{name}'"
    )
    text = f"No column names the assets, so {whose}."
    cells.doubts.remark(Finding("no_asset_column", note=text))
    cells.doubts.offer(Question(text, blocking=False, typed=("default", "asset")))
    return name


def _fill_with_defaults(rows: list[Row], cells: JobCells, fields: Collection[str]) -> None:
    for field, value in cells.reading.default.items():
        if field not in fields or (field == "asset" and cells.layout.by_type):
            continue
        # Hours are hours, whichever kind the list has.
        filled = (
            next((each for each in WORK_FIELDS if each in cells.layout.columns), field)
            if field in WORK_FIELDS
            else field
        )
        for row in rows:
            if says_nothing(row.cells.get(filled, "")):
                row.cells[filled] = value
                if field in WORK_FIELDS:
                    row.cells.pop("hours_unit", None)


def _with_one_spelling_of_crafts(made: list[tuple[Row, Job]]) -> list[tuple[Row, Job]]:
    """The people of "MECHANICAL" are those of "Mechanical"."""
    first: dict[str, str] = {}
    written = dict.fromkeys(job.craft for _, job in made)
    crafts = {craft: first.setdefault(folded(craft).rstrip("."), craft) for craft in written}
    if all(craft == kept for craft, kept in crafts.items()):
        return made
    return [
        (
            row,
            job if crafts[job.craft] == job.craft else msgspec.structs.replace(job, craft=crafts[job.craft]),
        )
        for row, job in made
    ]
