"""Giving each visit of a job to the request that its maintenance plan made for it."""

from collections.abc import Sequence
from datetime import date, datetime, tzinfo

from pmsp.base import wording
from pmsp.connectors.odoo.plans import MaintenancePlan
from pmsp.connectors.odoo.requests import Request, changed_at
from pmsp.connectors.reports import Skip
from pmsp.connectors.system import Outcome, PlannedJob, Target

# A plan that has met February stays on the 28th, where our calendar returns to the 31st.
_SLACK_DAYS = 3
# A plan's requests for one piece of equipment, done or not, each after its day on the plan's calendar.
Made = Sequence[tuple[date, Request]]


class Matcher:
    """Matches one job after another.

    Attributes:
        to_come: The number of visits so far for which no request has been made yet.
    """

    def __init__(self, database: str, zone: tzinfo, first_stage: int, last_day: date) -> None:
        self._database, self._zone, self._first_stage, self._last_day = database, zone, first_stage, last_day
        self.to_come = 0

    def targets(self, job: PlannedJob, plan: MaintenancePlan, made: Made) -> list[Outcome]:
        """What becomes of each request that has a visit, and what is amiss with the rest."""
        places = _places(job, plan, made)
        outcomes = [
            self._target(job, visit, made[at][1]) for visit, at in enumerate(places) if at is not None
        ]
        lacking = [visit for visit, at in enumerate(places) if at is None]
        lost = [job.dates.visits[visit] for visit in lacking if made and job.due[visit] < made[-1][0]]
        self.to_come += len(lacking) - len(lost)
        if lost:
            days = wording.listed(list(map(wording.day, lost)), 3)
            outcomes.append(f"has no request for its work on {days}")
        taken = set(places)
        spare = [
            f"#{request.id}"
            for at, (day, request) in enumerate(made)
            if at not in taken and day <= self._last_day and not (request.done or request.archive)
        ]
        if spare:
            outcomes.append(
                f"has no visit in the plan for {wording.listed(spare, 3)}: cancel or move that in Odoo"
            )
        return outcomes

    def _target(self, job: PlannedJob, visit: int, request: Request) -> Outcome:
        record, day = request.record(self._database, self._zone), job.dates.visits[visit]
        if request.archive:
            return Skip(job.asset, job.name, record.id, "was cancelled")
        if request.done:
            return None
        if record.day != day and request.is_past(self._first_stage):
            return Skip(job.asset, job.name, record.id, "is past the first stage")
        # One that was made after the pull is as the plan assumed it, until someone changes it.
        made = request.create_date if isinstance(request.create_date, datetime) else datetime.min
        known = max(changed_at(job.dates.record_version), made.isoformat(" "))
        return Target(
            record=record,
            is_known=lambda version: changed_at(version) <= known,
            day=day,
            fields=request.fields_at(request.start_on(day, self._zone)),
            visit=visit,
        )


def _places(job: PlannedJob, plan: MaintenancePlan, made: Made) -> list[int | None]:
    """For each visit, the place in `made` of the request that is due with it.

    Where the job has left the plan's calendar, as a floating one does once it is overdue, they go in turn.
    """
    if not made:
        return [None] * len(job.due)
    first = {day.toordinal(): at for at, (day, _) in reversed(list(enumerate(made)))}
    slack = min(_SLACK_DAYS, ((made[0][0] + plan.step - made[0][0]).days - 1) // 2)
    nearby = sorted(range(-slack, slack + 1), key=abs)
    places = [
        next((first.pop(day) for off in nearby if (day := due.toordinal() + off) in first), None)
        for due in job.due
    ]
    judged = [at is not None for at, due in zip(places, job.due, strict=True) if due <= made[-1][0]]
    judged = judged[1:] or judged
    if 2 * sum(judged) >= len(judged):
        return places
    # The first visit makes up for all that were missed before it.
    turns = [0, *(at for at, (day, _) in enumerate(made) if at and day >= job.dates.visits[0])]
    return [turns[visit] if visit < len(turns) else None for visit in range(len(job.due))]
