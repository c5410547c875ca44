"""The pair bound: a linear programme over how far apart machines start.

The variance is a sum over pairs of machines, each term set by their two cycles and the distance between
their starts. The programme lets each pair of cycles spread its weight over distances freely, except that
no frequency of the load may have negative power, and that heavy steps must share periods once they
outnumber them. The solver only suggests multipliers: the bound is worked out from them afresh, so it
holds whatever the solver's tolerances.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pmsp import _core
from pmsp.model import Floats, Model

Spectra = NDArray[np.complex128]

# Beyond this many machines per period the bound is no better than that of lumps.
_MACHINES_PER_PERIOD = 3
_MOST_TERMS = 200_000
# Higher frequencies are left out of a programme that would be larger.
_MOST_COEFFICIENTS = 20_000
_ROUNDING = 1e-13


@dataclass(frozen=True, eq=False)
class Pairs:
    """A plan's power at frequency k is own[k] + the sum over pairs of Re(cross[pair, k] w^(k distance))."""

    periods: int
    own: Floats
    cross: Spectra
    mirrored: list[bool]  # a cycle paired with itself: distances d and -d are alike
    # The pairs at distance 0 must have this much `sharing` between them.
    sharing: Floats
    least_sharing: float

    def multipliers(self) -> tuple[Floats, float]:
        """The programme's duals: one for each frequency, and one for sharing."""
        from pyscipopt import LP

        columns = [
            (pair, distance)
            for pair, mirrored in enumerate(self.mirrored)
            for distance in range(self.periods // 2 + 1 if mirrored else self.periods)
        ]
        by_frequency = np.zeros(len(self.own))
        rows = np.flatnonzero(self.own > 1e-12 * self.own.max())[: _MOST_COEFFICIENTS // len(columns)]
        if not len(rows):
            return by_frequency, 0.0
        pair, distance = np.array(columns).T
        turns = np.exp(2j * np.pi * np.outer(rows, distance) / self.periods)
        power = (self.cross[pair][:, rows].T * turns).real / self.own[rows, None]
        unit, sharing_unit = self.own.sum(), self.sharing.sum() or 1.0
        shared = np.where(distance == 0, self.sharing[pair] / sharing_unit, 0)

        programme = LP()
        costs = self._costs(np.ones(len(self.own)))[pair, distance] / unit
        programme.addCols([[] for _ in columns], objs=costs.tolist())
        whole = [[(int(j), 1.0) for j in np.flatnonzero(pair == p)] for p in range(len(self.cross))]
        at_least = [[(j, a) for j, a in enumerate(row) if abs(a) > 1e-9] for row in [*power.tolist(), shared]]
        programme.addRows(
            at_least + whole,
            lhss=[-1.0] * len(rows) + [self.least_sharing / sharing_unit] + [1.0] * len(whole),
            rhss=[programme.infinity()] * len(at_least) + [1.0] * len(whole),
        )
        try:
            programme.solve()
            duals = np.nan_to_num(programme.getDual()).clip(0, 1e6) * unit
        except Exception:  # PySCIPOpt raises nothing narrower; any multipliers give a valid bound
            return by_frequency, 0.0
        by_frequency[rows] = duals[: len(rows)] / self.own[rows]
        return by_frequency, float(duals[len(rows)] / sharing_unit)

    def bound(self, by_frequency: Floats, for_sharing: float) -> float:
        kept = 1 - by_frequency
        costs = self._costs(kept)
        costs[:, 0] -= for_sharing * self.sharing
        size = (
            np.sum(np.abs(kept) * (self.own + np.abs(self.cross).sum(axis=0)))
            + for_sharing * self.sharing.sum()
        )
        value = np.sum(kept * self.own) + for_sharing * self.least_sharing + costs.min(axis=1).sum()
        return float(value - _ROUNDING * size)

    def _costs(self, kept: Floats) -> Floats:
        return by_distance(self.cross * kept, self.periods)


def by_distance(power: Spectra | Floats, periods: int) -> Floats:
    """The sum over k of Re(power[k] w^(k d)), for each distance d."""
    return np.fft.ifft(power, periods).real * periods


def spectra_of(loads: Floats, weights: Floats) -> Spectra:
    """Loads shaped (..., resources, periods), such that the squared moduli sum to the weighted variance."""
    periods = loads.shape[-1]
    counted = np.full(periods // 2 + 1, 2.0)
    counted[0] = 0
    counted[-1] -= periods % 2 == 0
    centred = loads - loads.mean(axis=-1, keepdims=True)
    return np.asarray(np.fft.rfft(centred) * np.sqrt(np.outer(weights, counted)) / periods, np.complex128)


def pairs_of(loads: Floats, weights: Floats, scales: list[Floats]) -> Pairs:
    """`loads` is (cycles, resources, periods), and `scales` holds each cycle's machines."""
    periods = loads.shape[-1]
    heaviness = np.einsum("r,prt->pt", weights, (loads - loads.min(axis=-1, keepdims=True)) ** 2)
    # Distance 0 is where the heaviest steps meet.
    aligned = [
        np.roll(load, -step, axis=-1) for load, step in zip(loads, heaviness.argmax(axis=1), strict=True)
    ]
    spectra = spectra_of(np.array(aligned), weights)
    sums = np.array([each.sum() for each in scales])
    squares = np.array([np.sum(each**2) for each in scales])
    first, second = np.triu_indices(len(loads))
    weight = np.where(first == second, sums[first] ** 2 - squares[first], 2 * sums[first] * sums[second])
    heights = np.sqrt(heaviness.max(axis=1))
    lumps = np.concatenate([height * each for height, each in zip(heights, scales, strict=True)])
    shared = _core.least_squares(lumps.tolist(), periods) - np.sum(lumps**2)
    return Pairs(
        periods=periods,
        own=np.einsum("p,prk->k", squares, np.abs(spectra) ** 2),
        cross=weight[:, None] * (spectra[first] * spectra[second].conj()).sum(axis=1),
        mirrored=(first == second).tolist(),
        sharing=weight * heights[first] * heights[second],
        least_sharing=float(shared) if len(lumps) > periods else 0.0,
    )


def rotating_patterns(model: Model) -> list[int] | None:
    """The patterns in use, if all are cycles that fit the horizon a whole number of times."""
    used = np.flatnonzero(np.bincount(model.patterns))
    if used[-1] >= len(model.cycles) or (model.periods % np.diff(model.cycles.offsets)[used]).any():
        return None
    return [int(pattern) for pattern in used]


def pair_bound(model: Model) -> float:
    """A bound on the variance that sets windows and limits aside; 0 where it does not apply."""
    used = rotating_patterns(model)
    if used is None or model.machines > _MACHINES_PER_PERIOD * model.periods:
        return 0.0
    if (len(used) + 1) ** 2 * model.base.size > 2 * _MOST_TERMS:
        return 0.0
    loads = [model.option_load(pattern, 0) for pattern in used]
    scales = [model.scales[model.patterns == pattern] for pattern in used]
    if np.ptp(model.base, axis=1).any():
        loads.append(model.base)
        scales.append(np.ones(1))
    pairs = pairs_of(np.array(loads), model.weights, scales)
    return pairs.bound(*pairs.multipliers()) if pairs.own.any() else 0.0
