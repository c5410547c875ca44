"""Where a plan puts the requests of its jobs, whether these recur or come from maintenance plans."""

from collections.abc import Mapping, Sequence
from datetime import date

from pmsp.base.errors import InputError
from pmsp.base.findings import Finding
from pmsp.connectors.odoo import job_rows
from pmsp.connectors.odoo.database import PREVENTIVE, Database
from pmsp.connectors.odoo.plan_requests import Made, Matcher
from pmsp.connectors.odoo.plans import Pulled, by_series, pulled_from
from pmsp.connectors.odoo.requests import Request, database_of
from pmsp.connectors.odoo.series import Follower
from pmsp.connectors.system import Outcome, PlannedJob, System, Target


def targets_of(
    odoo: System, data: Database, jobs: Sequence[PlannedJob], last_day: date
) -> tuple[list[Outcome | list[Outcome]], list[str]]:
    """See `System.targets`."""
    origins = [_origin(job, odoo.database) for job in jobs]
    ids = [origin for origin in origins if isinstance(origin, int)]
    of_plans = [origin for origin in origins if isinstance(origin, Pulled)]
    pulled = {request.id: request for request in data.requests_by_id(ids)}
    plans = {plan.id: plan for plan in data.plans()} if of_plans else {}
    unchanged = [each for each in of_plans if each.plan in plans and plans[each.plan].digest == each.digest]
    notes = data.notes_on_user()

    def is_ours(job: PlannedJob, request: Request) -> bool:
        version = request.record(odoo.database, data.zone).version
        return job_rows.is_named(request, job.name) or version == job.dates.record_version

    # Two servers may each have a database of one name, and its IDs mean other things in each.
    pairs = list(zip(jobs, origins, strict=True))
    if not unchanged and not any(
        is_ours(job, pulled[each]) for job, each in pairs if isinstance(each, int) and each in pulled
    ):
        fault = (
            f"none of the plan's requests is in '{odoo.database}' at {odoo.url}: were they pulled from there?"
        )
        raise InputError(" ".join([fault, *notes]))

    # A request that Odoo made since the pull has a higher ID than any that was pulled.
    some_done = any(request.done and request.step for request in pulled.values())
    # The backlog may be of a later pull.
    of_jobs = (each for job, each in pairs if isinstance(each, int) and job.lasts is None)
    later = data.requests([*PREVENTIVE, ("id", ">", max(of_jobs, default=0))]) if some_done else []
    follower = Follower(later, odoo.database, data.zone, last_day)
    matcher, made = (
        Matcher(odoo.database, data.zone, data.first_stage, last_day),
        _made(data, unchanged, pulled),
    )
    outcomes: list[Outcome | list[Outcome]] = []
    for job, origin in pairs:
        if origin is None:
            outcomes.append("has a Record ID or Last changed that was not pulled")
        elif isinstance(origin, int):
            lost = "was deleted, or is hidden from this user"
            outcomes.append(follower.target(job, pulled[origin]) if origin in pulled else lost)
        elif origin in made:
            outcomes.append(matcher.targets(job, plans[origin.plan], made[origin]))
        else:
            outcomes.append("has a maintenance plan that was changed, archived or deleted since the pull")
    if matcher.to_come:
        notes.append(Finding("requests-to-come", visits=matcher.to_come))
    known = {*ids, *(int(each.record.id) for each in outcomes if isinstance(each, Target))}
    known |= {request.id for own in made.values() for _, request in own}
    unplanned = data.open_requests() if any(job.lasts is None for job in jobs) else []
    if others := job_rows.named(each for each in unplanned if each.id not in known):
        notes.append(f"Open in Odoo but not in the plan, and left as they are: {others}.")
    return outcomes, notes


def _origin(job: PlannedJob, database: str) -> int | Pulled | None:
    """The ID of the job's request, or its maintenance plan. None if its row is not as a pull wrote it."""
    text, version = job.dates.record_id, job.dates.record_version
    if (source := database_of(version)) is None:
        return None
    if source != database:
        raise InputError(
            f"the plan's jobs were pulled from the database '{source}', not '{database}'. "
            f"To level '{database}', pull from it"
        )
    return int(text) if text.isdecimal() and len(text) < 10 else pulled_from(text, version)


def _made(data: Database, series: Sequence[Pulled], own_rows: Mapping[int, Request]) -> dict[Pulled, Made]:
    """Each series' requests from its first open one at the pull, less those with rows of their own."""
    if not series:
        return {}
    since = min(each.first for each in series).isoformat()
    plans = sorted({each.plan for each in series})
    requests = data.requests(
        [*PREVENTIVE, ("maintenance_plan_id", "in", plans), ("request_date", ">=", since)]
    )
    found = by_series(request for request in requests if request.id not in own_rows)
    return {each: [one for one in found.get(each[:2], []) if one[0] >= each.first] for each in series}
