"""A job list's plan as dates, keyed by asset and job: the form in which it is saved."""

from datetime import date
from functools import cache

import numpy as np
from numpy.typing import NDArray

from pmsp.calendars.recurrence import has_ended
from pmsp.jobs.job_list import JobList, planning_of
from pmsp.jobs.visits.placed import Placed
from pmsp.model.problem import Ints, offsets_of
from pmsp.results.schedule import JobDates, PlanDates, Schedule


def as_dates(days: Ints, start: int) -> NDArray[np.object_]:
    """Days counted from the ordinal `start`, as dates."""
    low = int(days.min(initial=0))
    dates = [date.fromordinal(start + day) for day in range(low, int(days.max(initial=0)) + 1)]
    return np.array(dates, object)[days - low]


def dates_of(job_list: JobList, placed: Placed) -> PlanDates:
    """Where the plan puts each job."""
    table, planning = placed.table, placed.table.planning
    as_date = cache(lambda day: date.fromordinal(day) if day and not has_ended(day) else None)
    visits = as_dates(placed.after.days, table.start).tolist()
    ends = offsets_of(np.bincount(placed.after.rows, minlength=len(planning.jobs))).tolist()
    dates: PlanDates = {}
    rows = zip(
        planning.keys,
        planning.jobs,
        planning.grouping.windows,
        placed.series,
        planning.facts.schedules,
        strict=True,
    )
    for row, ((asset, name), job, window, series, schedule) in enumerate(rows):
        own = visits[ends[row] : ends[row + 1]]
        next_due = as_date(series.first if schedule == "rigid" else window.due or series.first)
        given = job_list.jobs[row].next_due
        issued = table.issued.get(row)
        found = JobDates(
            visits=own,
            next_due=own[0] if own and schedule == "floating" else next_due,
            # Readings, a route or another craft's row may have moved the due date before levelling did.
            was_due=given
            if given and given != job.next_due
            else as_date(planning.listed_due.get(row, window.due)),
            schedule=schedule,
            chosen_due=None if window.due or schedule == "rigid" else next_due,
            issued=(
                issued and {visit + 1: date.fromordinal(table.start + day) for visit, day in issued.items()}
            )
            or None,
            record_id=job.record_id,
            record_version=job.record_version,
        )
        dates.setdefault(asset, {}).setdefault(name, found)
    return dates


def find_dates(job_list: JobList, dates: PlanDates) -> list[JobDates | None]:
    """The dates of each of the list's rows, or None where the plan does not know its job."""
    nothing: dict[str, JobDates] = {}
    return [dates.get(asset, nothing).get(name) for asset, name in planning_of(job_list).keys]


def dates_in(schedule: Schedule) -> PlanDates:
    """The dates of a plan file of version 1, which has them only in its work orders and changes."""
    visits: dict[tuple[str, str], dict[tuple[int, date], None]] = {}
    seen: dict[tuple[str, str, str, date], int] = {}
    for order in schedule.work_orders:
        if order.date is not None:
            # Several crafts make one visit, but closed days can put two visits of one craft on one day.
            key = (order.asset, order.job, order.craft, order.date)
            seen[key] = seen.get(key, 0) + 1
            visits.setdefault((order.asset, order.job), {})[seen[key], order.date] = None
    changes = {(change.asset, change.job): change for change in schedule.changes}
    dates: PlanDates = {}
    for asset, job in visits | changes:
        change = changes.get((asset, job))
        dates.setdefault(asset, {})[job] = JobDates(
            visits=sorted(day for _, day in visits.get((asset, job), ())),
            next_due=change.new if change and isinstance(change.new, date) else None,
            was_due=change.old if change and isinstance(change.old, date) else None,
        )
    return dates
