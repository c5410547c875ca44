from collections.abc import Callable

from pmsp.model import Floats, Ints, Offsets

OPENMP: bool

class Problem:
    def __init__(
        self,
        *,
        weights: Floats,
        base: Floats,
        capacity: Floats,
        operation_loads: Floats,
        cycle_steps: Ints,
        cycle_offsets: Offsets,
        calendar_offsets: Offsets,
        row_offsets: Offsets,
        cells: Ints,
        amounts: Floats,
        patterns: Ints,
        scales: Floats,
        allowed: Ints,
        allowed_offsets: Offsets,
        current: Ints,
        peak: bool,
        max_moves: int,
    ) -> None: ...
    def score(self, options: Ints) -> tuple[float, float]:
        """(overload, objective), by a full evaluation."""

class GaSettings:
    def __init__(
        self,
        *,
        population: int,
        selection: str,
        crossover: str,
        crossover_rate: float,
        mutation: str,
        mutation_rate: float,
        replacement: float,
    ) -> None: ...

class SearchResult:
    options: Ints
    iterations: int
    peak_bytes: int
    interrupted: bool

def search(
    problem: Problem,
    method: str,
    *,
    seconds: float | None,
    iterations: int | None,
    patience: int | None,
    target: float,
    seed: int,
    threads: int,
    initial: Ints,
    ga: GaSettings,
    report: Callable[[float, float, float, bool], bool],
) -> SearchResult: ...
def vector_path() -> str: ...

# For tests and benchmarks. `gram` chooses the O(1) state, else the one that holds loads.
def random_walk(
    problem: Problem, gram: bool, steps: int, seed: int, /
) -> list[tuple[list[int], float, float]]: ...
def repeat_deltas(problem: Problem, gram: bool, count: int, /) -> float: ...
def repeat_evaluations(problem: Problem, count: int, /) -> float: ...
def state_bytes(problem: Problem, gram: bool, /) -> int: ...
def select_parents(ga: GaSettings, costs: list[float], draws: int, /) -> list[int]: ...
def breed(
    problem: Problem, ga: GaSettings, mother: Ints, father: Ints, align: bool, seed: int, /
) -> tuple[tuple[Ints, float], tuple[Ints, float]]: ...
def population_after(problem: Problem, ga: GaSettings, generations: int, /) -> list[tuple[Ints, float]]: ...
