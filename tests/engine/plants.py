"""Random models and plants that reach every kind of pattern and limit."""

import random
from dataclasses import replace

import numpy as np

from pmsp import Machine, Plant, Resource
from pmsp.model.problem import NO_OPTION, Calendars, Cycles, Model, offsets_of
from tests.support import machine_load

KINDS = ("rotations", "short", "long", "sparse", "calendars", "mixed")


def random_cycles(rng, kind, resources, periods):
    lengths = {
        "rotations": [periods, periods, periods // 2],
        "short": rng.integers(2, periods, 3),
        "long": rng.integers(periods + 1, 3 * periods, 3),
        "sparse": [periods, periods + 5, periods - 1],
        "calendars": [],
        "mixed": [periods, 3, 2 * periods + 1],
    }[kind]
    loads = rng.uniform(0, 30, (5, resources))
    loads[0] = 0
    steps = rng.integers(0, 5, sum(lengths), np.int32)
    if kind == "sparse":
        steps[rng.random(len(steps)) > 0.06] = 0
    offsets = offsets_of(list(lengths))
    steps[offsets[:-1]] = 1
    return Cycles(loads, steps, offsets)


def random_calendars(rng, count, cells):
    """Some options are empty, and some name a cell twice."""
    options = rng.integers(2, 9, count)
    entries = rng.integers(0, 7, options.sum())
    total = entries.sum()
    return Calendars(
        offsets_of(options),
        offsets_of(entries),
        rng.integers(0, cells, total, np.int32),
        rng.uniform(1, 40, total),
    )


def random_model(kind, seed, *, machines=14, limits=False, free=False):
    """`free` leaves out base load and start windows. `limits` are tight enough to be broken often."""
    rng = np.random.default_rng(seed)
    resources, periods = int(rng.integers(1, 4)), int(rng.choice([6, 18, 34, 70]))
    shape = (resources, periods)
    cycles = random_cycles(rng, kind, resources, periods)
    calendars = random_calendars(rng, 3 if kind in ("calendars", "mixed") else 0, resources * periods)
    model = Model(
        resource_names=tuple(f"R{r}" for r in range(resources)),
        units=("hours",) * resources,
        weights=np.array([0.7, 0.3, 0.0][:resources]),
        base=np.zeros(shape) if free else rng.uniform(0, 20, shape),
        capacity=np.full(shape, np.inf),
        cycles=cycles,
        calendars=calendars,
        machine_names=tuple(f"M{i}" for i in range(machines)),
        patterns=rng.integers(0, len(cycles) + len(calendars.offsets) - 1, machines, np.int32),
        scales=rng.uniform(0.5, 2, machines),
        allowed=np.zeros(0, np.int32),
        allowed_offsets=np.zeros(machines + 1, np.int64),
        current=np.full(machines, NO_OPTION, np.int32),
    )
    if not free:
        every = [model.allowed_options(machine) for machine in range(machines)]
        windows = [options[rng.random(len(options)) < rng.choice([0, 0.5])] for options in every]
        model = replace(
            model, allowed=np.concatenate(windows), allowed_offsets=offsets_of([len(w) for w in windows])
        )
    if limits:
        capacity = np.quantile(model.loads(random_options(model, seed)), 0.9, axis=1, keepdims=True)
        model = replace(model, capacity=np.where(rng.random(shape) < 0.7, capacity, np.inf))
    return model


def random_options(model, seed):
    rng = np.random.default_rng(seed)
    return np.array([rng.choice(model.allowed_options(m)) for m in range(model.machines)], np.int32)


def outage_plant(seed, *, outages, periods, window):
    """Multi-period outages with start windows, under limits that a hidden plan only just meets."""
    rng = random.Random(seed)
    zones = ["zone1", "zone2", "zone3"]
    operations, cycles, machines, hidden = {}, {}, [], []
    for index in range(outages):
        duration = rng.randint(2, min(6, periods // 3))
        loads = {"power": rng.randint(5, 64) * 10, rng.choice(zones): 1, "crane": int(rng.random() < 0.3)}
        steps = [f"U{index}w{week}" for week in range(duration)]
        operations |= {step: {**loads, "crew": rng.randint(2, 15)} for step in steps}
        cycles[f"U{index}"] = steps + [None] * (periods - duration)
        width = rng.randint(max(2, window // 2), window)
        earliest = rng.randint(0, periods - duration - width + 1)
        starts = sorted(-begin % periods + 1 for begin in range(earliest, earliest + width))
        machines.append(Machine(f"U{index}", f"U{index}", 1, starts))
        hidden.append(rng.choice(starts))

    def build(resources):
        return Plant(
            periods=periods, resources=resources, operations=operations, cycles=cycles, machines=machines
        )

    names = ["power", "crew", "crane", *zones]
    unlimited = build([Resource(name, 1) for name in names])
    loads = sum(machine_load(unlimited, *placed) for placed in zip(machines, hidden, strict=True))
    power, crew, *others = loads
    demand = np.array([rng.randint(300, 400) * 10.0 for _ in range(periods)])
    # Limits follow the hidden plan period by period, but never fall below its usual level.
    return build(
        [
            Resource("power", 1, (demand + power).max(), demand.tolist()),
            Resource("crew", 0, np.maximum(crew, np.median(crew)).tolist()),
            *(
                Resource(name, 0, np.maximum(load, 1).tolist())
                for name, load in zip(names[2:], others, strict=True)
            ),
        ]
    )
