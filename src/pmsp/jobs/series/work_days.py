"""From a job's first due date to the days of its work orders.

The days depend on that date and the rules alone, never on how it was chosen. That is why a table
of new due dates, read back, gives the same work orders.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import takewhile

import msgspec

from pmsp.calendars.horizon import YEARS, Horizon
from pmsp.calendars.recurrence import InMonths, OnDays, day_in, month_and_day
from pmsp.jobs.terms import Timing
from pmsp.jobs.workdays import NO_DAY, Workdays

_LAST_DAY = day_in(12 * YEARS.stop, 1)


class Series(msgspec.Struct, frozen=True, eq=False, gc=False):
    """One job's visits from one first due date."""

    first: int  # the next due date, which may lie outside the horizon
    origin: int  # of its rhythm
    due: tuple[int, ...]  # each visit's day in that rhythm
    on: tuple[int, ...]  # each visit's day of work
    days: tuple[int, ...]  # those of its work orders: a day counts once, and not if a longer job stands in
    footprint: int  # equal for series that put the same visits in the same periods


class SeriesCalendar:
    """Makes series under one set of rules, each of them once."""

    def __init__(self, horizon: Horizon, workdays: Workdays) -> None:
        self.horizon, self.workdays = horizon, workdays
        self.within_a_shutdown = cache(workdays.within_a_shutdown)
        # Each footprint's (period, visits) pairs, in the order of their numbers.
        self.footprints: dict[tuple[tuple[int, int], ...], int] = {}
        self._made: dict[tuple[Timing, int], Series] = {}
        self._thinned: dict[tuple[Series, tuple[int, ...]], Series] = {}

    def series(self, timing: Timing, first: int) -> Series:
        """The series of the rhythm that begins on `first`."""
        if (series := self._made.get((timing, first))) is None:
            due = tuple(takewhile(self.workdays.stop.__gt__, due_days(timing, first, first)))
            series = self._made[timing, first] = self.on_days(
                first, first, due, self.work_days(timing, due, first)
            )
        return series

    def on_days(self, first: int, origin: int, due: Sequence[int], on: Sequence[int]) -> Series:
        """The series whose visits are done `on` these days."""
        days = tuple(dict.fromkeys(on))
        return Series(first, origin, tuple(due), tuple(on), days, self._footprint(days))

    def without(self, series: Series, taken: set[int]) -> Series:
        """The series less the days on which a longer job stands in for it."""
        key = (series, days := tuple(day for day in series.days if day not in taken))
        if key not in self._thinned:
            self._thinned[key] = msgspec.structs.replace(series, days=days, footprint=self._footprint(days))
        return self._thinned[key]

    def _footprint(self, days: Sequence[int]) -> int:
        visits = Counter(map(self.horizon.period_of.__getitem__, days))
        return self.footprints.setdefault(tuple(visits.items()), len(self.footprints))

    def work_days(self, timing: Timing, due: Sequence[int], stands: int = NO_DAY) -> list[int]:
        """The day of work for each due day. Only a frequent job has two on one day, while it pauses.

        The due day that `stands` gives way to days off alone: only a shift may take it further.
        """
        workdays = self.workdays
        days = [self._work_day(timing, day, stands=day == stands) for day in due]
        usable = (
            workdays.open & workdays.span(workdays.start, timing.ends_on or workdays.stop) or workdays.open
        )
        if timing.ends_on:
            days = [day if day <= timing.ends_on else workdays.nearest(usable, day) for day in days]
        if not timing.is_frequent:
            for visit in range(1, len(days)):
                if days[visit] <= days[visit - 1]:
                    days[visit] = workdays.after(usable, days[visit - 1] + 1) or days[visit - 1]
            for visit in range(len(days) - 1, 0, -1):
                if days[visit - 1] >= days[visit]:
                    days[visit - 1] = workdays.before(usable, days[visit] - 1) or days[visit]
        return days

    def _work_day(self, timing: Timing, day: int, *, stands: bool) -> int:
        workdays = self.workdays
        stands = stands and not isinstance(timing.recurrence, OnDays)
        if timing.needs_shutdown and not (stands and not workdays.has(workdays.shutdown, day)):
            inside = self.within_a_shutdown(timing.span) if not stands else workdays.shutdown
            if found := workdays.nearest_within(inside, day, timing.early, timing.late):
                return found
        if workdays.has(workdays.open, day):
            return day
        if isinstance(timing.recurrence, InMonths):
            named = timing.recurrence.span(day) or range(day, day + 1)
            if found := workdays.nearest_within(workdays.open, day, day - named[0], named[-1] - day):
                return found
        stays = workdays.all if timing.locked else workdays.no_work if stands else 0
        if workdays.has(stays, day) and not timing.is_frequent:
            return day
        return workdays.nearest(workdays.open, day, timing.early, timing.late)


def due_days(timing: Timing, origin: int, since: int) -> Iterator[int]:
    """The days from `since` on which the job falls due, in its seasons and up to its end."""
    last, before = timing.ends_on or _LAST_DAY, NO_DAY
    for day in takewhile(last.__ge__, timing.recurrence.days(origin, since)):
        if not timing.active_months:
            yield day
        elif before < (due := in_season_from(timing, day)) <= last:
            yield (before := due)


def in_season_from(timing: Timing, day: int) -> int:
    """A job that could miss its whole season waits for it. A more frequent one pauses, with `NO_DAY`."""
    if timing.in_season(day):
        return day
    if timing.recurrence.length <= 31 * len(timing.active_months):
        return NO_DAY
    month = month_and_day(day)[0]
    return next(filter(timing.in_season, (day_in(month + ahead, 1) for ahead in range(1, 13))))
