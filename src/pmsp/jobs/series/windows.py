"""Where one job stands today, and the first due dates that it may take instead."""

from bisect import bisect_left
from datetime import date
from itertools import takewhile
from typing import NamedTuple

from pmsp.calendars.recurrence import EveryMonths, OnDays, Recurrence, day_in, month_and_day, on_calendar
from pmsp.jobs.job import Job, recurrence_of
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.jobs.series.work_days import FREQUENT, Almanac, Series, Timing
from pmsp.jobs.workdays import holds, nearest
from pmsp.values.options import as_tolerance


class Standing(NamedTuple):
    """A job as levelling sees it. Jobs that stand alike share all the work of finding their moves."""

    timing: Timing
    due: int | None
    origin: int | None  # of the rhythm, which a clipped month end or a named day does not tell
    locked: bool


class Landing(NamedTuple):
    series: Series
    strays: int  # work orders that closed days put outside the tolerance
    misses: int  # work orders that need a shutdown and have none


def standing_of(job: Job, rules: RulesInForce) -> Standing:
    recurrence = on_calendar(recurrence_of(job), rules.working_days, rules.holidays)
    start = rules.horizon.days.start
    early = as_tolerance(job.tolerance_early or rules.tolerance_early).days_for(recurrence)
    late = as_tolerance(job.tolerance_late or rules.tolerance_late).days_for(recurrence)
    timing = Timing(recurrence, early, late, frozenset(job.active_months), job.needs_shutdown)
    due, origin = _due_and_origin(job, recurrence, start)
    if due and origin and due < start and timing.active_months and recurrence.length < 365:
        # Nothing is overdue that fell due out of season.
        missed = takewhile(start.__gt__, recurrence.days(origin, due))
        due = next(filter(timing.in_season, missed), None) or next(recurrence.days(origin, start))
    if due and not isinstance(recurrence, OnDays) and not _is_clipped(job, due, origin):
        origin = due
    return Standing(timing, due, origin, job.locked)


def _due_and_origin(job: Job, recurrence: Recurrence, start: int) -> tuple[int | None, int | None]:
    earlier = _ordinal(job.last_done or job.starts_on)
    if due := _ordinal(job.next_due):
        if isinstance(recurrence, OnDays):
            return (due if due < start else next(recurrence.days(due, due))), due
        month_end = earlier and _is_clipped(job, due, earlier)
        return due, earlier if month_end and earlier and due == next(recurrence.days(earlier, due)) else due
    if earlier and job.last_done:
        if isinstance(recurrence, OnDays):
            return next(recurrence.days(earlier, earlier + 1)), earlier
        return recurrence.step(earlier, 1), earlier
    if earlier:
        return next(recurrence.days(earlier, max(earlier, start))), earlier
    return (next(recurrence.days(start, start)), start) if isinstance(recurrence, OnDays) else (None, None)


def _is_clipped(job: Job, due: int, origin: int | None) -> bool:
    monthly = isinstance(recurrence_of(job), EveryMonths)
    return monthly and origin is not None and month_and_day(due)[1] < month_and_day(origin)[1]


def _ordinal(when: date | None) -> int | None:
    return when.toordinal() if when else None


