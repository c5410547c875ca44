"""A job list's plan as dates, keyed by asset and job."""

import re
from collections import Counter, defaultdict
from datetime import date
from functools import cache
from operator import itemgetter

import msgspec
import numpy as np
from numpy.typing import NDArray

from pmsp.calendars.recurrence import has_ended
from pmsp.jobs.history.matching import known_as, match_jobs
from pmsp.jobs.history.saved import TURN, SavedJob, tags_for, visit_id
from pmsp.jobs.planning import Planning
from pmsp.jobs.visits.placed import Placed
from pmsp.model.problem import Ints, offsets_of
from pmsp.results.schedule import JobDates, PlanDates, Schedule

_TOLD_APART = re.compile(r" \([\d.e+]+ \w+\)( #\d+)?$")


def as_dates(days: Ints) -> NDArray[np.object_]:
    """Days as dates."""
    low, high = (int(days.min()), int(days.max())) if len(days) else (1, 0)
    return np.array(list(map(date.fromordinal, range(low, high + 1))), object)[days - low]


def dates_of(placed: Placed, ids: NDArray[np.object_]) -> PlanDates:
    """Where the plan puts each job. `ids` are those of its table's entries."""
    table, planning = placed.table, placed.table.planning
    as_date = cache(lambda day: date.fromordinal(day) if day and not has_ended(day) else None)
    visits, names = as_dates(placed.after.days).tolist(), ids[table.is_order].tolist()
    ends = offsets_of(np.bincount(placed.after.rows, minlength=len(planning.jobs))).tolist()
    issued: dict[int, dict[int, date]] = {}
    for entry in np.flatnonzero(
        (table.agreed > 0) & (table.agreed < planning.workdays.freeze) & table.is_order
    ):
        row = int(table.row[entry])
        number = int(np.searchsorted(table.entries_of(row), entry)) + 1
        issued.setdefault(row, {})[number] = date.fromordinal(table.agreed[entry])
    dates: PlanDates = {}
    rows = zip(
        planning.names.keys, planning.listed, planning.jobs, planning.windows, table.series, strict=True
    )
    for row, ((asset, name), listed, job, window, series) in enumerate(rows):
        own, terms = visits[ends[row] : ends[row + 1]], window.terms
        first = series.first if terms.schedule == "rigid" or terms.past else terms.due or series.first
        if terms.past and terms.schedule != "rigid" and series.due:
            first = int(table.due[table.offsets[row]])
        next_due = (
            None if terms.past and 0 < terms.timing.ends_on < planning.workdays.start else as_date(first)
        )
        # Readings, a route, another craft's row or the history may have moved the due date first.
        is_moved = terms.past or (listed.next_due and listed.next_due != job.next_due)
        found = JobDates(
            visits=own,
            next_due=own[0] if own and terms.schedule == "floating" else next_due,
            was_due=listed.next_due if is_moved else as_date(planning.shared.listed_due.get(row, terms.due)),
            schedule=terms.schedule,
            chosen_due=None if terms.due or terms.schedule == "rigid" else next_due,
            issued=issued.get(row),
            record_id=job.record_id,
            record_version=job.record_version,
            ids=names[ends[row] : ends[row + 1]],
        )
        dates.setdefault(asset, {}).setdefault(name, found)
    return dates


def keys_in(dates: PlanDates, planning: Planning) -> list[tuple[str, str] | None]:
    """For each row, the asset and name under which the plan has its job, if it has."""
    names, nothing = planning.names, dict[str, JobDates]()
    found = [dates.get(asset, nothing).get(name) for asset, name in names.keys]
    if all(
        own and own.record_id == planning.listed[row].record_id
        for own, row in zip(found, names.leader, strict=True)
    ):
        return list(names.keys)
    saved = [
        SavedJob(asset, key, _TOLD_APART.sub("", key), own.record_id, "")
        for asset, jobs in dates.items()
        for key, own in jobs.items()
    ]
    places = match_jobs(known_as(planning.listed, names), saved)
    return [
        (saved[places[row]].asset, saved[places[row]].key) if row in places else None for row in names.leader
    ]


def dates_by_row(dates: PlanDates, planning: Planning) -> list[JobDates]:
    """The dates of each row. A job that the plan does not know has no visits."""
    return [dates[key[0]][key[1]] if key else JobDates(visits=[]) for key in keys_in(dates, planning)]


def with_ids(dates: PlanDates, schedule: Schedule) -> tuple[PlanDates, Schedule]:
    """A plan from before visits had names, with those that end the IDs of its one-off orders."""
    orders, on_day = list(schedule.work_orders), defaultdict[tuple[str, str, date | None], list[int]](list)
    for place, order in enumerate(orders):
        on_day[order.asset, order.job, order.date].append(place)
    jobs = {(order.asset, order.job) for order in orders}
    tags, turns = dict(zip(jobs, tags_for(list(jobs), {}), strict=True)), Counter[str]()
    visits = [
        (day, asset, key if (asset, key) in jobs else _TOLD_APART.sub("", key), key, visit)
        for asset, own_jobs in dates.items()
        for key, own in own_jobs.items()
        for visit, day in enumerate(own.visits, 1)
    ]
    waiting, ids = Counter(each[:3] for each in visits), defaultdict[tuple[str, str], list[str]](list)
    # Jobs of one name may share a due day or a day. The visit that is planned first takes the first turn.
    for day, asset, name, key, visit in sorted(visits, key=itemgetter(0)):
        if (asset, name) not in jobs:
            continue
        waiting[day, asset, name] -= 1
        free = [place for place in on_day[asset, name, day] if not orders[place].id]
        by_craft: dict[str, int] = {}
        for place in free:
            if orders[place].visit in (0, visit):
                by_craft.setdefault(orders[place].craft, place)
        own_orders = list(by_craft.values())[: max(len(free) - waiting[day, asset, name], 1)]
        number, tag = ((own_orders and orders[own_orders[0]].due) or day).toordinal(), tags[asset, name]
        ids[asset, key].append(visit_id(tag, number + TURN * turns[visit_id(tag, number)]))
        turns[visit_id(tag, number)] += 1
        for place in own_orders:
            orders[place] = msgspec.structs.replace(orders[place], id=ids[asset, key][-1])
    named = {
        asset: {key: msgspec.structs.replace(own, ids=ids[asset, key]) for key, own in own_jobs.items()}
        for asset, own_jobs in dates.items()
    }
    return named, msgspec.structs.replace(schedule, work_orders=orders)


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
