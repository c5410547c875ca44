"""The jobs and backlog orders of a plan that have a record in a system."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date

from pmsp.base.errors import InputError
from pmsp.base.wording import listed
from pmsp.connectors.reports import PushReport, Skip
from pmsp.connectors.system import PlannedJob, System
from pmsp.model.backlog import WEEK
from pmsp.results.plan import Plan, visits_of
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
    found, under_way = [], _under_way(plan)
    for job in every:
        if not _is_pulled(job):
            reason = f"was not pulled from {system.name}"
        elif uses[job.dates.record_id] > 1:
            reason = "shares its Record ID with another row"
        elif job.lasts is None and (job.asset, job.name) in under_way:
            reason = "is under way"
        else:
            found.append(job)
            continue
        report.skipped.append(Skip(job.asset, job.name, job.dates.record_id, reason))
    return found


def notes_on_left_out(system: System, plan: Plan, jobs: Sequence[PlannedJob]) -> list[str]:
    """Which orders the system still has in the week, though the plan has left them out."""
    if not plan.week or all(job.lasts is None for job in jobs):
        return []
    start, records = plan.week.start, system.read([each.id for each in plan.week.left_out])
    stale = [
        f"{each.asset} / {each.job} (#{each.id})"
        for each in plan.week.left_out
        if (record := records.get(each.id)) and record.day and not record.closed
        if 0 <= (record.day - start).days < WEEK
    ]
    note = f"Left out of the week, but still scheduled in it in {system.name}: {listed(stale)}."
    return [note] if stale else []


def _under_way(plan: Plan) -> set[tuple[str, str]]:
    """The jobs whose open record is a long visit that began before the plan, and so is none of its visits."""
    saved = visits_of(plan)
    return {
        (job.asset, job.key)
        for job, visits in (zip(saved.jobs, saved.by_job(), strict=True) if saved else ())
        if saved and any(visit.lasts and visit.is_under_way(saved.start) for visit in visits)
    }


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
