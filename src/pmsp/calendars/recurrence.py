"""How a job repeats. Days are ordinals (`date.toordinal`), since plans compare millions of them.

Every recurrence has a `length` in days, gives its `days` without end, and has a `str` that reads back as
itself. An `Interval` can be shifted and has `step`; the kinds of `OnDays` keep their days.
"""

from functools import lru_cache

import msgspec

from pmsp.calendars.by_rule import ByRule
from pmsp.calendars.months import day_in, month_and_day
from pmsp.calendars.named import NEVER, InMonths, Once, OnDates, OnDays, OnWorkingDays
from pmsp.calendars.steps import EveryDays, EveryMonths, EveryWorkingDays
from pmsp.calendars.working_days import WorkingDays

__all__ = [
    "NEVER", "ByRule", "EveryDays", "EveryMonths", "EveryWorkingDays", "InMonths", "Interval", "OnDates",
    "OnDays", "OnWorkingDays", "Once", "Recurrence", "day_in", "falls_on", "has_ended", "month_and_day",
    "on_calendar",
]  # fmt: skip

Interval = EveryDays | EveryMonths | EveryWorkingDays
Recurrence = Interval | OnDays

_BY_SITE = (EveryWorkingDays, OnWorkingDays, InMonths)


def falls_on(recurrence: Recurrence, origin: int, day: int) -> bool:
    """Whether the rhythm through `origin` has a visit on `day`."""
    if isinstance(recurrence, Interval):
        return recurrence.step(origin, recurrence.steps_to(origin, day)) == day
    return next(recurrence.days(origin, day)) == day


def has_ended(day: int) -> bool:
    """Whether a day from a recurrence is no visit, but says that the rule has run out."""
    return day >= NEVER


def on_calendar(recurrence: Recurrence, weekdays: frozenset[int] | None, holidays: str) -> Recurrence:
    """The recurrence at a site with these working weekdays (None is Monday to Friday) and public holidays."""
    return _at_site(recurrence, weekdays, holidays) if isinstance(recurrence, _BY_SITE) else recurrence


@lru_cache(maxsize=2**12)
def _at_site(recurrence: Recurrence, weekdays: frozenset[int] | None, holidays: str) -> Recurrence:
    return msgspec.structs.replace(recurrence, site=WorkingDays(weekdays or WorkingDays().weekdays, holidays))
