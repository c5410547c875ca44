"""The few figures that a manager asks for, in plain words."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from pmsp.base.wording import amount, counted, day, figure, percent, rounded_up
from pmsp.model.problem import Objective
from pmsp.results.schedule import ResourceLoad, Schedule
from pmsp.results.views import loads

# Past this the bound says little about the plan, and the share of the possible gain says more.
_TELLING_GAP = 0.25


class Result(Protocol):
    """What a plan knows beyond its schedule."""

    @property
    def objective(self) -> float: ...
    @property
    def minimised(self) -> Objective: ...
    @property
    def feasible(self) -> bool: ...
    @property
    def optimal(self) -> bool: ...
    @property
    def lower_bound(self) -> float | None: ...
    @property
    def details(self) -> Mapping[str, Any]: ...


@dataclass(frozen=True)
class Card:
    key: str
    label: str
    value: str
    detail: str
    before: str = ""
    alarm: bool = False


@dataclass(frozen=True)
class Headline:
    title: str
    scope: str
    verdict: str
    alarm: str  # empty when the plan meets every limit
    cards: list[Card]


def headline(schedule: Schedule, result: Result, hours_per_person: float | None = None) -> Headline:
    work, cost = loads.total_work(schedule.resources), loads.total_cost(schedule.resources)
    cards = [
        work and _peak(schedule, work),
        work and _people(schedule, loads.person_hours(schedule.period, hours_per_person)),
        work and _over_capacity(schedule),
        cost and any(cost.after + cost.before) and _peak(schedule, cost),
        _moved(schedule),
        _nearness(schedule, result),
    ]
    return Headline(
        title=schedule.name or "Maintenance plan",
        scope=scope_of(schedule),
        verdict=_verdict(schedule, work or cost or schedule.resources[0]),
        alarm=_alarm(schedule, result.details),
        cards=[card for card in cards if card],
    )


def scope_of(schedule: Schedule) -> str:
    start = f" from {day(schedule.period_starts[0])}" if schedule.period_starts else ""
    return (
        f"{counted(len(loads.asset_names(schedule)), 'asset')}, "
        f"{counted(len(schedule.work_orders), 'work order')}, "
        f"{counted(loads.period_count(schedule), schedule.period)}{start}"
    )


def _verdict(schedule: Schedule, total: ResourceLoad) -> str:
    before, after = max(total.before), max(total.after)
    subject = f"{'Spending' if total.unit == 'cost' else 'Work'} in the busiest {schedule.period}"
    if figure(before) == figure(after):
        return f"{subject} stays at {amount(after, total.unit)}."
    verb = "falls" if after < before else "rises"
    return f"{subject} {verb} from {amount(before, total.unit)} to {amount(after, total.unit)}."


def _alarm(schedule: Schedule, details: Mapping[str, Any]) -> str:
    over = {r.name: loads.excess(r, r.after) for r in schedule.resources}
    names = [name for name, amounts in over.items() if amounts.any()]
    if not names:
        return ""
    periods = counted(int(np.any(list(over.values()), axis=0).sum()), schedule.period)
    listed = ", ".join(names[:3]) + (f" and {len(names) - 3} more" if len(names) > 3 else "")
    where = f"This plan does not meet every limit: it is over capacity for {listed} in {periods}."
    proof = " No plan can meet them all (proven)." if details.get("infeasibility") == "proven" else ""
    return where + proof + _remedy(schedule, details.get("extra_capacity"))


def _remedy(schedule: Schedule, extra_capacity: object) -> str:
    """A plan file's details may hold anything."""
    extra = extra_capacity if isinstance(extra_capacity, dict) else {}
    raises = [
        f"{amount(rounded_up(more), r.unit)} more for {r.name}"
        for r in schedule.resources
        if isinstance(more := extra.get(r.name), int | float) and more > 0
    ]
    if not 0 < len(raises) <= 3:
        return ""
    return f" It would be enough to have {' and '.join(raises)} in every {schedule.period}."


def _peak(schedule: Schedule, total: ResourceLoad) -> Card:
    before, after = max(total.before), max(total.after)
    change = ""
    if before > 0 and figure(before) != figure(after):
        change = f"{percent(abs(after / before - 1))} {'lower' if after < before else 'higher'}. "
    detail = f"{change}The average {schedule.period} has {amount(float(np.mean(total.after)), total.unit)}."
    if total.unit == "cost" and any(limit is not None for limit in total.capacity):
        over = float(loads.excess(total, total.after).sum())
        detail += f" Over budget by {figure(over)} in all." if over else " Always within budget."
    key = "cost" if total.unit == "cost" else "peak"
    return Card(key, f"Peak {total.unit}", amount(after, total.unit), detail, amount(before, total.unit))


