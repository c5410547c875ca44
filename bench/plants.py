"""Seeded plants like the reference ones, and huge ones. `python -m bench.plants FOLDER` writes a set."""

import argparse
import itertools
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from msgspec.structs import replace

from bench.arrays import Arrays
from pmsp import Machine, Plant, Resource, generate

CRAFTS = ("mechanical", "electrical", "instruments")
HOURLY_COST = 60
# Nested intervals, each a multiple of the one before, for the horizons that crafts plants have.
INTERVALS = {
    52: ((1, 4, 52), (2, 26, 52), (4, 52), (13, 52), (13, 26, 52), (26, 52), (26, 52)),
    260: ((5, 20, 260), (10, 130, 260), (20, 260), (65, 260), (65, 130, 260), (130, 260)),
    365: ((5, 365), (73, 365), (73, 365), (365,)),
}


def crafts(machines: int, periods: int, *, types: int, seed: int) -> Plant:
    """Sparse cycles of nested jobs, the rarer the larger, for three crafts and a cost."""
    rng = np.random.default_rng(seed)
    operations: dict[str, dict[str, float]] = {}
    cycles = {}
    for cycle in range(1, types + 1):
        steps: list[str | None] = [None] * periods
        hours = rng.lognormal(0.4, 0.6)
        for interval in INTERVALS[periods][rng.integers(len(INTERVALS[periods]))]:
            name = f"K{cycle}-{interval}"
            shares = rng.dirichlet((1.6, 0.7, 0.5))
            amounts = [*(hours * shares), hours * HOURLY_COST * rng.lognormal(0.1, 0.5)]
            operations[name] = dict(zip((*CRAFTS, "cost"), np.round(amounts, 2).tolist(), strict=True))
            steps[::interval] = [name] * (periods // interval)
            hours *= rng.uniform(2, 4)
        cycles[f"K{cycle}"] = steps
    complexities = np.maximum(0.2, rng.lognormal(0, 0.55, machines).round(2)).tolist()
    return Plant(
        name=f"crafts-{machines}x{periods}",
        periods=periods,
        resources=[*(Resource(craft, 0.25) for craft in CRAFTS), Resource("cost", 0.25 / HOURLY_COST**2)],
        operations=operations,
        cycles=cycles,
        machines=[Machine(f"M{i + 1}", f"K{i % types + 1}", c) for i, c in enumerate(complexities)],
    )


def tight(machines: int, *, types: int, seed: int) -> Plant:
    """A crafts plant with holiday weeks, windows and fixed starts, built round a plan that meets them."""
    return tight_with_witness(machines, types=types, seed=seed)[0]


def tight_with_witness(machines: int, *, types: int, seed: int) -> tuple[Plant, np.ndarray]:
    """The plant, and the options of the plan that shows it feasible."""
    periods, holidays, window = 52, [0, 29, 30, 31, 51], np.arange(9)
    free = crafts(machines, periods, types=types, seed=seed)
    arrays = Arrays.of(free)
    rng = np.random.default_rng([seed, 1])
    staffed = np.ones(periods)
    staffed[holidays] = 0.4
    mean = arrays.loads(np.zeros(machines, np.int32)).mean(axis=1)[: len(CRAFTS), None]
    usual = 1.35 * mean * staffed

    # The witness: each machine, largest first, goes where it adds least overload, and else anywhere.
    options = arrays.windows()[:, :, : len(CRAFTS)]
    witness, loads = np.zeros(machines, np.int32), np.zeros_like(usual)
    for machine in np.argsort(-arrays.scales * arrays.cycles.max(axis=(1, 2))[arrays.cycle_of]):
        tried = loads + arrays.scales[machine] * options[arrays.cycle_of[machine]]
        overload = np.maximum(tried - 0.95 * usual, 0).sum(axis=(1, 2))
        witness[machine] = np.argmin(overload + 1e-6 * rng.random(periods))
        loads = tried[witness[machine]]
    capacities = (np.ceil(10 * np.maximum(usual, loads)) / 10).tolist()

    def restricted(machine: Machine, option: int) -> Machine:
        chance = rng.random()
        if chance < 0.15:
            return replace(machine, starts=[option + 1])
        if chance < 0.55:
            return replace(
                machine, starts=sorted(((option - rng.choice(window) + window) % periods + 1).tolist())
            )
        return machine

    *limited, cost = free.resources
    plant = Plant(
        name=f"tight-{machines}x{periods}",
        periods=periods,
        resources=[*(replace(r, capacity=c) for r, c in zip(limited, capacities, strict=True)), cost],
        operations=free.operations,
        cycles=free.cycles,
        machines=list(map(restricted, free.machines, witness.tolist())),
    )
    return plant, witness


Recipe = Callable[..., Plant]  # takes seed=

LIKE_REFERENCE: dict[str, Recipe] = {
    **{
        f"paper-{machines}x{periods}": partial(generate, machines, periods, operations)
        for machines, periods, operations in (
            (10, 12, 3),
            (10, 52, 4),
            (20, 24, 4),
            (30, 12, 3),
            (30, 52, 5),
            (50, 36, 5),
            (50, 52, 3),
        )
    },
    "plant-500x52": partial(generate, 500, 52, 5, types=12),
    "plant-500x250": partial(generate, 500, 250, 5, types=12),
    "crafts-500x52": partial(crafts, 500, 52, types=40),
    "crafts-2000x260": partial(crafts, 2000, 260, types=40),
    "tight-300x52": partial(tight, 300, types=20),
}


def huge(family: str, machines: int, periods: int, *, seed: int) -> Plant:
    """`family` is one of HUGE_FAMILIES."""
    sharing, density = family.split("-")
    types = machines if sharing == "own" else 40
    if density == "sparse":
        return crafts(machines, periods, types=types, seed=seed)
    return generate(machines, periods, 5, types=types, seed=seed)


HUGE_FAMILIES = ("shared-dense", "shared-sparse", "own-dense", "own-sparse")
HUGE: dict[str, Recipe] = {
    f"{family}-{machines}x{periods}": partial(huge, family, machines, periods)
    for family, machines, periods in itertools.product(HUGE_FAMILIES, (5000, 50000), (52, 365))
}


def main() -> None:
    recipes = LIKE_REFERENCE | HUGE
    parser = argparse.ArgumentParser(prog="python -m bench.plants", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seeds", type=int, nargs="+", default=[101, 102, 103], metavar="N")
    parser.add_argument(
        "--names",
        nargs="+",
        choices=recipes,
        default=list(LIKE_REFERENCE),
        metavar="NAME",
        help=f"default: all but the huge ones, of {', '.join(recipes)}",
    )
    args = parser.parse_args()
    args.folder.mkdir(parents=True, exist_ok=True)
    for name, seed in itertools.product(args.names, args.seeds):
        path = args.folder / f"{name}-s{seed}.json"
        recipes[name](seed=seed).save(path)
        print(path, flush=True)


if __name__ == "__main__":
    main()
