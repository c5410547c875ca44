"""The figures of docs/reference/proofs.md. Times are CPU seconds on one thread."""

import argparse
import itertools
import statistics
import sys
from time import perf_counter, process_time

from bench.markdown import duration, table
from bench.measure import REFERENCE, fastest, hardware, reference, say
from pmsp import Plan, Plant, generate, solve
from pmsp.results.sources import model_of
from pmsp.solving import engine
from pmsp.solving.bounds.lower_bounds import find_bounds
from pmsp.solving.request import Request
from pmsp.solving.watch import Watch
from pmsp.study.designs import MACHINES, OPERATIONS, PERIODS

MINUTE = 60
EXAMPLE_SECONDS = 1
# What a design gets when it is no smaller, in any factor, than one that failed.
GLANCE_SECONDS = 0.5


def seconds_to_prove(plant: Plant, most: float) -> float | None:
    """Stops by CPU time, so that a busy machine gives the same answer."""
    began = process_time()
    plan = solve(
        plant, "exact", time=100 * MINUTE, threads=1, progress=lambda _: process_time() - began > most
    )
    return process_time() - began if plan.optimal else None


def bounds(seconds: float | None) -> None:
    def row(name: str) -> tuple[object, ...]:
        model, best = model_of(reference(name)), Plan.load(REFERENCE / "best" / f"{name}.json").objective
        problem = engine.compile_model(model)

        def bound() -> float:
            return find_bounds(model, problem, Watch(Request(time=seconds), perf_counter())).for_feasible

        return name, round(bound()), best, f"{bound() / best:.1%}", duration(*fastest(bound, rounds=3))

    names = sorted(path.stem for path in REFERENCE.glob("*.json"))
    print(table(("Plant", "Bound", "Reference plan", "Share", "Time"), map(row, names)))


def targets(seeds: int) -> bool:
    rows = []
    cases = {"example-6x12": ([reference("example-6x12")], EXAMPLE_SECONDS)} | {
        f"10 x 12, {operations} operations": (
            [generate(10, 12, operations, seed=n) for n in range(seeds)],
            MINUTE,
        )
        for operations in OPERATIONS
    }
    for name, (plants, most) in cases.items():
        times = [seconds_to_prove(plant, most) or float("inf") for plant in plants]
        rows.append(
            (name, len(plants), duration(statistics.median(times)), duration(max(times)), max(times) < most)
        )
    print(table(("Plants", "Count", "Median", "Slowest", "Target"), rows))
    return all(row[-1] for row in rows)


def designs() -> None:
    failed: list[tuple[int, ...]] = []
    cells = {}
    for size in itertools.product(MACHINES, PERIODS, OPERATIONS):
        larger = any(all(mine >= theirs for mine, theirs in zip(size, each, strict=True)) for each in failed)
        seconds = seconds_to_prove(generate(*size, seed=0), GLANCE_SECONDS if larger else MINUTE)
        if seconds is None and not larger:
            failed.append(size)
        cells[size] = f"{seconds:.2f}" if seconds is not None else "-" if larger else "no"
        say(f"{size}: {cells[size]}")
    rows = [
        (
            machines,
            *(" / ".join(cells[machines, periods, each] for each in OPERATIONS) for periods in PERIODS),
        )
        for machines in MACHINES
    ]
    print(table(("Machines", *(f"{periods} periods" for periods in PERIODS)), rows))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m bench.proofs", description=__doc__)
    parser.add_argument("table", choices=("bounds", "targets", "designs"))
    parser.add_argument("--seeds", type=int, default=25, metavar="N", help="plants for each row of targets")
    parser.add_argument("--time", type=float, help="for bounds: the time limit that they get a share of")
    args = parser.parse_args()
    print(hardware(), end="\n\n")
    if args.table == "bounds":
        bounds(args.time)
    elif args.table == "designs":
        designs()
    elif not targets(args.seeds):
        sys.exit(1)


if __name__ == "__main__":
    main()
