"""The numbers behind the probability plot and the cost curve."""

import math
from collections.abc import Sequence

import msgspec
import numpy as np

from pmsp.model.problem import Floats
from pmsp.reliability.lifetime import Lifetime
from pmsp.reliability.replacement import Costs, cost_rate
from pmsp.reliability.weibull import Fit, Weibull

_MOST_POINTS = 500
_CURVE_POINTS = 120


class Curve(msgspec.Struct, frozen=True):
    """Values against age.

    Attributes:
        ages: In rising order.
        values: One for each age.
    """

    ages: list[float] = []
    values: list[float] = []


def observed_shares(lifetimes: Sequence[Lifetime], life: Weibull) -> Curve:
    """The share of units that had failed at each age of failure, from those watched at that age.

    With no censoring these are the median ranks (i - 0.3) / (n + 0.4). Only the share that had failed
    before any unit was watched comes from the fit.
    """
    ages, entries, counts, failed = np.array([(u.age, u.entry_age, u.count, u.failed) for u in lifetimes]).T
    times, group = np.unique(ages[failed > 0], return_inverse=True)
    at_risk = _count_below(entries, counts, times) - _count_below(ages, counts, times)
    left = np.cumprod(1 - np.bincount(group, counts[failed > 0]) / (at_risk + 0.7))
    left *= (at_risk[0] + 0.7) / (at_risk[0] + 0.4) * math.exp(-((entries.min() / life.scale) ** life.shape))
    shown = np.unique(np.linspace(0, len(times) - 1, _MOST_POINTS).round().astype(int))
    return Curve(times[shown].tolist(), (1 - left[shown]).tolist())


def share_limits(fit: Fit, first: float, last: float) -> tuple[Curve, Curve]:
    """The lower and upper confidence limits of the share failed, around the ages from `first` to `last`."""
    ages = np.geomspace(first / 1.5, last * 1.5, 40)
    hazards = np.exp(np.clip([each.log_hazard(ages) for each in fit.edge], -30, 3))
    low, high = (Curve(ages.tolist(), (-np.expm1(-end)).tolist()) for end in (hazards.min(0), hazards.max(0)))
    return low, high


def cost_curve(life: Weibull, costs: Costs, cheapest: float) -> Curve:
    """The cost per unit of age for replacement ages up to the one that few units reach."""
    last = life.scale * min(3.0, 5 ** (1 / life.shape))
    ages = np.linspace(last / _CURVE_POINTS, last, _CURVE_POINTS).tolist()
    if cheapest < last:
        ages = sorted({*ages, *(cheapest * share for share in (0.25, 0.5, 0.75, 1))})
    return Curve(ages, [cost_rate(life, costs, age) for age in ages])


def _count_below(ages: Floats, counts: Floats, times: Floats) -> Floats:
    order = np.argsort(ages)
    below: Floats = np.concatenate([[0.0], np.cumsum(counts[order])])[np.searchsorted(ages[order], times)]
    return below
