"""Totals and overloads of a schedule's loads."""

import datetime
import math
from collections.abc import Sequence

import numpy as np

from pmsp.model.problem import Floats
from pmsp.model.scoring import CAPACITY_TOLERANCE
from pmsp.results.schedule import DailyLoads, ResourceLoad, Schedule

ALL_CRAFTS = "All crafts"


def crafts_of(resources: Sequence[ResourceLoad]) -> list[ResourceLoad]:
    """The resources that count work: in hours, or in jobs where the list gives no hours."""
    in_hours = [resource for resource in resources if resource.unit == "hours"]
    return in_hours or [resource for resource in resources if resource.unit == "jobs"]


def staffed(resources: Sequence[ResourceLoad]) -> list[ResourceLoad]:
    """The crafts whose hours mean people. One without weight is a pure limit, such as a crane."""
    crafts = [resource for resource in resources if resource.unit == "hours"]
    return [craft for craft in crafts if craft.weight] or crafts


def total_work(resources: Sequence[ResourceLoad]) -> ResourceLoad | None:
    """All crafts' loads together. None if there is only cost."""
    return _total(ALL_CRAFTS, crafts_of(resources))


def total_cost(resources: Sequence[ResourceLoad]) -> ResourceLoad | None:
    """All costs together. None if there are none."""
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
    """How many periods the plan covers."""
    return len(schedule.resources[0].after)


def capacity_of(resource: ResourceLoad) -> Floats:
    """The capacity in each period, infinite where none is set."""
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


def limited(resource: ResourceLoad) -> bool:
    """Whether it has a capacity in any period."""
    return any(limit is not None for limit in resource.capacity)


def dates_of(daily: DailyLoads) -> list[datetime.date]:
    """The day of each daily load."""
    return [daily.first_day + datetime.timedelta(n) for n in range(len(daily.working))]


def first_days(schedule: Schedule) -> list[int]:
    """Each period's first day, counted from 0 at the plan's start."""
    return [(start - schedule.period_starts[0]).days for start in schedule.period_starts]


def crew_by_period(schedule: Schedule, craft: ResourceLoad) -> Floats:
    """The hours of the craft's crew in each period. Infinite with no crew."""
    daily = by_day(schedule, craft)
    if daily is None:
        return np.full(len(craft.after), np.inf)
    return np.add.reduceat(capacity_of(daily), first_days(schedule))


def over_capacity(resource: ResourceLoad, daily: ResourceLoad | None, when: str) -> float:
    """All the load, "before" or "after", that is beyond the capacities of the periods or of their days."""
    # A day's excess is part of its period's, if the period has any.
    return float(max(excess(each, getattr(each, when)).sum() for each in (resource, daily) if each))


def lost_production(schedule: Schedule, when: str) -> float | None:
    """What the lines' stops cost, "before" or "after". None where no line has costs."""
    stops = (stop for line in schedule.lines for stop in getattr(line, when))
    return sum((stop.cost for stop in stops), 0.0) if schedule.lines else None
