"""Where one job stands today, and the first due dates that it may take instead."""

from bisect import bisect_left
from datetime import date
from functools import lru_cache
from itertools import takewhile
from operator import sub
from typing import NamedTuple

from pmsp.calendars.recurrence import EveryMonths, OnDays, Recurrence, day_in, month_and_day, on_calendar
from pmsp.calendars.tolerance import Tolerance
from pmsp.jobs.job import Job, recurrence_of
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.jobs.series.work_days import FREQUENT, Series, SeriesCalendar, Timing
from pmsp.jobs.workdays import holds, nearest
from pmsp.values.options import as_tolerance

_NEVER_LATE = Tolerance()


class JobTerms(NamedTuple):
    """All that decides where a job may go. Jobs with equal terms share the work of finding that out."""

    timing: Timing
    due: int | None
    origin: int | None  # of the rhythm, which a clipped month end or a named day does not tell
    locked: bool
    not_after: int | None
    in_sequence: bool  # so it keeps its place among the sequence's visits
    is_linked: bool  # to a record of a system, which counts each month from the visit before


class Placement(NamedTuple):
    """A job on one first due date, and how many of its work orders then miss a rule."""

    series: Series
    outside_tolerance: int  # work orders that closed days put outside the tolerance
    without_shutdown: int  # work orders that need a shutdown and have none


def terms_of(job: Job, rules: RulesInForce) -> JobTerms:
    """The job's due date, rhythm and tolerances in days, under these rules."""
    recurrence = on_calendar(recurrence_of(job), rules.working_days, rules.holidays)
    start = rules.horizon.days.start
    usual_late = _NEVER_LATE if job.critical else rules.tolerance_late
    timing = _timing(
        recurrence,
        rules.tolerance_early if job.tolerance_early is None else job.tolerance_early,
        usual_late if job.tolerance_late is None else job.tolerance_late,
        frozenset(job.active_months),
        job.needs_shutdown,
        job.ends_on,
    )
    due, origin = _due_and_origin(job, timing, start)
    if due and origin and due < start and timing.active_months and recurrence.length < 365:
        # Nothing is overdue that fell due out of season.
        missed = takewhile(start.__gt__, recurrence.days(origin, due))
        due = next(filter(timing.in_season, missed), None) or next(recurrence.days(origin, start))
    if due and due != origin and not isinstance(recurrence, OnDays) and not _is_clipped(job, due, origin):
        origin = due
    return JobTerms(
        timing, due, origin, job.locked, _ordinal(job.not_after), bool(job.sequence), bool(job.record_version)
    )


@lru_cache(maxsize=2**12)
def _timing(
    recurrence: Recurrence,
    early: str | Tolerance,
    late: str | Tolerance,
    active_months: frozenset[int],
    needs_shutdown: bool,
    ends_on: date | None,
) -> Timing:
    days_early, days_late = (as_tolerance(each).days_for(recurrence) for each in (early, late))
    return Timing(recurrence, days_early, days_late, active_months, needs_shutdown, _ordinal(ends_on))


