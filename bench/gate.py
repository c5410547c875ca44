"""The regression gate: objectives at a fixed budget of work, memory, and speed beside the baseline."""

import argparse
import json
import math
import os
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import fmean, stdev

from bench import baseline, memory
from bench.arrays import Arrays
from bench.markdown import table
from bench.measure import GENERATIONS, fastest, plan_rank, reference
from bench.people import generated
from bench.visits.lists import EXAMPLE, START, production_list
from pmsp import JobList, _core, key_figures, plan_shutdown, read_jobs, solve
from pmsp.solving.people.week import staff_week
from pmsp.solving.request import Request
from tests.visits.outside_check import judge_plan

STORED = Path(__file__).with_suffix(".json")
# (plant, method, iterations, seeds)
OBJECTIVE_CASES = (
    ("paper-30x52", "auto", 100_000, 6),
    ("plant-500x52", "auto", 5000, 10),
    ("crafts-500x52", "auto", 5000, 6),
    ("tight-300x52", "auto", 40_000, 6),
    ("paper-50x52", "ga", GENERATIONS, 48),
)
GA_SPEED_CASE = ("plant-500x52", "ga", GENERATIONS)
SPEED_CASES = (GA_SPEED_CASE, ("plant-500x52", "auto", 5000))
# As a logarithm. One run in a poor basin, which a few seeds may not have shown, costs less.
OBJECTIVE_SLACK = 0.1
VISIT_SWEEPS, VISIT_SEEDS = 600, 3
# Seeds differ by about 1% in spread, and by several in the other figures.
VISIT_SLACK = {"spread": 1.03, "peak_week": 1.06, "peak_day": 1.25, "lost production": 1.08}
SHUTDOWN_CASES = (
    ("pools-120", 15_000),
    ("few-skills-40", 5000),
    ("many-skills-60", 5000),
    ("shifts-100", 500),
)
SHUTDOWN_SLACK, WEEK_SLACK = 1.015, 1.15
MEMORY_SLACK = 1.25
# Above the ratio's noise on a busy machine, and below what deltas gain.
SPEED_SLACK = 1.6


@dataclass(frozen=True)
class Figure:
    """Lower is better. `limit` is what later runs may reach if this one is stored."""

    name: str
    value: float
    limit: float


def objectives() -> Iterator[Figure]:
    """Another vector path rounds differently, which acts like new seeds: their spread sets the limit."""
    for name, method, iterations, seeds in OBJECTIVE_CASES:
        plant = reference(name)
        ranks = [plan_rank(plant, solve(plant, method, iterations=iterations, seed=s)) for s in range(seeds)]
        logs = [math.log(objective) for _, objective in ranks]
        mean, error = math.exp(fmean(logs)), stdev(logs) * math.sqrt(2 / len(logs))
        yield Figure(f"objective: {method} on {name}", mean, mean * math.exp(max(OBJECTIVE_SLACK, 4 * error)))
        if Arrays.of(plant).limited:
            overloaded = sum(overload > 0 for overload, _ in ranks)
            yield Figure(f"overloaded plans: {method} on {name}", overloaded, min(overloaded + 2, seeds - 1))


def example(schedule: str) -> JobList:
    return read_jobs(EXAMPLE, start=START, working_days="Mon-Fri", alpha=1, schedule=schedule)


def visit_quality() -> Iterator[Figure]:
    """The search of single visits. The outside check gives the example's figures."""

    def mean_of(name: str, case: str, values: list[float]) -> Figure:
        return Figure(f"{name}: visits, {case}", fmean(values), VISIT_SLACK[name] * fmean(values))

    seeds = range(VISIT_SEEDS)
    for schedule in ("fixed", "floating"):
        jobs = example(schedule)
        plans = [solve(jobs, iterations=VISIT_SWEEPS, seed=seed) for seed in seeds]
        found = [judge_plan(EXAMPLE, plan, START, schedule) for plan in plans]
        for name in ("spread", "peak_week", "peak_day"):
            yield mean_of(name, schedule, [each[name] for each in found])
        faults = sum(len(each["broken"]) + max(each["extra_stops"], 0) for each in found)
        yield Figure(f"broken rules and extra stops: visits, {schedule}", faults, 0)
    jobs = production_list(100, 4, seed=101)
    figures = [key_figures(solve(jobs, iterations=VISIT_SWEEPS, seed=seed)) for seed in seeds]
    yield mean_of("lost production", "100 assets", [each.lost_production_after or 0 for each in figures])


