"""Months as numbers that can be added. Days are ordinals (`date.toordinal`)."""

import calendar
from datetime import date
from functools import lru_cache


@lru_cache(maxsize=2**16)
def month_and_day(day: int) -> tuple[int, int]:
    """The day's month, numbered through the years so that months can be added, and its day of the month."""
    when = date.fromordinal(day)
    return 12 * when.year + when.month - 1, when.day


@lru_cache(maxsize=2**16)
def day_in(month: int, day_of_month: int) -> int:
    """That day of a month numbered as by `month_and_day`. A short month clips it; -1 is the last day."""
    year, index = divmod(month, 12)
    last = calendar.monthrange(year, index + 1)[1]
    number = min(day_of_month, last) if day_of_month > 0 else last + 1 + day_of_month
    return date(year, index + 1, number).toordinal()
