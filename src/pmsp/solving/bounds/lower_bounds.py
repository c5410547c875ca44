"""Proven lower bounds on the objective, at a small share of a run's time."""

import math
from dataclasses import dataclass

import numpy as np

from pmsp import _core
from pmsp.model.problem import Model
from pmsp.solving.bounds import grain
from pmsp.solving.bounds.pair_solvers import pair_bound
from pmsp.solving.watch import Watch

# Entries of patterns that the bound of lumps may read.
LUMP_WORK = 3e5
_TIME_SHARE = 0.02
_USUAL_SECONDS = 0.02
_ROUNDING = 1e-13


@dataclass(frozen=True)
class Bounds:
    """What is proven about the objective before any search."""

    for_any: float  # no plan is better, even one that breaks the limits
    for_feasible: float
    noise: float  # an objective this small is rounding error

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
    bound, noise, peak_grain = _lump_bound(model, problem, LUMP_WORK * max(1, usual / _USUAL_SECONDS))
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
    best = max(bound, grain.rounded_up(relaxed, peak_grain))
    return Bounds(bound if limited else best, best, noise)


def _lump_bound(model: Model, problem: _core.Problem, work: float) -> tuple[float, float, float]:
    """The bound, the objective's rounding noise, and a step of which any objective is a multiple, or 0."""
    lumps = _core.lump_bound(problem, work)
    if lumps is None:
        return 0.0, 0.0, 0.0
    small = len(model.calendars.amounts) * len(model.weights) <= 10 * work
    grains = grain.grains(model) if small else [0.0] * len(model.weights)
    rows = zip(
        model.weights.tolist(), lumps.objective, lumps.least_total, lumps.most_total, grains, strict=True
    )
    bound = noise = 0.0
    for weight, value, least, most, step in rows:
        error = _ROUNDING * most / model.periods
        if model.objective == "peak":
            bound += weight * grain.rounded_up(value * (1 - _ROUNDING), step)
        else:
            spread = max(0.0, math.sqrt(value) - error)
            bound += weight * max(spread**2, grain.least_variance(least, most, step, model.periods))
            noise += weight * (10 * error) ** 2
    weighted = np.flatnonzero(model.weights)
    if model.objective == "peak" and len(weighted) == 1:
        return bound, noise, float(model.weights[weighted[0]]) * grains[weighted[0]]
    return bound, noise, 0.0
