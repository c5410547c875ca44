"""From a job's first due date to the days of its work orders.

The days depend on that date and the rules alone, never on how it was chosen. That is why a table
of new due dates, read back, gives the same work orders.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import takewhile

import msgspec

from pmsp.calendars.recurrence import InMonths, OnDays, Recurrence, day_in, month_and_day
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.jobs.workdays import Workdays, holds, nearest, nearest_within

# Rounds more frequent than this many days are not made up for after a closed day.
FREQUENT = 7


class Timing(msgspec.Struct, frozen=True, cache_hash=True):
    """All that decides a job's days, apart from its first due date."""

    recurrence: Recurrence
    early: int
    late: int
    active_months: frozenset[int]
    needs_shutdown: bool
    ends_on: int | None

    def in_season(self, day: int) -> bool:
        """Whether the job is done in that day's month."""
        return not self.active_months or month_and_day(day)[0] % 12 + 1 in self.active_months


class Series(msgspec.Struct, frozen=True, eq=False, gc=False):
    """One job's visits from one first due date. Days are ordinals."""

    first: int  # the next due date, which may lie outside the horizon
    due: tuple[int, ...]  # the days in the horizon on which the job falls due
    days: tuple[int, ...]  # the days on which it is done
    footprint: int  # equal for series that put the same visits in the same periods


class SeriesCalendar:
    """Makes series under one set of rules, each of them once."""

    def __init__(self, rules: RulesInForce) -> None:
        self.horizon = rules.horizon
        self.workdays = Workdays(rules)
        # Each footprint's (period, visits) pairs, in the order of their numbers.
        self.footprints: dict[tuple[tuple[int, int], ...], int] = {}
        self._made: dict[tuple[Timing, int, int], Series] = {}
        self._thinned: dict[tuple[Series, tuple[int, ...]], Series] = {}

    def series(self, timing: Timing, first: int, origin: int | None = None) -> Series:
        """`origin` is an earlier date of the same rhythm, where `first` alone does not tell it."""
        key = (timing, first, origin or first)
        if (series := self._made.get(key)) is None:
            due = tuple(self._due_days(*key))
            days = tuple(sorted(self._work_days(timing, first, due)))
            series = self._made[key] = Series(first, due, days, self._footprint(days))
        return series

    def without(self, series: Series, taken: set[int]) -> Series:
        """The series less the days on which a longer job stands in for it."""
        key = (series, tuple(day for day in series.days if day not in taken))
        if key not in self._thinned:
            self._thinned[key] = Series(series.first, series.due, key[1], self._footprint(key[1]))
        return self._thinned[key]

    def _footprint(self, days: Iterable[int]) -> int:
        visits = Counter(map(self.horizon.period_of.__getitem__, days))
        return self.footprints.setdefault(tuple(visits.items()), len(self.footprints))

    def _due_days(self, timing: Timing, first: int, origin: int) -> Iterator[int]:
        start, stop = self.horizon.days.start, self.horizon.days.stop
        if timing.ends_on is not None:
            stop = min(stop, timing.ends_on + 1)
        days = list(takewhile(stop.__gt__, timing.recurrence.days(origin, max(first, start))))
        if first < start < stop and start not in days:
            days.insert(0, start)  # the overdue visit is made up at once
        # A job that could miss its season altogether waits for it; a more frequent one just pauses.
        waits = timing.recurrence.length > 31 * len(timing.active_months)
        for day in days:
            if timing.in_season(day):
                yield day
            elif waits and (opening := _next_season(timing, day)) < stop:
                yield opening

    def _work_days(self, timing: Timing, first: int, due: Sequence[int]) -> list[int]:
        days = [self._work_day(timing, day, stands=day == first) for day in due]
        if timing.ends_on is not None:
            days = [self.workdays.no_later_than(day, timing.ends_on) for day in days]
        if timing.recurrence.length >= FREQUENT:
            return days
        kept = [day for day, wanted in zip(days, due, strict=True) if day == wanted]
        return kept + list(set(days).difference(kept))

    def _work_day(self, timing: Timing, day: int, *, stands: bool) -> int:
        """The due date itself `stands`, but for days off: only levelling may move it further."""
        workdays = self.workdays
        stands = stands and not isinstance(timing.recurrence, OnDays)
        if stands and day in workdays.no_work:
            return day
        if timing.needs_shutdown:
            if holds(workdays.shutdown, day):
                return day
            if not stands and (stop := nearest_within(workdays.shutdown, day, timing.early, timing.late)):
                return stop
        if isinstance(timing.recurrence, InMonths):
            named = timing.recurrence.span(day) or range(day, day + 1)
            if inside := nearest_within(workdays.open, day, day - named[0], named[-1] - day):
                return inside
        return nearest(workdays.open, day, timing.early, timing.late)


def _next_season(timing: Timing, day: int) -> int:
    month = month_and_day(day)[0]
    return next(filter(timing.in_season, (day_in(month + ahead, 1) for ahead in range(1, 13))))
