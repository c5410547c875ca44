"""Targets for how good the plans are."""

import math
import multiprocessing
from argparse import Namespace
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import geometric_mean, median, median_high
from time import perf_counter

from bench import baseline
from bench.arrays import Arrays
from bench.markdown import Rank, duration, number, quality
from bench.measure import PAPER_SECONDS, at_most, checked_rank, plan_rank, say
from bench.race import Entry, race
from bench.targets import Result, chosen_plants
from bench.worker import LIBRARIES, THREADS, doubling
from pmsp import Plan, Plant, solve
from pmsp.model.problem import Objective

# MIPLIB 2017's proven optima.
LEAST_PEAKS = {"bppc4-08": 53, "bppc6-02": 116, "bppc8-02": 507}


def annealer(flags: Namespace) -> Result:
    """`auto`, 1 s on two threads, against the plain annealer's 20 s on one.

    The ratios' geometric mean is at most 1.0, and none is above 1.25.
    """
    paths = chosen_plants(flags)
    baseline.prepare()
    with ProcessPoolExecutor(flags.jobs, multiprocessing.get_context("spawn")) as pool:
        started = [[pool.submit(_anneal, p, 20 * flags.share, s) for s in flags.seeds] for p in paths]
    rows: list[list[object]] = []
    ratios = []
    for path, runs in zip(paths, started, strict=True):
        theirs = median_high(run.result() for run in runs)
        ours = _median_rank(path, flags.share, flags.seeds)
        # An overloaded plan loses to a feasible one, whatever its objective.
        ratio = math.inf if ours[0] > theirs[0] else _ratio(ours[1], theirs[1])
        ratios.append(min(ratio, 1) if ours[0] < theirs[0] else ratio)
        rows.append([path.stem, quality(ours), quality(theirs), f"{ratios[-1]:.4f}", ratios[-1] <= 1.25])
    mean = geometric_mean(ratios)
    rows.append(["Geometric mean", "", "", f"{mean:.4f}", at_most((0, mean), (0, 1))])
    rows.append(["Median", "", "", f"{median(ratios):.4f}", "none"])
    return Result(["Plant", "`auto`", "Annealer", "Ratio", "Target"], rows)


def best(flags: Namespace) -> Result:
    """`auto`, 22 s: at or below the reference plan."""
    rows = []
    for path in chosen_plants(flags):
        known = plan_rank(Plant.load(path), Plan.load(path.parent / "best" / path.name))
        ours = _median_rank(path, PAPER_SECONDS * flags.share, flags.seeds)
        ratio = f"{_ratio(ours[1], known[1]):.6f}"
        rows.append([path.stem, quality(ours), quality(known), ratio, at_most(ours, known)])
    return Result(["Plant", "`auto`", "Reference plan", "Ratio", "Target"], rows)


def libraries(flags: Namespace) -> Result:
    """Time to reach the best general library's 22 s result, 30 machines and up: 1,000 times less."""
    seconds = PAPER_SECONDS * flags.share
    paths = [path for path in chosen_plants(flags) if len(Plant.load(path).machines) >= 30]
    entries = [Entry(name, path, seed) for path in paths for name in LIBRARIES for seed in flags.seeds]
    traces = race(entries, seconds, flags.jobs)
    rows = []
    for path in paths:
        runs = {name: [traces[Entry(name, path, seed)] for seed in flags.seeds] for name in LIBRARIES}
        finals = {name: median_high(run.final for run in runs[name]) for name in LIBRARIES}
        winner = min(finals, key=finals.__getitem__)
        found = median_high(run.time_to(finals[winner]) for run in runs[winner])
        ours = median_high(_time_to(Plant.load(path), finals[winner], seconds, s) for s in flags.seeds)
        times = [duration(found), duration(ours), seconds / ours, seconds / ours >= 1000]
        rows.append([path.stem, *map(quality, finals.values()), *times])
    header = ["Plant", *LIBRARIES, "The best found it at", "`auto` reaches it in", "Times less", "Target"]
    return Result(header, rows)


def published(flags: Namespace) -> Result:
    """Published instances, 22 s each: the peak within 2% of the optimum; the triplets' variance at most 1."""
    seconds = PAPER_SECONDS * flags.share
    rows = []
    for name, least in LEAST_PEAKS.items():
        ours = _median_rank(flags.published / f"{name}.json", seconds, flags.seeds, "peak")
        rows.append([name, "peak", quality(ours), number(least), at_most(ours, (0, 1.02 * least))])
    for path in sorted(flags.published.glob("triplets-*.json"), key=lambda path: path.stat().st_size):
        ours = _median_rank(path, seconds, flags.seeds)
        rows.append([path.stem, "variance", quality(ours), "0", at_most(ours, (0, 1))])
    return Result(["Instance", "Objective", "`auto`", "Optimum", "Target"], rows)


def _anneal(path: Path, seconds: float, seed: int) -> Rank:
    say(f"annealer on {path.stem}, seed {seed}")
    plant = Plant.load(path)
    return checked_rank(plant, baseline.anneal(Arrays.of(plant), seconds, seed))


def _median_rank(path: Path, seconds: float, seeds: list[int], objective: Objective = "variance") -> Rank:
    say(f"auto on {path.stem}")
    plant = Plant.load(path)
    plans = [solve(plant, time=seconds, seed=s, threads=THREADS, objective=objective) for s in seeds]
    return median_high(plan_rank(plant, plan) for plan in plans)


def _time_to(plant: Plant, goal: Rank, limit: float, seed: int) -> float:
    """The wall time of the first whole solve that reaches the goal, as the budget doubles."""
    solve(plant, time=0, threads=THREADS)  # loads what it needs, as the libraries may
    for budget in doubling(limit):
        began = perf_counter()
        plan = solve(plant, time=budget, seed=seed, threads=THREADS)
        seconds = perf_counter() - began
        if at_most(plan_rank(plant, plan), goal):
            return seconds
    return math.inf


def _ratio(ours: float, theirs: float) -> float:
    """Objectives below a rounding error count as equal."""
    return max(ours, 1e-12) / max(theirs, 1e-12)