class Leeway:
    def __init__(self, standing: Standing, almanac: Almanac) -> None:
        self.timing, self.due, self.origin, self.locked = standing
        self.recurrence = self.timing.recurrence
        self._almanac = almanac
        self._landings: dict[int, Landing | None] = {}
        self._in_step: dict[tuple[int, int], Landing | None] = {}
        days, workdays = almanac.horizon.days, almanac.workdays
        opening = next(day for day in days if day not in workdays.no_work)
        self.overdue = self.due is not None and self.due < days.start

        first = self.due or opening
        if isinstance(self.recurrence, OnDays) or self.locked:
            self.window = range(first, first + 1)
        elif self.overdue:
            first, self.window = opening, range(opening, opening + 1)
        elif self.due is None:
            self.window = range(first, min(max(self.recurrence.step(first, 1), first + 1), days.stop))
        else:
            self.window = range(max(first - self.timing.early, days.start), first + self.timing.late + 1)
        self.home = almanac.series(self.timing, first, self.origin if first == self.due else None)
        self._at_home = self._judge(self.home)

        free = not (self.locked or self.overdue or isinstance(self.recurrence, OnDays)) and first in days
        stops = workdays.shutdown if self.timing.needs_shutdown and free else []
        self._stops = stops[bisect_left(stops, self.window.start) : bisect_left(stops, self.window.stop)]
        self._barred = workdays.no_work if free else set()
        # Whether the rules, and not levelling, decide where the job goes.
        self.pressed = bool(self._stops) or first in self._barred
        refuge = first
        if self.pressed:
            refuge = nearest(self._stops or workdays.open, first, self.timing.early, self.timing.late)
        # Where it goes when it cannot move with the rest of its asset.
        self.refuge = self._at_home if refuge == first else self._judge(almanac.series(self.timing, refuge))

    def land(self, first: int) -> Landing | None:
        """The job with this first due date, or None if a rule forbids it."""
        if first not in self._landings:
            self._landings[first] = self._land(first)
        return self._landings[first]

    def in_step(self, day: int, day_of_month: int = 0) -> Landing | None:
        """The job on the rhythm that passes through `day`, or through that month's `day_of_month`."""
        key = (day, day_of_month)
        if key not in self._in_step:
            first = self._first_in_step(day, day_of_month)
            self._in_step[key] = None if first is None else self.land(first)
        return self._in_step[key]

    def _first_in_step(self, day: int, day_of_month: int) -> int | None:
        recurrence, window = self.recurrence, self.window
        assert not isinstance(recurrence, OnDays)
        first = day if day in window else next(recurrence.days(day, window.start))
        if day not in window and self.due and len(window) > recurrence.length:
            nearby = takewhile(window.__contains__, recurrence.days(day, window.start))
            first = min(nearby, key=lambda other: abs(other - self.home.first), default=first)
        if day_of_month:
            month = month_and_day(first)[0]
            first = day_in(month, day_of_month)
            # A clipped date would not carry its day of the month into the next due dates.
            if month_and_day(first)[1] != day_of_month and first != self.home.first:
                return None
        return first if first in window else None

    def _land(self, first: int) -> Landing | None:
        if first in self._barred or (self._stops and not holds(self._stops, first)):
            return None
        if first == self.home.first and (self.due or self.locked):
            return self._at_home
        series = self._almanac.series(self.timing, first)
        if self.due is None:
            return self._judge(series) if series.days else None
        if self._could_be_clipped(first) or not self._keeps_all_work(series):
            return None
        landing = self._judge(series)
        return landing if landing.strays <= self._at_home.strays else None

    def _could_be_clipped(self, first: int) -> bool:
        """Read back beside an earlier date, such a day might pass for a clipped 31st."""
        month_end = month_and_day(first + 1)[1] == 1 and month_and_day(first)[1] < 31
        return month_end and isinstance(self.recurrence, EveryMonths)

    def _keeps_all_work(self, series: Series) -> bool:
        """No visit enters or leaves the horizon, and each one stays within the tolerance."""
        return len(series.due) == len(self.home.due) and not self._outside(series.due, self.home.due)

    def _outside(self, days: tuple[int, ...], due: tuple[int, ...]) -> int:
        early, late = self.timing.early, self.timing.late
        return sum(not -early <= day - wanted <= late for day, wanted in zip(days, due, strict=False))

    def _judge(self, series: Series) -> Landing:
        frequent = self.recurrence.length < FREQUENT
        strays = 0 if frequent else self._outside(series.days, (self.home if self.due else series).due)
        stops = self._almanac.workdays.shutdown
        misses = sum(not holds(stops, day) for day in series.days) if self.timing.needs_shutdown else 0
        return Landing(series, strays, misses)
