"""Plants and job lists small enough to enumerate, of the shapes that each bound is made for."""

import itertools
import random
from datetime import date, timedelta
from time import perf_counter

import numpy as np

from pmsp import Machine, Plant, Resource, read_jobs
from pmsp.model.scoring import score
from pmsp.solving.request import Request
from pmsp.solving.watch import Watch

SCALES = (0.001, 1, 50_000, 10_000_000)


def watch(**request):
    return Watch(Request(**request), perf_counter())


def rotating_plant(seed, *, cycles=1, scale=1.0, base=False):
    """Cycles as long as the horizon or half as long, twin machines, and often more machines than periods."""
    rng = random.Random(seed)
    periods = rng.randint(2, 9)
    length = periods // 2 if periods % 2 == 0 and rng.random() < 0.2 else periods
    sizes = [rng.choice([30, 100]), *(rng.uniform(0, 30) for _ in range(3))]
    operations = {
        f"op{n}": {"hours": scale * size, "cost": scale * rng.uniform(0, 2) * size}
        for n, size in enumerate(sizes)
    }
    light = [None, *list(operations)[rng.choice([0, 1, 1]) : rng.randint(1, 4)]]
    steps = {f"K{k}": ["op0", *rng.choices(light, k=length - 1)] for k in range(cycles)}
    count = rng.randint(2, {2: 9, 3: 8, 4: 7, 5: 6, 6: 6}.get(periods, 5))
    load = [scale * rng.randint(0, 60) for _ in range(periods)] if base else None
    return Plant(
        periods=periods,
        resources=[Resource("hours", 0.7, None, load), Resource("cost", 0.3)],
        operations=operations,
        cycles={name: rng.sample(cycle, length) for name, cycle in steps.items()},
        machines=[
            Machine(f"M{n}", f"K{n % cycles}", rng.choice([1, 1, rng.uniform(0.5, 2)])) for n in range(count)
        ],
    )


def tiny_job_list(folder, seed):
    rng = random.Random(seed)
    rows = ["Asset,Job,Frequency,Hours,Craft,Next due"]
    for asset in range(rng.randint(2, 4)):
        every = rng.choice(["2 months", "Quarterly", "45 days", "10 weeks", "6 months"])
        due = date(2027, 1, 1) + timedelta(rng.randrange(45))
        rows.append(f"A{asset},J,{every},{rng.randint(1, 20) / 2},{rng.choice('ME')},{due}")
    path = folder / "jobs.csv"
    path.write_text("\n".join(rows), encoding="utf-8")
    return read_jobs(path, start="2027-01-01", period="month", periods=6, tolerance_late="100%")


def enumerated_rank(model):
    """The least (overload, objective) of a model of any kind."""
    plans = map(np.array, itertools.product(*map(model.allowed_options, range(model.machines))))
    most = model.machines if model.max_moves is None else model.max_moves
    return min(
        score(model, plan).rank
        for plan in plans
        if np.sum((plan != model.current) & (model.current >= 0)) <= most
    )


def pumps(count, capacity, *, periods=4, base=None, starts=None, hours=10):
    """Each pump has one overhaul in the horizon."""
    return Plant(
        periods=periods,
        resources=[Resource("hours", 1, capacity, base)],
        operations={"overhaul": {"hours": hours}},
        cycles={"pump": ["overhaul", *[None] * (periods - 1)]},
        machines=[Machine(f"P{n + 1}", "pump", starts=starts) for n in range(count)],
    )
