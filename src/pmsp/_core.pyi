from collections.abc import Callable, Sequence

from pmsp.model.backlog import FillModel
from pmsp.model.problem import Floats, Ints, Offsets

OPENMP: bool

class Problem:
    """A `Model` in the engine's layout. Raises `ValueError` if a size, index or number is out of range."""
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
    """`pmsp.GaSettings`, for the engine."""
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
    """The best plan of a search, and what it took."""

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
) -> SearchResult:
    """Run one method without the GIL. `report(done, seconds, objective, feasible)` returns True to stop."""

def vector_path() -> str:
    """The instruction set in use: `plain`, `avx2` or `avx512`."""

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
    """Bounds on any plan's overload, and per resource on its unweighted objective, peak and total load."""

    overload: float
    objective: list[float]
    peak: list[float]
    least_total: list[float]
    most_total: list[float]

def lump_bound(problem: Problem, work: float, /) -> LumpBound | None:
    """The bound from jobs that cannot be split, or None if it would read more than `work` entries."""

def least_squares(lumps: Sequence[float], periods: int, /) -> float:
    """A lower bound on the sum of squared loads when these amounts are shared among empty periods."""

def is_rotation_symmetric(problem: Problem, /) -> bool:
    """Whether rotating any plan keeps it allowed and keeps its score."""

def loads(problem: Problem, options: Ints, /) -> Floats:
    """The plan's load."""

def fixed_load(problem: Problem, /) -> Floats:
    """The base load plus that of machines with one allowed option."""

def unplaceable(problem: Problem, /) -> list[int]:
    """Machines that break a limit at every option, even with only the fixed load beside them."""

def priced_loads(problem: Problem, prices: Floats, options: Ints | None, /) -> Floats:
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

def search_shared_cycle(
    covariance: Sequence[float],
    scales: Sequence[float],
    convex: Sequence[Sequence[float]],
    initial: Sequence[int],
    *,
    target: float,
    nodes: int,
    seconds: float | None,
    report: Callable[[float, float, float, bool], bool],
) -> tuple[Ints, int, bool]:
    """As `search_tree`, for machines that share one cycle, given its autocovariance."""

class VisitProblem:
    """The model of single visits, in the engine's layout."""

    def __init__(self, model: object) -> None: ...
    def search(
        self,
        start: Ints,
        *,
        seconds: float | None,
        sweeps: float | None,
        seed: int,
        threads: int,
        lowers_peak: bool,
        is_replan: bool,
        keeps_periods: bool,
        only_fits: bool,
        production_weight: float | None,
        most_moved: int | None,
        best_loads: Floats,
        report: Callable[[float, float, float, bool], object],
    ) -> tuple[Ints, int, bool]: ...
    def price_move(self, before: Ints, after: Ints) -> tuple[dict[str, float], dict[str, float]]: ...
    def shortest_paths(self, start: Ints, group: int) -> Ints: ...

class PeopleLimits:
    """Of one search for people and times. `work` is counted, and is about nanoseconds on one thread."""

    def __init__(
        self,
        *,
        seconds: float | None,
        iterations: float | None,
        work: float | None,
        seed: int,
        threads: int,
        report: Callable[[float, float, float, bool], object],
    ) -> None: ...

class PeopleProblem:
    """Jobs and people, as `csrc/people/model.hpp` describes them.

    A search gives each job's start (-1 if unseated) and end; the stretches, flat, as seat, team, count, begin
    and end; each job's day in a week; the iterations; and whether it was interrupted.
    """

    def __init__(
        self, *, spans: Ints, teams: Ints, arcs: Ints, jobs: Ints, rows: Ints, seats: Ints, links: Ints
    ) -> None: ...
    def earliest_end(self) -> int: ...
    def shutdown(
        self, limits: PeopleLimits, start: Sequence[int], good_enough: int
    ) -> tuple[Ints, Ints, Ints, Ints, int, bool]: ...
    def week(
        self,
        limits: PeopleLimits,
        *,
        day_starts: Sequence[int],
        ranks: Sequence[int],
        choices: Sequence[int],
        rivals: Sequence[int],
    ) -> tuple[Ints, Ints, Ints, Ints, int, bool]: ...

def fill_week(model: FillModel, seed: int) -> list[int]:
    """Each order's first day in the week, or -1."""
