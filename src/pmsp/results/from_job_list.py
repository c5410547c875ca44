"""A job list's plan in the planner's terms."""

from datetime import date
from functools import cache
from operator import attrgetter

from pmsp.jobs.job_list import JobList, planning_of
from pmsp.jobs.resources import NO_CRAFT
from pmsp.model.problem import Ints
from pmsp.results.cautions import cautions
from pmsp.results.from_plant import resource_loads
from pmsp.results.schedule import Change, Freedom, JobDates, Schedule, WorkOrder


def dates_by_row(job_list: JobList, starts: dict[str, int]) -> list[JobDates]:
    """The plan's dates for each of the list's jobs, in their order."""
    planning = planning_of(job_list)
    chosen = planning.series(planning.series_model.options_of(starts))
    as_date = cache(date.fromordinal)
    return [
        JobDates(
            visits=list(map(as_date, series.days)),
            next_due=as_date(series.first),
            was_due=as_date(leeway.due) if leeway.due else None,
            record_id=job.record_id,
            record_version=job.record_version,
        )
        for job, leeway, series in zip(planning.jobs, planning.grouping.leeways, chosen, strict=True)
    ]


def job_list_schedule(job_list: JobList, options: Ints) -> Schedule:
    """The work orders, loads and changes that `options` give the list."""
    planning = planning_of(job_list)
    model = planning.series_model
    chosen, horizon, leeways = planning.series(options), planning.rules.horizon, planning.grouping.leeways
    as_date = cache(date.fromordinal)
    unnamed = NO_CRAFT if len(planning.resources.crafts) > 1 else ""
    orders = [
        WorkOrder(
            job.asset,
            job.name,
            as_date(day),
            horizon.period_of[day] + 1,
            job.craft or unnamed,
            job.hours,
            job.cost,
            leeway.overdue and not visit,
            as_date(day),
            visit + 1,
        )
        for job, leeway, series in zip(planning.jobs, leeways, chosen, strict=True)
        for visit, day in enumerate(series.days)
    ]
    orders.sort(key=attrgetter("overdue"), reverse=True)
    orders.sort(key=attrgetter("date"))
    dated = any(job.next_due or job.last_done or job.starts_on for job in planning.jobs)
    return Schedule(
        name=job_list.name,
        period=horizon.period,
        period_starts=horizon.period_starts,
        before_is="today's due dates" if dated else "every job starting at once",
        resources=resource_loads(model, model.loads(options)),
        work_orders=orders,
        changes=[
            Change(job.asset, job.name, as_date(leeway.due) if leeway.due else None, as_date(new.first))
            for job, leeway, new in zip(planning.jobs, leeways, chosen, strict=True)
            if new.first != leeway.due
        ],
        freedoms=[
            Freedom(group.asset, group.job, len(group.options) - group.must_move, group.held_by)
            for group in planning.grouping.groups
        ],
        warnings=[*cautions(planning.jobs, planning.grouping, chosen), *job_list.notes],
    )
