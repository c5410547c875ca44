"""Jobs that repeat after a length of time, and that levelling may move."""

import math
from collections.abc import Iterator
from itertools import count

import msgspec

from pmsp.base.wording import counted
from pmsp.calendars.months import day_in, month_and_day
from pmsp.calendars.working_days import WorkingDays

_ROUNDING = 1e-9


def exactly(amount: float) -> str:
    """The amount in digits that read back one way only: never 1.234, which may mean a thousand."""
    text = f"{amount:.9f}".rstrip("0").rstrip(".")
    return text + "0" * (len(text.partition(".")[2]) == 3)


class _Steps(msgspec.Struct, frozen=True):
    def step(self, origin: int, steps: int) -> int:
        """The day that lies `steps` intervals after `origin`."""
        raise NotImplementedError

    def steps_to(self, origin: int, day: int) -> int:
        """The fewest steps, maybe negative, that reach `day` or pass it."""
        raise NotImplementedError

    def days(self, origin: int, since: int) -> Iterator[int]:
        """The days of the rhythm through `origin`, from `since` on, without end."""
        return (self.step(origin, steps) for steps in count(self.steps_to(origin, since)))


class EveryDays(_Steps, frozen=True):
    """Every `length` days, which may be a fraction, as running hours give."""

    length: float

    def step(self, origin: int, steps: int) -> int:
        """The day that lies `steps` intervals after `origin`."""
        return origin + math.floor(steps * self.length + _ROUNDING)

    def steps_to(self, origin: int, day: int) -> int:
        """The fewest steps, maybe negative, that reach `day` or pass it."""
        return math.ceil((day - origin) / self.length - _ROUNDING)

    def __str__(self) -> str:
        amount, unit = (self.length, "day") if self.length % 7 else (self.length / 7, "week")
        return f"{exactly(amount)} {unit}{'s' * (amount != 1)}"


class EveryMonths(_Steps, frozen=True):
    """Every so many `months`, counted from the origin: 31 January gives 28 February, then 31 March."""

    months: int

    @property
    def length(self) -> float:
        """In days, on the short side, so that a tolerance in per cent is never overstated."""
        return self.months // 12 * 365 + self.months % 12 * 30

    def step(self, origin: int, steps: int) -> int:
        """The day that lies `steps` intervals after `origin`."""
        month, day_of_month = month_and_day(origin)
        return day_in(month + steps * self.months, day_of_month)

    def steps_to(self, origin: int, day: int) -> int:
        """The fewest steps, maybe negative, that reach `day` or pass it."""
        steps = (month_and_day(day)[0] - month_and_day(origin)[0]) // self.months
        return steps + (self.step(origin, steps) < day)

    def __str__(self) -> str:
        if self.months % 12:
            return f"{self.months} month{'s' * (self.months != 1)}"
        return counted(self.months // 12, "year")


class EveryWorkingDays(_Steps, frozen=True):
    """Every `count` working days of the `site`."""

    count: int
    site: WorkingDays = WorkingDays()

    @property
    def length(self) -> float:
        """In calendar days, on the short side: holidays are not counted."""
        return self.count * 7 / len(self.site.weekdays)

    def step(self, origin: int, steps: int) -> int:
        """The day that lies `steps` intervals after `origin`."""
        return self.site.after(origin, steps * self.count) if steps else origin

    def steps_to(self, origin: int, day: int) -> int:
        """The fewest steps, maybe negative, that reach `day` or pass it."""
        steps = math.floor((day - origin) / self.length)
        while self.step(origin, steps) < day:
            steps += 1
        while self.step(origin, steps - 1) >= day:
            steps -= 1
        return steps

    def __str__(self) -> str:
        return f"{self.count} working day{'s' * (self.count != 1)}"