def _people(schedule: Schedule, hours: float) -> Card:
    label, crafts = "People needed at the peak", loads.staffed(schedule.resources)
    if not crafts:
        return Card("people", label, "Not known", "The list gives no hours, so jobs were counted instead.")
    before, after = loads.people_before_and_after(crafts, hours)
    detail = f"Assumes {loads.staffing_rule(schedule, hours)}."
    return Card("people", label, f"{after:,}", detail, f"{before:,}")


def _over_capacity(schedule: Schedule) -> Card:
    crafts = loads.crafts_of(schedule.resources)
    unit = crafts[0].unit
    label = f"{unit.capitalize()} over capacity"
    if all(limit is None for craft in crafts for limit in craft.capacity):
        return Card("over", label, "No limit set", f"The plan was made with no limit on {unit}.")
    before = np.sum([loads.excess(craft, craft.before) for craft in crafts], axis=0)
    after = np.sum([loads.excess(craft, craft.after) for craft in crafts], axis=0)
    now = counted(int(np.count_nonzero(after)), schedule.period) if after.any() else f"No {schedule.period}"
    detail = f"{now} over capacity, against {np.count_nonzero(before) or 'none'} before."
    return Card(
        "over", label, amount(after.sum(), unit), detail, amount(before.sum(), unit), bool(after.any())
    )


def _moved(schedule: Schedule) -> Card:
    assets, moved = len(loads.asset_names(schedule)), len({change.asset for change in schedule.changes})
    dated = len({change.asset for change in schedule.changes if change.old is not None})
    detail = f"The other {assets - moved:,} stay as they were."
    if moved in (0, assets):
        detail = "Every asset moves." if moved else "Nothing needs to change."
    elif moved == assets - 1:
        detail = "The other one stays as it was."
    if dated < moved:
        detail = f"{moved - dated:,} of them had no due date, and only get one."
    return Card("moved", "Assets moved", f"{moved:,} of {assets:,}", detail)


def _nearness(schedule: Schedule, result: Result) -> Card:
    def card(value: str, detail: str) -> Card:
        return Card("near", "How near the best possible", value, detail)

    score, bound = result.objective, result.lower_bound
    measure = "peak" if result.minimised == "peak" else "spread"
    if sum(resource.weight > 0 for resource in schedule.resources) > 1:
        measure = f"weighted {measure}"
    if not result.feasible:
        return card("Not known", "Plans are compared only once they meet every limit.")
    if result.optimal or score == 0 or (bound is not None and bound >= score):
        return card("The best", f"Proven: under these rules no plan has a lower {measure}.")
    if bound is None or math.isnan(score):
        return card("Not known", "This run proved no limit on how good a plan can be.")
    # The spread, a standard deviation, is in the units of load; the variance is not.
    power = 1 if result.minimised == "peak" else 0.5
    before = _score_before(schedule, result) ** power
    score, bound = score**power, max(0.0, bound) ** power
    gap = (score - bound) / score
    if gap <= _TELLING_GAP:
        # A promise is rounded up.
        scale = 100 if gap > 0.01 else 10_000
        most = percent(math.ceil(gap * scale) / scale)
        return card(f"Within {most}", f"Proven: no plan can cut the remaining {measure} by more than that.")
    if not before > score:
        return card(
            "Not known", f"A plan with up to {math.ceil(100 * gap)}% less {measure} was not ruled out."
        )
    gained = math.floor(1000 * (before - score) / (before - bound)) / 10
    return card(f"{gained:g}% or more", f"of the possible cut in {measure} is achieved (proven).")


def _score_before(schedule: Schedule, result: Result) -> float:
    """NaN when the schedule's loads and weights are not the whole of the objective."""
    measure = np.max if result.minimised == "peak" else np.var
    before = sum(r.weight * float(measure(r.before)) for r in schedule.resources)
    after = sum(r.weight * float(measure(r.after)) for r in schedule.resources)
    return before if math.isclose(after, result.objective, rel_tol=1e-6) else math.nan
