"""Where one job stands today, and the first due dates that its series may take instead."""

from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from pmsp.calendars.recurrence import EveryMonths, OnDays, day_in, month_and_day
from pmsp.jobs.series.work_days import Series, SeriesCalendar
from pmsp.jobs.terms import JobTerms
from pmsp.jobs.visits.due_visits import DueVisits, due_visits
from pmsp.jobs.visits.limits import Limits
from pmsp.jobs.visits.visit_rules import BLOCKED, PLAN_END, TOLERANCE, JobVisits
from pmsp.jobs.workdays import NO_DAY


class Placement(NamedTuple):
    """A job on one first due date, and how many of its visits the limits then do not allow."""

    series: Series
    outside_tolerance: int  # or running past the plan's end
    misses: tuple[int, ...]  # by each other rule, the strongest first


class Window:
    """The first due dates that one job may take: those whose series keeps the limits of its visits.

    Attributes:
        due: The day from which it shifts, or `NO_DAY` for an undated job.
        firsts: The range in which they lie. `place` says which of them the rules allow.
        as_due: Its series as the list stands, or as agreed. An undated job begins on the first day.
        makes_up: Its first visit makes up for overdue ones, so that it cannot shift.
        is_agreed: The plan before has given it days.
        issued: Those of them that are frozen work orders, for which no longer job may stand in.
    """

    def __init__(self, terms: JobTerms, calendar: SeriesCalendar) -> None:
        self.terms, self.timing, self.recurrence = terms, terms.timing, terms.timing.recurrence
        self._calendar, days = calendar, calendar.workdays
        self._limits: dict[int, Limits] = {}
        self._placements: dict[int, Placement | None] = {}
        self._in_step: dict[tuple[int, int], Placement | None] = {}

        opening = max(days.opening, terms.earliest)
        found = self._due_visits(opening)
        self._limits[0 if terms.due else opening] = limits = self._compile(found)
        visits, first = found.visits, found.first
        self.is_agreed = bool(terms.past) and any(visit.agreed for visit in visits)
        self.issued = {v.agreed for v in visits if NO_DAY < v.agreed < days.freeze and not v.is_stood_in}
        has_make_up = bool(visits) and visits[0].makes_up
        self.makes_up = has_make_up and not terms.is_replan
        self.due = first if terms.due and (terms.is_replan or not has_make_up) else terms.due
        on = limits.nearest if terms.is_replan else [visit.home for visit in visits]
        self.as_due = calendar.on_days(first, found.origin, [visit.turn for visit in visits], on)

        is_held = self.timing.locked or isinstance(self.recurrence, OnDays) or has_make_up or not visits
        if is_held or first < days.start or (self.is_agreed and terms.schedule != "rigid"):
            self.firsts = range(first, first + 1)
        elif terms.due:
            listed = first + visits[0].due - visits[0].turn
            low, high = max(listed - self.timing.early, days.start), listed + self.timing.late
            self.firsts = range(min(low, first), max(high, first) + 1)
        else:
            assert not isinstance(self.recurrence, OnDays)
            self.firsts = range(first, min(max(self.recurrence.step(first, 1), first + 1), days.stop))

    def limits(self, first: int) -> Limits:
        """Those of the job's visits. Only an undated job's depend on its `first` due date."""
        key = 0 if self.terms.due else first
        if key not in self._limits:
            self._limits[key] = self._compile(self._due_visits(first))
        return self._limits[key]

    def _due_visits(self, first: int) -> DueVisits:
        terms = self.terms
        return due_visits(terms if terms.due else terms._replace(due=first, origin=first), self._calendar)

    def _compile(self, found: DueVisits) -> Limits:
        return Limits(JobVisits(self.terms, found.visits, found.next_gap, {}, self._calendar))

    def series(self, first: int) -> Series:
        """The job's series from that first due date, whatever the rules say to it."""
        return self.as_due if first == self.as_due.first else self.unmended(first)

    def unmended(self, first: int) -> Series:
        """The same, with no day kept for having been agreed."""
        if self.terms.due or not self.terms.is_statutory:
            return self._calendar.series(self.timing, first)
        visits = self.limits(first).job.visits
        return self._calendar.on_days(first, first, [v.turn for v in visits], [v.home for v in visits])

    @cached_property
    def fallback(self) -> Placement:
        """Where it goes when it cannot move with the rest of its asset: as near as the rules allow."""
        best = as_due = self._judge(self.as_due)
        if any(as_due.misses):
            nearest_first = sorted(self.firsts, key=lambda first: abs(first - self.as_due.first))
            shifted = filter(None, map(self._shifted, nearest_first))
            mended = self._calendar.on_days(
                self.as_due.first, self.as_due.origin, self.as_due.due, self.limits(self.as_due.first).nearest
            )
            within = (each for each in shifted if each.outside_tolerance <= as_due.outside_tolerance)
            best = min(as_due, *within, self._judge(mended), key=lambda each: each.misses)
        return best

    @property
    def may_shift(self) -> bool:
        """Whether its visits have any choice of days."""
        return len(self.firsts) > 1 and not self.timing.is_frequent

    @property
    def is_forced(self) -> bool:
        """Whether a rule, and not levelling, decides where it goes."""
        return self.fallback.series is not self.as_due or any(self.fallback.misses)

    def place(self, first: int) -> Placement | None:
        """The job with this first due date, or None if a rule forbids it."""
        if first not in self._placements:
            best = self.fallback
            found = best if first == best.series.first else None if any(best.misses) else self._shifted(first)
            is_worse = found and found.outside_tolerance > best.outside_tolerance and self.due
            is_allowed = (
                found and found.misses == best.misses and not is_worse and (self.due or found.series.days)
            )
            self._placements[first] = found if is_allowed else None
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
        if self.terms.in_sequence and self.due and not self.makes_up and day not in firsts:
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

    def _shifted(self, first: int) -> Placement | None:
        """None if visits would enter or leave the plan, or a system could not hold the date."""
        if isinstance(self.recurrence, EveryMonths) and (day_of_month := month_and_day(first)[1]) >= 28:
            # A linked system would stay on the 28th after February. And read back beside an earlier date, a
            # short month's last day might pass for a clipped 31st.
            could_be_clipped = self.due and day_of_month < 31 and month_and_day(first + 1)[1] == 1
            if could_be_clipped or (self.terms.is_linked and day_of_month > 28):
                return None
        series = self.series(first)
        return None if self.due and len(series.due) != len(self.as_due.due) else self._judge(series)

    def _judge(self, series: Series) -> Placement:
        """The search weighs a blocked day against overloads, so that does not count here."""
        limits = self.limits(series.first)
        if len(series.on) != len(limits.allowed):
            return Placement(series, 0, (1,))
        misses = {rule: limits.misses(rule, series.on) for rule in limits.by_rule if rule is not BLOCKED}
        return Placement(series, misses.pop(TOLERANCE, 0) + misses.pop(PLAN_END, 0), tuple(misses.values()))
