"""What a method is asked, and what it answers."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from pmsp.base import choices, limits
from pmsp.base.checks import require_choice, require_range
from pmsp.model.problem import Ints


@dataclass(frozen=True, kw_only=True)
class GaSettings:
    """The genetic algorithm's factors. The defaults are the paper's tuned setting."""

    population: int = 200
    selection: str = "roulette"
    crossover: str = "uniform"
    crossover_rate: float = 0.93
    mutation: str = "flip"
    mutation_rate: float = 0.01
    replacement: float = 0.25

    def __post_init__(self) -> None:
        require_range("population", self.population, 2, 100_000, whole=True, optional=False)
        require_choice("selection", self.selection, choices.SELECTIONS)
        require_choice("crossover", self.crossover, choices.CROSSOVERS)
        require_choice("mutation", self.mutation, choices.MUTATIONS)
        for name in ("crossover_rate", "mutation_rate", "replacement"):
            require_range(name, getattr(self, name), 0, 1, optional=False)


@dataclass(frozen=True)
class Progress:
    """How far a solve has come.

    Attributes:
        done: The share of the time or iterations used, from 0 to 1.
        seconds: The time since the search began.
        objective: That of the best plan so far.
        feasible: Whether that plan is within every capacity.
        loads: Its load per period, by craft or cost. Given only while single visits are placed.
    """

    done: float
    seconds: float
    objective: float
    feasible: bool
    loads: dict[str, list[float]] | None = None


# Returning True stops the search.
ProgressCallback = Callable[[Progress], object]


@dataclass(frozen=True, kw_only=True)
class Request:
    """The limits and settings of one search. Raises `InputError` for a value that is out of range."""

    time: float | None = None
    iterations: int | None = None
    patience: int | None = None  # iterations without a better plan: the paper's convergence rule
    seed: int = 0
    threads: int | None = None
    ga: GaSettings = field(default_factory=GaSettings)
    initial: Ints | None = None  # a warm start; NO_OPTION or a disallowed option leaves a machine open
    target: float = -math.inf  # stop at a feasible plan this good
    progress: ProgressCallback | None = None

    def __post_init__(self) -> None:
        require_range("time", self.time, 0, 10**7)
        require_range("iterations", self.iterations, 0, 10**12, whole=True)
        require_range("patience", self.patience, 1, 10**12, whole=True)
        require_range("seed", self.seed, 0, 2**63 - 1, whole=True, optional=False)
        require_range("threads", self.threads, 1, limits.THREADS, whole=True)


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """A method's option for each machine, and what it proved."""

    options: Ints
    interrupted: bool = False
    lower_bound: float | None = None
    optimal: bool = False
    notes: tuple[str, ...] = ()  # whole sentences for the planner
    details: dict[str, Any] = field(default_factory=dict)  # figures for the plan file, as JSON values
