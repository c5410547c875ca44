"""A job list's plan with all its figures, worked out from its days alone."""

from collections.abc import Sequence
from typing import Any

from pmsp.jobs.job_list import JobList
from pmsp.jobs.visits.placed import Placed
from pmsp.model.problem import Objective
from pmsp.results.broken_rules import broken_rules
from pmsp.results.from_job_list import job_list_schedule
from pmsp.results.job_dates import dates_of
from pmsp.results.plan import Plan
from pmsp.results.schedule import BrokenRule


def judged_plan(
    job_list: JobList, placed: Placed, minimised: Objective, broken: Sequence[BrokenRule] = (), **known: Any
) -> Plan:
    """The plan of these days. `broken` and `known`, further arguments of `Plan`, are taken as given."""
    result = placed.after.score(minimised)
    broken = (*broken, *broken_rules(placed))
    return Plan(
        objective=result.objective,
        feasible=result.feasible and not broken,
        minimised=minimised,
        overloads=result.overloads,
        broken_rules=broken,
        dates=dates_of(job_list, placed),
        rules=job_list.rules,
        source=job_list,
        _saved_schedule=job_list_schedule(job_list, placed),
        **known,
    )
