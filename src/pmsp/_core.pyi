from collections.abc import Callable, Sequence

from pmsp.model.problem import Floats, Ints, Offsets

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
def peak_walk(
    problem: Problem, steps: int, seed: int, /
) -> list[tuple[list[int], float, float, tuple[float, float]]]: ...
def moves_below(
    problem: Problem, gram: bool, options: Ints, threshold: float, bias: list[float], /
) -> list[int]: ...
def repeat_deltas(problem: Problem, gram: bool, count: int, /) -> float: ...
def repeat_evaluations(problem: Problem, count: int, /) -> float: ...
def state_bytes(problem: Problem, gram: bool, /) -> int: ...
def select_parents(ga: GaSettings, costs: list[float], draws: int, /) -> list[int]: ...
def breed(
    problem: Problem, ga: GaSettings, mother: Ints, father: Ints, align: bool, seed: int, /
) -> tuple[tuple[Ints, float], tuple[Ints, float]]: ...
def population_after(problem: Problem, ga: GaSettings, generations: int, /) -> list[tuple[Ints, float]]: ...

# Bounds and proofs. Tables are (resources, periods).

MOST_BRANCHED_MACHINES: int
PROOF_TOLERANCE: float

class LumpBound:
    overload: float
    objective: list[float]
    least_total: list[float]
    most_total: list[float]

def lump_bound(problem: Problem, work: float, /) -> LumpBound | None: ...
def least_squares(lumps: Sequence[float], periods: int, /) -> float: ...
def is_rotation_symmetric(problem: Problem, /) -> bool: ...
def loads(problem: Problem, options: Ints, /) -> Floats: ...
def fixed_load(problem: Problem, /) -> Floats: ...
def misfits(problem: Problem, /) -> list[int]: ...
def bills(problem: Problem, prices: Floats, options: Ints | None, /) -> Floats:
    """What each machine pays in a plan, or with None in the cheapest plan."""

def relax(
    problem: Problem,
    *,
    limits_only: bool,
    known: float,
    work: float | None,
    seconds: float | None,
    report: Callable[[float, float, float, bool], bool],
) -> tuple[float, Floats]:
    """The bound, and the prices that prove it."""

def search_tree(
    problem: Problem,
    initial: Ints,
    *,
    target: float,
    feasible_only: bool,
    nodes: int,
    seconds: float | None,
    report: Callable[[float, float, float, bool], bool],
) -> tuple[Ints, int, bool]:
    """The best plan, the nodes used, and whether the search was complete."""

def search_ring(
    covariance: Sequence[float],
    scales: Sequence[float],
    convex: Sequence[Sequence[float]],
    initial: Sequence[int],
    *,
    target: float,
    nodes: int,
    seconds: float | None,
    report: Callable[[float, float, float, bool], bool],
) -> tuple[Ints, int, bool]: ...
