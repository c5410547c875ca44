"""The rules that a job list's plan breaks between its jobs. `visit_faults` has those of each job alone."""

from collections.abc import Iterator

import numpy as np

from pmsp.base.findings import Finding
from pmsp.jobs.job import label_of
from pmsp.jobs.visits.placed import Placed
from pmsp.model.visits import NONE
from pmsp.results.schedule import BrokenRule
from pmsp.results.visit_faults import as_date, broken_at


def broken_between_jobs(placed: Placed) -> list[BrokenRule]:
    """Routes, stops and standby groups, and a limit of readings that no visit meets."""
    return [*_unplanned_limits(placed), *_shared_days(placed), *_stops(placed), *_standby(placed)]


def _unplanned_limits(placed: Placed) -> Iterator[BrokenRule]:
    """Work that is past its limit before anything can be done about it is overdue, and breaks no rule."""
    planning, days = placed.table.planning, placed.table.planning.workdays
    soonest = days.after(days.open, days.freeze)
    for row in np.flatnonzero(np.diff(placed.table.offsets) == 0).tolist():
        job = planning.jobs[row]
        if job.not_after and soonest <= job.not_after.toordinal() < days.stop and not job.ends_on:
            message = Finding("breaks_limit_unplanned", job=label_of(job), not_after=job.not_after)
            yield BrokenRule("limit", job.asset, job.name, None, message)


def _shared_days(placed: Placed) -> Iterator[BrokenRule]:
    table = placed.table
    leaders = np.unique(table.visit, return_index=True)[1][table.visit]
    for entry in np.flatnonzero((placed.days != placed.days[leaders]) & table.is_order).tolist():
        other = label_of(table.planning.jobs[table.row[leaders[entry]]])
        yield broken_at(
            placed, entry, "route", "breaks_route", other=other, on=as_date(placed.days[leaders[entry]])
        )


def _stops(placed: Placed) -> Iterator[BrokenRule]:
    table = placed.table
    for asset in np.flatnonzero(placed.stops > table.most_stops).tolist():
        name, stops, usual = (
            table.planning.columns.assets[asset],
            placed.stops[asset],
            table.usual_stops[asset],
        )
        yield BrokenRule(
            "stops", name, "", None, Finding("breaks_stops", asset=name, stops=int(stops), usual=int(usual))
        )


def _standby(placed: Placed) -> Iterator[BrokenRule]:
    planning, work = placed.table.planning, placed.after
    production = planning.columns.production
    down = production.standby[work.rows] != NONE
    orders, days = planning.columns.working_days(work.rows[down], work.days[down])
    together: dict[tuple[int, int], dict[str, int]] = {}
    for row, day in zip(work.rows[down][orders].tolist(), days.tolist(), strict=True):
        together.setdefault((production.standby[row], day), {}).setdefault(planning.jobs[row].asset, row)
    for (group, day), rows in together.items():
        if len(rows) > 1:
            jobs, name = [planning.jobs[row] for row in rows.values()], production.standby_groups[group]
            message = Finding("breaks_standby", jobs=list(map(label_of, jobs)), group=name, day=as_date(day))
            yield BrokenRule("standby", jobs[0].asset, jobs[0].name, as_date(day), message)
