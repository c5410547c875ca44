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
