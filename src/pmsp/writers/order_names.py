"""What other systems know a work order by, so that a second import replaces the first.

That is a stem for the job and craft, an underscore, and a number for the visit. The first craft's name ends
in the visit's id.
"""

from pmsp.jobs.history.saved import job_stem
from pmsp.results.plan import Plan, visits_of
from pmsp.results.views.order_table import orders_of


def stems_of(plan: Plan) -> list[str]:
    """The stem of each of the plan's tasks. A job keeps that of its first name."""
    saved, tasks = visits_of(plan), orders_of(plan).tasks
    renamed = {
        (job.asset, job.name): job.first_name for job in (saved.jobs if saved else ()) if job.first_name
    }
    ranks: dict[tuple[str, str], int] = {}
    stems = {}
    for asset, name, craft in sorted({task[:3] for task in tasks}):
        ranks[asset, name] = rank = ranks.get((asset, name), -1) + 1
        stems[asset, name, craft] = job_stem(*renamed.get((asset, name), (asset, name)), rank)
    return [stems[task[:3]] for task in tasks]
