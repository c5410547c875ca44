"""Three figures for memory, all from real allocations, on a plant of the paper's largest design."""

from dataclasses import replace

import numpy as np

from bench.measure import GENERATIONS, plant_path, reference, run_command
from pmsp import _core, solve
from pmsp.results.sources import model_of
from pmsp.solving.engine import compile_model

PLANT = "paper-50x52"

# Enough for `auto` to go through all its stages.
SWEEPS = 200_000
STATE_LIMIT = 2 * 1024
ENGINE_LIMIT = 1024**2
PROCESS_LIMIT = 100 * 1024**2
# The engine's two kinds of search state, by whether their deltas are O(1).
STATES = {"gradient": True, "loads": False}


def state_bytes(kind: str) -> int:
    """The larger of its sizes on the plant as it is, and with a capacity in every period."""
    free = model_of(reference(PLANT))
    limited = replace(free, capacity=np.full_like(free.capacity, 1e9))
    return max(_core.state_bytes(compile_model(model), STATES[kind]) for model in (free, limited))


def engine_bytes(method: str) -> int:
    """The most that the engine held at once, with its tables and population, on two threads."""
    iterations = GENERATIONS if method == "ga" else SWEEPS
    return int(solve(reference(PLANT), method, iterations=iterations, threads=2).details["engine_bytes"])


def process_bytes() -> int:
    """The command's peak resident size, with Python and NumPy."""
    return run_command(plant_path(PLANT), "--method", "ga", "--iterations", GENERATIONS).peak_bytes
