"""Lists of a few jobs in early 2027, with days written as "MM-DD"."""

from datetime import date

import pmsp

RULES = {"start": "2027-01-04", "periods": 12, "working_days": "Mon-Fri", "schedule": "fixed"}
STAYS = {"tolerance_early": "0 days", "tolerance_late": "0 days"}


def on(text):
    return date.fromisoformat(f"2027-{text}")


def job(asset, due, interval="annual", hours=8, name="Service", **more):
    return pmsp.Job(asset=asset, name=name, interval=interval, hours=hours, next_due=due and on(due), **more)


def under(jobs, **rules):
    return pmsp.JobList.from_jobs(jobs, pmsp.Rules(**RULES | rules))


def levelled(job_list, **more):
    return pmsp.solve(job_list, **{"iterations": 300, "threads": 1} | more)


def planned(jobs, **rules):
    return levelled(under(jobs, **rules))


def days(plan, asset, name="Service"):
    return [f"{day:%m-%d}" for day in plan.dates[asset][name].visits]


def notes(plan):
    return " ".join([*plan.notes, *plan.schedule.warnings])


def again(before, jobs, start=None, **rules):
    """The jobs planned from the plan before, under its rules but for these."""
    job_list = pmsp.JobList.from_jobs(jobs, before.rules)
    changed = rules | ({"start": on(start)} if start else {})
    return levelled(job_list.with_rules(**changed), initial=before, keep_dates=True)


def visits(plan, start="01-01"):
    """The day of each visit from `start` on, by its id."""
    return {order.id: order.date for order in plan.work_orders if order.date >= on(start)}


def changes(plan):
    """The asset, and the old and the new day, of each change."""
    return [
        (each.asset, *(day and f"{day:%m-%d}" for day in (each.was, each.now)))
        for each in plan.schedule.visit_changes
    ]


def broken(plan):
    return [(each.rule, each.asset) for each in plan.broken_rules]
