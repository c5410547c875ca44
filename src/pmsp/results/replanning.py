"""A job list joined to the plan before it."""

from contextlib import suppress
from dataclasses import replace
from datetime import date

import msgspec

from pmsp.base.errors import InputError
from pmsp.jobs.history.history import History
from pmsp.jobs.history.saved import VALID, WAS_VALID, SavedVisits, visit_id
from pmsp.jobs.job import Job, interval_of
from pmsp.jobs.job_list import JobList, planning_of
from pmsp.jobs.planning import Planning
from pmsp.jobs.rules import Rules, in_force
from pmsp.jobs.side_tables import Pin
from pmsp.jobs.terms import day_of, due_of, timing_of
from pmsp.results.job_dates import keys_in
from pmsp.results.judging import judged
from pmsp.results.plan import Plan, visits_of
from pmsp.results.read_back import placed_dates
from pmsp.values.intervals import Meter


def history_of(job_list: JobList, plan: Plan, *, as_found: bool = False) -> History:
    """The plan's visits, joined to the list. Nothing is closed yet.

    Raises:
        InputError: The plan has none of the list's jobs.
    """
    rules, saved = in_force(job_list.rules), visits_of(plan) or _adopted(job_list, plan)
    history = History(saved, job_list.jobs, rules, as_found=as_found)
    if not history.planned and not as_found:
        raise InputError("warm start: the plan has none of the list's jobs")
    if left := _still_frozen(history, plan, job_list.rules):
        history = History(saved, [*job_list.jobs, *left], rules, as_found=as_found)
    for own in () if as_found else (own for jobs in plan.dates.values() for own in jobs.values()):
        # The dates are what a user edits.
        for name, day in zip(own.ids, own.visits, strict=True) if len(own.ids) == len(own.visits) else ():
            job, visit = history.by_id.get(name, (None, None))
            if job and visit and visit.is_open and visit.day != day.toordinal():
                visit.day = visit.was = day.toordinal()
                for each in job.open:
                    each.marks &= ~(VALID | WAS_VALID)
    return history


def planning_as_saved(job_list: JobList, plan: Plan) -> Planning:
    """What the plan's dates are judged by: the list, and for a later plan the history that it began from."""
    saved, rules = visits_of(plan), in_force(job_list.rules)
    if saved is None or not saved.stop_before:
        # A file from before visits had a history says only which of them were frozen.
        issued = [
            Pin(asset, job, visit, day)
            for asset, jobs in plan.dates.items()
            for job, own in jobs.items()
            for visit, day in (own.issued or {}).items()
            if (asset, job) in planning_of(job_list).names.keys
            and plan.rules
            and plan.rules.start == job_list.rules.start
        ]
        return (
            Planning(job_list.jobs, replace(rules, pins=(*issued, *rules.pins)))
            if issued
            else planning_of(job_list)
        )
    as_found = range(saved.start, saved.stop) == rules.horizon.days
    history = history_of(job_list, plan, as_found=as_found)
    history.keeps_dates = saved.keeps_dates or not as_found
    history.close(has_completions=as_found)
    return Planning(history.listed, rules, history)


def _still_frozen(history: History, plan: Plan, rules: Rules) -> list[Job]:
    """The jobs that have left the list while a visit of theirs is frozen, which only its being done ends."""
    start, listed = in_force(rules).horizon.start, set(map(id, history.planned.values()))
    frozen = range(start.toordinal(), day_of(in_force(rules).freeze))
    left = {
        visit_id(own.job.tag, visit.number): own.job
        for own in history.jobs
        if id(own) not in listed
        for visit in own.open
        if visit.day in frozen
    }
    parts = {(left[o.id], o.craft): o for o in plan.work_orders if o.id in left} if left else {}
    ended = date.fromordinal(frozen.start - 1)
    return [
        Job(asset=job.asset, name=job.name, interval="once", ends_on=ended, craft=craft,
            hours=order.hours, cost=order.cost, record_id=job.record_id)
        for (job, craft), order in parts.items()
    ]  # fmt: skip


def _adopted(job_list: JobList, plan: Plan) -> SavedVisits:
    """The table of a plan that saved none, from judging it against the list as that stood then."""
    rules, jobs = plan.rules or job_list.rules, []
    if not plan.rules and (starts := _period_starts(plan)):
        calendar = {
            "start": starts[0],
            "period": plan.schedule.period,
            "periods": len(starts),
            "freeze": None,
            "pins": (),
        }
        rules = Rules.from_dict(vars(rules) | calendar)
    keys = keys_in(plan.dates, planning_of(job_list))
    for job, key in zip(job_list.jobs, keys, strict=True):
        if key:
            was_due = plan.dates[key[0]][key[1]].was_due
            then = msgspec.structs.replace(
                job, asset=key[0], name=job.name if key[1].startswith(f"{job.name} (") else key[1]
            )
            if not isinstance(interval_of(job.interval), Meter) and (plan.rules or was_due):
                due = due_of(job, timing_of(job, in_force(rules)), in_force(rules).horizon.days.start)[0]
                dates = {"next_due": was_due, "last_done": None, "starts_on": None}
                then = then if due == day_of(was_due) else msgspec.structs.replace(then, **dates)
            jobs.append(then)
    known = set(keys)
    jobs += [
        Job(asset=asset, name=name, interval="once", next_due=own.visits[0], record_id=own.record_id)
        for asset, own_jobs in plan.dates.items()
        for name, own in own_jobs.items()
        if own.visits and (asset, name) not in known
    ]
    then_listed = JobList(job_list.name, jobs, replace(rules, capacity=None, budget=None))
    read = placed_dates(planning_as_saved(then_listed, plan), plan.dates)
    visits: SavedVisits = judged(then_listed, read.placed, plan.minimised, read.broken, read.ids)["_visits"]
    if plan.feasible:
        # Its own release judged it, whose rules may have differed: a locked job gave way to a weekend.
        visits.columns["marks"] |= VALID
    return visits


def _period_starts(plan: Plan) -> list[date]:
    with suppress(InputError):
        return plan.schedule.period_starts
    return []
