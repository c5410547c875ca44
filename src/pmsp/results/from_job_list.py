"""A job list's plan in the planner's terms."""

from datetime import date

import numpy as np

from pmsp.calendars.recurrence import has_ended
from pmsp.jobs.job import label_of
from pmsp.jobs.job_list import JobList
from pmsp.jobs.resources import NO_CRAFT
from pmsp.jobs.visits.placed import Placed, Work
from pmsp.model.problem import Floats, offsets_of
from pmsp.model.scoring import is_over
from pmsp.model.visits import BLOCKED
from pmsp.results.cautions import cautions
from pmsp.results.from_plant import described_loads
from pmsp.results.job_dates import as_dates, find_dates
from pmsp.results.reasons import reasons_of
from pmsp.results.schedule import (
    Change,
    DailyLoads,
    EarlyWork,
    Freedom,
    JobDates,
    LineStop,
    LineStops,
    PlanDates,
    ResourceLoad,
    Schedule,
    Shortfall,
    WorkOrder,
)
from pmsp.results.views.known_orders import KnownOrders


def job_list_schedule(job_list: JobList, placed: Placed) -> Schedule:
    """The work orders, loads, changes and notes of a plan."""
    planning = placed.table.planning
    horizon, facts, after = planning.rules.horizon, planning.facts, placed.after
    dated = any(job.next_due or job.last_done or job.starts_on for job in planning.jobs)
    period_capacity = np.minimum(planning.series_model.capacity, facts.by_period(facts.crews.hours))
    daily = _loads(placed, placed.before.day_loads, after.day_loads, facts.crews.hours)
    return Schedule(
        name=job_list.name,
        period=horizon.period,
        period_starts=horizon.period_starts,
        before_is="today's due dates" if dated else "every job starting at once",
        resources=_loads(placed, placed.before.period_loads, after.period_loads, period_capacity),
        work_orders=_work_orders(placed),
        changes=_changes(placed),
        freedoms=_freedoms(placed),
        warnings=[
            *cautions(placed),
            *planning.notes,
            *facts.crews.notes,
            *facts.production.notes,
            *job_list.notes,
        ],
        daily=DailyLoads(
            horizon.start, facts.calendars.open.tolist(), daily[: len(planning.resources.crafts)]
        ),
        single_visits=bool(placed.table.is_single.any()),
        shortfalls=[
            Shortfall(
                daily[craft].name,
                date.fromordinal(placed.table.start + day),
                daily[craft].after[day],
                float(facts.crews.hours[craft, day]),
            )
            for craft, day in np.argwhere(is_over(after.day_loads, facts.crews.hours)).tolist()
        ],
        early_work=_early_work(placed),
        lines=[
            LineStops(
                name,
                [None if rate == BLOCKED else rate for rate in facts.production.rates[line].tolist()],
                _line_stops(placed.before, line),
                _line_stops(after, line),
            )
            for line, name in enumerate(facts.production.lines)
        ],
        trends=list(planning.trends),
    )


def _loads(placed: Placed, before: Floats, after: Floats, capacity: Floats) -> list[ResourceLoad]:
    planning = placed.table.planning
    return described_loads(planning.series_model, before, after, capacity, planning.facts.crews.hours_per_day)


def _work_orders(placed: Placed) -> list[WorkOrder]:
    table, planning = placed.table, placed.table.planning
    facts, jobs, windows = planning.facts, planning.jobs, planning.grouping.windows
    entries = np.flatnonzero(table.is_order)
    firsts = offsets_of(np.bincount(table.row[entries], minlength=len(jobs)))
    numbers = np.arange(1, len(entries) + 1) - firsts[table.row[entries]]
    overdue = np.array([window.overdue for window in windows])[table.row[entries]] & (numbers == 1)
    by_date = np.lexsort((~overdue, placed.days[entries]))
    entries, numbers, overdue = entries[by_date], numbers[by_date], overdue[by_date]
    rows, days = table.row[entries], placed.days[entries]

    ends = days.copy()
    for place in np.flatnonzero(facts.span[rows] > 1).tolist():
        row = rows[place]
        ends[place] = facts.calendars.last_day(
            int(days[place]), int(facts.span[row]), needs_shutdown=jobs[row].needs_shutdown
        )
    is_dated = facts.is_dated[rows]
    due_days = np.where(is_dated, table.listed_due[entries] + table.start, 0)
    due_days[overdue] = [windows[row].due or 0 for row in rows[overdue].tolist()]
    dues = as_dates(np.where(is_dated, due_days - table.start, 0), table.start)
    dues[~is_dated] = None
    unnamed = NO_CRAFT if len(planning.resources.crafts) > 1 else ""

    def of_job(values: list[str] | list[float]) -> list[object]:
        listed: list[object] = np.array(values, object)[rows].tolist()
        return listed

    columns = (
        of_job([job.asset for job in jobs]),
        of_job([job.name for job in jobs]),
        as_dates(days, table.start).tolist(),
        (facts.period_of[days] + 1).tolist(),
        of_job([job.craft or unnamed for job in jobs]),
        of_job([job.hours for job in jobs]),
        of_job([job.cost for job in jobs]),
        overdue.tolist(),
        as_dates(ends, table.start).tolist(),
        numbers.tolist(),
        dues.tolist(),
        as_dates(table.earliest[entries], table.start).tolist(),
        as_dates(table.latest[entries], table.start).tolist(),
        reasons_of(placed)[entries].tolist(),
    )
    period, begins, lasts = facts.period_of[days] + 1, days + table.start, ends + table.start
    return KnownOrders(
        map(WorkOrder, *columns), 2 * rows + overdue, period=period, date=begins, end=lasts, due=due_days
    )


