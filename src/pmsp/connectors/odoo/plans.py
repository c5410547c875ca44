"""The plans of OCA's module `maintenance_plan`, which makes a request for each visit in advance.

It counts on from the furthest `request_date`. A push changes only the scheduled dates, so a plan keeps its
calendar, as a fixed job does.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

import msgspec
from dateutil.relativedelta import relativedelta

from pmsp.connectors.odoo.requests import Link, Request, Unit, digest, link_of, step_of, version_of

_RECORD_ID = re.compile(r"plan-(\d{1,9})-(\d{1,9})")
_MARK = re.compile(r".* \((?P<digest>\w{6})_(?P<first>\d{8})\)")


class MaintenancePlan(msgspec.Struct, frozen=True, kw_only=True):
    """The fields of `maintenance.plan` that we read. One with no equipment may apply to many."""

    id: int
    name: str | bool
    equipment_id: tuple[int, str] | bool
    maintenance_kind_id: tuple[int, str] | bool
    maintenance_team_id: tuple[int, str] | bool
    interval: int
    interval_step: Unit | bool
    duration: float
    next_maintenance_date: date | bool

    @property
    def title(self) -> str:
        """What is done."""
        own = "" if isinstance(self.name, bool) else self.name
        return own or link_of(self.maintenance_kind_id)[1] or "Preventive maintenance"

    @property
    def unit(self) -> Unit:
        """That of its interval."""
        return "year" if isinstance(self.interval_step, bool) else self.interval_step

    @property
    def step(self) -> relativedelta:
        """Its interval."""
        return step_of(self.interval, self.unit)

    @property
    def digest(self) -> str:
        """Differs if it is for other work, or has another interval."""
        links = [link_of(link)[0] for link in (self.equipment_id, self.maintenance_kind_id)]
        return digest(self.id, links, self.interval, self.unit)

    def on_or_after(self, origin: date, day: date) -> date:
        """The first day from `day` on in the chain from `origin`, in which a short month clips for good."""
        while origin < day:
            origin += self.step
        return origin


class PlanSeries(NamedTuple):
    """A plan's open `requests` for one piece of equipment, and the day on which the `first` is due."""

    plan: MaintenancePlan
    equipment: tuple[int, str] | bool
    requests: list[Request]
    first: date

    @property
    def record_id(self) -> str:
        """It outlasts every request."""
        return _record_id(self.plan.id, self.equipment)

    def version(self, database: str) -> str:
        """Holds the last change to any of its requests, and the day from which they count."""
        changed = max((each.write_date for each in self.requests if each.write_date), default=False)
        return version_of(changed, database, f"{self.plan.digest}_{self.first:%Y%m%d}")


class Pulled(NamedTuple):
    """What a job's Record ID and version say of the `PlanSeries` that it was pulled from."""

    plan: int
    equipment: int
    digest: str
    first: date


def series_id(request: Request) -> str:
    """The `PlanSeries.record_id` of a request that a plan made. For any other it is empty."""
    plan = link_of(request.maintenance_plan_id)[0]
    return _record_id(plan, request.equipment_id) if plan else ""


def _record_id(plan: int, equipment: Link) -> str:
    return f"plan-{plan}-{link_of(equipment)[0]}"


def pulled_from(record_id: str, version: str) -> Pulled | None:
    """None if they are not those of a plan."""
    ids, mark = _RECORD_ID.fullmatch(record_id), _MARK.fullmatch(version)
    if not ids or not mark:
        return None
    try:
        return Pulled(int(ids[1]), int(ids[2]), mark["digest"], date.fromisoformat(mark["first"]))
    except ValueError:
        return None


def by_series(requests: Iterable[Request]) -> dict[tuple[int, int], list[tuple[date, Request]]]:
    """By plan and equipment, the requests that a plan made, each after its day on the calendar, in order."""
    found = defaultdict(list)
    for request in requests:
        if (
            request.maintenance_plan_id
            and request.step is None
            and not isinstance(request.request_date, bool)
        ):
            key = link_of(request.maintenance_plan_id)[0], link_of(request.equipment_id)[0]
            found[key].append((request.request_date, request))
    return {key: sorted(own, key=lambda each: (each[0], each[1].id)) for key, own in found.items()}


def series_of(plans: Sequence[MaintenancePlan], requests: Iterable[Request]) -> list[PlanSeries]:
    """The series that the open `requests` form. One that is off its plan's calendar is in none."""
    by_id, found = {plan.id: plan for plan in plans}, []
    for (number, _), own in by_series(requests).items():
        if plan := by_id.get(number):
            # After a change of interval a plan keeps its requests, and goes on from the last.
            days = [own[-1][0]]
            for day, _request in reversed(own):
                if day < days[-1] == plan.on_or_after(day, days[-1]):
                    days.append(day)
            first_of_day = dict(reversed(own))
            kept = [first_of_day[day] for day in reversed(days)]
            found.append(PlanSeries(plan, kept[0].equipment_id, kept, days[-1]))
    return found


def not_begun(plan: MaintenancePlan) -> PlanSeries:
    """The series of a plan whose next request lies beyond its horizon. It makes none in the past."""
    today, due = date.today(), plan.next_maintenance_date
    return PlanSeries(
        plan, plan.equipment_id, [], plan.on_or_after(today if isinstance(due, bool) else due, today)
    )
