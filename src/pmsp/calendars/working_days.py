"""Counting in a site's working days."""

from bisect import bisect_left, bisect_right
from datetime import date
from functools import lru_cache

import msgspec

from pmsp.calendars.holidays import public_holidays
from pmsp.calendars.months import day_in


class WorkingDays(msgspec.Struct, frozen=True, cache_hash=True):
    """The `weekdays` (Monday is 0) that are not public holidays of the place `holidays`."""

    weekdays: frozenset[int] = frozenset(range(5))
    holidays: str = ""

    def after(self, day: int, count: int) -> int:
        """The `count`th working day after `day`, or before it if negative. With 0, the last up to `day`."""
        year = date.fromordinal(day).year
        index = bisect_right(_in_year(self, year), day) - 1 + count
        while index < 0:
            year -= 1
            index += len(_in_year(self, year))
        while index >= len(_in_year(self, year)):
            index -= len(_in_year(self, year))
            year += 1
        return _in_year(self, year)[index]

    def in_month(self, month: int) -> tuple[int, ...]:
        """The working days of a month that is numbered as by `month_and_day`."""
        days = _in_year(self, month // 12)
        return days[bisect_left(days, day_in(month, 1)) : bisect_right(days, day_in(month, -1))]


@lru_cache(maxsize=2**10)
def _in_year(site: WorkingDays, year: int) -> tuple[int, ...]:
    days = range(day_in(12 * year, 1), day_in(12 * year + 12, 1))
    closed = public_holidays(site.holidays, days)
    return tuple(day for day in days if (day - 1) % 7 in site.weekdays and day not in closed)
