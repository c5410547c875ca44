"""The dated periods that a plan covers."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from itertools import pairwise
from typing import Literal, Self

from pmsp.base import limits
from pmsp.base.checks import require_choice, require_range
from pmsp.base.errors import InputError
from pmsp.calendars.recurrence import EveryDays, EveryMonths, Interval, day_in, month_and_day

Period = Literal["day", "week", "month"]

# Dates outside these years are typing errors, or a system's way to say "never".
YEARS = range(1950, 2200)
_STEPS: dict[str, Interval] = {"day": EveryDays(1), "week": EveryDays(7), "month": EveryMonths(1)}
_IN_A_YEAR = {"day": 365, "week": 52, "month": 12}


@dataclass(frozen=True)
class Horizon:
    """A number of `periods` from `start`. Raises `InputError` if there are too many, or outside `YEARS`."""

    start: date
    period: Period
    periods: int

    def __post_init__(self) -> None:
        require_range("periods", self.periods, 1, limits.PERIODS, whole=True)
        last_year = self.start.year + self.periods // _IN_A_YEAR[self.period]
        if self.start.year not in YEARS or last_year not in YEARS:
            raise InputError(f"start and periods: the plan must lie in the years {YEARS[0]} to {YEARS[-1]}")

    @classmethod
    def of(cls, start: date | None = None, period: Period | None = None, periods: int | None = None) -> Self:
        """By default a year of weeks from next Monday; months begin on the next 1st."""
        period = period or "week"
        require_choice("period", period, list(_STEPS))
        today = date.today()
        if start is None and period == "month":
            start = date.fromordinal(day_in(month_and_day(today.toordinal())[0] + 1, 1))
        start = start or today + timedelta(7 - today.weekday())
        return cls(start, period, _IN_A_YEAR[period] if periods is None else periods)

    @cached_property
    def edges(self) -> list[int]:
        """The first day of each period, and the day after the last."""
        return [_STEPS[self.period].step(self.start.toordinal(), n) for n in range(self.periods + 1)]

    @cached_property
    def days(self) -> range:
        """All its days, as ordinals."""
        return range(self.edges[0], self.edges[-1])

    @cached_property
    def period_of(self) -> dict[int, int]:
        """Each day's period, from 0."""
        return {day: n for n, edges in enumerate(pairwise(self.edges)) for day in range(*edges)}

    @property
    def period_starts(self) -> list[date]:
        """The first day of each period."""
        return [date.fromordinal(day) for day in self.edges[:-1]]
