"""Plants whose capacities lie just above the load of a hidden plan, so that a feasible plan is known."""

from collections.abc import Callable
from functools import partial

import numpy as np
from msgspec.structs import replace

from bench.plants import crafts
from bench.strips import strip
from pmsp import Plant, generate
from pmsp.results.sources import model_of

# Each takes seed=.
FAMILIES: dict[str, Callable[..., Plant]] = {
    "paper-10x12": partial(generate, 10, 12, 3),
    "paper-30x52": partial(generate, 30, 52, 5),
    "plant-100x52": partial(generate, 100, 52, 5, types=6),
    "crafts-40x52": partial(crafts, 40, 52, types=10),
    "crafts-100x52": partial(crafts, 100, 52, types=20),
    "crafts-150x52": partial(crafts, 150, 52, types=40),
    "crafts-300x52": partial(crafts, 300, 52, types=20),
    "outages-40x52": partial(strip, 40, 52, 100, guillotine=True),
}


def planted(family: str, margin: float, *, seed: int) -> Plant:
    """A plant in which every resource's capacity in every period is `margin` above a random plan's load."""
    free = FAMILIES[family](seed=seed)
    model = model_of(free)
    rng = np.random.default_rng([seed, 2])
    hidden = np.array([rng.choice(model.allowed_options(m)) for m in range(model.machines)], np.int32)
    capacities = ((1 + margin) * model.loads(hidden)).tolist()
    return Plant(
        name=f"{family}+{margin:.0%}-s{seed}",
        periods=free.periods,
        resources=[replace(r, capacity=c) for r, c in zip(free.resources, capacities, strict=True)],
        operations=free.operations,
        cycles=free.cycles,
        machines=free.machines,
    )
