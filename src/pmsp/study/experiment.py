"""What a study runs: the designs, the paper's scatter plot, and the race at equal time."""

from collections.abc import Iterator
from dataclasses import dataclass

from pmsp.base import choices, limits
from pmsp.base.checks import require_choice, require_range
from pmsp.solving.request import GaSettings
from pmsp.study.campaign import MOST_RUNS, MOST_TRIALS
from pmsp.study.designs import OPERATIONS, Design, all_designs
from pmsp.study.trials import BOUND, Instance, Trial

BASELINES = ("random", "stagger")
PROOF_SECONDS = 10.0
_RACE_SECONDS = 0.25
# SCIP needs about half a second to start.
_RACE_SECONDS_WITH_PROOFS = 2.0
_RACE_RUNS = 3
_SCATTER_PLANTS = 15
_SCATTER_SIZE = (10, 12)


@dataclass(frozen=True, kw_only=True)
class Experiment:
    """The settings of a study, and the trials that follow from them.

    Attributes:
        designs: Their numbers, from 1 to 100.
        methods: Any methods of `solve`.
        replicates: Plants per design.
        runs: Runs of each search on each plant.
        time: Seconds per run. With None, a search spends its default budget of work.
        proof_time: Seconds per run of an exact method. The default is `time`, or else `PROOF_SECONDS`.
        seed: Chooses the plants, and the seed of every run.

    Raises:
        InputError: A method is unknown, or a number is out of range.
    """

    designs: tuple[int, ...]
    methods: tuple[str, ...]
    replicates: int
    runs: int
    time: float | None = None
    proof_time: float | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        for method in self.methods:
            require_choice("methods", method, choices.METHODS)
        require_range("replicates", self.replicates, 1, 10_000, whole=True)
        require_range("runs", self.runs, 1, MOST_RUNS, whole=True)
        require_range("time", self.time, 0.001, 10**7)
        require_range("proof-time", self.proof_time, 0.001, 10**7)
        require_range("seed", self.seed, 0, 2**63 - 1, whole=True)
        trials = len(self.designs) * self.replicates * len(self.methods)
        limits.require_at_most("designs x replicates x methods", trials, MOST_TRIALS)

    @property
    def chosen_designs(self) -> list[Design]:
        """The designs that `designs` numbers."""
        return [all_designs()[number] for number in self.designs]

    @property
    def searches(self) -> list[str]:
        """The methods that are neither baselines nor exact."""
        return [method for method in self.methods if method in choices.SEARCHES and method not in BASELINES]

    @property
    def featured(self) -> list[str]:
        """The methods that the figures draw: the paper's and our default, or else the first."""
        usual: list[str] = [method for method in ("ga", "auto") if method in self.methods]
        return usual or (self.searches or [*self.methods])[:1]

    @property
    def race_seconds(self) -> float:
        """The time that each method gets in the comparison at equal time."""
        with_proofs = any(method in choices.PROOFS for method in self.methods)
        return self.time or (_RACE_SECONDS_WITH_PROOFS if with_proofs else _RACE_SECONDS)

    def trials(self) -> Iterator[Trial]:
        """All that the study runs. A trial that two of its parts share comes twice."""
        for design in self.chosen_designs:
            for replicate in range(1, self.replicates + 1):
                yield self.bound(design, replicate)
                yield from self.on_plant(design, replicate)
        for group in (*self.scatter(), *self.race()):
            yield from group

    def bound(self, design: Design, replicate: int) -> Trial:
        """The trial that proves a lower bound for one plant."""
        return Trial(Instance(*design.size, replicate, self.seed), BOUND)

    def on_plant(self, design: Design, replicate: int) -> list[Trial]:
        """One trial for each method on one plant. `replicate` counts from 1."""
        return [self._trial(design, replicate, method, self.runs) for method in self.methods]

    def scatter(self) -> list[list[Trial]]:
        """For each of 15 plants of 10 machines and 12 periods: one run of the baselines and the featured."""
        designs = [design for design in all_designs().values() if design.size[:2] == _SCATTER_SIZE]
        places = (divmod(plant, len(OPERATIONS)) for plant in range(_SCATTER_PLANTS))
        methods = dict.fromkeys((*BASELINES, *self.featured))
        return [
            [self._trial(designs[which], replicate + 1, method, 1) for method in methods]
            for replicate, which in places
        ]

    def race(self) -> list[list[Trial]]:
        """For the largest design of each number of machines: every method, stopped by the clock alone."""
        largest = {design.machines: design for design in sorted(self.chosen_designs, key=lambda d: d.size)}
        return [
            [
                Trial(
                    Instance(*design.size, 1, self.seed),
                    method,
                    _runs_of(method, min(self.runs, _RACE_RUNS)),
                    time=None if method in BASELINES else self.race_seconds,
                )
                for method in self.methods
            ]
            for design in largest.values()
        ]

    def _trial(self, design: Design, replicate: int, method: str, runs: int) -> Trial:
        instance, runs = Instance(*design.size, replicate, self.seed), _runs_of(method, runs)
        if method == "ga":
            ga = GaSettings(population=design.population)
            return Trial(instance, method, runs, self.time, design.generations, ga)
        if method in choices.PROOFS:
            return Trial(instance, method, runs, self.proof_time or self.time or PROOF_SECONDS)
        return Trial(instance, method, runs, None if method in BASELINES else self.time)


def _runs_of(method: str, runs: int) -> int:
    """The stagger rule draws nothing, and the paper solves each model once."""
    return 1 if method == "stagger" or method in choices.PROOFS else runs
