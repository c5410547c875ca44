"""The paper's tuning: a full factorial over the GA's factors on five plants, judged by mean objective."""

import itertools
import math
import statistics
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from pmsp.base import limits
from pmsp.base.checks import require_range
from pmsp.base.errors import InputError
from pmsp.solving.request import GaSettings
from pmsp.study.campaign import MOST_RUNS, MOST_TRIALS
from pmsp.study.journal import Journal
from pmsp.study.levels import EFFORT, PAPER_SETTING, Level, Levels
from pmsp.study.trials import Instance, Result, Trial

MACHINES = (10, 20, 30, 40, 50)
_PERIODS = 52
# The paper does not say how many kinds of operation its five plants had.
_OPERATIONS = 4

Setting = Mapping[str, Any]


@dataclass(frozen=True)
class Estimate:
    """A mean objective, and the variance of that mean where there are runs enough to tell."""

    mean: float
    variance: float | None

    @classmethod
    def of_runs(cls, values: Sequence[float]) -> "Estimate":
        """The estimate from the objectives of one or more runs."""
        mean, count = statistics.fmean(values), len(values)
        squares = sum((value - mean) ** 2 for value in values)
        return cls(mean, squares / (count * (count - 1)) if count > 1 else None)

    @classmethod
    def pooled(cls, parts: Sequence["Estimate"]) -> "Estimate":
        """The mean of independent estimates, each with the same weight."""
        variances = [part.variance for part in parts if part.variance is not None]
        variance = sum(variances) / len(parts) ** 2 if variances else None
        return cls(statistics.fmean(part.mean for part in parts), variance)

    @property
    def standard_error(self) -> float | None:
        """The standard error of the mean, or None after a single run."""
        return None if self.variance is None else math.sqrt(self.variance)


@dataclass(frozen=True)
class Scored:
    """One setting of the eight factors, and its mean objective on each of the five plants."""

    setting: Setting
    plants: Sequence[Estimate]

    @property
    def overall(self) -> Estimate:
        """The mean over the plants."""
        return Estimate.pooled(self.plants)


@dataclass(frozen=True, kw_only=True)
class Tuning:
    """A factorial over `levels`, with `runs` runs per setting and plant. Raises `InputError` if too large."""

    levels: Levels
    runs: int
    seed: int = 0

    def __post_init__(self) -> None:
        require_range("runs", self.runs, 1, MOST_RUNS, whole=True)
        require_range("seed", self.seed, 0, 2**63 - 1, whole=True)
        trials = len(MACHINES) * math.prod(map(len, self.levels.values()))
        limits.require_at_most("settings x plants", trials, MOST_TRIALS)

    def in_factorial(self, setting: Setting) -> bool:
        """Whether every level of `setting` is one of `levels`."""
        return all(level in self.levels[factor] for factor, level in setting.items())

    def settings(self) -> Iterator[Setting]:
        """The factorial, and the paper's setting at each effort if the levels leave it out."""
        yield from _factorial(self.levels)
        if not self.in_factorial(PAPER_SETTING):
            yield from _factorial(self.levels | {factor: (level,) for factor, level in PAPER_SETTING.items()})

    def trials(self, setting: Setting) -> list[Trial]:
        """One trial of `setting` on each of the five plants."""
        ga = GaSettings(**{factor: level for factor, level in setting.items() if factor != "generations"})
        instances = (Instance(machines, _PERIODS, _OPERATIONS, 1, self.seed) for machines in MACHINES)
        return [Trial(instance, "ga", self.runs, None, setting["generations"], ga) for instance in instances]

    def scores(self, journal: Journal[Result]) -> list[Scored]:
        """Every setting, best first. Raises `InputError` if one of them gave no plan at all."""
        scored = [Scored(s, [_estimate(trial, journal) for trial in self.trials(s)]) for s in self.settings()]
        return sorted(scored, key=lambda score: score.overall.mean)

    def main_effects(self, scores: Iterable[Scored]) -> dict[str, dict[Level, Estimate]]:
        """The mean objective at each level, over all levels of the other factors."""
        factorial = [(score.setting, score.overall) for score in scores if self.in_factorial(score.setting)]
        return {
            factor: {
                level: Estimate.pooled(
                    [overall for setting, overall in factorial if setting[factor] == level]
                )
                for level in levels
            }
            for factor, levels in self.levels.items()
        }


def ranking(scores: Iterable[Scored]) -> list[tuple[Setting, Estimate]]:
    """Settings of the six factors that the paper fixes, best first, each averaged over the other two."""
    groups: defaultdict[tuple[tuple[str, Level], ...], list[Estimate]] = defaultdict(list)
    for score in scores:
        groups[tuple(pair for pair in score.setting.items() if pair[0] not in EFFORT)].append(score.overall)
    ranked = [(dict(pairs), Estimate.pooled(parts)) for pairs, parts in groups.items()]
    return sorted(ranked, key=lambda pair: (pair[1].mean, pair[0] != PAPER_SETTING))


def _factorial(levels: Levels) -> Iterator[Setting]:
    return (dict(zip(levels, chosen, strict=True)) for chosen in itertools.product(*levels.values()))


def _estimate(trial: Trial, journal: Journal[Result]) -> Estimate:
    results = list(journal.results(trial.key).values())
    values = [result.objective for result in results if result.objective is not None]
    if not values:
        raise InputError(f"no run gave a plan with {trial.ga}: {results[0].note}")
    return Estimate.of_runs(values)
