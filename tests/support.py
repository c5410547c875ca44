"""Slow, obvious references and small random plants, shared by the tests."""

import itertools
import os
import random
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from pmsp import Machine, Plant, Resource

DATA = Path(__file__).parent / "data"
PLANTS = DATA / "plants"
JOBS = DATA / "jobs"
# -B: under a limit on file size, Python would leave cut-off bytecode behind, and break the installation.
PMSP_FAST = [sys.executable, "-B", "-m", "pmsp"]

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals, limits or pipes")


def command(*args, **options):
    """Run `pmsp-fast` in its own process, as a user would."""
    argv = [*PMSP_FAST, *map(str, args)]
    return subprocess.run(argv, capture_output=True, encoding="utf-8", check=False, **options)


def machine_load(plant, machine, start):
    steps = plant.cycles[machine.cycle]
    done = [plant.operations.get(steps[(t + start - 1) % len(steps)], {}) for t in range(plant.periods)]
    return machine.complexity * np.array([[op.get(r.name, 0.0) for op in done] for r in plant.resources])


def per_period(plant, field, default):
    values = [getattr(r, field) for r in plant.resources]
    return np.array([np.broadcast_to(default if v is None else v, plant.periods) for v in values], float)


def rank_of_loads(plant, loads, objective):
    """(overload, objective) for loads shaped (..., resources, periods)."""
    capacity = per_period(plant, "capacity", np.inf)
    over = loads - capacity
    overload = np.where(over > 1e-9 * np.maximum(1, capacity), over, 0).sum(axis=(-2, -1))
    per_resource = loads.max(axis=-1) if objective == "peak" else loads.var(axis=-1)
    return overload, per_resource @ np.array([r.weight for r in plant.resources])


def reference_rank(plant, starts, objective="variance"):
    loads = per_period(plant, "base", 0.0) + sum(
        machine_load(plant, m, starts[m.name]) for m in plant.machines
    )
    return tuple(map(float, rank_of_loads(plant, loads, objective)))


def allowed_starts(plant, machine):
    return list(machine.starts or range(1, len(plant.cycles[machine.cycle]) + 1))


def enumerated_best(plant, objective="variance", max_moves=None):
    """The least (overload, objective) over every plan."""
    loads = per_period(plant, "base", 0.0)[None]
    moves = np.zeros(1, int)
    for machine in plant.machines:
        starts = allowed_starts(plant, machine)
        rows = np.array([machine_load(plant, machine, start) for start in starts])
        loads = (loads[:, None] + rows).reshape(-1, *rows.shape[1:])
        moves = (moves[:, None] + [machine.current not in (None, start) for start in starts]).ravel()
    overload, value = rank_of_loads(
        plant, loads if max_moves is None else loads[moves <= max_moves], objective
    )
    least = overload.min()
    return float(least), float(value[overload <= least * (1 + 1e-9)].min())


def tiny_plant(seed, *, scale=1.0, limits=True, current=False):
    """A plant small enough to enumerate: mixed cycle lengths, windows, base load and limits."""
    rng = random.Random(seed)
    periods = rng.randint(3, 6)
    names = ["hours", "cost", "crane"][: rng.randint(1, 3)]
    operations = {f"op{n}": {r: scale * rng.randint(0, 20) for r in names} for n in range(4)}
    lengths = [periods, periods, rng.randint(2, 7)]
    cycles = {
        f"K{k}": [rng.choice([None, *operations]) for _ in range(rng.choice(lengths))]
        for k in range(rng.randint(1, 3))
    }
    machines = []
    for index in range(rng.randint(2, 5)):
        cycle = rng.choice(list(cycles))
        every = range(1, len(cycles[cycle]) + 1)
        starts = sorted(rng.sample(every, rng.randint(1, len(every)))) if rng.random() < 0.3 else None
        today = rng.choice(starts or every) if current else None
        machines.append(Machine(f"M{index}", cycle, rng.choice([1, 1, 0.5, 1.7, 2.25]), starts, today))

    def build(resources):
        return Plant(
            periods=periods, resources=resources, operations=operations, cycles=cycles, machines=machines
        )

    bases = [
        [scale * rng.randint(0, 9) for _ in range(periods)] if rng.random() < 0.4 else None for _ in names
    ]
    weights = [0.6, 0.4, 0.0][: len(names)]
    free = build(
        [Resource(*fields) for fields in zip(names, weights, itertools.repeat(None), bases, strict=False)]
    )
    if not limits:
        return free
    # Capacities near some plan's loads: most plants can meet them, and some cannot.
    loads = per_period(free, "base", 0.0)
    loads += sum(machine_load(free, m, rng.choice(allowed_starts(free, m))) for m in machines)
    capacities = [
        rng.choice([None, row.max(), 0.9 * row.max(), [x + scale * rng.randint(0, 8) for x in row]])
        for row in loads
    ]
    return build([Resource(*fields) for fields in zip(names, weights, capacities, bases, strict=True)])
