"""The Weibull distribution of greatest likelihood, with censoring and late entry, and its confidence region.

With r failures at ages f, and every unit watched from age e to age t, the log-likelihood of shape k and
cumulative hazard c t^k is r log(c k) + (k - 1) sum log f - c sum (t^k - e^k). It is greatest at
c = r / sum (t^k - e^k), which leaves a concave function of k alone.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from scipy import optimize, special

from pmsp.model.problem import Floats
from pmsp.reliability.lifetime import Lifetime

CONFIDENCE = 0.95
# A best shape outside these means that the ages do not settle one.
LEAST_SHAPE, MOST_SHAPE = 0.02, 200.0
_EDGE_POINTS = 101
_LARGEST_LOG = 600.0


class Weibull(NamedTuple):
    """The share of units that have failed by age t is 1 - exp(-(t / scale) ^ shape)."""

    shape: float
    scale: float

    def log_hazard(self, ages: Floats) -> Floats:
        """The log of the cumulative hazard, which is a straight line against the log of the age."""
        logs: Floats = self.shape * (np.log(ages) - math.log(self.scale))
        return logs


class Fit(NamedTuple):
    """What one type's ages show.

    Attributes:
        best: The distribution of greatest likelihood.
        edge: Distributions all round the edge of the likelihood-ratio region. The least and the greatest
            value of any figure among them are its confidence limits.
    """

    best: Weibull
    edge: list[Weibull]

    @classmethod
    def of(cls, lifetimes: Sequence[Lifetime]) -> Self | None:
        """None if nothing has failed, or the likelihood has no peak, as when all failed at the same age."""
        if not any(each.failed for each in lifetimes):
            return None
        profile = _Profile(lifetimes)
        if not profile.slope(LEAST_SHAPE) > 0 > profile.slope(MOST_SHAPE):
            return None
        shape = optimize.brentq(profile.slope, LEAST_SHAPE, MOST_SHAPE)
        floor = profile.height(shape) - float(special.chdtri(1, 1 - CONFIDENCE)) / 2

        def room(other: float) -> float:
            return profile.height(other) - floor

        low, high = (
            end if room(end) >= 0 else optimize.brentq(room, shape, end)
            for end in (LEAST_SHAPE / 10, MOST_SHAPE * 10)
        )
        # Closer together at the ends, where the edge turns.
        shapes = low * (high / low) ** ((1 - np.cos(np.linspace(0, np.pi, _EDGE_POINTS))) / 2)
        edge = [each for other in shapes.tolist() for each in profile.either_side(other, room(other))]
        return cls(profile.at(shape), edge)


class _Profile:
    """The likelihood as a function of the shape. Ages are shares of the greatest, so no power overflows."""

    def __init__(self, lifetimes: Sequence[Lifetime]) -> None:
        watched = [(u.age, u.entry_age, u.count, u.failed) for u in lifetimes if u.age > u.entry_age]
        ages, entries, self._counts, failed = np.array(watched, float).T
        self._unit = float(ages.max())
        self._log_ages = np.log(ages) - math.log(self._unit)
        self._late = entries > 0
        self._log_entries = np.log(entries[self._late]) - math.log(self._unit)
        self._failures = float(self._counts @ failed)
        self._failure_logs = float((self._counts * failed) @ self._log_ages)

    def _exposure(self, shape: float, derivative: int = 0) -> float:
        terms = np.exp(shape * self._log_ages) * self._log_ages**derivative
        terms[self._late] -= np.exp(shape * self._log_entries) * self._log_entries**derivative
        total = float(self._counts @ terms)
        return total if derivative else max(total, 1e-300)

    def height(self, shape: float) -> float:
        return self._failures * math.log(shape / self._exposure(shape)) + shape * self._failure_logs

    def slope(self, shape: float) -> float:
        mean_log = self._exposure(shape, 1) / self._exposure(shape)
        return self._failures * (1 / shape - mean_log) + self._failure_logs

    def at(self, shape: float, hazard_factor: float = 1.0) -> Weibull:
        log_scale = math.log(self._exposure(shape) / (self._failures * hazard_factor)) / shape
        return Weibull(shape, self._unit * math.exp(min(max(log_scale, -_LARGEST_LOG), _LARGEST_LOG)))

    def either_side(self, shape: float, room: float) -> list[Weibull]:
        """The two of this shape that are less likely by `room`: r (x - 1 - log x) = room for the factor x."""
        if room < 1e-9:
            return [self.at(shape)]
        level = -math.exp(-1 - room / self._failures)
        factors = [float(-special.lambertw(level, branch).real) for branch in (0, -1)]
        return [self.at(shape, factor if math.isfinite(factor) else 1.0) for factor in factors]
