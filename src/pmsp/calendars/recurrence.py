"""How a job repeats. Days are ordinals (`date.toordinal`), since plans compare millions of them."""

import calendar
import math
from collections.abc import Iterator
from datetime import date, datetime
from functools import lru_cache
from itertools import count

import msgspec
from dateutil import rrule

_ROUNDING = 1e-9


@lru_cache(maxsize=2**16)
def month_and_day(day: int) -> tuple[int, int]:
    """Months are numbered through the years, so that they can be added."""
    when = date.fromordinal(day)
    return 12 * when.year + when.month - 1, when.day


@lru_cache(maxsize=2**16)
def day_in(month: int, day_of_month: int) -> int:
    """A short month clips the day."""
    year, index = divmod(month, 12)
    return date(year, index + 1, min(day_of_month, calendar.monthrange(year, index + 1)[1])).toordinal()


class EveryDays(msgspec.Struct, frozen=True):
    """`length` may be a fraction, as running hours give."""

    length: float

    def step(self, origin: int, steps: int) -> int:
        return origin + math.floor(steps * self.length + _ROUNDING)

    def steps_to(self, origin: int, day: int) -> int:
        """The fewest steps, maybe negative, that reach `day` or pass it."""
        return math.ceil((day - origin) / self.length - _ROUNDING)

    def days(self, origin: int, since: int) -> Iterator[int]:
        return (self.step(origin, steps) for steps in count(self.steps_to(origin, since)))


class EveryMonths(msgspec.Struct, frozen=True):
    """Every date is counted from the origin, so that 31 January gives 28 February, then 31 March."""

    months: int

    @property
    def length(self) -> float:
        """On the short side, so that a tolerance in per cent is never overstated."""
        return self.months // 12 * 365 + self.months % 12 * 30

    def step(self, origin: int, steps: int) -> int:
        month, day_of_month = month_and_day(origin)
        return day_in(month + steps * self.months, day_of_month)

    def steps_to(self, origin: int, day: int) -> int:
        steps = (month_and_day(day)[0] - month_and_day(origin)[0]) // self.months
        return steps + (self.step(origin, steps) < day)

    def days(self, origin: int, since: int) -> Iterator[int]:
        return (self.step(origin, steps) for steps in count(self.steps_to(origin, since)))


class OnDays(msgspec.Struct, frozen=True):
    """Named days, which levelling never moves: "Mon, Wed, Fri", "first Wednesday", "the 15th"."""

    weekdays: tuple[int, ...] = ()  # Monday is 0
    positions: tuple[int, ...] = ()  # in the month, of the weekdays or else of all days; the last is -1
    every: int = 1  # months if there are positions, else weeks

    @property
    def length(self) -> float:
        visits = max(1, len(self.weekdays)) * max(1, len(self.positions))
        return self.every * (30 if self.positions else 7) / visits

    def days(self, origin: int, since: int) -> Iterator[int]:
        """The rhythm is set by the first named day from `origin` on."""
        first = next(self._matches(origin, 1))
        return (day for day in self._matches(first, self.every) if day >= since)

    def _matches(self, origin: int, every: int) -> Iterator[int]:
        begin = datetime.fromordinal(origin)
        if not self.positions:
            rule = rrule.rrule(rrule.WEEKLY, begin, every, wkst=0, byweekday=self.weekdays)
        elif self.weekdays:
            named = [rrule.weekday(day, position) for day in self.weekdays for position in self.positions]
            rule = rrule.rrule(rrule.MONTHLY, begin, every, byweekday=named)
        else:
            months = count(month_and_day(origin)[0], every)
            wanted = [31 if position < 0 else position for position in self.positions]
            days = (day for month in months for day in sorted({day_in(month, each) for each in wanted}))
            return (day for day in days if day >= origin)
        return (moment.toordinal() for moment in rule)


Interval = EveryDays | EveryMonths
Recurrence = Interval | OnDays


def falls_on(recurrence: Recurrence, origin: int, day: int) -> bool:
    """Whether the rhythm through `origin` has a visit on `day`."""
    return next(recurrence.days(origin, day)) == day


def on_calendar(recurrence: Recurrence, weekdays: frozenset[int] | None, holidays: str) -> Recurrence:
    """The recurrence at a site with these working weekdays (None if not given) and public holidays."""
    return recurrence
