"""The days of a plan by what may be done on them. A day is an ordinal, and a set of days is `Days`."""

from collections.abc import Iterable
from datetime import date

import numpy as np
from numpy.typing import NDArray

from pmsp.base.errors import InputError
from pmsp.base.findings import Finding
from pmsp.calendars.holidays import public_holidays
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.model.problem import Ints
from pmsp.values.options import Span

# Days of the plan as the bits of a number, the first day lowest.
Days = int
Flags = NDArray[np.bool_]

ANY_DAY: Days = -1
NO_DAY = 0


class Workdays:
    """The plan's days from `start` to before `stop`.

    Attributes:
        all: Every one of them.
        open: Those for ordinary work.
        shutdown: Those for jobs that need a shutdown.
        staffed: Those that are either.
        no_work: Those on which nothing at all is done.
        weekends: For each day, whether it is a Saturday or a Sunday.
        has_shutdowns: Whether the rules give any, in the plan or not.
        freeze: The first day into which work may move.
        opening: The first day on which undated work can go, and overdue work in a first plan.
    """

    def __init__(self, rules: RulesInForce) -> None:
        self._rules, days = rules, rules.horizon.days
        self.start, self.stop = days.start, days.stop
        self.all = self.span(self.start, self.stop)
        self.no_work = self._within(rules.no_work)
        self.open = self.of(np.isin(days, self._usual_days(days))) & ~self.no_work
        # A shutdown is often put on a weekend or a holiday on purpose, so its own jobs may use all of it.
        self.shutdown = self._within(rules.shutdown) & ~self.no_work
        self.staffed, self.has_shutdowns = self.open | self.shutdown, bool(rules.shutdown)
        self.weekends = (np.array(days) - 1) % 7 >= 5
        if not self.open:
            raise InputError(Finding("no_day_left"))
        self.freeze = max(self.start, rules.freeze.toordinal()) if rules.freeze else self.start
        self.opening = self.after(
            self.open if self.freeze > self.start else self.all & ~self.no_work, self.freeze
        )
        if not self.opening:
            raise InputError(f"freeze: {rules.freeze} leaves no working day of the plan to level")
        self._next = np.stack([_next_days(self.flags(self.open)), _next_days(self.flags(self.staffed))])
        self._lasting: dict[tuple[Days, int, bool], Days] = {}

    def span(self, first: int, last: int) -> Days:
        """The days of the plan from `first` to `last`."""
        first, last = max(first, self.start) - self.start, min(last + 1, self.stop) - self.start
        return (1 << last) - (1 << first) if last > first else 0

    def only(self, day: int) -> Days:
        """That day alone, or none if it is outside the plan."""
        return self.span(day, day)

    def has(self, days: Days, day: int) -> bool:
        """Whether `day` is one of `days`."""
        return day >= self.start and bool(days >> day - self.start & 1)

    def before(self, days: Days, day: int) -> int:
        """The last of `days` up to `day`, or `NO_DAY`."""
        found = days & self.span(self.start, day)
        return found and self.start + found.bit_length() - 1

    def after(self, days: Days, day: int) -> int:
        """The first of `days` from `day` on, or `NO_DAY`."""
        found = days & self.span(day, self.stop)
        return found and self.start + (found & -found).bit_length() - 1

    def ends(self, days: Days) -> tuple[int, int]:
        """The first and last of some days."""
        return self.start + (days & -days).bit_length() - 1, self.start + days.bit_length() - 1

    def nearest_within(self, days: Days, day: int, early: int, late: int) -> int:
        """`day` if it is one of `days`; else the one before, to be safe; else the one after, or `NO_DAY`."""
        found = days & self.span(day - early, day + late)
        return self.before(found, day) or self.after(found, day)

    def nearest(self, days: Days, day: int, early: int = 0, late: int = 0) -> int:
        """As `nearest_within`, but past the tolerance where it must be."""
        if self.has(days, day):
            return day
        neighbours = filter(None, (self.before(days, day), self.after(days, day)))
        return self.nearest_within(days, day, early, late) or min(
            neighbours, key=lambda each: abs(each - day)
        )

    def flags(self, days: Days) -> Flags:
        """For each day of the plan, whether it is one of `days`."""
        count = self.stop - self.start
        packed = np.frombuffer((days & self.all).to_bytes((count + 7) // 8, "little"), np.uint8)
        return np.unpackbits(packed, count=count, bitorder="little").astype(np.bool_)

    def of(self, flags: Flags) -> Days:
        """The days whose flag is set."""
        return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")

    def next_days(self, days: Ints, needs_shutdown: Flags) -> Ints:
        """The day on which a long visit goes on after each of `days`. At the plan's end that is the same."""
        return np.asarray(
            self._next[needs_shutdown.astype(np.int8), days - self.start] + self.start, np.int32
        )

    def lasting(self, days: Days, span: int, *, needs_shutdown: bool) -> Days:
        """The days on which a visit of `span` working days can begin, to lie wholly in `days`."""
        key = (days, span, needs_shutdown)
        if span > 1 and key not in self._lasting:
            good, next_day = self.flags(days), self._next[int(needs_shutdown)]
            begins, day = good.copy(), np.arange(len(good))
            for _ in range(span - 1):
                begins &= (next_day[day] != day) & good[day := next_day[day]]
            self._lasting[key] = self.of(begins)
        return self._lasting[key] if span > 1 else days

    def within_a_shutdown(self, span: int) -> Days:
        """The days on which a visit of `span` working days can begin, to end in the same shutdown."""
        found, left = 0, self.shutdown | self.no_work
        while left:
            unbroken = left & ~(left + (left & -left))
            found |= self.lasting(unbroken & self.shutdown, span, needs_shutdown=True)
            left ^= unbroken
        return found

    def last_day(self, first: int, span: int, *, needs_shutdown: bool) -> int:
        """The last day of a visit that begins on `first`. It may lie after the plan."""
        day, working = first, self.staffed if needs_shutdown else self.open
        for left in range(span - 1, 0, -1):
            if not (day := self.after(working, day + 1)):
                later = range(self.stop, min(self.stop + 14 * (span + 7), date.max.toordinal()))
                return self._usual_days(later)[left - 1]
        return day

    def _usual_days(self, days: range) -> list[int]:
        closed, weekdays = public_holidays(self._rules.holidays, days), self._rules.working_days or range(7)
        return [day for day in days if (day - 1) % 7 in weekdays and day not in closed]

    def _within(self, spans: Iterable[Span]) -> Days:
        found = 0
        for first, last in spans:
            found |= self.span(first.toordinal(), last.toordinal())
        return found


def _next_days(working: Flags) -> Ints:
    days, chosen = np.arange(len(working)), np.flatnonzero(working)
    places = np.searchsorted(chosen, days, side="right")
    return np.where(places < len(chosen), chosen[np.minimum(places, len(chosen) - 1)], days).astype(np.int32)
