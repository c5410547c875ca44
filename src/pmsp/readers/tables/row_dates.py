"""A row's dates, where they change or contradict each other, and what ends its job."""

import re
from datetime import date, timedelta
from itertools import islice
from typing import Any

from pmsp.calendars.horizon import YEARS
from pmsp.calendars.recurrence import Once, OnDays, Recurrence, on_calendar
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.readers.tables.headers import header_words
from pmsp.readers.tables.job_cells import JobCells
from pmsp.readers.tables.layout import Row
from pmsp.readers.tables.timing import Timing, days_after
from pmsp.values.cells import UnclearError, folded, says_nothing
from pmsp.values.intervals import Meter

Values = dict[str, Any]

_UNTIL = {"until", "till", "bis", "hasta", "jusqu", "ate", "resume", "resumes"}
_REMAINING = {"remaining", "restante", "restantes", "verbleibende"}
_LIMITS = re.compile("max|limit|most|hochst|remain|rest|verbleib|after|default")
_HAS_BEGUN = ("next_due", "last_done", "last_reading", "next_reading")
_MOST_VISITS = 10_000
# In intervals: how soon and how late after it was done a job may be due without a word.
_SOONEST, _LATEST = 0.25, 1.5


class RowDates:
    """Settles the dates among the `values` of one sheet's rows, with a note for each that it changes."""

    def __init__(self, cells: JobCells, rules: RulesInForce) -> None:
        self._cells, self._doubts, self._rules = cells, cells.doubts, rules
        self._start, self._end = rules.horizon.start, date.fromordinal(rules.horizon.edges[-1])

    def begin(self, row: Row, timing: Timing, values: Values) -> None:
        """A job that was never done is due after its first interval. Call it before a meter is read."""
        cell = row.cells["first_interval"]
        meant = self._cells.meant(cell, "first_interval")
        if says_nothing(meant) or folded(meant) == "0" or any(map(values.get, _HAS_BEGUN)):
            return
        unit = row.layout.header("first_interval").unit or row.cells.get("interval_unit", "")
        try:
            first = self._cells.intervals("first_interval", cell, unit).each[0]
        except UnclearError as error:
            self._doubts.refuse_cell(row, "first_interval", cell, error)
            return
        title, current = row.layout.title("first_interval"), values.get("current_reading")
        if not isinstance(first, Meter):
            values["starts_on"] = days_after(
                first, values.pop("cycle_start", None) or self._start, 1, self._rules
            )
        elif (
            timing.meter
            and timing.per_day
            and first.unit == timing.meter.unit
            and current is not None
            and current < timing.meter.amount
        ):
            values["next_reading"] = first.amount
        else:
            self._doubts.note(
                row, f"'{title}' is not used, as no reading shows that the first visit is still to come"
            )
            return
        self._doubts.note_job(row, f"never done, so it is first due after '{title}'")

    def put_off(self, row: Row, interval: Recurrence | Meter, values: Values) -> bool:
        """Takes the row's new date as its due date, and says if it did."""
        new, due, done = (
            self._cells.read(row, "extended_date"),
            values.get("next_due"),
            values.get("last_done"),
        )
        if not new or row.layout.system or new == due:
            return False
        if done and not due and not isinstance(interval, Meter):
            due = days_after(interval, done, 1, self._rules)
        title = row.layout.title("extended_date")
        only_later = new < self._start or not _UNTIL.isdisjoint(header_words(title))
        if (done and new <= done) or (due and new < due and only_later):
            self._doubts.note(row, f"'{title}' is before the job's other dates, and is not used")
            return False
        values["next_due"] = new
        self._doubts.note_job(row, f"'{title}' overrides the due date, and later visits count from it")
        return True

    def compare(self, row: Row, interval: Recurrence, values: Values) -> None:
        """Says so where the due date does not follow from the day on which the job was last done."""
        due, done, length = values["next_due"], values["last_done"], interval.length
        gap = (due - done).days
        if _SOONEST * length <= gap <= _LATEST * length + 4 and gap > 0:
            return
        if gap > 0 and (
            isinstance(interval, Once) or self._is_next(interval, done, due) or "active_months" in values
        ):
            return
        last, following = (f"'{row.home_of(each).layout.title(each)}'" for each in ("last_done", "next_due"))
        if gap <= 0 and done <= self._start and not isinstance(interval, Once) and not row.layout.system:
            del values["next_due"]
            note = f"{last} is not before {following}, so the job is next due one interval after {last}"
        else:
            how = (
                "is not after"
                if gap <= 0
                else f"is much {'more' if gap > length else 'less'} than one interval after"
            )
            note = f"{following} {how} {last}: {following} is used, so correct it if {last} is right"
        self._doubts.note_job(row, note)

    def _is_next(self, interval: Recurrence, done: date, due: date) -> bool:
        """Named days may lie close together or far apart."""
        return isinstance(interval, OnDays) and due <= days_after(interval, done, 2, self._rules)

    def end(self, row: Row, interval: Recurrence | Meter, values: Values) -> None:
        """A most number of visits becomes an end date. A note names each job that ends within the plan."""
        field, most = "ends_on", self._cells.read(row, "max_visits") if "max_visits" in row.cells else None
        title = row.layout.title("max_visits")
        if (
            most
            and not isinstance(interval, Meter)
            and not _LIMITS.search(folded(title))
            and abs(most * interval.length / 365 - 1) < 0.1
        ):
            self._doubts.note(row, f"'{title}' is taken as the visits of a year, and not as a limit")
        elif most and isinstance(interval, Meter):
            self._doubts.note(row, f"'{title}' is not used for a job that goes by readings")
        elif most and most < _MOST_VISITS and not isinstance(interval, Meter):
            last = self._last_day(row, interval, int(most), values)
            if last.year in YEARS and last < values.get("ends_on", date.max):
                field, values["ends_on"] = "max_visits", last
        if values.get("ends_on", date.max) < self._end and not row.layout.system:
            what = "no visit is left" if values["ends_on"] < self._start else "its visits end within the plan"
            self._doubts.note_job(row, f"{what}, by '{row.layout.title(field)}'")

    def _last_day(self, row: Row, interval: Recurrence, most: int, values: Values) -> date:
        """The day before the visit that would be one too many, counted from the job's start if it has one."""
        from_now = not _REMAINING.isdisjoint(header_words(row.layout.title("max_visits")))
        began = None if from_now else values.get("starts_on")
        done = None if began or values.get("next_due") else values.get("last_done")
        origin = (
            began or values.get("next_due") or done or values.get("starts_on") or self._start
        ).toordinal()
        days = on_calendar(interval, self._rules.working_days, self._rules.holidays).days
        since = origin + bool(done)
        if from_now and not (done or values.get("next_due")):
            since = max(since, self._start.toordinal())
        return date.fromordinal(
            min(next(islice(days(origin, since), most, None)), date.max.toordinal())
        ) - timedelta(1)