def shutdown_quality() -> Iterator[Figure]:
    """The searches for people and times, on generated cases."""
    for family, iterations in SHUTDOWN_CASES:
        cases = [generated.FAMILIES[family](seed) for seed in range(4)]
        found = [plan_shutdown(*case, start=generated.START, iterations=iterations) for case in cases]
        hours = fmean(each.hours for each in found)
        yield Figure(f"hours: shutdown, {family}", hours, SHUTDOWN_SLACK * hours)
    jobs, people = generated.week(0, 600, 32, load=1)
    timetable = staff_week(jobs, people, generated.MONDAY, Request(iterations=10_000))
    idle = 40 * len(people) - sum(each.hours for each in timetable.stretches)
    yield Figure("idle hours: week of 600 orders", idle, WEEK_SLACK * idle)


def sizes() -> Iterator[Figure]:
    for kind in memory.STATES:
        size = memory.state_bytes(kind)
        yield Figure(f"bytes: state holding {kind}", size, min(MEMORY_SLACK * size, memory.STATE_LIMIT))
    for method in ("ga", "auto"):
        size = memory.engine_bytes(method)
        yield Figure(f"bytes: engine, {method}", size, min(MEMORY_SLACK * size, memory.ENGINE_LIMIT))
    yield Figure("bytes: process", memory.process_bytes(), memory.PROCESS_LIMIT)


def speed(name: str, method: str, iterations: int) -> Figure:
    """CPU time on one thread, over the Cython GA's on the same plant in the same run."""
    work = partial(solve, reference(name), method, iterations=iterations, threads=1)
    return _beside_the_baseline(f"{method} on {name}", work, name)


def visit_speed() -> Figure:
    work = partial(solve, example("fixed"), iterations=VISIT_SWEEPS, threads=1)
    return _beside_the_baseline("visits, fixed", work, GA_SPEED_CASE[0])


def _beside_the_baseline(label: str, work: Callable[[], object], plant: str) -> Figure:
    ours, theirs = fastest(
        work, partial(baseline.evolve, Arrays.of(reference(plant)), GENERATIONS, 0), rounds=3
    )
    label = f"CPU over the baseline's: {label}, {_core.vector_path()}"
    return Figure(label, ours / theirs, SPEED_SLACK * ours / theirs)


def holds(figures: list[Figure]) -> bool:
    stored = json.loads(STORED.read_text())
    if unknown := [figure.name for figure in figures if figure.name not in stored]:
        sys.exit(f"{STORED.name} has no value for {unknown}: run with --update")
    verdicts = [figure.value <= stored[figure.name]["limit"] for figure in figures]
    rows = [
        [figure.name, figure.value, stored[figure.name]["value"], stored[figure.name]["limit"], met]
        for figure, met in zip(figures, verdicts, strict=True)
    ]
    print(table(["Figure", "Now", "Stored", "Limit", "Gate"], rows))
    return all(verdicts)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m bench.gate", description=__doc__)
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--update", action="store_true", help=f"store this run's figures in {STORED.name}")
    mode.add_argument(
        "--self-test", action="store_true", help="succeed only if the gate fails without deltas"
    )
    args = parser.parse_args()
    baseline.load("population")  # compiled before any clock runs
    if args.self_test:
        os.environ["PMSP_NO_DELTAS"] = "1"
        if holds([speed(*GA_SPEED_CASE)]):
            sys.exit("The gate cannot fail: it held with deltas turned off.")
        print("With deltas turned off the gate fails, as it should.")
        return
    figures = [
        *objectives(),
        *visit_quality(),
        *shutdown_quality(),
        *sizes(),
        *(speed(*case) for case in SPEED_CASES),
        visit_speed(),
    ]
    if args.update:
        stored = json.loads(STORED.read_text()) | {
            f.name: {"value": float(f"{f.value:.9g}"), "limit": float(f"{f.limit:.9g}")} for f in figures
        }
        STORED.write_text(json.dumps(stored, indent=1) + "\n")
    if not holds(figures):
        sys.exit("The gate failed. If the change is intended, run with --update and say why in the commit.")


if __name__ == "__main__":
    main()
