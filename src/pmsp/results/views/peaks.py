"""Why the remaining peaks remain: the jobs that make them, and what holds each there."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from pmsp.base.wording import amount, figure, percent
from pmsp.model.problem import Floats
from pmsp.model.scoring import CAPACITY_TOLERANCE
from pmsp.results.schedule import ResourceLoad
from pmsp.results.views import loads
from pmsp.results.views.holds import Hold, Room, Windows
from pmsp.results.views.order_table import OrderTable, numbered

_PEAKS_PER_RESOURCE = 3
# A load this near the average is no peak.
_LEVEL = 0.05
_ASSETS_EXPLAINED = 200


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
    """A busy period of one craft, or of the cost.

    Attributes:
        resource: Whose peak it is.
        period: Counted from 1.
        compared: Its load against the capacity or the average, in words.
        stands_out: Whether it is over capacity, or well above the average.
        visits: Those of the assets with the most work in it, largest first.
        causes: The whole load by what holds it, largest first.
    """

    resource: ResourceLoad
    period: int
    compared: str
    stands_out: bool
    visits: list[Visit]
    causes: list[tuple[str, float]]

    @property
    def load(self) -> float:
        """The period's whole load."""
        return self.resource.after[self.period - 1]


def remaining_peaks(orders: OrderTable, max_moves: int | None = None) -> list[list[Peak]]:
    """For each craft and for cost: the worst period, then the next worst that stand out."""
    # A work order has one cost, however many resources are money.
    crafts, cost = loads.crafts_of(orders.schedule.resources), loads.total_cost(orders.schedule.resources)
    explainer = _Explainer(orders, max_moves)
    return [
        [explainer.peak(resource, period) for period in _worst_periods(resource)]
        for resource in [*crafts, cost]
        if resource and any(resource.after)
    ]


def _stands_out(resource: ResourceLoad) -> list[bool]:
    high = np.array(resource.after) > (1 + _LEVEL) * np.mean(resource.after)
    return list(high | (loads.excess(resource, resource.after) > 0))


def _worst_periods(resource: ResourceLoad) -> list[int]:
    order = np.lexsort((-np.array(resource.after), -loads.excess(resource, resource.after)))
    first, *others = order[:_PEAKS_PER_RESOURCE].tolist()
    stands_out = _stands_out(resource)
    return [first + 1, *(index + 1 for index in others if stands_out[index])]


class _Explainer:
    def __init__(self, orders: OrderTable, max_moves: int | None) -> None:
        self.orders, self.schedule, self.windows = orders, orders.schedule, Windows(orders, max_moves)
        self.crafts, self.craft_of_task = numbered(task[2] for task in orders.tasks)
        self.one_craft = len(loads.crafts_of(self.schedule.resources)) == 1
        self.sizes: dict[str, Floats] = {}

    def peak(self, resource: ResourceLoad, period: int) -> Peak:
        room, causes = Room(resource, period, self.schedule.period), defaultdict[str, float](float)
        groups, smaller = self._largest(resource, period)
        visits = []
        for (asset, job), parts in groups.items():
            visit, size = [self.schedule.work_orders[order] for order in parts], sum(parts.values())
            cause, reason = (
                self.windows.none(visit)
                or self._routine(resource, next(iter(parts)), job, size)
                or room.lacking(size)
                or self.windows.some(visit)
            )
            visits.append(Visit(asset, list(dict.fromkeys(each.job for each in visit)), size, cause, reason))
            causes[cause] += size
        visits.sort(key=lambda visit: -visit.load)
        if smaller:
            causes["smaller visits, not looked into"] = smaller
        if (base := room.load - sum(causes.values())) > 1e-6 * room.load:
            causes["base load"] = base
        ranked = sorted(causes.items(), key=lambda cause: -cause[1])
        stands_out = _stands_out(resource)[period - 1]
        return Peak(resource, period, _compared(resource, period), stands_out, visits, ranked)

    def _largest(
        self, resource: ResourceLoad, period: int
    ) -> tuple[dict[tuple[str, str], dict[int, float]], float]:
        """The size of each order by its series, for the assets with the most; and the size of the rest."""
        found, shares = self.orders.within(period)
        if resource.unit != "hours":
            shares = (self.orders.period[found] == period).astype(float)
        sizes, assets = self._sizes(resource)[self.orders.task[found]] * shares, self.orders.asset[found]
        kept = np.isin(assets, np.argsort(-np.bincount(assets, sizes))[:_ASSETS_EXPLAINED]) & (sizes > 0)
        groups: dict[tuple[str, str], dict[int, float]] = defaultdict(dict)
        for order, size in zip(found[kept].tolist(), sizes[kept].tolist(), strict=True):
            groups[self.windows.series_of(self.schedule.work_orders[order])][order] = size
        return groups, float(sizes[~kept].sum())

    def _sizes(self, resource: ResourceLoad) -> Floats:
        """What each task adds to the resource."""
        if resource.name not in self.sizes:
            sizes = self.orders.task_costs if resource.unit == "cost" else self.orders.task_hours
            if resource.unit == "jobs":
                sizes = np.ones(len(sizes))
            if resource.unit != "cost" and not self.one_craft:
                sizes = (
                    sizes * np.array([craft == resource.name for craft in self.crafts])[self.craft_of_task]
                )
            self.sizes[resource.name] = sizes
        return self.sizes[resource.name]

    def _routine(self, resource: ResourceLoad, order: int, job: str, size: float) -> Hold | None:
        orders, periods = self.orders, len(resource.after)
        if orders.order_counts[orders.asset[order]] < periods:
            return None
        own = orders.of_asset(orders.asset[order])
        if job:
            own = own[[orders.tasks[task][1] == job for task in orders.task[own].tolist()]]
        load = np.bincount(orders.period[own] - 1, self._sizes(resource)[orders.task[own]], periods)
        if size > load.min() * (1 + CAPACITY_TOLERANCE):
            return None
        return "routine work", f"Routine: it has at least this much in every {self.schedule.period}"


def _compared(resource: ResourceLoad, period: int) -> str:
    load, average = resource.after[period - 1], float(np.mean(resource.after))
    if over := float(loads.excess(resource, resource.after)[period - 1]):
        return f"{amount(over, resource.unit)} over the capacity of {figure(load - over)}"
    if figure(load) == figure(average):
        return "the same as the average"
    side = "above" if load > average else "below"
    return f"{percent(abs(load / average - 1))} {side} the average of {figure(average)}"
