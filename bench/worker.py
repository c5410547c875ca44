"""One contestant's run, in a process of its own. Started by bench.race."""

import sys
from collections.abc import Callable, Iterator
from importlib import import_module
from pathlib import Path

import numpy as np

import pmsp
from bench import baseline
from bench.arrays import Arrays
from bench.recorder import Recorder
from pmsp import Plant
from pmsp.model.problem import Ints

OURS = "pmsp-fast"
ANNEALER = "Cython annealer"
GA = "Cython GA"
LIBRARIES = {"pymoo": "pymoo_ga", "PyGAD": "pygad_ga", "CP-SAT": "cp_sat", "SCIP": "scip"}
# What a contestant imports from an extra.
MODULES = {"pymoo": "pymoo", "PyGAD": "pygad", "CP-SAT": "ortools"}
CONTESTANTS = (OURS, ANNEALER, GA, *LIBRARIES)
THREADS = 2
SHORTEST_SECONDS = 1e-4


def doubling(seconds: float) -> Iterator[float]:
    """Budgets that end at `seconds`, for searches that fit their schedule to the budget."""
    if seconds >= 2 * SHORTEST_SECONDS:
        yield from doubling(seconds / 2)
    yield seconds


def run(name: str, plant: Plant, seconds: float, seed: int, recorder: Recorder) -> None:
    def each_budget(search: Callable[[float], Ints]) -> None:
        search(SHORTEST_SECONDS)  # loads what it needs, as the libraries do before their clocks start
        for budget in doubling(seconds):
            recorder.start()
            recorder.note(search(budget))

    def ours(budget: float) -> Ints:
        starts = pmsp.solve(plant, time=budget, seed=seed, threads=THREADS).starts
        return np.fromiter(starts.values(), np.int32) - 1

    if name == OURS:
        each_budget(ours)
        return
    arrays = Arrays.of(plant)
    if name == ANNEALER:
        each_budget(lambda budget: baseline.anneal(arrays, budget, seed))
    elif name == GA:
        _evolve(arrays, seconds, seed, recorder)
    else:
        import_module(f"bench.peers.{LIBRARIES[name]}").run(arrays, seconds, seed, recorder)


def _evolve(arrays: Arrays, seconds: float, seed: int, recorder: Recorder) -> None:
    baseline.prepare()
    recorder.start()
    noted = b""
    for starts in baseline.evolving(arrays, seed):
        if recorder.seconds > seconds:
            return
        if starts.tobytes() != noted:
            noted = starts.tobytes()
            recorder.note(starts)


if __name__ == "__main__":
    contestant, plant_path, limit, run_seed, log_path = sys.argv[1:]
    with Path(log_path).open("w") as log:
        run(contestant, Plant.load(plant_path), float(limit), int(run_seed), Recorder(log))
