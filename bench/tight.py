"""The figures of docs/results/tight-cases.md: exact fits and hard capacities, beside CP-SAT."""

import argparse
import itertools
import math
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import fmean

import numpy as np

from bench.arrays import Arrays
from bench.extras import require
from bench.markdown import table
from bench.measure import hardware, say
from bench.planted import FAMILIES, planted
from bench.strips import strip
from bench.worker import THREADS
from pmsp import Plant, solve
from pmsp.model.problem import Ints, Objective
from pmsp.model.scoring import Score, score
from pmsp.results.sources import model_of

# (jobs, periods, height). The finer the grid, the fewer ways there are to fit exactly.
STRIPS = (
    *((jobs, 200, 200) for jobs in (17, 25, 29, 49, 73, 97, 197)),
    (10, 40, 40),
    (28, 60, 30),
    (49, 60, 60),
    (73, 60, 90),
    (97, 80, 120),
    (196, 160, 240),
    (300, 70, 150),
)
MARGINS = (0, 0.01, 0.02, 0.05)

Contestant = Callable[[Plant, Objective, float], Ints | None]


def ours(plant: Plant, objective: Objective, seconds: float) -> Ints | None:
    """Where only feasibility is asked, it stops at the first feasible plan, as CP-SAT does."""
    plan = solve(
        plant,
        objective=objective,
        time=seconds,
        threads=THREADS,
        progress=lambda progress: objective == "variance" and progress.feasible,
    )
    return np.array([plan.starts[machine.name] - 1 for machine in plant.machines], np.int32)


def cp_sat(plant: Plant, objective: Objective, seconds: float) -> Ints | None:
    from bench.peers import cp_sat_tight

    find = cp_sat_tight.least_peak if objective == "peak" else cp_sat_tight.feasible_plan
    return find(Arrays.of(plant), seconds, 0)


CONTESTANTS: dict[str, Contestant] = {"auto": ours, "CP-SAT": cp_sat}


def scored(name: str, plant: Plant, objective: Objective, seconds: float) -> Score | None:
    """A contestant's plan, checked against the allowed starts and scored afresh."""
    say(f"{name} on {plant.name}")
    if (options := CONTESTANTS[name](plant, objective, seconds)) is None:
        return None
    model = model_of(plant).aiming_at(objective)
    if any(option not in model.allowed_options(machine) for machine, option in enumerate(options)):
        raise ValueError(f"{name} gave {plant.name} a start that is not allowed")
    return score(model, options)


def strip_groups(flags: argparse.Namespace) -> Iterator[tuple[str, list[Plant]]]:
    if flags.published:
        plants = map(Plant.load, sorted(flags.published.glob("*.json")))
        for plant in sorted(plants, key=lambda plant: len(plant.machines)):
            yield f"{plant.name}, {len(plant.machines)} jobs", [plant]
        return
    for jobs, periods, height in STRIPS:
        cases = itertools.product((True, False), range(flags.seeds or 2))
        plants_of_size = [strip(jobs, periods, height, guillotine=cut, seed=seed) for cut, seed in cases]
        yield f"{jobs} jobs, {periods} x {height}", plants_of_size


def strips(flags: argparse.Namespace) -> None:
    def excess(name: str, plant: Plant) -> float:
        found = scored(name, plant, "peak", flags.seconds)
        return math.inf if found is None else found.objective / math.ceil(found.loads.mean() - 1e-9) - 1

    def cells(excesses: list[float]) -> list[str]:
        mean = fmean(excesses)
        return [f"{excesses.count(0)} of {len(excesses)}", "no plan" if mean == math.inf else f"{mean:.2%}"]

    results = {
        label: [[excess(name, plant) for plant in plants] for name in flags.only]
        for label, plants in strip_groups(flags)
    }
    results["All"] = [list(itertools.chain(*column)) for column in zip(*results.values(), strict=True)]
    header = [f"{name}: {what}" for name in flags.only for what in ("at the optimum", "mean excess")]
    rows = ([label, *itertools.chain(*map(cells, row))] for label, row in results.items())
    print(table(["Strips", *header], rows))


def capacities(flags: argparse.Namespace) -> None:
    seeds = range(flags.seeds or 10)

    def solved(name: str, family: str, margin: float) -> str:
        plans = (scored(name, planted(family, margin, seed=s), "variance", flags.seconds) for s in seeds)
        return str(sum(plan is not None and plan.feasible for plan in plans))

    rows = [
        [family, *(" / ".join(solved(name, family, margin) for name in flags.only) for margin in MARGINS)]
        for family in flags.families
    ]
    print(f"Plants solved out of {len(seeds)}, by {' / '.join(flags.only)}:\n")
    print(table(["Plants", *(f"{margin:.0%} above" for margin in MARGINS)], rows))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m bench.tight", description=__doc__)
    add = parser.add_argument
    add("table", choices=("strips", "capacities"))
    add("--seconds", type=float, default=2, help="for each run (default: 2)")
    add("--seeds", type=int, metavar="N", help="plants of each kind (default: 2 strips, 10 with capacities)")
    add("--only", nargs="+", choices=CONTESTANTS, default=list(CONTESTANTS), metavar="NAME")
    add("--families", nargs="+", choices=FAMILIES, default=list(FAMILIES), help="for capacities")
    add("--published", type=Path, metavar="FOLDER", help="strips as plant files, in place of generated ones")
    flags = parser.parse_args()
    if flags.published and not any(flags.published.glob("*.json")):
        parser.error(f"{flags.published} holds no plant files")
    if "CP-SAT" in flags.only:
        require("ortools")
    print(f"{hardware()}. {flags.seconds:g} s a run.\n")
    (strips if flags.table == "strips" else capacities)(flags)


if __name__ == "__main__":
    main()
