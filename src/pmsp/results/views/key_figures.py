"""The figures by which a planner decides on a plan."""

import math
from collections.abc import Sequence
from typing import Literal

import msgspec
import numpy as np

from pmsp.jobs.rules import in_force
from pmsp.results.schedule import ResourceLoad
from pmsp.results.views import loads
from pmsp.results.views.judged import Judged
from pmsp.results.views.moves import count_changes
from pmsp.results.views.order_table import NO_DAY, orders_of
from pmsp.results.views.people import Workforce, people_for


class LoadFigures(msgspec.Struct, frozen=True, kw_only=True):
    """One craft's load, or that of all, either as the list stands or in the plan.

    Attributes:
        people: Whole people for the busiest period; in the total, the sum over the crafts. None where
            the load is no man-hours.
        people_on_peak_day: The same for the busiest day. None also unless the rules give hours per day,
            since a long job then counts on one day.
        peak_period: The load of the busiest period.
        peak_day: That of the busiest day. None for a plan that has no loads by day.
        spread: The standard deviation over the periods. The total weighs each craft's by its size, so
            that one craft's peak cannot fill another's trough.
        over_capacity: All the work that is beyond a capacity or a crew's hours.
    """

    people: int | None
    people_on_peak_day: int | None = None
    peak_period: float
    peak_day: float | None
    spread: float
    over_capacity: float


class CraftFigures(msgspec.Struct, frozen=True, kw_only=True):
    """What one craft, or all together, needs and has.

    Attributes:
        name: The craft, or "All crafts".
        unit: What the loads count: "hours", or "jobs" for a list that gives no hours.
        before: As the list stands.
        after: In the plan.
        mean_period: The plan's load in an average period.
        people_available: The crew on its usual working day. None with no crew; in the total, unless
            every craft has one.
        hours_available: The capacity of the usual period. None with no limit; in the total, unless
            every craft has one.
    """

    name: str
    unit: str
    before: LoadFigures
    after: LoadFigures
    mean_period: float
    people_available: float | None
    hours_available: float | None


class KeyFigures(msgspec.Struct, frozen=True, kw_only=True):
    """A plan's figures for deciding. `msgspec.to_builtins` turns them into JSON values.

    Attributes:
        period: What the loads are summed over.
        crafts: In the list's order.
        total: All crafts together.
        people_assume: What the head counts assume, such as "40 h per person per week".
        visits: How many the plan has. A job of several crafts is one visit.
        visits_moved: Those that are not on their due date or, in a later plan, on their day in the plan
            before. None where visits have no due dates.
        assets: How many the list has.
        assets_moved: Those with a visit, a due date or a start that changed.
        lost_production_before: What the lines' stops cost as the list stands. None with no line costs.
        lost_production_after: The same in the plan.
    """

    period: Literal["day", "week", "month", "period"]
    crafts: list[CraftFigures]
    total: CraftFigures
    people_assume: str
    visits: int
    visits_moved: int | None
    assets: int
    assets_moved: int
    lost_production_before: float | None
    lost_production_after: float | None


def key_figures(plan: Judged, *, hours_per_person: float | None = None) -> KeyFigures:
    """People needed and available, peaks, spread, moves and lost production, before and after.

    People are the busiest period's hours over one person's, rounded up for each craft. A person works
    the rules' hours per day, or 8, on each working day of a usual week, or on five where any day will do.
    A crew's reserve is taken off.

    Args:
        plan: From `solve`, `check` or `Plan.load`.
        hours_per_person: What one person works in a period, in place of the above.

    Raises:
        InputError: The plan holds only starts, or `hours_per_person` is out of range.
    """
    schedule, orders, workforce = plan.schedule, orders_of(plan), workforce_of(plan, hours_per_person)
    resources = loads.crafts_of(schedule.resources)
    crafts = [_craft(workforce, craft) for craft in resources]
    has_due, changes = bool((orders.due != NO_DAY).any()), count_changes(schedule)
    return KeyFigures(
        period=schedule.period,
        crafts=crafts,
        total=_total(workforce, resources, crafts),
        people_assume=workforce.rule if loads.staffed(resources) else "",
        visits=int(orders.opens_visit.sum()),
        visits_moved=changes.moved
        if changes
        else int((orders.moved & orders.opens_visit).sum())
        if has_due
        else None,
        assets=len(orders.assets),
        assets_moved=changes.assets if changes else len(orders.moved_assets),
        lost_production_before=loads.lost_production(schedule, "before"),
        lost_production_after=loads.lost_production(schedule, "after"),
    )


def workforce_of(plan: Judged, hours_per_person: float | None = None) -> Workforce:
    """What one person does under the plan's rules."""
    return Workforce(plan.schedule, hours_per_person, in_force(plan.rules).reserve if plan.rules else 0.0)


def _craft(workforce: Workforce, craft: ResourceLoad) -> CraftFigures:
    by_day = loads.by_day(workforce.schedule, craft)
    staffed = any(craft is each for each in loads.staffed(workforce.schedule.resources))

    def side(when: str) -> LoadFigures:
        load = getattr(craft, when)
        return LoadFigures(
            people=workforce.needed(craft, load) if staffed else None,
            people_on_peak_day=people_for(getattr(by_day, when), workforce.daily_hours(craft))
            if staffed and by_day and craft.hours_per_day
            else None,
            peak_period=float(max(load)),
            peak_day=float(max(getattr(by_day, when))) if by_day else None,
            spread=float(np.std(load)),
            over_capacity=loads.over_capacity(craft, by_day, when),
        )

    return CraftFigures(
        name=craft.name,
        unit=craft.unit,
        before=side("before"),
        after=side("after"),
        mean_period=float(np.mean(craft.after)),
        people_available=workforce.crew(craft) if staffed else None,
        hours_available=loads.usual(loads.capacity_of(craft)),
    )


def _total(
    workforce: Workforce, resources: Sequence[ResourceLoad], crafts: Sequence[CraftFigures]
) -> CraftFigures:
    daily = workforce.schedule.daily
    by_period, by_day = loads.total_work(resources), daily and loads.total_work(daily.crafts)

    def side(when: str) -> LoadFigures:
        parts: list[LoadFigures] = [getattr(craft, when) for craft in crafts]
        means = [float(np.mean(getattr(resource, when))) for resource in resources]
        people = [part.people for part in parts if part.people is not None]
        on_peak_day = [part.people_on_peak_day for part in parts if part.people_on_peak_day is not None]
        scaled = sum(part.spread**2 / mean for part, mean in zip(parts, means, strict=True) if mean > 0)
        return LoadFigures(
            people=sum(people) if people else None,
            people_on_peak_day=sum(on_peak_day) if people and len(on_peak_day) == len(people) else None,
            peak_period=float(max(getattr(by_period, when))) if by_period else 0.0,
            peak_day=float(max(getattr(by_day, when))) if by_day else None,
            spread=math.sqrt(max(0.0, sum(means) * scaled)),
            over_capacity=float(sum(part.over_capacity for part in parts)),
        )

    return CraftFigures(
        name=loads.ALL_CRAFTS,
        unit=crafts[0].unit if crafts else "hours",
        before=side("before"),
        after=side("after"),
        mean_period=sum(craft.mean_period for craft in crafts),
        people_available=_sum_of_all([craft.people_available for craft in crafts]),
        hours_available=_sum_of_all([craft.hours_available for craft in crafts]),
    )


def _sum_of_all(values: Sequence[float | None]) -> float | None:
    return sum(filter(None, values), 0.0) if values and None not in values else None
