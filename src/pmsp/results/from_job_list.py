"""A job list's plan in the planner's terms."""

from datetime import date

import numpy as np
from numpy.typing import NDArray

from pmsp.calendars.holidays import regional_notes
from pmsp.calendars.recurrence import OnDays, has_ended
from pmsp.jobs.history.saving import Saving
from pmsp.jobs.job import label_of
from pmsp.jobs.job_list import JobList
from pmsp.jobs.resources import NO_CRAFT
from pmsp.jobs.visits.placed import Placed, Work
from pmsp.model.problem import Floats, offsets_of
from pmsp.model.scoring import is_over
from pmsp.model.visits import BLOCKED
from pmsp.results.from_plant import described_loads
from pmsp.results.job_dates import as_dates
from pmsp.results.reasons import reasons_of
from pmsp.results.schedule import (
    Change,
    DailyLoads,
    EarlyWork,
    Freedom,
    LineStop,
    LineStops,
    ResourceLoad,
    Schedule,
    Shortfall,
    StatutoryVisit,
    WorkOrder,
)
from pmsp.results.views.known_orders import KnownOrders
from pmsp.results.visit_changes import visit_changes


def job_list_schedule(job_list: JobList, placed: Placed, saving: Saving, cautions: list[str]) -> Schedule:
    """The work orders, loads, changes and notes of a plan."""
    planning = placed.table.planning
    horizon, columns, after = planning.rules.horizon, planning.columns, placed.after
    dated = any(job.next_due or job.last_done or job.starts_on for job in planning.jobs)
    period_capacity = np.minimum(planning.series_model.capacity, columns.by_period(placed.crew_hours))
    daily = _loads(placed, placed.before.day_loads, after.day_loads, placed.crew_hours)
    return Schedule(
        name=job_list.name,
        period=horizon.period,
        period_starts=horizon.period_starts,
        before_is="today's due dates" if dated else "every job starting at once",
        resources=_loads(placed, placed.before.period_loads, after.period_loads, period_capacity),
        work_orders=_work_orders(placed, saving.ids),
        changes=_changes(placed),
        freedoms=_freedoms(placed),
        warnings=[
            *cautions,
            *planning.conditioned.notes,
            *planning.shared.notes,
            *regional_notes(planning.rules.holidays, horizon.days, planning.rules.working_days),
            *columns.crews.notes,
            *columns.production.notes,
            *job_list.notes,
        ],
        daily=DailyLoads(
            horizon.start,
            planning.workdays.flags(planning.workdays.open).tolist(),
            daily[: len(planning.resources.crafts)],
        ),
        single_visits=bool(planning.is_single.any()),
        shortfalls=[
            Shortfall(
                daily[craft].name,
                date.fromordinal(planning.workdays.start + day),
                daily[craft].after[day],
                float(placed.crew_hours[craft, day]),
            )
            for craft, day in np.argwhere(is_over(after.day_loads, placed.crew_hours)).tolist()
        ],
        early_work=_early_work(placed),
        lines=[
            LineStops(
                name,
                [None if rate == BLOCKED else rate for rate in columns.production.rates[line].tolist()],
                _line_stops(placed.before, line),
                _line_stops(after, line),
            )
            for line, name in enumerate(columns.production.lines)
        ],
        trends=list(planning.conditioned.trends),
        visit_changes=visit_changes(placed, saving),
        statutory=_register(placed, saving.ids),
    )


def _loads(placed: Placed, before: Floats, after: Floats, capacity: Floats) -> list[ResourceLoad]:
    planning = placed.table.planning
    return described_loads(
        planning.series_model, before, after, capacity, planning.columns.crews.hours_per_day
    )


def _work_orders(placed: Placed, ids: NDArray[np.object_]) -> list[WorkOrder]:
    table, planning = placed.table, placed.table.planning
    columns, jobs, workdays = planning.columns, planning.jobs, planning.workdays
    entries = np.flatnonzero(table.is_order)
    firsts = offsets_of(np.bincount(table.row[entries], minlength=len(jobs)))
    numbers = np.arange(1, len(entries) + 1) - firsts[table.row[entries]]
    overdue = (table.makes_up & (table.due < workdays.start))[entries]
    by_date = np.lexsort((~overdue, placed.days[entries]))
    entries, numbers, overdue = entries[by_date], numbers[by_date], overdue[by_date]
    rows, days = table.row[entries], placed.days[entries]

    ends = placed.last_days[entries]
    is_dated = planning.is_dated[rows]
    dues = as_dates(table.listed_due[entries])
    dues[~is_dated] = None
    is_free = table.moves_alone[entries] | np.array([w.may_shift for w in planning.windows])[rows]
    periods = columns.period_of[days - workdays.start] + 1
    unnamed = NO_CRAFT if len(planning.resources.crafts) > 1 else ""

    def of_job(values: list[str] | list[float]) -> list[object]:
        listed: list[object] = np.array(values, object)[rows].tolist()
        return listed

    fields = (
        of_job([job.asset for job in jobs]),
        of_job([job.name for job in jobs]),
        as_dates(days).tolist(),
        periods.tolist(),
        of_job([job.craft or unnamed for job in jobs]),
        of_job([job.hours for job in jobs]),
        of_job([job.cost for job in jobs]),
        overdue.tolist(),
        as_dates(ends).tolist(),
        numbers.tolist(),
        dues.tolist(),
        as_dates(np.where(is_free, np.minimum(table.earliest[entries], days), days)).tolist(),
        as_dates(np.where(is_free, np.maximum(table.latest[entries], days), days)).tolist(),
        reasons_of(placed)[entries].tolist(),
        ids[entries].tolist(),
    )
    due_days = table.listed_due[entries] * is_dated
    return KnownOrders(
        map(WorkOrder, *fields), 2 * rows + overdue, period=periods, date=days, end=ends, due=due_days
    )


