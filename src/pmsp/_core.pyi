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
