"""The jobs and backlog orders of a plan that have a record in a system."""

from collections import Counter, defaultdict
from datetime import date

from pmsp.base.errors import InputError
from pmsp.connectors.reports import PushReport, Skip
from pmsp.connectors.system import PlannedJob, System
from pmsp.results.plan import Plan
from pmsp.results.schedule import JobDates
from pmsp.results.week import WeekOrder


def pulled_jobs(system: System, plan: Plan, report: PushReport) -> list[PlannedJob]:
    """Those that can be pushed. The rest are entered in `report`. Raises `InputError` if there is none."""
    tables = {"job list": _jobs(plan), "backlog": _backlog(plan)}
    if not any(_is_pulled(job) for own in tables.values() for job in own):
        raise InputError(
            f"the plan was not made from a list pulled from {system.name}: level the file that `pull` "
            "writes, and keep its columns Record ID and Last changed"
        )
    every = []
    for name, own in tables.items():
        if any(map(_is_pulled, own)):
            every += own
        elif own:
            report.notes.append(
                f"The {name} was not pulled from {system.name}, so none of its dates goes there."
            )
    uses = Counter(job.dates.record_id for job in every if _is_pulled(job))
    for job in every:
        if not _is_pulled(job):
            reason = f"was not pulled from {system.name}"
        elif uses[job.dates.record_id] > 1:
            reason = "shares its Record ID with another row"
        else:
            continue
        report.skipped.append(Skip(job.asset, job.name, job.dates.record_id, reason))
    return [job for job in every if _is_pulled(job) and uses[job.dates.record_id] == 1]


def _is_pulled(job: PlannedJob) -> bool:
    return bool(job.dates.record_id and job.dates.record_version)


def _jobs(plan: Plan) -> list[PlannedJob]:
    orders = {(order.asset, order.job, order.date): order for order in plan.work_orders}

    def due(asset: str, name: str, dates: JobDates, day: date) -> date:
        order = orders.get((asset, name, day))
        return (order and (dates.was_due if order.overdue else order.due)) or day

    return [
        PlannedJob(asset, name, dates, [due(asset, name, dates, day) for day in dates.visits])
        for asset, jobs in plan.dates.items()
        for name, dates in jobs.items()
    ]


def _backlog(plan: Plan) -> list[PlannedJob]:
    """Each order of the week, on the first of its days."""
    orders: dict[str, list[WeekOrder]] = defaultdict(list)
    for row in plan.week.orders if plan.week else ():
        if row.kind == "backlog":
            orders[row.id].append(row)
    found = []
    for rows in orders.values():
        first = min(rows, key=lambda row: (row.date, not row.record_version))
        dates = JobDates(
            visits=[first.date],
            record_id=first.record_id,
            record_version=first.record_version,
            ids=[first.id],
        )
        lasts = max(row.hours * row.parts / row.crew for row in rows)
        found.append(PlannedJob(first.asset, first.job, dates, [first.date], lasts))
    return found
