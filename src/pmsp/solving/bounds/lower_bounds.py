"""Proven lower bounds on the objective and on each peak, at a small share of a run's time."""

import math
from dataclasses import dataclass

import numpy as np

from pmsp import _core
from pmsp.model.problem import Floats, Model
from pmsp.solving.bounds import grain
from pmsp.solving.bounds.pair_solvers import pair_bound
from pmsp.solving.bounds.peaks import relaxed_peaks
from pmsp.solving.watch import Watch

# Entries of patterns that the bound of lumps may read.
LUMP_WORK = 3e5
_TIME_SHARE = 0.02
_USUAL_SECONDS = 0.02
_ROUNDING = 1e-13


@dataclass(frozen=True)
class Bounds:
    """What is proven before any search."""

    for_any: float  # no plan is better, even one that breaks the limits
    for_feasible: float
    noise: float  # an objective this small is rounding error
    peaks: tuple[float, ...] = ()  # per resource, for feasible plans; empty if they were not sought

    @property
    def target(self) -> float:
        """A feasible plan this good is optimal."""
        return self.for_feasible * (1 + _core.PROOF_TOLERANCE) + self.noise

    def below(self, objective: float, feasible: bool) -> float:
        """The bound to state beside a plan with this objective, which it never exceeds."""
        return min(objective, self.for_feasible if feasible else self.for_any)


def find_bounds(model: Model, problem: _core.Problem, watch: Watch, effort: float = 1.0) -> Bounds:
    """The best of the bounds that apply.

    Each gets a count of work that follows from the time limit and `effort`, so one request gives one bound.
    """
    seconds = watch.share(effort * _TIME_SHARE)
    usual = effort * _USUAL_SECONDS if seconds is None else seconds
    lumps = _Lumps(model, problem, LUMP_WORK * max(1, usual / _USUAL_SECONDS))
    bound, peaks = lumps.bound, lumps.peaks
    limited = bool(np.isfinite(model.capacity).any())
    if model.objective == "variance":
        bound = max(bound, pair_bound(model, usual, watch))
    # Where all periods are alike, machines that split themselves level the load completely.
    relaxed = 0.0
    if not _core.is_rotation_symmetric(problem):
        relaxed, _ = _core.relax(
            problem,
            limits_only=False,
            known=bound,
            work=seconds,
            seconds=watch.remaining,
            report=watch.quietly,
        )
        if lone_peak(model) is None:
            peaks = relaxed_peaks(model, peaks, usual, watch)
    best = max(bound, grain.rounded_up(relaxed, lumps.objective_grain))
    return Bounds(bound if limited else best, best, lumps.noise, lumps.rounded(peaks))


def proven_optimum(model: Model, problem: _core.Problem, objective: float) -> Bounds:
    """The bounds of a small model whose best feasible plan is known to have this objective."""
    lumps = _Lumps(model, problem, LUMP_WORK)
    return Bounds(0, objective, 0, lumps.rounded(lumps.peaks))


def lone_peak(model: Model) -> int | None:
    """The resource whose peak is the whole objective, if there is one."""
    weighted = np.flatnonzero(model.weights)
    return int(weighted[0]) if model.objective == "peak" and len(weighted) == 1 else None


class _Lumps:
    """What follows from work that cannot be split. All is 0 if finding it would take more than `work`."""

    def __init__(self, model: Model, problem: _core.Problem, work: float) -> None:
        self.bound = self.noise = 0.0
        self.objective_grain = 0.0  # a step of which any objective is a multiple
        self.peaks = np.zeros(len(model.weights))
        self.grains = [0.0] * len(model.weights)
        if (lumps := _core.lump_bound(problem, work)) is None:
            return
        if len(model.calendars.amounts) * len(model.weights) <= 10 * work:
            self.grains = grain.grains(model)
        self.peaks = np.array(lumps.peak) * (1 - _ROUNDING)
        if (lone := lone_peak(model)) is not None:
            self.objective_grain = float(model.weights[lone]) * self.grains[lone]
        if model.objective == "peak":
            self.bound = float(model.weights @ self.rounded(self.peaks))
            return
        rows = (model.weights.tolist(), lumps.objective, lumps.least_total, lumps.most_total, self.grains)
        for weight, value, least, most, step in zip(*rows, strict=True):
            error = _ROUNDING * most / model.periods
            spread = max(0.0, math.sqrt(value) - error)
            self.bound += weight * max(spread**2, grain.least_variance(least, most, step, model.periods))
            self.noise += weight * (10 * error) ** 2

    def rounded(self, peaks: Floats) -> tuple[float, ...]:
        """Bounds on peaks, each raised to a load that its resource can have."""
        return tuple(map(grain.rounded_up, peaks.tolist(), self.grains))
