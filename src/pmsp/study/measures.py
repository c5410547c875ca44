"""From single runs to the figures of a study."""

import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from pmsp.study.designs import Design
from pmsp.study.experiment import Experiment
from pmsp.study.journal import Journal
from pmsp.study.trials import Instance, Result, Trial

# Equal plans, and rotations of one plan, differ by rounding alone.
SAME_OBJECTIVE = 1e-9
NEAR_OBJECTIVE = 0.01


@dataclass(frozen=True)
class Sample:
    """One method's runs on one plant, and the best objective that any method found there."""

    instance: Instance
    method: str
    results: Sequence[Result]
    best_found: float | None

    @property
    def objectives(self) -> list[float]:
        """The objectives of the runs that gave a plan."""
        return [result.objective for result in self.results if result.objective is not None]

    def share_reaching(self, target: float | None, slack: float = SAME_OBJECTIVE) -> float:
        """The share of runs within the fraction `slack` of `target`. A run without a plan reaches nothing."""
        if target is None:
            return 0.0
        return sum(value <= target * (1 + slack) for value in self.objectives) / len(self.results)


@dataclass(frozen=True)
class Row:
    """A row of results.csv. Objectives are taken per plant, then averaged over the plants with a plan."""

    design: int
    machines: int
    periods: int
    operations: int
    method: str
    replicates: int
    runs: int
    runs_without_plan: int
    runs_proven_optimal: int
    best: float | None
    mean: float | None
    worst: float | None
    best_sd: float | None
    mean_sd: float | None
    lower_bound: float | None
    best_to_bound: float | None
    mean_to_bound: float | None
    worst_to_bound: float | None
    best_found: float | None
    best_to_best_found: float | None
    mean_to_best_found: float | None
    worst_to_best_found: float | None
    reliability: float
    reliability_best_found: float
    within_1_percent_of_best_found: float
    cpu_seconds: float | None
    memory_bytes: int | None
    population: int | None
    generations: int | None
    note: str


def average(values: Iterable[float | None]) -> float | None:
    """The mean of the values that are not None, or None if there are none."""
    known = [value for value in values if value is not None]
    return statistics.fmean(known) if known else None


def ratio(value: float | None, reference: float | None) -> float | None:
    """`value` over `reference`, or None if either is missing or the reference is 0."""
    return value / reference if value is not None and reference else None


def samples(trials: Sequence[Trial], journal: Journal[Result]) -> list[Sample]:
    """The saved runs of each trial. The trials must share one plant."""
    results = [list(journal.results(trial.key).values()) for trial in trials]
    best = min((run.objective for runs in results for run in runs if run.objective is not None), default=None)
    return [
        Sample(trial.instance, trial.method, runs, best) for trial, runs in zip(trials, results, strict=True)
    ]


def design_rows(experiment: Experiment, design: Design, journal: Journal[Result]) -> list[Row]:
    """One design's figures over all of its replicates: a row for each method."""
    replicates = range(1, experiment.replicates + 1)
    plants = [samples(experiment.on_plant(design, n), journal) for n in replicates]
    bounds = [
        strongest_bound(journal.results(experiment.bound(design, n).key)[1], plant)
        for n, plant in zip(replicates, plants, strict=True)
    ]
    return [summarise(design, of_method, bounds) for of_method in zip(*plants, strict=True)]


def strongest_bound(first: Result, plant: Sequence[Sample]) -> float | None:
    """The highest bound of `first` and of any run on the plant, since a proof by one method holds for all."""
    results = (first, *(result for sample in plant for result in sample.results))
    return max((result.lower_bound for result in results if result.lower_bound is not None), default=None)


def summarise(design: Design, plants: Sequence[Sample], bounds: Sequence[float | None]) -> Row:
    """One method's figures on a design, from its sample and the lower bound of each replicate."""
    method = plants[0].method
    results = [result for plant in plants for result in plant.results]
    solved = [plant for plant in plants if plant.objectives]
    bests, means, worsts = ([of(plant.objectives) for plant in solved] for of in (min, statistics.fmean, max))
    best, mean, worst = average(bests), average(means), average(worsts)
    # A ratio compares like with like: the same plants above and below the line.
    compared = [pair for pair in zip(plants, bounds, strict=True) if pair[0].objectives or not solved]
    found, bound = average(plant.best_found for plant, _ in compared), average(low for _, low in compared)
    return Row(
        design.number,
        *design.size,
        method=method,
        replicates=len(plants),
        runs=len(plants[0].results),
        runs_without_plan=sum(result.objective is None for result in results),
        runs_proven_optimal=sum(result.optimal for result in results),
        best=best,
        mean=mean,
        worst=worst,
        best_sd=statistics.stdev(bests) if len(solved) > 1 else None,
        mean_sd=statistics.stdev(means) if len(solved) > 1 else None,
        lower_bound=bound,
        best_to_bound=ratio(best, bound),
        mean_to_bound=ratio(mean, bound),
        worst_to_bound=ratio(worst, bound),
        best_found=found,
        best_to_best_found=ratio(best, found),
        mean_to_best_found=ratio(mean, found),
        worst_to_best_found=ratio(worst, found),
        reliability=statistics.fmean(p.share_reaching(min(p.objectives, default=None)) for p in plants),
        reliability_best_found=statistics.fmean(p.share_reaching(p.best_found) for p in plants),
        within_1_percent_of_best_found=statistics.fmean(
            p.share_reaching(p.best_found, NEAR_OBJECTIVE) for p in plants
        ),
        cpu_seconds=average(result.cpu_seconds for result in results),
        memory_bytes=max((r.memory_bytes for r in results if r.memory_bytes is not None), default=None),
        population=design.population if method == "ga" else None,
        generations=design.generations if method == "ga" else None,
        note=next((result.note for result in results if result.note), ""),
    )
