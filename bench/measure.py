"""Scoring, clocks and memory, shared by the benchmarks."""

import json
import platform
import re
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from time import perf_counter, process_time

from bench.markdown import Rank
from pmsp import Plan, Plant
from pmsp.base.threads import available_threads
from pmsp.model.problem import Ints
from pmsp.model.scoring import score
from pmsp.results.sources import model_of

ROOT = Path(__file__).parents[1]
REFERENCE = ROOT / "tests" / "data" / "plants"
ROUNDING = 1e-9
# The paper's average time, and its generations on its largest design.
PAPER_SECONDS = 22
GENERATIONS = 900

# A child's ru_maxrss starts from its parent's size, so the child reads its own high-water mark.
_MEASURED_COMMAND = """
import atexit, pathlib, runpy, sys
atexit.register(lambda: print(pathlib.Path("/proc/self/status").read_text(), file=sys.stderr))
runpy.run_module("pmsp", run_name="__main__")
"""


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def plant_path(name: str) -> Path:
    """A plant file, or a reference plant by its name."""
    return Path(name) if Path(name).is_file() else REFERENCE / f"{name}.json"


def reference(name: str) -> Plant:
    return Plant.load(plant_path(name))


def checked_rank(plant: Plant, options: Ints) -> Rank:
    model = model_of(plant)
    for machine, option in zip(range(model.machines), options.tolist(), strict=True):
        if option not in model.allowed_options(machine):
            raise ValueError(f"{model.machine_names[machine]} may not have start {option + 1}")
    return score(model, options).rank


def plan_rank(plant: Plant, plan: Plan) -> Rank:
    return score(
        replace(model_of(plant), objective=plan.minimised), model_of(plant).options_of(plan.starts)
    ).rank


def at_most(rank: Rank, goal: Rank) -> bool:
    """Whether a plan is as good as the goal, but for rounding."""
    return rank <= (goal[0], goal[1] * (1 + ROUNDING))


def fastest(
    *works: Callable[[], object], rounds: int, clock: Callable[[], float] = process_time
) -> list[float]:
    """Each work's least time. They take turns, so that a noisy spell falls on all alike."""

    def timed(work: Callable[[], object]) -> float:
        began = clock()
        work()
        return clock() - began

    timings = [[timed(work) for work in works] for _ in range(rounds)]
    return [min(times) for times in zip(*timings, strict=True)]


@dataclass(frozen=True)
class Process:
    seconds: float
    peak_bytes: int
    objective: float


def run_command(plant: Path, *flags: object) -> Process:
    """`pmsp-fast run` in its own process, from start to exit. Linux only."""
    command = [sys.executable, "-c", _MEASURED_COMMAND, "run", str(plant), "--json", *map(str, flags)]
    began = perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    seconds = perf_counter() - began
    peak = re.search(r"VmHWM:\s*(\d+) kB", done.stderr)
    if done.returncode or not peak:
        raise RuntimeError(f"status {done.returncode}: {done.stderr.partition('Name:')[0].strip()}")
    return Process(seconds, 1024 * int(peak[1]), json.loads(done.stdout)["objective"])


def hardware() -> str:
    from pmsp import _core

    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return (
        f"{named[1] if named else platform.machine()}, {available_threads()} cores, "
        f"vector path {_core.vector_path()}, {platform.system()}, Python {platform.python_version()}"
    )
