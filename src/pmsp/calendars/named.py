"""Jobs on days that the calendar names. All are kinds of `OnDays`, which levelling does not shift."""

from collections.abc import Iterator
from datetime import date
from itertools import chain, count

import msgspec

from pmsp.calendars.months import day_in, month_and_day
from pmsp.calendars.working_days import WorkingDays

# A rule that has run out goes on with days from this one on, so that there always is a next day.
NEVER = date(9000, 1, 1).toordinal()

_WEEKDAYS = "Mon Tue Wed Thu Fri Sat Sun".split()
_MONTHS = "January February March April May June July August September October November December".split()


class OnDays(msgspec.Struct, frozen=True):
    """Named days: "Mon, Wed, Fri", "first Wednesday", "the 15th", "last Friday of each quarter".

    Attributes:
        weekdays: Monday is 0.
        positions: In the month, of the weekdays or else of all days. The last is -1.
        every: Years if there are `months`, months if there are `positions`, and else weeks.
        months: The months of the year, from 1, that have visits. Empty is any.
    """

    weekdays: tuple[int, ...] = ()
    positions: tuple[int, ...] = ()
    every: int = 1
    months: tuple[int, ...] = ()

    @property
    def length(self) -> float:
        """The mean gap between visits, in days."""
        cycle = 365 / len(self.months) if self.months else 30 if self.positions else 7
        return self.every * cycle / (max(1, len(self.weekdays)) * max(1, len(self.positions)))

    def days(self, origin: int, since: int) -> Iterator[int]:
        """The days from `since` on, without end. The first named day from `origin` on sets the rhythm."""
        first = next(self._matches(origin, 1))
        return (day for day in self._matches(first, self.every) if day >= since)

    def _matches(self, origin: int, every: int) -> Iterator[int]:
        month = month_and_day(origin)[0]
        if self.months:
            months = (12 * year + each - 1 for year in count(month // 12, every) for each in self.months)
            days = chain.from_iterable(map(self._in_month, months))
        elif self.positions:
            days = chain.from_iterable(map(self._in_month, count(month, every)))
        else:
            mondays = count(origin - (origin - 1) % 7, 7 * every)
            days = chain.from_iterable([monday + day for day in self.weekdays] for monday in mondays)
        return (day for day in days if day >= origin)

    def _in_month(self, month: int) -> list[int]:
        if not self.weekdays:
            return sorted({day_in(month, position) for position in self.positions})
        days = range(day_in(month, 1), day_in(month + 1, 1))
        alike = [days[(weekday - days[0] + 1) % 7 :: 7] for weekday in self.weekdays]
        return sorted({each[at - (at > 0)] for each in alike for at in self.positions})

    def __str__(self) -> str:
        names = ", ".join(_WEEKDAYS[day] for day in self.weekdays)
        return self._worded(names or "day") if self.positions else f"{_every(self.every, 'week')} on {names}"

    def _worded(self, noun: str) -> str:
        days = f"on the {', '.join(map(_ordinal, self.positions))} {noun}"
        if not self.months:
            return f"{_every(self.every, 'month')} {days}"
        return f"{_every(self.every, 'year')} {days} of {', '.join(_MONTHS[m - 1] for m in self.months)}"


class OnWorkingDays(OnDays, frozen=True):
    """The working days of the `site` at `positions` in the month; with no positions, every one of them."""

    site: WorkingDays = WorkingDays()

    @property
    def length(self) -> float:
        """The mean gap between visits, in days."""
        return super().length / (1 if self.positions else len(self.site.weekdays))

    def _matches(self, origin: int, every: int) -> Iterator[int]:
        if self.positions:
            return super()._matches(origin, every)
        days = chain.from_iterable(map(self.site.in_month, count(month_and_day(origin)[0])))
        return (day for day in days if day >= origin)

    def _in_month(self, month: int) -> list[int]:
        # A month with too few working days gives its last; one with none is not passed over.
        days = self.site.in_month(month) or (day_in(month, 1),)
        return sorted({days[max(-len(days), min(at - (at > 0), len(days) - 1))] for at in self.positions})

    def __str__(self) -> str:
        return self._worded("working day") if self.positions else "every working day"


class OnDates(OnDays, frozen=True):
    """Dates of the year, as sorted (month, day) pairs. `months` holds their months."""

    dates: tuple[tuple[int, int], ...] = ()

    @property
    def length(self) -> float:
        """The mean gap between visits, in days."""
        return self.every * 365 / len(self.dates)

    def _in_month(self, month: int) -> list[int]:
        return sorted({day_in(month, day) for own, day in self.dates if own == month % 12 + 1})

    def __str__(self) -> str:
        dates = ", ".join(f"{day} {_MONTHS[month - 1]}" for month, day in self.dates)
        return f"{_every(self.every, 'year')} on {dates}"


class InMonths(OnDays, frozen=True):
    """One visit on any day of each of `months`, or of each quarter that begins with one if `width` is 3.

    An origin inside such a span gives every visit its place there. Any other gives the first working day.
    """

    width: int = 1
    site: WorkingDays = WorkingDays()

    def span(self, day: int) -> range:
        """The days of the named month or quarter that holds `day`; empty if none does."""
        month = month_and_day(day)[0]
        first = month - month % self.width
        named = first % 12 + 1 in self.months
        return range(day_in(first, 1), day_in(first + self.width, 1)) if named else range(0)

    def days(self, origin: int, since: int) -> Iterator[int]:
        """The days from `since` on, without end."""
        if not self.span(origin):
            return super().days(origin, since)
        month, day = month_and_day(origin)
        months = tuple(first + month % self.width for first in self.months)
        days = OnDays((), (day,), self.every, months).days(origin, origin)
        kept_inside = (each if each == origin else self._inside(each) for each in days)
        return (each for each in kept_inside if each >= since)

    def _inside(self, day: int) -> int:
        """Work on a day off is done before it, which at the span's beginning would be outside."""
        return day if self.site.after(day, 0) in self.span(day) else self.site.after(day, 1)

    def _in_month(self, month: int) -> list[int]:
        return [self.site.after(day_in(month, 1) - 1, 1)]

    def __str__(self) -> str:
        names = [_MONTHS[month - 1] if self.width == 1 else f"Q{month // 3 + 1}" for month in self.months]
        return f"{_every(self.every, 'year')} in {'each of ' * (len(names) > 1)}{', '.join(names)}"


class Once(OnDays, frozen=True):
    """A one-off job: its only visit is on its origin."""

    @property
    def length(self) -> float:
        """A year, so that it ranks with the long jobs of its asset."""
        return 365

    def days(self, origin: int, since: int) -> Iterator[int]:
        """The origin, unless it lies before `since`, and then days from `NEVER` on."""
        return chain([origin] * (since <= origin < NEVER), count(max(NEVER, since)))

    def __str__(self) -> str:
        return "once"


def _every(number: int, unit: str) -> str:
    return f"every {unit}" if number == 1 else f"every {number} {unit}s"


def _ordinal(position: int) -> str:
    if position < 0:
        return "last" if position == -1 else "penultimate"
    ending = {1: "st", 2: "nd", 3: "rd"}.get(position if position < 20 else position % 10, "th")
    return f"{position}{ending}"
