"""Following a job through the requests that Odoo makes, one from the other, and holding them to a plan."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, datetime, tzinfo
from itertools import count

from dateutil.relativedelta import relativedelta

from pmsp.base import wording
from pmsp.connectors.odoo.requests import Request
from pmsp.connectors.reports import Drift
from pmsp.connectors.system import PlannedJob, Target

# A series still follows its plan if a request was done this many days off it, as after a missed push.
_SLACK_DAYS = 3


class Follower:
    """Finds each job's open request. `later` are the requests made since the pull, by ID."""

    def __init__(self, later: Iterable[Request], database: str, zone: tzinfo, last_day: date) -> None:
        self._database, self._zone, self._last_day = database, zone, last_day
        self._unclaimed: dict[object, list[Request]] = defaultdict(list)
        for request in later:
            self._unclaimed[request.series].append(request)

    def target(self, job: PlannedJob, pulled: Request) -> Target | str | None:
        """Where the job's open request belongs, or why it is left alone. None if its series has run out."""
        days, request, visit = self._planned_days(job, pulled), pulled, 0
        # Holding later requests to the plan would overrule whoever changed the interval.
        if not (pulled.archive or pulled.recurs_as_at(job.dates.record_version)):
            return "was changed since the pull"
        if pulled.done and days and pulled.day(self._zone) != days[0]:
            return "was done since the pull, and not on the plan's day"
        while request.done and not request.archive:
            visit += 1
            due = days[visit] if visit < len(days) else None
            following = self._following(request, due)
            if following is None:
                over = due is None and request.after(request.start) is None
                return (
                    None
                    if over
                    else f"is done, and the request after #{request.id} was changed or is missing"
                )
            if not following.done and due and not self._is_near(request, days[visit - 1]):
                return f"has left the plan: #{request.id} was not done on {wording.day(days[visit - 1])}"
            request = following
        if request.archive:
            return "was cancelled since the pull"
        record = request.record(self._database, self._zone)
        if visit == len(days) and record.day and record.day > self._last_day:
            days = [*days, record.day]
        if visit >= len(days):
            return "has no further visit in the plan" if visit else "has no visit in the plan"
        start = (
            request.start
            if request.start and record.day == days[visit]
            else request.start_on(days[visit], self._zone)
        )
        return Target(
            record=record,
            is_known=(record.version if visit else job.dates.record_version).__eq__,
            day=days[visit],
            fields=request.fields_at(start, job.lasts),
            visit=visit,
            drift=self._drift(job, request, start, days[visit:]),
        )

    def _planned_days(self, job: PlannedJob, request: Request) -> list[date]:
        """The visits; then, unless the job floats, the first day of its calendar past the plan's end."""
        dates, step = job.dates, request.step
        if not dates.visits:
            return [dates.next_due] if dates.next_due and dates.next_due > self._last_day else []
        if dates.schedule == "floating" or dates.next_due is None or step is None:
            return dates.visits
        beyond = _first_on_or_after(dates.next_due, step, self._last_day + relativedelta(days=1))
        return dates.visits + ([beyond] if beyond and beyond <= (request.until or beyond) else [])

    def _following(self, done: Request, due: date | None) -> Request | None:
        """The copy of `done` that is where Odoo put it, or where the plan wants it."""
        made, copies = done.after(done.start), self._unclaimed[done.series]
        for copy in copies:
            if copy.id > done.id and copy.start and (copy.start == made or copy.day(self._zone) == due):
                copies.remove(copy)
                return copy
        return None

    def _is_near(self, request: Request, planned: date) -> bool:
        day = request.day(self._zone)
        if day is None or request.step is None:
            return False
        interval = (planned + request.step - planned).days
        return abs((day - planned).days) <= min(_SLACK_DAYS, (interval - 1) // 2)

    def _drift(self, job: PlannedJob, request: Request, start: datetime, days: list[date]) -> Drift | None:
        moment: datetime | None = start
        for visit in count(1):
            moment = request.after(moment)
            planned = days[visit] if visit < len(days) else None
            made = moment.astimezone(self._zone).date() if moment else None
            if planned is None and (made is None or made > self._last_day):
                break
            if planned != made:
                cause = _cause(job, request, days[visit - 1], planned, made)
                return Drift(job.asset, job.name, planned, made, cause)
        return None


def _first_on_or_after(origin: date, step: relativedelta, day: date) -> date | None:
    try:
        return next(later for steps in count() if (later := origin + step * steps) >= day)
    except (OverflowError, ValueError):
        return None


def _cause(job: PlannedJob, request: Request, previous: date, planned: date | None, made: date | None) -> str:
    step, origin = request.step, job.dates.next_due
    if planned is None or made is None or step is None:
        return "a series that ends sooner or later than in the plan"
    if previous + step == planned:
        return "Odoo's counting in UTC"
    if job.dates.schedule != "rigid" or origin is None:
        return "visits with dates of their own"
    on_calendar = all(_first_on_or_after(origin, step, day) == day for day in (previous, planned))
    if on_calendar and planned.replace(day=1) == (previous + step).replace(day=1) and not step.days:
        return "a short month"
    return "closed days or other rules"
