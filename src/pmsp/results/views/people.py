"""From hours of work to people."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pmsp.base.errors import InputError
from pmsp.base.wording import figure, percent
from pmsp.model.problem import Floats
from pmsp.model.scoring import CAPACITY_TOLERANCE
from pmsp.results.schedule import DailyLoads, ResourceLoad, Schedule
from pmsp.results.views import loads

HOURS_PER_DAY = 8.0
_DAYS_PER_WEEK = 5
# A cycle plant does not say how long its periods are: they are taken as weeks.
_WEEKS = {"week": 1.0, "period": 1.0, "month": 173 / 40}


@dataclass(frozen=True)
class Workforce:
    """How much planned work one person does in a schedule's period.

    Attributes:
        schedule: Gives the period, the working days and each craft's hours per day.
        given: Hours per person and period, in place of all that.
        reserve: The share of a crew's hours that is kept free for breakdowns.

    Raises:
        InputError: `given` is out of range.
    """

    schedule: Schedule
    given: float | None = None
    reserve: float = 0.0

    def __post_init__(self) -> None:
        require_hours(self.given)

    def hours(self, craft: ResourceLoad) -> float:
        """One person's hours in a period with no holiday."""
        if self.given:
            return self.given
        daily, period = self.schedule.daily, self.schedule.period
        days = _usual_days(daily) if daily else _DAYS_PER_WEEK
        # Where any day will do, a person still has a weekend. A crew table says who is there every day.
        if days == 7 and not self.crew_hours(craft):
            days = _DAYS_PER_WEEK
        return self.daily_hours(craft) * (1 if period == "day" else days * _WEEKS[period])

    def crew_hours(self, craft: ResourceLoad) -> float | None:
        """The planned work that the craft's crew can do on its usual working day. None with no crew."""
        daily, by_day = self.schedule.daily, loads.by_day(self.schedule, craft)
        if daily is None or by_day is None:
            return None
        limits = loads.capacity_of(by_day)[np.array(daily.working, bool)]
        return loads.usual(limits)

    def crew(self, craft: ResourceLoad) -> float | None:
        """The people in the craft's crew on its usual working day. None with no crew."""
        hours = self.crew_hours(craft)
        return None if hours is None else round(hours / self.daily_hours(craft), 9)

    def needed(self, craft: ResourceLoad, load: Sequence[float] | Floats) -> int:
        """Whole people for the busiest period of `load`."""
        return people_for(load, self.hours(craft))

    def daily_hours(self, craft: ResourceLoad) -> float:
        """One person's hours on a working day, less a crew's reserve."""
        by_day = loads.by_day(self.schedule, craft)
        hours = craft.hours_per_day or (by_day and by_day.hours_per_day) or HOURS_PER_DAY
        return hours * (1 - self.reserve if self.crew_hours(craft) is not None else 1)

    @property
    def rule(self) -> str:
        """What the head counts assume, such as "40 h per person per week"."""
        crafts = loads.staffed(self.schedule.resources)
        hours = sorted({self.hours(craft) for craft in crafts})
        span = " to ".join(dict.fromkeys(map(figure, hours[:1] + hours[-1:])))
        reserved = self.reserve and not self.given and any(map(self.crew_hours, crafts))
        return (
            f"{span} h per person per {self.schedule.period}"
            + (f" after the reserve of {percent(self.reserve)}" if reserved else "")
            + (", each craft staffed for its own peak" if len(crafts) > 1 else "")
        )


def require_hours(given: float | None) -> None:
    """Raise `InputError` unless these can be one person's hours in a period."""
    if given is not None and not 0.01 <= given <= 10_000:
        raise InputError(f"hours per person: expected a number from 0.01 to 10,000, found {given:g}")


def people_for(load: Sequence[float] | Floats, hours_per_person: float) -> int:
    """Whole people for the busiest period."""
    return math.ceil(max(load) / hours_per_person * (1 - CAPACITY_TOLERANCE))


def _usual_days(daily: DailyLoads) -> int:
    """The weekdays that are worked as a rule: a holiday or one Sunday's shutdown does not count."""
    if len(daily.working) < 7 or not any(daily.working):
        return _DAYS_PER_WEEK
    shares = np.array([np.mean(daily.working[weekday::7]) for weekday in range(7)])
    return int(np.count_nonzero(shares >= shares.max() / 2))
