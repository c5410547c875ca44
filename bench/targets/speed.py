"""Targets for how fast the work is done."""

import subprocess
import sys
from argparse import Namespace
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from statistics import median
from time import perf_counter

from bench import baseline
from bench.arrays import Arrays
from bench.markdown import duration, quality
from bench.measure import GENERATIONS, checked_rank, fastest, plan_rank, reference
from bench.targets import Result
from pmsp import solve

HEAVY_LIBRARIES = {"dask", "matplotlib", "numpy", "openpyxl", "pandas", "plotly", "pyscipopt", "rich"}


def ga(_flags: Namespace) -> Result:
    """`ga`, population 200, 900 generations, one thread.

    10 times the Cython GA's speed at 500 x 52, and under 0.05 s of CPU at 50 x 52.
    """
    baseline.prepare()
    rows = []
    for name in ("plant-500x52", "paper-50x52"):
        plant = reference(name)
        our_ga = partial(solve, plant, "ga", iterations=GENERATIONS, threads=1)
        their_ga = partial(baseline.evolve, Arrays.of(plant), GENERATIONS, 0)
        ours, theirs = fastest(our_ga, their_ga, rounds=3)
        plans = quality(plan_rank(plant, our_ga())), quality(checked_rank(plant, their_ga()))
        met = ours < 0.05 if name == "paper-50x52" else theirs >= 10 * ours
        rows.append([name, duration(ours), duration(theirs), theirs / ours, *plans, met])
    header = ["`ga` CPU", "Cython GA CPU", "Times faster", "`ga` objective", "Cython GA objective"]
    return Result(["Plant", *header, "Target"], rows)


def threads(flags: Namespace) -> Result:
    """Two threads against one, on the work that `auto` does in about 2 s on one: 1.7 times.

    The ceiling is what the machine gives two separate one-thread solves that run at once.
    """
    rows = []
    for name in ("paper-50x52", "plant-500x52", "tight-300x52"):
        plant = reference(name)
        iterations = solve(plant, time=2 * flags.share, threads=1).details["iterations"]
        works = [partial(solve, plant, iterations=iterations, threads=count) for count in (1, 2)]
        one, two, both = fastest(*works, partial(_twice_at_once, works[0]), rounds=5, clock=perf_counter)
        rows.append([name, duration(one), duration(two), one / two, 2 * one / both, one / two >= 1.7])
    return Result(["Plant", "One thread", "Two threads", "Times faster", "Ceiling", "Target"], rows)


def _twice_at_once(work: Callable[[], object]) -> None:
    with ThreadPoolExecutor(2) as pool:
        for started in [pool.submit(work), pool.submit(work)]:
            started.result()


def startup(_flags: Namespace) -> Result:
    """Start-up: `--help` under 0.3 s, and no heavy library loaded for it."""

    def show_help(*options: str) -> tuple[float, str]:
        began = perf_counter()
        command = [sys.executable, *options, "-m", "pmsp", "--help"]
        done = subprocess.run(command, capture_output=True, text=True, check=True)
        return perf_counter() - began, done.stderr

    seconds = median(show_help()[0] for _ in range(9))
    imported = {line.rpartition("|")[2].strip() for line in show_help("-X", "importtime")[1].splitlines()}
    heavy = sorted(imported & HEAVY_LIBRARIES)
    rows = [
        ["Wall time, median of 9", duration(seconds), seconds < 0.3],
        ["Heavy libraries loaded", ", ".join(heavy) or "none", not heavy],
    ]
    return Result(["`pmsp-fast --help`", "Measured", "Target"], rows)
