"""Undated jobs whose interval is longer than the plan, spread over their cycles."""

from collections.abc import Sequence
from datetime import date

import msgspec

from pmsp.calendars.horizon import YEARS, Horizon
from pmsp.calendars.recurrence import OnDays
from pmsp.jobs.job import Job, recurrence_of

_LAST_DAY = date(YEARS[-1], 12, 31).toordinal()


def is_longer_than_the_plan(interval_days: float, horizon: Horizon) -> bool:
    """A yearly job never is, since 52 weeks are a day short of a year."""
    return interval_days > max(len(horizon.days), 366)


def later_due_dates(jobs: Sequence[Job], horizon: Horizon) -> dict[int, Job]:
    """By row, the jobs that fall after the plan, with their due dates.

    The assets with one interval take evenly spaced turns in it, in the list's order, and the first turn is
    the plan's start. A job whose turn falls within the plan stays undated, for levelling to place.
    """
    turns: dict[float, dict[str, list[int]]] = {}
    for row, job in enumerate(jobs):
        if job.next_due or job.last_done or job.starts_on or job.locked:
            continue
        recurrence = recurrence_of(job)
        if not isinstance(recurrence, OnDays) and is_longer_than_the_plan(recurrence.length, horizon):
            turns.setdefault(recurrence.length, {}).setdefault(job.asset, []).append(row)
    later: dict[int, Job] = {}
    for length, assets in turns.items():
        for turn, rows in enumerate(assets.values()):
            due = min(horizon.days.start + int(turn * length / len(assets)), _LAST_DAY)
            if due not in horizon.days:
                later |= {r: msgspec.structs.replace(jobs[r], next_due=date.fromordinal(due)) for r in rows}
    return later
