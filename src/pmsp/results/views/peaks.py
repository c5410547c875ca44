"""Why the remaining peaks remain: the jobs that make them, and what holds each there."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pmsp.base.wording import amount, counted, figure, percent
from pmsp.model.scoring import CAPACITY_TOLERANCE
from pmsp.results.schedule import Freedom, ResourceLoad, Schedule, WorkOrder
from pmsp.results.views import loads

_PEAKS_PER_RESOURCE = 3
# A load this near the average is no peak.
_LEVEL = 0.05
# A visit with this share of a period's load is large in itself.
_LARGE = 0.2

_Hold = tuple[str, str]  # a cause in a word or two, and in a sentence


@dataclass(frozen=True)
class Visit:
    """The jobs of one asset, in one period, that move together."""

    asset: str
    jobs: list[str]
    load: float
    cause: str
    reason: str


@dataclass(frozen=True)
class Peak:
    resource: ResourceLoad
    period: int  # counted from 1
    standing: str  # against the capacity, or the average
    stands_out: bool
    visits: list[Visit]  # largest first
    causes: list[tuple[str, float]]  # the whole load by what holds it, largest first

    @property
    def load(self) -> float:
        return self.resource.after[self.period - 1]


def remaining_peaks(schedule: Schedule, max_moves: int | None = None) -> list[list[Peak]]:
    """For each craft and for cost: the worst period, then the next worst that stand out."""
    # A work order has one cost, however many resources are money.
    cost = loads.total_cost(schedule.resources)
    resources = [r for r in [*loads.crafts_of(schedule.resources), cost] if r and any(r.after)]
    worst = [_worst_periods(resource) for resource in resources]
    orders: dict[int, list[WorkOrder]] = {period: [] for periods in worst for period in periods}
    for order in schedule.work_orders:
        if order.period in orders:
            orders[order.period].append(order)
    explainer = _Explainer(schedule, max_moves)
    return [
        [explainer.peak(resource, period, orders[period]) for period in periods]
        for resource, periods in zip(resources, worst, strict=True)
    ]


def _stands_out(resource: ResourceLoad) -> list[bool]:
    high = np.array(resource.after) > (1 + _LEVEL) * np.mean(resource.after)
    return list(high | (loads.excess(resource, resource.after) > 0))


def _worst_periods(resource: ResourceLoad) -> list[int]:
    order = np.lexsort((-np.array(resource.after), -loads.excess(resource, resource.after)))
    first, *others = order[:_PEAKS_PER_RESOURCE].tolist()
    stands_out = _stands_out(resource)
    return [first + 1, *(index + 1 for index in others if stands_out[index])]


class _Room:
    """What the other periods could take from a peak without becoming as high."""

    def __init__(self, resource: ResourceLoad, period: int, noun: str) -> None:
        self.unit, self.noun, self.load = resource.unit, noun, resource.after[period - 1]
        others, capacity = (
            np.delete(row, period - 1)
            for row in (np.array(resource.after, float), loads.capacity_of(resource))
        )
        self.quietest = float(others[capacity > 0].min(initial=np.inf))
        self.spare = float((capacity - others).max(initial=0))
        self.overloaded = loads.excess(resource, resource.after)[period - 1] > 0
        self.most_capacity = float(loads.capacity_of(resource).max())

    def lacking(self, size: float) -> _Hold | None:
        lifted = self.quietest + size
        if size > self.most_capacity * (1 + CAPACITY_TOLERANCE):
            return "size", f"Too large: alone it is over the capacity of every {self.noun}"
        # Work over capacity gains from any move to spare capacity, however busy the period.
        if not self.overloaded and self.load <= lifted < np.inf:
            effect = f"it would lift even the quietest {self.noun} to {amount(lifted, self.unit)}"
            if size >= _LARGE * self.load:
                return "size", f"Too large: {effect}"
            return f"no quieter {self.noun}", f"Moving is no help: {effect}"
        if size > self.spare * (1 + CAPACITY_TOLERANCE):
            return "capacity", f"No other {self.noun} has the spare capacity for it"
        return None


class _Explainer:
    def __init__(self, schedule: Schedule, max_moves: int | None) -> None:
        self.noun = schedule.period
        self.dated = bool(schedule.period_starts)
        self.one_craft = len(loads.crafts_of(schedule.resources)) == 1
        self.freedoms = {(freedom.asset, freedom.job): freedom for freedom in schedule.freedoms}
        self.periods = loads.period_count(schedule)
        self.orders_of: dict[str, list[WorkOrder]] = defaultdict(list)
        for order in schedule.work_orders:
            self.orders_of[order.asset].append(order)
        self.routine: dict[tuple[str, str, str], float] = {}
        self.moved = {change.asset for change in schedule.changes}
        self.moves_spent = max_moves is not None and len(self.moved) >= max_moves

    def peak(self, resource: ResourceLoad, period: int, orders: Sequence[WorkOrder]) -> Peak:
        load = resource.after[period - 1]
        room = _Room(resource, period, self.noun)
        visits = []
        for (asset, job), jobs in self._grouped(resource, orders).items():
            size = sum(jobs.values())
            freedom = self.freedoms.get((asset, job))
            cause, reason = (
                self._fixed(freedom)
                or self._routine(resource, asset, job, size)
                or room.lacking(size)
                or self._limited(asset, freedom)
            )
            visits.append(Visit(asset, list(jobs), size, cause, reason))
        visits.sort(key=lambda visit: -visit.load)
        causes: dict[str, float] = defaultdict(float)
        for visit in visits:
            causes[visit.cause] += visit.load
        if (base := load - sum(causes.values())) > 1e-6 * load:
            causes["base load"] = base
        ranked = sorted(causes.items(), key=lambda cause: -cause[1])
        stands_out = _stands_out(resource)[period - 1]
        return Peak(resource, period, _standing(resource, period), stands_out, visits, ranked)

    def _grouped(
        self, resource: ResourceLoad, orders: Sequence[WorkOrder]
    ) -> dict[tuple[str, str], dict[str, float]]:
        groups: dict[tuple[str, str], dict[str, float]] = defaultdict(lambda: defaultdict(float))
        for order in orders:
            if size := self._size(resource, order):
                alone = (order.asset, order.job) in self.freedoms
                groups[order.asset, order.job if alone else ""][order.job] += size
        return groups

    def _size(self, resource: ResourceLoad, order: WorkOrder) -> float:
        if resource.unit == "cost":
            return order.cost
        if self.one_craft or order.craft == resource.name:
            return order.hours if resource.unit == "hours" else 1.0
        return 0.0

    def _routine(self, resource: ResourceLoad, asset: str, job: str, size: float) -> _Hold | None:
        key, orders = (resource.name, asset, job), self.orders_of[asset]
        if len(orders) < self.periods:
            return None
        if key not in self.routine:
            load = [0.0] * self.periods
            for order in orders:
                if not job or order.job == job:
                    load[order.period - 1] += self._size(resource, order)
            self.routine[key] = min(load)
        if size > self.routine[key] * (1 + CAPACITY_TOLERANCE):
            return None
        return "routine work", f"Routine: it has at least this much in every {self.noun}"

    def _fixed(self, freedom: Freedom | None) -> _Hold | None:
        if freedom and freedom.held_by == "locked":
            return "locked", "Locked: it may not move"
        if freedom and freedom.choices == 1:
            why = f" ({freedom.held_by})" if freedom.held_by else ""
            return freedom.held_by or "its interval", f"It has no other {self.noun} to go to{why}"
        return None

    def _limited(self, asset: str, freedom: Freedom | None) -> _Hold:
        if self.moves_spent and asset not in self.moved:
            return "limit on moves", "The limit on moves is used up by other assets"
        if freedom and freedom.held_by:
            choices = counted(freedom.choices, "possible date" if self.dated else "possible start")
            return freedom.held_by, f"Held by {freedom.held_by} to {choices}"
        return "free to move", "No rule holds it; the search found no better place"


def _standing(resource: ResourceLoad, period: int) -> str:
    load, average = resource.after[period - 1], float(np.mean(resource.after))
    if over := float(loads.excess(resource, resource.after)[period - 1]):
        return f"{amount(over, resource.unit)} over the capacity of {figure(load - over)}"
    if figure(load) == figure(average):
        return "the same as the average"
    side = "above" if load > average else "below"
    return f"{percent(abs(load / average - 1))} {side} the average of {figure(average)}"