def _changes(placed: Placed) -> list[Change]:
    """A rigid job's next due date, and for another job the first of its visits that moved."""
    table, planning = placed.table, placed.table.planning
    is_new = table.makes_up | ~planning.is_dated[table.row]
    moved = np.flatnonzero(
        table.is_order & ((placed.days != table.usual) | (table.due != table.listed_due) | is_new)
    )
    rows, firsts = np.unique(table.row[moved], return_index=True)
    olds, news = table.listed_due[moved[firsts]] * planning.is_dated[rows], placed.days[moved[firsts]]
    visits = dict(zip(rows.tolist(), zip(olds.tolist(), news.tolist(), strict=True), strict=True))
    changes = []
    for row, (job, window, series) in enumerate(
        zip(planning.jobs, planning.windows, table.series, strict=True)
    ):
        terms = window.terms
        old = int(table.due[table.offsets[row]]) if terms.past and terms.due and series.due else terms.due
        old, new = planning.shared.listed_due.get(row, old), series.first
        if terms.schedule != "rigid" and (old or series.due):
            old, new = visits.get(row, (old, old))
        if old != new and not has_ended(new):
            changes.append(
                Change(job.asset, job.name, date.fromordinal(old) if old else None, date.fromordinal(new))
            )
    return changes


def _register(placed: Placed, ids: NDArray[np.object_]) -> list[StatutoryVisit]:
    table, planning, found = placed.table, placed.table.planning, {}
    for row, job in enumerate(planning.listed):
        recurrence, before = planning.windows[row].recurrence, 0
        for entry in table.entries_of(row).tolist() if job.statutory else ():
            day, due = int(placed.days[entry]), int(table.listed_due[entry])
            if before and planning.windows[row].terms.has_legal_gaps and not isinstance(recurrence, OnDays):
                due = recurrence.step(before, 1)
            dates, before = (date.fromordinal(day), date.fromordinal(due)), day
            found[ids[entry]] = StatutoryVisit(ids[entry], job.asset, job.name, *dates, due - day)
    return sorted(found.values(), key=lambda visit: visit.date)


def _freedoms(placed: Placed) -> list[Freedom]:
    table, planning = placed.table, placed.table.planning
    widest = np.zeros(len(planning.grouping.groups), np.int32)
    np.maximum.at(
        widest,
        planning.group[table.row],
        (table.latest - table.earliest + 1) * table.moves_alone,
    )
    freedoms = []
    for group, days in zip(planning.grouping.groups, widest.tolist(), strict=True):
        choices = max(len(group.options) - group.must_move, days)
        assets = (
            dict.fromkeys(planning.jobs[row].asset for row in group.rows)
            if planning.shared.routes
            else [group.asset]
        )
        freedoms += [Freedom(asset, group.job, choices, group.held_by) for asset in assets]
    return freedoms


def _early_work(placed: Placed) -> EarlyWork:
    """A visit throws away the share of its interval by which it follows the one before too soon."""
    table, planning = placed.table, placed.table.planning
    columns, row = planning.columns, table.row
    early = np.where(table.makes_up, table.usual, table.listed_due) - placed.days
    is_dated = planning.is_dated[row]
    is_counted_on = np.array([w.terms.counts_from_the_last for w in planning.windows])[row] & (table.gap > 0)
    short = np.where(is_counted_on, table.gap - np.diff(placed.days, prepend=0), np.diff(early, prepend=0))
    short = np.maximum(np.where(table.is_first, early * is_dated, short), 0) * table.is_order
    shares = np.minimum(short / planning.interval_days[row], 1)
    labour = planning.resources.labour[row] * table.is_order
    a_year = 365 / columns.days
    return EarlyWork(
        hours=a_year * float(shares @ labour) * (planning.resources.unit == "hours"),
        cost=a_year * float(shares @ planning.resources.cost[row]),
        share=float(shares @ labour / labour.sum()) if labour.any() else 0.0,
        most_days=int(short.max(initial=0)),
        most_early=label_of(planning.jobs[row[short.argmax()]]) if short.any() else "",
    )


def _line_stops(work: Work, line: int) -> list[LineStop]:
    (hours, visits), prices = work.line_stops, work.planning.columns.production.prices
    return [
        LineStop(
            date.fromordinal(work.planning.workdays.start + day),
            float(hours[line, day]),
            float(hours[line, day] * prices[line, day]),
            int(visits[line, day]),
        )
        for day in np.flatnonzero(hours[line]).tolist()
    ]
