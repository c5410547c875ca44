"""A job list that remembers the table it came from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import msgspec

from pmsp.base import limits
from pmsp.base.errors import InputError, did_you_mean
from pmsp.base.wording import counted, listed
from pmsp.jobs.job import Job
from pmsp.jobs.job_list import JobList
from pmsp.jobs.rules import Rules, in_force
from pmsp.readers.formats.book import Book, Sheet
from pmsp.readers.options import ReadingOptions
from pmsp.readers.tables.findings import Findings
from pmsp.readers.tables.job_cells import DATE_FIELDS, JobCells, date_order
from pmsp.readers.tables.job_rows import RowReader
from pmsp.readers.tables.job_traits import highest_classes
from pmsp.readers.tables.layout import Layout, find_layout, likeliest_header, named_columns
from pmsp.values.cells import folded, text_of

_RUNS_IN_A_NOTE = 12


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class JobFile(JobList):
    path: Path
    book: Book
    layouts: list[Layout]
    rows: list[tuple[int, int]]  # for each job, its layout and its row in that sheet
    date_order: str

    def describe(self) -> list[str]:
        """Lines that say what the list holds, and which column became what."""
        return list(self._description())

    def _description(self) -> Iterator[str]:
        """How the file was read, and the plan's dates."""
        horizon, assets = in_force(self.rules).horizon, len({job.asset for job in self.jobs})
        yield (
            f"Read {counted(len(self.jobs), 'job')} on {counted(assets, 'asset')} from {self.path.name}. "
            f"Planning {counted(horizon.periods, horizon.period)} from {horizon.start}."
        )
        for layout in self.layouts:
            used = sorted(layout.columns, key=layout.columns.__getitem__)
            where = f" of sheet '{layout.sheet.name}'" if len(self.book.sheets) > 1 else ""
            yield f"Columns{where}: " + ", ".join(f"{field} = '{layout.title(field)}'" for field in used)
            read = {*layout.columns.values(), *layout.ticks}
            unused = [title for at, title in enumerate(layout.titles) if title and at not in read]
            if unused:
                yield f'Not used: {", ".join(unused)}. To use one: --column FIELD="HEADER"'


def read_job_file(path: Path, book: Book, reading: ReadingOptions, rules: Rules) -> JobFile:
    layouts, unread = _layouts(book, reading)
    order = date_order(layouts, reading)
    problems, notes = Findings(), Findings()
    jobs: list[Job] = []
    rows = []
    crafts: dict[str, str] = {}
    seen = set()
    metered = {folded(each.asset) for each in rules.readings}
    for number, layout in enumerate(layouts):
        place = book.place(layout.sheet)
        for row, job in RowReader(
            layout, JobCells(book, layout, reading, order), place, problems, notes, metered
        ).jobs():
            # "MECHANICAL" and "Mechanical" are the same people.
            if job.craft != (craft := crafts.setdefault(folded(job.craft).rstrip("."), job.craft)):
                job = msgspec.structs.replace(job, craft=craft)
            if job in seen:
                notes.add(place, layout.sheet.line(row), "a duplicate of an earlier row; both are planned")
            seen.add(job)
            jobs.append(job)
            rows.append((number, row))
        limits.require_at_most("rows", len(jobs), limits.ROWS)
    problems.refuse_if_any()
    noted = [f"{note[0].upper()}{note[1:]}." for note in notes.sentences(_RUNS_IN_A_NOTE)]
    assumptions = (
        *_assumptions(jobs, layouts, "" if reading.date_order else order),
        *book.notes,
        *unread,
        *noted,
    )
    return JobFile(
        path.stem, tuple(jobs), rules, assumptions,
        path=path, book=book, layouts=layouts, rows=rows, date_order=order,
    )  # fmt: skip


def _assumptions(jobs: Sequence[Job], layouts: Sequence[Layout], order: str) -> Iterator[str]:
    fields = {field for layout in layouts for field in layout.columns}
    for layout in layouts:
        if "criticality" in layout.columns and (top := highest_classes(layout.values("criticality"))):
            yield f"In '{layout.title('criticality')}', {listed(top)} is taken as the highest class."
    if {"man_hours", "crew"} <= fields:
        fields.remove("crew")
        yield "The hours are taken as man-hours, which the crew shares."
    if not any(job.hours for job in jobs):
        yield 'The list gives no hours, so job counts are levelled. If it has them: --column hours="HEADER".'
    elif factors := [field for field in ("crew", "quantity", "complexity") if field in fields]:
        yield f"A job's load is its hours x {' x '.join(factors)}."
    if fields.isdisjoint(DATE_FIELDS):
        yield "The list gives no due dates, so each job may begin anywhere in its first interval."
    if order:
        yield f"Dates have the {'day' if order == 'dmy' else 'month'} first, as some can only be read so."


def _layouts(book: Book, reading: ReadingOptions) -> tuple[list[Layout], list[str]]:
    """The sheets that hold jobs, and a note for each other sheet that holds anything."""
    names = {folded(sheet.name): sheet for sheet in book.sheets}
    for wanted in reading.sheet:
        if folded(wanted) not in names:
            known = [sheet.name for sheet in book.sheets]
            raise InputError(f"there is no sheet '{wanted}'{did_you_mean(wanted, known)}; it has {known}")
    sheets = [names[name] for name in dict.fromkeys(map(folded, reading.sheet))] or book.sheets
    sheets = [sheet for sheet in sheets if any(cell != "" for row in sheet.rows for cell in row)]
    layouts, unread = [], []
    for sheet in sheets:
        if sheet.hidden and not reading.sheet:
            unread.append(f"Sheet '{sheet.name}' is hidden, and was not read. To read it: --sheet.")
        elif layout := find_layout(sheet, reading.column):
            layouts.append(layout)
        else:
            unread.append(f"Sheet '{sheet.name}' has no asset and interval columns, and was not read.")
    if not sheets:
        raise InputError("the file is empty: it has no jobs")
    headed = [layout.titles for layout in layouts] or [_likeliest_titles(s, reading) for s in sheets]
    titles = [title for each in headed for title in each if title]
    for field, wanted in reading.column.items():
        if wanted and folded(wanted) not in map(folded, titles):
            raise InputError(
                f"--column {field}: no column is headed '{wanted}'{did_you_mean(wanted, titles)}; "
                f"the headers are {_listed(titles)}"
            )
    if not layouts:
        named = named_columns(titles, reading.column)
        missing = [field for field in ("asset", "interval") if field not in named] or ["asset"]
        flags = " ".join(f'--column {field}="HEADER"' for field in missing)
        raise InputError(f"found no {' and no '.join(missing)} column among {_listed(titles)}: add {flags}")
    return layouts, unread


def _likeliest_titles(sheet: Sheet, reading: ReadingOptions) -> list[str]:
    (_, known), row = likeliest_header(sheet.rows, reading.column)
    widest = max(sheet.rows[row : row + 10], key=lambda cells: sum(cell != "" for cell in cells))
    return [text_of(cell) for cell in (sheet.rows[row] if known > 1 else widest)]


def _listed(titles: Sequence[str]) -> str:
    return ", ".join(f"'{title[:40]}'" for title in titles[:40])
