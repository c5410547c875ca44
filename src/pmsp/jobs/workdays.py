"""The days on which work can be done."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from datetime import date

from pmsp.base.errors import InputError
from pmsp.calendars.holidays import public_holidays
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.values.options import Span


class Workdays:
    """The plan's days by what may be done on them, as ordinals.

    Attributes:
        open: The days for ordinary work, in order.
        shutdown: The days for jobs that need a shutdown, in order.
        no_work: The days on which nothing at all is done.
        freeze: The first day into which work may move.
        opening: The first day on which overdue and undated work can go.
    """

    def __init__(self, rules: RulesInForce) -> None:
        days = rules.horizon.days
        self.no_work = _days_in(rules.no_work, days)
        closed = self.no_work | public_holidays(rules.holidays, days)
        weekdays = range(7) if rules.working_days is None else rules.working_days
        usual = {day for day in days if date.fromordinal(day).weekday() in weekdays} - closed
        # A shutdown is often put on a weekend or a holiday on purpose, so its own jobs may use all of it.
        self.shutdown = sorted(_days_in(rules.shutdown, days) - self.no_work)
        self.open = sorted(usual)
        if not usual:
            raise InputError("no day is left for work: check --working-days, --holidays and --no-work")
        self.freeze = max(days.start, rules.freeze.toordinal()) if rules.freeze else days.start
        if self.freeze > self.open[-1]:
            raise InputError(f"freeze: {rules.freeze} leaves no working day of the plan to level")
        if self.freeze > days.start:
            self.opening = self.open[bisect_left(self.open, self.freeze)]
        else:
            self.opening = next(day for day in days if day not in self.no_work)

    def no_later_than(self, day: int, last: int) -> int:
        """`day`, or if that is after `last`, the last open day up to `last` if there is one."""
        return day if day <= last else self.open[max(bisect_left(self.open, last + 1) - 1, 0)]


def holds(days: Sequence[int], day: int) -> bool:
    """Whether the sorted `days` include `day`."""
    index = bisect_left(days, day)
    return index < len(days) and days[index] == day


def nearest_within(days: Sequence[int], day: int, early: int, late: int) -> int | None:
    """`day` if it is one of the sorted `days`; else the one before, which is safe; else the one after."""
    index = bisect_left(days, day + 1)
    if index and day - days[index - 1] <= early:
        return days[index - 1]
    return days[index] if index < len(days) and days[index] - day <= late else None


def nearest(days: Sequence[int], day: int, early: int, late: int) -> int:
    """As `nearest_within`, but past the tolerance where it must be."""
    index = bisect_left(days, day)
    neighbours = days[max(0, index - 1) : index + 1]
    return nearest_within(days, day, early, late) or min(neighbours, key=lambda other: abs(other - day))


def _days_in(spans: Iterable[Span], days: range) -> set[int]:
    return {
        day
        for first, last in spans
        for day in range(max(first.toordinal(), days.start), min(last.toordinal() + 1, days.stop))
    }
