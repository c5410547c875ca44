"""Checks that a plant's parts fit together, and turns them into the model."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain

import numpy as np

from pmsp.base import limits
from pmsp.base.errors import InputError, did_you_mean
from pmsp.model.problem import NO_OPTION, Cycles, Floats, Model, offsets_of
from pmsp.plants.file_format import Machine, Resource, Steps, kind_of


def build_model(
    periods: int,
    resources: Sequence[Resource],
    operations: Mapping[str, Mapping[str, float]],
    cycles: Mapping[str, Steps],
    machines: Sequence[Machine],
) -> Model:
    """The model of a plant. Each machine's options are its starts, counted from 0.

    Raises:
        InputError: A name is repeated or unknown, a list has the wrong length, or the plant is too large.
    """
    limits.require_plant_size(len(machines), len(resources), periods)
    resource_names = _distinct("resources", (resource.name for resource in resources))
    machine_names = _distinct("machines", (machine.name for machine in machines))
    cycle_table, pattern_of = _cycle_table(resource_names, operations, cycles)
    for index, machine in enumerate(machines):
        _check_machine(f"machines[{index}] ('{machine.name}')", machine, cycles)
    allowed = [sorted(set(machine.starts or ())) for machine in machines]
    return Model(
        resource_names=resource_names,
        units=tuple(map(kind_of, resources)),
        weights=np.array([resource.weight for resource in resources], float),
        base=_per_period(resources, "base", 0.0, periods),
        capacity=_per_period(resources, "capacity", np.inf, periods),
        cycles=cycle_table,
        machine_names=machine_names,
        patterns=np.array([pattern_of[machine.cycle] for machine in machines], np.int32),
        scales=np.array([machine.complexity for machine in machines], float),
        allowed=np.array([start - 1 for starts in allowed for start in starts], np.int32),
        allowed_offsets=offsets_of([len(starts) for starts in allowed]),
        current=np.array([m.current - 1 if m.current else NO_OPTION for m in machines], np.int32),
    )


def _distinct(field: str, names: Iterable[str]) -> tuple[str, ...]:
    counts = Counter(names)
    if not counts:
        raise InputError(f"{field}: the list is empty, and a plant needs at least one")
    name, count = counts.most_common(1)[0]
    if count > 1:
        raise InputError(f"{field}: duplicate name '{name}', used {count} times")
    return tuple(counts)


def _per_period(resources: Sequence[Resource], field: str, default: float, periods: int) -> Floats:
    table = np.full((len(resources), periods), default)
    for index, resource in enumerate(resources):
        value = getattr(resource, field)
        if isinstance(value, Sequence) and len(value) != periods:
            raise InputError(
                f"resources[{index}].{field} ('{resource.name}'): {len(value)} values for {periods} periods; "
                "give one number, or one per period"
            )
        if value is not None:
            table[index] = value
    return table


def _cycle_table(
    resource_names: tuple[str, ...],
    operations: Mapping[str, Mapping[str, float]],
    cycles: Mapping[str, Steps],
) -> tuple[Cycles, dict[str, int]]:
    """Cycles with the same steps become one pattern."""
    steps = max(len(operations), sum(map(len, cycles.values())))
    limits.require_at_most("cycle steps x resources", steps * len(resource_names), limits.PATTERN_CELLS)
    column = {name: index for index, name in enumerate(resource_names)}
    row: dict[str | None, int] = {None: 0} | {name: index for index, name in enumerate(operations, 1)}
    loads = np.zeros((len(row), len(column)))
    for name, amounts in operations.items():
        for resource, amount in amounts.items():
            if resource not in column:
                hint = did_you_mean(resource, column)
                raise InputError(f"operations.{name}: there is no resource '{resource}'{hint}")
            loads[row[name], column[resource]] = amount

    distinct: dict[Steps, int] = {}
    pattern_of = {name: distinct.setdefault(cycle, len(distinct)) for name, cycle in cycles.items()}
    for name, cycle in cycles.items():
        if not cycle:
            raise InputError(f"cycles.{name}: the cycle is empty; use null for an idle period")
        limits.require_at_most(f"steps in cycles.{name}", len(cycle), limits.CYCLE_LENGTH)
        if unknown := set(cycle).difference(row):
            position, step = min((cycle.index(step), str(step)) for step in unknown)
            hint = did_you_mean(step, operations)
            raise InputError(f"cycles.{name}[{position}]: there is no operation '{step}'{hint}")
    offsets = offsets_of([len(cycle) for cycle in distinct])
    flat = np.fromiter(map(row.__getitem__, chain.from_iterable(distinct)), np.int32, offsets[-1])
    return Cycles(loads, flat, offsets), pattern_of


def _check_machine(place: str, machine: Machine, cycles: Mapping[str, Steps]) -> None:
    if machine.cycle not in cycles:
        raise InputError(f"{place}: there is no cycle '{machine.cycle}'{did_you_mean(machine.cycle, cycles)}")
    if machine.starts is not None and not machine.starts:
        raise InputError(f"{place}: starts is empty; leave it out to allow every start")
    length = len(cycles[machine.cycle])
    for field, start in (("starts", max(machine.starts or [1])), ("current", machine.current or 1)):
        if start > length:
            raise InputError(f"{place}: {field} has {start}, but cycle '{machine.cycle}' has {length} steps")
