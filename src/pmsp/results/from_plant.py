"""A cycle plant's plan in the planner's terms."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from typing import Literal

import msgspec
import numpy as np

from pmsp.base import limits
from pmsp.model.problem import Floats, Ints, Model
from pmsp.plants.file_format import Machine, Steps
from pmsp.plants.plant import Plant, plant_model
from pmsp.results.schedule import Change, Freedom, ResourceLoad, Schedule, WorkOrder


def plant_schedule(plant: Plant, options: Ints) -> Schedule:
    """The work orders, loads and changes that `options` give the plant."""
    model, machines, cycles = plant_model(plant), plant.machines, plant.cycles
    before = model.options_before()
    return Schedule(
        name=plant.name,
        period="period",
        period_starts=[],
        before_is=describe_before(model),
        resources=resource_loads(model, model.loads(options)),
        work_orders=list(_work_orders(model, plant.operations, cycles, machines, options)),
        changes=[
            Change(machine.name, "", old + 1, new + 1)
            for machine, old, new in zip(machines, before.tolist(), options.tolist(), strict=True)
            if old != new
        ],
        freedoms=[_freedom(machine, len(cycles[machine.cycle])) for machine in machines],
        warnings=[],
    )


def with_dates(
    schedule: Schedule, period: Literal["day", "week", "month"], starts: list[datetime.date]
) -> Schedule:
    """A copy whose periods begin on `starts`. Each work order falls on the first day of its period."""
    orders = [msgspec.structs.replace(order, date=starts[order.period - 1]) for order in schedule.work_orders]
    return msgspec.structs.replace(schedule, period=period, period_starts=starts, work_orders=orders)


def describe_before(model: Model) -> str:
    """What "before" means for a plant, in the words of a report."""
    return "current starts" if (model.current >= 0).any() else "all machines aligned"


def resource_loads(model: Model, after: Floats) -> list[ResourceLoad]:
    """Each resource's load before and after levelling. `after` is shaped (resources, periods)."""
    return described_loads(model, model.loads(model.options_before()), after, model.capacity)


def described_loads(
    model: Model, before: Floats, after: Floats, capacity: Floats, hours_per_day: Sequence[float | None] = ()
) -> list[ResourceLoad]:
    """Tables with a row for each of the model's resources, in the planner's terms. Crafts come first."""
    return [
        ResourceLoad(
            name=name,
            unit=model.units[r],
            weight=float(model.weights[r]),
            before=before[r].tolist(),
            after=after[r].tolist(),
            capacity=[limit if np.isfinite(limit) else None for limit in capacity[r].tolist()],
            hours_per_day=hours_per_day[r] if r < len(hours_per_day) else None,
        )
        for r, name in enumerate(model.resource_names)
    ]


def _freedom(machine: Machine, length: int) -> Freedom:
    choices = len(set(machine.starts)) if machine.starts else length
    held_by = "" if choices == length else "locked" if choices == 1 else "allowed starts"
    return Freedom(machine.name, "", choices, held_by)


def _craft_shares(amounts: Mapping[str, float], costs: set[str]) -> list[tuple[str, float, float]]:
    """An operation as (craft, hours, cost) rows. The first row carries the cost, so sums stay right."""
    cost = sum(amount for name, amount in amounts.items() if name in costs)
    crafts = [(name, amount) for name, amount in amounts.items() if amount and name not in costs]
    return [(craft, hours, 0.0 if n else cost) for n, (craft, hours) in enumerate(crafts or [("", 0.0)])]


def _work_orders(
    model: Model,
    operations: Mapping[str, Mapping[str, float]],
    cycles: Mapping[str, Steps],
    machines: Sequence[Machine],
    options: Ints,
) -> Iterator[WorkOrder]:
    busy_share = {name: 1 - steps.count(None) / len(steps) for name, steps in cycles.items()}
    expected = model.periods * sum(busy_share[machine.cycle] for machine in machines)
    limits.require_at_most("work orders", expected, limits.WORK_ORDERS)
    costs = {name for name, unit in zip(model.resource_names, model.units, strict=True) if unit == "cost"}
    shares = {name: _craft_shares(amounts, costs) for name, amounts in operations.items()}
    placed = [(m, cycles[m.cycle], option) for m, option in zip(machines, options.tolist(), strict=True)]
    for period in range(model.periods):
        for machine, steps, option in placed:
            job = steps[(period + option) % len(steps)]
            if job is not None:
                scale = machine.complexity
                for craft, hours, cost in shares[job]:
                    yield WorkOrder(machine.name, job, None, period + 1, craft, scale * hours, scale * cost)
