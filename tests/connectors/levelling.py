"""Plans of what is in Odoo: levelled by the engine, or with dates that a test chooses."""

import dataclasses
from datetime import date
from tempfile import TemporaryDirectory

import msgspec

from pmsp import Plan, pull_jobs, read_jobs, solve

START = "2027-01-04"


def pulled_list(odoo, **rules):
    with TemporaryDirectory() as folder:
        pull_jobs(odoo).save(f"{folder}/jobs.csv")
        return read_jobs(f"{folder}/jobs.csv", **{"start": START} | rules)


def levelled(odoo, **rules):
    """A plan that has been through its file, as one that is pushed has."""
    with TemporaryDirectory() as folder:
        solve(pulled_list(odoo, **rules), iterations=3, threads=1).save(f"{folder}/plan.json")
        return Plan.load(f"{folder}/plan.json")


def as_it_stands(odoo, **rules):
    return levelled(odoo, **{"tolerance_early": 0, "tolerance_late": 0} | rules)


def with_visits(plan, schedule="floating", **visits):
    """The plan with other visits, as ISO days, for the jobs of these names."""

    def changed(name, dates):
        if name not in visits:
            return dates
        days = [date.fromisoformat(day) for day in visits[name].split()]
        next_due = dates.was_due if schedule == "fixed" else days[0]
        return msgspec.structs.replace(dates, visits=days, next_due=next_due, schedule=schedule)

    every = {
        asset: {name: changed(name, d) for name, d in jobs.items()} for asset, jobs in plan.dates.items()
    }
    return dataclasses.replace(plan, dates=every)


def yearly_jobs(office, odoo, count=4):
    """Yearly jobs J0, J1, ... due on 1 June, and a plan that moves them to 10, 11, ... May."""
    ids = [office.add(f"Pump {n}", f"J{n}", "2027-06-01", "1 year", 3) for n in range(count)]
    return ids, with_visits(
        as_it_stands(odoo), "rigid", **{f"J{n}": f"2027-05-{10 + n}" for n in range(count)}
    )


def reasons(skips):
    return {int(skip.record_id): skip.reason for skip in skips}
