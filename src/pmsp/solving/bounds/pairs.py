"""The pair bound: a relaxation over how far apart machines start.

The variance is a sum over pairs of machines, each term set by their two cycles and the distance between
their starts. The relaxation lets each pair of cycles spread its weight over distances freely, except that
no frequency may have negative power, and that heavy steps must share periods once they outnumber them.
The same holds for the load plus a copy of itself shifted by any distance, which has twice the heavy steps.
Solvers only suggest multipliers: the bound is worked out from them afresh, so it holds however rough
they are.
"""

from dataclasses import dataclass

import numpy as np

from pmsp import _core
from pmsp.model.problem import Floats, Model

_ROUNDING = 1e-13
_NOTHING = 1e-200


@dataclass(frozen=True, eq=False)
class Multipliers:
    """A dual solution of the relaxation. Any such solution proves a bound."""

    convex: Floats  # shaped like the costs, and positive semidefinite at every frequency
    sharing: float = 0.0
    shifted: tuple[float, ...] = ()  # for the copy shifted by 1, 2, ... periods


@dataclass(frozen=True, eq=False)
class Pairs:
    """With y[p, q, d] the weight of cycles p and q at distance d, the variance is unit * (1 + costs.y)."""

    unit: float
    costs: Floats
    weights: Floats  # y summed over distances
    sharing: Floats  # sharing.y[:, :, 0] is at least least_sharing
    least_sharing: float
    least_shifted: float  # likewise for 2 y[:, :, 0] + y[:, :, d] + y[:, :, -d], at any distance d

    def relaxed(self, multipliers: Multipliers) -> tuple[float, Floats]:
        """The bound that these multipliers prove, and the costs that are left."""
        left = self.costs - multipliers.convex
        shifted = sum(multipliers.shifted)
        value = (
            left[:, :, 0].trace() + multipliers.sharing * self.least_sharing + shifted * self.least_shifted
        )
        left[:, :, 0] -= (multipliers.sharing + 2 * shifted) * self.sharing
        for distance, multiplier in enumerate(multipliers.shifted, 1):
            left[:, :, distance] -= multiplier * self.sharing
            left[:, :, -distance] -= multiplier * self.sharing
        value += np.vdot(self.weights, left.min(axis=-1))
        largest = 1 + np.abs(multipliers.convex).max() + multipliers.sharing + 4 * shifted
        size = (len(left) + self.weights.sum()) * largest
        return float(self.unit * (value - _ROUNDING * size)), left


def pairs_of(loads: Floats, weights: Floats, scales: list[Floats]) -> Pairs | None:
    """`loads` is (cycles, resources, periods), and `scales` holds each cycle's machines. None if level."""
    periods = loads.shape[-1]
    loads = (loads - loads.min(axis=-1, keepdims=True)) * np.sqrt(weights)[:, None]
    heaviness = np.sum(loads**2, axis=1)
    # Distance 0 is where the heaviest steps meet.
    loads = np.array([np.roll(load, -t, -1) for load, t in zip(loads, heaviness.argmax(axis=1), strict=True)])
    norms = np.array([max(np.linalg.norm(each), _NOTHING) for each in scales])
    spectra = np.fft.rfft(loads - loads.mean(axis=-1, keepdims=True)) * norms[:, None, None]
    costs = np.fft.irfft(np.einsum("prk,qrk->pqk", spectra, spectra.conj()), periods) / periods
    unit = float(costs[:, :, 0].trace())
    if unit < _NOTHING:
        return None
    heights = np.sqrt(heaviness.max(axis=1))
    size = np.linalg.norm(heights * norms)
    lumps = np.concatenate([height / size * each for height, each in zip(heights, scales, strict=True)])
    sums = np.array([each.sum() for each in scales]) / norms
    return Pairs(
        unit=unit,
        costs=costs / unit,
        weights=(np.outer(sums, sums) - np.eye(len(sums))).clip(0),
        sharing=np.outer(heights * norms / size, heights * norms / size),
        least_sharing=_least_sharing(lumps, periods),
        least_shifted=_least_sharing(np.tile(lumps, 2), periods),
    )


def _least_sharing(lumps: Floats, periods: int) -> float:
    """The least sum of products, over ordered pairs of lumps that fall in one period."""
    if len(lumps) <= periods:
        return 0.0
    return float(_core.least_squares(lumps.tolist(), periods) - np.sum(lumps**2))


def rotating_patterns(model: Model) -> list[int] | None:
    """The patterns in use, if all are cycles that fit the horizon a whole number of times."""
    used = np.flatnonzero(np.bincount(model.patterns))
    if used[-1] >= len(model.cycles) or (model.periods % np.diff(model.cycles.offsets)[used]).any():
        return None
    return [int(pattern) for pattern in used]