def _changes(placed: Placed) -> list[Change]:
    """A rigid job's next due date, and for another job the first of its visits that moved."""
    table, planning = placed.table, placed.table.planning
    moved = np.flatnonzero(table.is_order & ((placed.days != table.as_due) | (table.due != table.listed_due)))
    rows, firsts = np.unique(table.row[moved], return_index=True)
    olds, news = table.listed_due[moved[firsts]] + table.start, placed.days[moved[firsts]] + table.start
    visits = dict(zip(rows.tolist(), zip(olds.tolist(), news.tolist(), strict=True), strict=True))
    changes = []
    listed = zip(
        planning.jobs, planning.grouping.windows, placed.series, table.is_single.tolist(), strict=True
    )
    for row, (job, window, series, is_single) in enumerate(listed):
        old, new = planning.listed_due.get(row, window.due), series.first
        if is_single and series.days and (old is None or window.overdue):
            new = table.start + int(placed.days[table.offsets[row]])
        elif is_single and old:
            old, new = visits.get(row, (old, old))
        if old != new and not has_ended(new):
            changes.append(
                Change(job.asset, job.name, date.fromordinal(old) if old else None, date.fromordinal(new))
            )
    return changes


def _freedoms(placed: Placed) -> list[Freedom]:
    table, planning = placed.table, placed.table.planning
    widest = np.zeros(len(planning.grouping.groups), np.int32)
    np.maximum.at(
        widest,
        planning.facts.group[table.row],
        (table.latest - table.earliest + 1) * table.is_single[table.row],
    )
    freedoms = []
    for group, days in zip(planning.grouping.groups, widest.tolist(), strict=True):
        choices = max(len(group.options) - group.must_move, days)
        assets = (
            dict.fromkeys(planning.jobs[row].asset for row in group.rows)
            if planning.shared.rounds
            else [group.asset]
        )
        freedoms += [Freedom(asset, group.job, choices, group.held_by) for asset in assets]
    return freedoms


def _early_work(placed: Placed) -> EarlyWork:
    """A visit throws away the share of its interval by which it follows the one before too soon."""
    table, planning = placed.table, placed.table.planning
    facts, row = planning.facts, table.row
    early = table.listed_due - placed.days
    is_dated = facts.is_dated[row]
    short = (
        np.maximum(np.where(table.is_first, early * is_dated, np.diff(early, prepend=0)), 0) * table.is_order
    )
    shares = np.minimum(short / facts.interval_days[row], 1)
    labour = planning.resources.labour[row] * table.is_order
    a_year = 365 / facts.days
    return EarlyWork(
        hours=a_year * float(shares @ labour) * (planning.resources.unit == "hours"),
        cost=a_year * float(shares @ planning.resources.cost[row]),
        share=float(shares @ labour / labour.sum()) if labour.any() else 0.0,
        most_days=int(short.max(initial=0)),
        most_early=label_of(planning.jobs[row[short.argmax()]]) if short.any() else "",
    )


def _line_stops(work: Work, line: int) -> list[LineStop]:
    (hours, visits), prices = work.line_stops, work.table.planning.facts.production.prices
    return [
        LineStop(
            date.fromordinal(work.table.start + day),
            float(hours[line, day]),
            float(hours[line, day] * prices[line, day]),
            int(visits[line, day]),
        )
        for day in np.flatnonzero(hours[line]).tolist()
    ]


def dates_by_row(job_list: JobList, dates: PlanDates) -> list[JobDates]:
    """The dates of each of the list's rows, in a plan that was made for it or checked against it."""
    return [each or JobDates(visits=[]) for each in find_dates(job_list, dates)]