def _due_and_origin(job: Job, timing: Timing, start: int) -> tuple[int | None, int | None]:
    recurrence = timing.recurrence
    earlier = _ordinal(job.last_done or job.starts_on)
    if due := _ordinal(job.next_due):
        if isinstance(recurrence, OnDays):
            return (due if due < start else next(recurrence.days(due, due))), due
        month_end = earlier and _is_clipped(job, due, earlier)
        return due, earlier if month_end and earlier and due == next(recurrence.days(earlier, due)) else due
    if earlier and job.last_done:
        if isinstance(recurrence, OnDays):
            # A visit that came a little early was that of the next named day.
            grace = min(timing.early, int(recurrence.length // 10))
            return next(recurrence.days(earlier, earlier + 1 + grace)), earlier
        return recurrence.step(earlier, 1), earlier
    if earlier:
        return next(recurrence.days(earlier, max(earlier, start))), earlier
    return (next(recurrence.days(start, start)), start) if isinstance(recurrence, OnDays) else (None, None)


def _is_clipped(job: Job, due: int, origin: int | None) -> bool:
    monthly = isinstance(recurrence_of(job), EveryMonths)
    return monthly and origin is not None and month_and_day(due)[1] < month_and_day(origin)[1]


def _ordinal(when: date | None) -> int | None:
    return when.toordinal() if when else None


class Window:
    """The first due dates that one job may take.

    Attributes:
        firsts: The range in which they lie. `place` says which of them the rules allow.
        as_due: The job's series as the list stands. An overdue or undated job begins on the first day.
        overdue: It was due before the plan's start.
        is_forced: A shutdown or a no-work period, and not levelling, decides where it goes.
        fallback: Where it goes when it cannot move with the rest of its asset.
    """

    def __init__(self, terms: JobTerms, calendar: SeriesCalendar) -> None:
        self.timing, self.due, self.origin, self.locked, self.not_after = terms[:5]
        self._in_sequence, self._is_linked = terms.in_sequence, terms.is_linked
        self.recurrence = self.timing.recurrence
        self._calendar = calendar
        self._placements: dict[int, Placement | None] = {}
        self._in_step: dict[tuple[int, int], Placement | None] = {}
        days, workdays = calendar.horizon.days, calendar.workdays
        has_ended = self.timing.ends_on is not None and self.timing.ends_on < days.start
        self.overdue = self.due is not None and self.due < days.start and not has_ended

        first = self.due or workdays.opening
        if self.not_after and self.due and self.due in days and not self.locked:
            done = nearest(workdays.open, first, self.timing.early, self.timing.late)
            first = workdays.no_later_than(done, self.not_after) if done > self.not_after else first
        if isinstance(self.recurrence, OnDays) or self.locked or has_ended:
            self.firsts = range(first, first + 1)
        elif self.overdue:
            first, self.firsts = workdays.opening, range(workdays.opening, workdays.opening + 1)
        elif self.due is None:
            self.firsts = range(first, min(max(self.recurrence.step(first, 1), first + 1), days.stop))
        else:
            last = max(first, min(self.due + self.timing.late, self.not_after or date.max.toordinal()))
            self.firsts = range(min(max(self.due - self.timing.early, days.start), first), last + 1)
        self.as_due = calendar.series(self.timing, first, self.origin if first == self.due else None)
        self._as_due = self._judge(self.as_due)
        self._frozen = self._frozen_days(self.as_due)

        stays = self.locked or self.overdue or self._frozen or isinstance(self.recurrence, OnDays)
        free = not stays and first in days
        stops = workdays.shutdown if self.timing.needs_shutdown and free else []
        self._stops = stops[bisect_left(stops, self.firsts.start) : bisect_left(stops, self.firsts.stop)]
        self._barred = workdays.no_work if free else set()
        self.is_forced = bool(self._stops) or first in self._barred
        fallback = first
        if self.is_forced:
            fallback = nearest(self._stops or workdays.open, first, self.timing.early, self.timing.late)
        self.fallback = (
            self._as_due if fallback == first else self._judge(calendar.series(self.timing, fallback))
        )

    def place(self, first: int) -> Placement | None:
        """The job with this first due date, or None if a rule forbids it."""
        if first not in self._placements:
            self._placements[first] = self._place(first)
        return self._placements[first]

    def in_step(self, day: int, day_of_month: int = 0) -> Placement | None:
        """The job on the rhythm that passes through `day`, or through that month's `day_of_month`."""
        key = (day, day_of_month)
        if key not in self._in_step:
            first = self._first_in_step(day, day_of_month)
            self._in_step[key] = None if first is None else self.place(first)
        return self._in_step[key]

    def _first_in_step(self, day: int, day_of_month: int) -> int | None:
        recurrence, firsts = self.recurrence, self.firsts
        assert not isinstance(recurrence, OnDays)
        if self._in_sequence and self.due and not self.overdue and day not in firsts:
            return None
        first = day if day in firsts else next(recurrence.days(day, firsts.start))
        if day not in firsts and self.due and len(firsts) > recurrence.length:
            nearby = takewhile(firsts.__contains__, recurrence.days(day, firsts.start))
            first = min(nearby, key=lambda other: abs(other - self.as_due.first), default=first)
        if day_of_month:
            month = month_and_day(first)[0]
            first = day_in(month, day_of_month)
            # A clipped date would not carry its day of the month into the next due dates.
            if month_and_day(first)[1] != day_of_month and first != self.as_due.first:
                return None
        return first if first in firsts else None

    def _place(self, first: int) -> Placement | None:
        if first in self._barred or (self._stops and not holds(self._stops, first)):
            return None
        if first == self.as_due.first and (self.due or self.locked):
            return self._as_due
        series = self._calendar.series(self.timing, first)
        if self._frozen_days(series) != self._frozen:
            return None
        if self.not_after and series.days[:1] > (self.not_after,) and not self.overdue:
            return None
        if self._is_linked and isinstance(self.recurrence, EveryMonths) and month_and_day(first)[1] > 28:
            return None  # that system would stay on the 28th after February
        if self.due is None:
            return self._judge(series) if series.days else None
        if self._could_be_clipped(first) or not self._keeps_all_work(series):
            return None
        placement = self._judge(series)
        return placement if placement.outside_tolerance <= self._as_due.outside_tolerance else None

    def _frozen_days(self, series: Series) -> tuple[int, ...]:
        return series.days[: bisect_left(series.days, self._calendar.workdays.freeze)]

    def _could_be_clipped(self, first: int) -> bool:
        """Read back beside an earlier date, such a day might pass for a clipped 31st."""
        month_end = month_and_day(first + 1)[1] == 1 and month_and_day(first)[1] < 31
        return month_end and isinstance(self.recurrence, EveryMonths)

    def _keeps_all_work(self, series: Series) -> bool:
        """No visit enters or leaves the horizon, and each one stays within the tolerance."""
        return len(series.due) == len(self.as_due.due) and not self._outside(series.due, self.as_due.due)

    def _outside(self, days: tuple[int, ...], due: tuple[int, ...]) -> int:
        early, late = self.timing.early, self.timing.late
        return len([move for move in map(sub, days, due) if not -early <= move <= late])

    def _judge(self, series: Series) -> Placement:
        frequent = self.recurrence.length < FREQUENT
        outside_tolerance = (
            0 if frequent else self._outside(series.days, (self.as_due if self.due else series).due)
        )
        stops = self._calendar.workdays.shutdown
        without_shutdown = (
            sum(not holds(stops, day) for day in series.days) if self.timing.needs_shutdown else 0
        )
        return Placement(series, outside_tolerance, without_shutdown)
