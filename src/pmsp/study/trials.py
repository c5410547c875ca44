"""One method on one generated plant, run several times. This is what the workers execute."""

import hashlib
import os
from dataclasses import astuple, dataclass
from functools import cached_property, lru_cache
from time import thread_time

import msgspec

from pmsp.base import choices
from pmsp.base.errors import InputError, NoPlanError
from pmsp.plants.generator import generate
from pmsp.plants.plant import Plant
from pmsp.solving.request import GaSettings
from pmsp.solving.solve import solve

# Stands in for a method: the trial only proves a lower bound.
BOUND = "bound"


def seed_of(*parts: object) -> int:
    """A seed that depends on the task alone: not on the worker, the order or the platform."""
    return int.from_bytes(hashlib.sha256(msgspec.json.encode(parts)).digest()[:8]) >> 1


@dataclass(frozen=True)
class Instance:
    """One generated plant: a replicate, counted from 1, of a size of plant."""

    machines: int
    periods: int
    operations: int
    replicate: int
    study_seed: int

    @property
    def seed(self) -> int:
        """For `pmsp-fast generate --seed`."""
        return seed_of(*astuple(self))


@dataclass(frozen=True)
class Trial:
    """One method on one plant, `runs` times over. `time`, `iterations` and `ga` are passed to `solve`."""

    instance: Instance
    method: str
    runs: int = 1
    time: float | None = None
    iterations: int | None = None
    ga: GaSettings | None = None

    @cached_property
    def key(self) -> str:
        """Its name in the journal."""
        return f"{seed_of(self):016x}"

    def seed(self, run: int) -> int:
        """The seed of one run, counted from 1."""
        return seed_of(self.instance, self.method, self.ga, self.iterations, run)


class Result(msgspec.Struct, frozen=True, array_like=True):
    """The figures of one run. A run without a plan has no objective, and `note` says why."""

    objective: float | None = None
    optimal: bool = False
    cpu_seconds: float | None = None
    memory_bytes: int | None = None
    note: str = ""
    lower_bound: float | None = None


Run = tuple[Trial, int]


def execute(run: Run) -> Result:
    """Solve one run of a trial on one thread. Raises `InterruptedError` if Ctrl-C cut it short."""
    trial, number = run
    plant = _plant(trial.instance)
    if trial.method == BOUND:
        return Result(lower_bound=solve(plant, "auto", iterations=0, threads=1).lower_bound)
    began = _cpu_clock(trial.method)
    try:
        plan = solve(
            plant,
            trial.method,
            time=trial.time,
            iterations=trial.iterations,
            seed=trial.seed(number),
            threads=1,
            ga=trial.ga,
        )
    except (InputError, NoPlanError) as error:
        return Result(cpu_seconds=_cpu_clock(trial.method) - began, note=str(error))
    if plan.interrupted:
        # A run cut short must not be saved as a whole one.
        raise InterruptedError
    memory = plan.details.get("engine_bytes", 0) + round(2**20 * plan.details.get("memory_mb", 0))
    seconds = _cpu_clock(trial.method) - began
    return Result(plan.objective, plan.optimal, seconds, memory or None, lower_bound=plan.lower_bound)


def _cpu_clock(method: str) -> float:
    """This thread's time, since a worker may have others at work. SCIP runs in a child process."""
    if method not in choices.PROOFS:
        return thread_time()
    times = os.times()
    return thread_time() + times.children_user + times.children_system


@lru_cache(maxsize=64)
def _plant(instance: Instance) -> Plant:
    return generate(instance.machines, instance.periods, instance.operations, seed=instance.seed)
