"""Totals, overloads and head counts of a schedule's loads."""

import math
from collections.abc import Sequence

import numpy as np

from pmsp.base.errors import InputError
from pmsp.base.wording import figure
from pmsp.model.problem import Floats
from pmsp.model.scoring import CAPACITY_TOLERANCE
from pmsp.results.schedule import ResourceLoad, Schedule

ALL_CRAFTS = "All crafts"
# A 40-hour week. A cycle plant does not say how long its periods are: they are taken as weeks.
_HOURS_PER_PERSON = {"day": 8.0, "week": 40.0, "month": 173.0, "period": 40.0}


def crafts_of(resources: Sequence[ResourceLoad]) -> list[ResourceLoad]:
    """The resources that count work: in hours, or in jobs where the list gives no hours."""
    in_hours = [resource for resource in resources if resource.unit == "hours"]
    return in_hours or [resource for resource in resources if resource.unit == "jobs"]


def staffed(resources: Sequence[ResourceLoad]) -> list[ResourceLoad]:
    """The crafts whose hours mean people. One without weight is a pure limit, such as a crane."""
    crafts = [resource for resource in resources if resource.unit == "hours"]
    return [craft for craft in crafts if craft.weight] or crafts


def total_work(resources: Sequence[ResourceLoad]) -> ResourceLoad | None:
    return _total(ALL_CRAFTS, crafts_of(resources))


def total_cost(resources: Sequence[ResourceLoad]) -> ResourceLoad | None:
    return _total("All costs", [resource for resource in resources if resource.unit == "cost"])


def _total(name: str, parts: Sequence[ResourceLoad]) -> ResourceLoad | None:
    """A total has no capacity: one craft's spare hours are no help to another."""
    if len(parts) <= 1:
        return parts[0] if parts else None
    before = np.sum([part.before for part in parts], axis=0).tolist()
    after = np.sum([part.after for part in parts], axis=0).tolist()
    return ResourceLoad(name, parts[0].unit, 0.0, before, after, [None] * len(after))


def with_total(resources: Sequence[ResourceLoad]) -> list[ResourceLoad]:
    """What is worth a chart: all crafts together, where there are several, then each resource."""
    total = total_work(resources)
    return [total, *resources] if total and len(crafts_of(resources)) > 1 else list(resources)


def period_count(schedule: Schedule) -> int:
    return len(schedule.resources[0].after)


def capacity_of(resource: ResourceLoad) -> Floats:
    return np.array([math.inf if limit is None else limit for limit in resource.capacity])


def usual(limits: Floats) -> float | None:
    """The commonest of the limits, passing over closed days unless all are. None if none is set."""
    finite = limits[np.isfinite(limits)]
    values, counts = np.unique(finite[finite > 0] if finite.any() else finite, return_counts=True)
    return float(values[::-1][counts[::-1].argmax()]) if len(values) else None


def by_day(schedule: Schedule, craft: ResourceLoad) -> ResourceLoad | None:
    """The craft's load on each day, if the schedule has that."""
    crafts = schedule.daily.crafts if schedule.daily else []
    return next((each for each in crafts if each.name == craft.name), None)


def excess(resource: ResourceLoad, load: Sequence[float]) -> Floats:
    """The load above capacity in each period, by the rule that decides whether a plan is feasible."""
    capacity = capacity_of(resource)
    over = np.array(load) - capacity
    return np.where(over > CAPACITY_TOLERANCE * np.maximum(1, np.abs(capacity)), over, 0.0)


def person_hours(period: str, given: float | None = None) -> float:
    """Hours that one person works in a period."""
    if given is not None and not 0.01 <= given <= 10_000:
        raise InputError(f"hours per person: expected a number from 0.01 to 10,000, found {given:g}")
    return given or _HOURS_PER_PERSON[period]


def staffing_rule(schedule: Schedule, hours_per_person: float) -> str:
    rule = f"{figure(hours_per_person)} h per person per {schedule.period}"
    return rule + (", each craft staffed for its own peak" if len(staffed(schedule.resources)) > 1 else "")


def people_for(load: Sequence[float] | Floats, hours_per_person: float) -> int:
    """Whole people for the busiest period."""
    return math.ceil(max(load) / hours_per_person * (1 - CAPACITY_TOLERANCE))


def people_before_and_after(crafts: Sequence[ResourceLoad], hours_per_person: float) -> tuple[int, int]:
    """Each craft is staffed for its own peak."""
    before = sum(people_for(craft.before, hours_per_person) for craft in crafts)
    return before, sum(people_for(craft.after, hours_per_person) for craft in crafts)


def asset_names(schedule: Schedule) -> list[str]:
    """In the user's order, those with no work in the horizon included."""
    listed = dict.fromkeys(freedom.asset for freedom in schedule.freedoms)
    return list(listed | dict.fromkeys(order.asset for order in schedule.work_orders))
