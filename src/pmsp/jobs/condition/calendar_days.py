"""Where a job stands on the calendar, for comparing with what its readings say. Days are ordinals."""

import math
from datetime import date
from itertools import takewhile

from pmsp.calendars.horizon import YEARS
from pmsp.calendars.recurrence import Recurrence
from pmsp.jobs.job import Job

# A day this late stands for never.
LAST_DAY = date(YEARS[-1], 1, 1).toordinal()
_FIRST_DAY = date(YEARS[0], 1, 1).toordinal()
_ROUNDING = 1e-6


def date_of(day: float) -> date:
    """The date in which that moment falls, held within the years that a job's dates may have."""
    return date.fromordinal(math.floor(min(max(day, _FIRST_DAY), LAST_DAY) + _ROUNDING))


def calendar_due(job: Job, recurrence: Recurrence, start: int) -> int | None:
    """When the job is next due by its dates alone. None if it has none."""
    if job.next_due:
        return job.next_due.toordinal()
    if job.last_done:
        return next(recurrence.days(job.last_done.toordinal(), job.last_done.toordinal() + 1), None)
    if job.starts_on:
        return next(recurrence.days(job.starts_on.toordinal(), max(job.starts_on.toordinal(), start)), None)
    return None


def on_rhythm(recurrence: Recurrence, day: date, start: int) -> date:
    """`day`, or for a job on named days the last of them up to it. If none is left, it is overdue."""
    ordinal = day.toordinal()
    if ordinal < start or next(recurrence.days(ordinal, ordinal), None) == ordinal:
        return day
    return date.fromordinal(max(takewhile(ordinal.__ge__, recurrence.days(start, start)), default=start - 1))
