"""What can be proven of any plan of single visits, by letting each one's load spread over its window."""

from typing import NamedTuple

import numpy as np

from pmsp.model.problem import Floats, Ints
from pmsp.model.visits import VisitModel

# The tables are square in the periods, or in the days.
_MOST_PERIODS = 400
_MOST_DAYS = 1_500


class Bounds(NamedTuple):
    """No plan that keeps its windows has a lower weighted variance, or a lower peak of each resource."""

    variance: float
    peaks: Floats


class Shortage(NamedTuple):
    """Days, or periods, from `first` to `last` that must hold more of a resource than they can."""

    resource: int
    first: int
    last: int
    needed: float
    capacity: float
    is_in_days: bool


class _Loads(NamedTuple):
    """One resource's work: the first and last day that each amount can touch, and the days that it takes."""

    first: Ints
    last: Ints
    amounts: Floats
    spans: Ints


def _loads_of(model: VisitModel, resource: int, last_days: Ints) -> _Loads:
    if resource == model.cost_resource:
        return _Loads(model.earliest, model.latest, model.cost, np.ones_like(model.span))
    own = model.craft == resource
    return _Loads(model.earliest[own], last_days[own], model.hours[own], model.span[own])


def _by_window(first: Ints, last: Ints, amounts: Floats, size: int) -> Floats:
    cells = first.astype(np.int64) * size + last
    return np.bincount(cells, amounts, size * size).reshape(size, size).astype(np.float64)


def _inside(work: Floats) -> Floats:
    """At [a, b], the work whose window lies within a to b."""
    return work[::-1].cumsum(axis=0)[::-1].cumsum(axis=1)


def _sums_between(values: Floats) -> Floats:
    totals = np.concatenate([[0], values.cumsum()])
    sums: Floats = totals[None, 1:] - totals[:-1, None]
    return sums


def _densest(work: Floats, targets: Floats) -> tuple[int, int, float]:
    """The run of periods whose own work lies furthest above its targets, and by how much in each."""
    lengths = _sums_between(np.ones(len(targets)))
    excess = np.where(lengths > 0, (_inside(work) - _sums_between(targets)) / np.maximum(lengths, 1), -np.inf)
    # The longest of equals, so that rounding does not split an even run.
    near = np.argwhere(excess >= excess.max() - 1e-12 * (1 + abs(excess.max())))
    first, last = near[np.argmax(near[:, 1] - near[:, 0])]
    return int(first), int(last), float(excess[first, last])


def least_squares(work: Floats, targets: Floats) -> float:
    """The least sum of squared deviations when `work[a, b]` may spread over the periods a to b.

    The densest run must be filled evenly by its own work and no other, so it is settled and cut out. This is
    the method of Yao, Demers and Shenker for the least energy under deadlines.
    """
    total = 0.0
    while len(targets):
        first, last, excess = _densest(work, targets)
        total += (last - first + 1) * excess**2
        starts, ends = np.nonzero(work)
        outside = (starts < first) | (ends > last)
        starts, ends, amounts = starts[outside], ends[outside], work[starts[outside], ends[outside]]
        cut = last - first + 1
        starts = np.where(starts > last, starts - cut, np.minimum(starts, first))
        ends = np.where(ends > last, ends - cut, np.minimum(ends, first - 1))
        targets = np.delete(targets, slice(first, last + 1))
        work = _by_window(starts.astype(np.int32), ends.astype(np.int32), amounts, len(targets))
    return total


def _least_squares_of_lumps(lumps: Floats, total: float, periods: int) -> float:
    """The same for even targets, from the sizes alone: a lump cannot be split between periods."""
    largest = np.sort(lumps)[::-1][: periods - 1]
    rests = total - np.concatenate([[0], largest.cumsum()])
    levels = rests / (periods - np.arange(len(rests)))
    alone = int(np.argmin(np.append(largest > levels[:-1], False)))
    squares = float(np.square(largest[:alone]).sum() + levels[alone] * rests[alone])
    return max(squares, float(np.square(lumps).sum())) - total**2 / periods


def find_bounds(model: VisitModel, last_days: Ints) -> Bounds:
    """`last_days` holds the last day that each work order can touch."""
    resources, periods = model.period_targets.shape
    variance, peaks = 0.0, np.zeros(resources)
    for resource, targets in enumerate(model.period_targets):
        loads = _loads_of(model, resource, last_days)
        lumps, total, squares = loads.amounts / loads.spans, float(loads.amounts.sum()), 0.0
        peaks[resource] = max(lumps.max(initial=0), total / periods)
        if np.ptp(targets) <= 1e-12 * total:
            squares = _least_squares_of_lumps(lumps, total, periods)
        if periods <= _MOST_PERIODS:
            work = _by_window(
                model.period_of[loads.first], model.period_of[loads.last], loads.amounts, periods
            )
            peaks[resource] = max(peaks[resource], _densest(work, np.zeros(periods))[2])
            if model.period_weights[resource]:
                squares = max(squares, least_squares(work, targets))
        variance += model.period_weights[resource] * max(squares, 0) / periods
    return Bounds(float(variance), peaks)


def find_shortages(model: VisitModel, last_days: Ints) -> list[Shortage]:
    """For each resource that provably cannot fit, the run of days or periods that is shortest of capacity."""
    found = []
    for resource in range(len(model.period_weights)):
        loads = _loads_of(model, resource, last_days)
        in_days = (model.day_capacities[resource], loads.first, loads.last, True)
        in_periods = (
            model.period_capacities[resource],
            model.period_of[loads.first],
            model.period_of[loads.last],
            False,
        )
        for capacity, first, last, is_in_days in (in_days, in_periods):
            if len(capacity) > _MOST_DAYS or not np.isfinite(capacity).all():
                continue
            needed, room = (
                _inside(_by_window(first, last, loads.amounts, len(capacity))),
                _sums_between(capacity),
            )
            short = np.triu(needed - room - 1e-8 * (1 + np.abs(room)))
            if short.max() > 0:
                near = np.argwhere(short >= short.max() * (1 - 1e-9))
                a, b = near[np.argmin(near[:, 1] - near[:, 0])].tolist()
                found.append(Shortage(resource, a, b, float(needed[a, b]), float(room[a, b]), is_in_days))
                break
    return found


def find_misfits(model: VisitModel, last_days: Ints) -> list[int]:
    """The work orders that need more hours in a day than their craft has on any day of their window."""
    crewed = np.flatnonzero(np.isfinite(model.day_capacities[model.craft, 0]))
    daily = model.hours[crewed] / model.span[crewed]
    on_first_day = model.day_capacities[model.craft[crewed], model.earliest[crewed]]
    return [
        order
        for order, hours in zip(
            crewed[daily > on_first_day].tolist(), daily[daily > on_first_day], strict=True
        )
        if hours
        > model.day_capacities[model.craft[order], model.earliest[order] : last_days[order] + 1].max()
        * (1 + 1e-8)
    ]
