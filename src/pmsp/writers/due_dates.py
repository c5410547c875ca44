"""The cells of the user's table that a plan changes."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta, tzinfo
from functools import lru_cache

from pmsp.base.findings import Finding
from pmsp.calendars.horizon import YEARS
from pmsp.calendars.recurrence import ByRule
from pmsp.jobs.job import Job, recurrence_of
from pmsp.jobs.job_list import JobList
from pmsp.jobs.rules import in_force
from pmsp.readers.tables.fields import DATE_FIELDS
from pmsp.readers.tables.job_file import JobFile
from pmsp.readers.tables.layout import Layout
from pmsp.readers.tables.local_days import clock_in, zone_of_row
from pmsp.readers.tables.timing import days_after
from pmsp.results.schedule import JobDates
from pmsp.values import dates
from pmsp.values.cells import Cell, UnclearError, text_of
from pmsp.values.numbers import parse_hours
from pmsp.writers.odoo_links import headers_to_pass_over
from pmsp.writers.sap_restarts import restarts
from pmsp.writers.summer_time import SummerTime, at_clock

# New cells by row, for each column, for each sheet by name.
Edits = dict[str, dict[int, dict[int, Cell]]]

NEXT_VISIT, RESTART = "Planned visit (pmsp)", "SAP restart (pmsp)"
_NEXT_DUE = {
    "en": "Next due",
    "es": "Próxima fecha",
    "de": "Nächste Fälligkeit",
    "fr": "Prochaine échéance",
    "pt": "Próxima data",
}
_ERPNEXT_DUE = "Next Due Date (Maintenance Tasks)"
# Maximo's dates that would override the new one.
_OVERRIDING = ("extended_date", "earliest_due")


def new_due_dates(source: JobFile, chosen: Sequence[JobDates]) -> tuple[Edits, list[str]]:
    """What changes in the sheets, given the dates of each job; and notes. No layout may be `joined`."""
    sheets = [_SheetEdits(source, layout) for layout in source.layouts]
    single_visits = any(single_visit_jobs(source, chosen))
    for (number, row), job, planned, visits in _one_job_a_row(source, chosen):
        sheet, due = sheets[number], planned.next_due
        is_new = due != planned.was_due or not sheet.has_due_date(row)
        if due and is_new and due.year in YEARS and not _counts_from_another_date(job):
            sheet.set_due(row, due, job.hours / job.crew)
            # Left as they were, the rows of later visits might read back as jobs of their own.
            for visit, later in enumerate(source.later_rows.get((number, row), ()), 1):
                day = days_after(recurrence_of(job), due, visit, in_force(source.rules))
                sheet.set_due(later, day, job.hours / job.crew)
        if single_visits or NEXT_VISIT in sheet.layout.titles:
            sheet.set_own(NEXT_VISIT, row, visits[0] if visits else None)
    starts = {at: restart.start for restart in restarts(source, chosen) for at in restart.jobs}
    for at, (number, row) in enumerate(source.rows):
        # An earlier plan's restart must not pass for this one's.
        if at in starts or RESTART in sheets[number].layout.titles:
            sheets[number].set_own(RESTART, row, starts.get(at))
    notes: list[str] = [Finding("offsets-unsure")] * any(sheet.summer_time.unsure for sheet in sheets)
    return {sheet.layout.sheet.name: sheet.finished() for sheet in sheets}, notes


def single_visit_jobs(source: JobList, chosen: Sequence[JobDates]) -> list[bool]:
    """For each job, whether it is fixed or floating: in the plan or, where it could not move, as asked."""
    usual = in_force(source.rules).schedule
    pairs = zip(source.jobs, chosen, strict=True)
    return [planned.schedule != "rigid" or (job.schedule or usual) != "rigid" for job, planned in pairs]


def moment_of(cell: Cell) -> datetime | None:
    """The cell's date and time of day, if it is a spreadsheet's date or in ISO form."""
    if isinstance(cell, date):
        return cell if isinstance(cell, datetime) else datetime.combine(cell, time())
    with suppress(ValueError):
        return datetime.fromisoformat(text_of(cell))
    return None


def _counts_from_another_date(job: Job) -> bool:
    """A due date would begin the COUNT of such a rule anew."""
    rule = job.interval
    return isinstance(rule, ByRule) and bool(rule.visits and (job.last_done or job.starts_on))


def _one_job_a_row(
    source: JobFile, chosen: Sequence[JobDates]
) -> Iterator[tuple[tuple[int, int], Job, JobDates, list[date]]]:
    """Each row, its job, the dates that give its due date, and its own visits.

    A row of several jobs is left alone. The rows of a sequence are all due with its next work order.
    """
    by_row: dict[tuple[int, int], int | None] = {}
    leaders: dict[tuple[str, str], int] = {}

    def rank(at: int) -> tuple[date, int]:
        return chosen[at].next_due or date.max, -len(chosen[at].visits)

    for at, (place, job) in enumerate(zip(source.rows, source.jobs, strict=True)):
        by_row[place] = None if place in by_row else at
        if job.sequence and source.layouts[place[0]].system == "maximo":
            key = job.asset, job.sequence
            leaders[key] = min(leaders.get(key, at), at, key=rank)
    for place, own in by_row.items():
        if own is not None:
            job = source.jobs[own]
            leader = leaders.get((job.asset, job.sequence), own) if job.sequence else own
            yield place, job, chosen[leader], chosen[own].visits


class _SheetEdits:
    def __init__(self, source: JobFile, layout: Layout) -> None:
        self.layout, self._order, self._cell = layout, source.date_order, layout.sheet.cell
        self._edits: dict[int, dict[int, Cell]] = {}
        self._titles, self._zone = list(layout.titles), source.timezone
        columns, rows = layout.columns, layout.sheet.rows[layout.first_row :]
        field = "starts_on" if columns.keys() & set(DATE_FIELDS) == {"starts_on"} else "next_due"
        title = _ERPNEXT_DUE if layout.system == "erpnext" else _NEXT_DUE[layout.language]
        title += " (date)" * (title.lower() in map(str.lower, layout.titles))
        self._due = columns[field] if field in columns else self._column(title)
        if layout.system == "odoo" and source.book.kind != "json":
            for column, header in headers_to_pass_over(layout).items():
                self._put(layout.header_row, column, header)
        self._overriding = [columns[field] for field in _OVERRIDING if field in columns]
        self._end = columns.get("scheduled_end")
        places = [columns[field] for field in (*DATE_FIELDS, "cycle_start") if field in columns]
        written = dict.fromkeys(row[at] for at in places for row in rows if at < len(row) and row[at] != "")
        usual: Cell = date(2000, 1, 1) if source.book.kind in ("xlsx", "other workbook") else "2000-01-01"
        self._usual = next(filter(dates.is_date, written), usual)
        self._padded = dates.is_padded(written)
        self.summer_time = SummerTime(written, self._order)
        self._spelt = lru_cache(maxsize=None, typed=True)(self._respelt)

    def _column(self, title: str) -> int:
        """The column that an earlier plan added under that title, or a new one."""
        if title not in self._titles:
            self._put(self.layout.header_row, len(self._titles), title)
            self._titles.append(title)
        return self._titles.index(title)

    def _put(self, row: int, column: int, cell: Cell) -> None:
        self._edits.setdefault(column, {})[row] = cell

    def _respelt(self, day: date, old: Cell, zone: tzinfo | None = None) -> Cell:
        """With a `zone`, the stamp keeps its time by the clock there."""
        like, language = old if dates.is_date(old) else self._usual, self.layout.language
        clock = zone and clock_in(self.layout, "next_due", like)
        moment = self.summer_time.moved(like, clock, day, zone) if zone and clock else None
        day = moment.date() if moment else day
        new = dates.respell(day, like, self._order, padded=self._padded, language=language)
        return at_clock(new, moment) if moment else self.summer_time.mended(new, like, zone)

    def _in_row(self, row: int, day: date, old: Cell) -> Cell:
        return self._spelt(day, old, zone_of_row(self.layout, row, self._zone))

    def _day(self, row: int, column: int) -> date | None:
        with suppress(UnclearError):
            return dates.parse_date(self._cell(row, column), self._order)
        return None

    def has_due_date(self, row: int) -> bool:
        return dates.is_date(self._cell(row, self._due))

    def set_due(self, row: int, day: date, hours: float) -> None:
        new = self._in_row(row, day, self._cell(row, self._due))
        self._put(row, self._due, new)
        for column in self._overriding:
            if dates.is_date(old := self._cell(row, column)):
                self._put(row, column, self._in_row(row, day, old))
        if self._end is not None:
            first, last = self._day(row, self._due), self._day(row, self._end)
            moved = first and last and self._spelt(day + (last - first), self._cell(row, self._end))
            self._put(row, self._end, moved or _later(new, hours))

    def set_own(self, title: str, row: int, day: date | None) -> None:
        self._put(row, self._column(title), self._in_row(row, day, self._cell(row, self._due)) if day else "")

    def finished(self) -> dict[int, dict[int, Cell]]:
        """Odoo's importer ignores a duration, and gives an hour to each request that comes with no end."""
        layout = self.layout
        hours = layout.columns.get("hours", layout.columns.get("man_hours"))
        if layout.system == "odoo" and self._end is None and hours is not None:
            end = self._column("schedule_end" if "_" in self._titles[self._due] else "Scheduled End")
            for row in range(layout.first_row, len(layout.sheet.rows)):
                start = self._edits.get(self._due, {}).get(row, self._cell(row, self._due))
                with suppress(UnclearError):
                    self._put(row, end, _later(start, parse_hours(self._cell(row, hours), ".", "")))
        return self._edits


def _later(start: Cell, hours: float) -> Cell:
    """The moment so many hours on, as a cell of the same kind; blank if there is none."""
    if not (moment := moment_of(start)) or not 0 < hours < 10**6:
        return ""
    moment += timedelta(seconds=round(3600 * hours))
    return moment if isinstance(start, date) else moment.isoformat(" ")
