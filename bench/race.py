"""Runs contestants, each in its own process, and re-scores every plan that they give."""

import json
import math
import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from bench import baseline
from bench.extras import require
from bench.markdown import NO_PLAN, Rank
from bench.measure import ROOT, at_most, checked_rank, say
from bench.worker import ANNEALER, GA, MODULES, OURS
from pmsp import Plant

THREADED = (OURS, "CP-SAT")
BY_BUDGET = (OURS, ANNEALER)
# For loading and building a model, which no clock counts. A solver that overruns it too is ended.
GRACE_SECONDS = 30
# Of plans found within this ratio of time, only the last is scored.
RESOLUTION = 1.03


@dataclass(frozen=True)
class Entry:
    name: str
    plant: Path
    seed: int


@dataclass(frozen=True)
class Trace:
    points: list[tuple[float, Rank]]  # (seconds, plan)
    final: Rank

    def time_to(self, goal: Rank) -> float:
        return min((seconds for seconds, rank in self.points if at_most(rank, goal)), default=math.inf)


def race(entries: Sequence[Entry], seconds: float, jobs: int) -> dict[Entry, Trace]:
    """One-thread contestants run `jobs` at a time; the others have the machine to themselves."""
    require(*sorted({MODULES[entry.name] for entry in entries if entry.name in MODULES}))
    if any(entry.name in (ANNEALER, GA) for entry in entries):
        baseline.prepare()
    single = [entry for entry in entries if entry.name not in THREADED]
    with ThreadPoolExecutor(jobs) as pool:
        logs = dict(zip(single, pool.map(lambda entry: _run(entry, seconds), single), strict=True))
    logs |= {entry: _run(entry, seconds) for entry in entries if entry.name in THREADED}
    return {entry: _trace(entry, logs[entry], seconds) for entry in entries}


def _run(entry: Entry, seconds: float) -> str:
    say(f"{entry.name} on {entry.plant.stem}, seed {entry.seed}")
    limits = {} if entry.name in THREADED else {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    # Doubling budgets add up to twice the last, and the annealer's are in CPU time.
    patience = None if entry.name in BY_BUDGET else seconds + GRACE_SECONDS
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "plans")
        log.touch()
        arguments = map(str, (entry.name, entry.plant.resolve(), seconds, entry.seed, log))
        command = [sys.executable, "-m", "bench.worker", *arguments]
        try:
            subprocess.run(
                command, cwd=ROOT, env=os.environ | limits, stdout=sys.stderr, timeout=patience, check=True
            )
        except subprocess.TimeoutExpired:
            say(f"{entry.name} overran and was ended; the plans that it had found count")
        return log.read_text()


def _trace(entry: Entry, log: str, seconds: float) -> Trace:
    plant = Plant.load(entry.plant)
    plans = [json.loads(line) for line in log.split("\n")[:-1]]
    if entry.name not in BY_BUDGET:
        in_time = [plan for plan in plans if plan[0] <= seconds]
        last = {math.floor(math.log(plan[0], RESOLUTION)): plan for plan in in_time}
        plans = list(last.values())
    points = [(found, checked_rank(plant, np.array(starts, np.int32))) for found, starts in plans]
    ranks = [rank for _, rank in points]
    return Trace(points, ranks[-1] if entry.name in BY_BUDGET else min(ranks, default=NO_PLAN))
