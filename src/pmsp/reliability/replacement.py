"""Age replacement: a unit is replaced at a set age, or when it fails before that."""

import math
from typing import NamedTuple

from scipy import optimize, special

from pmsp.reliability.weibull import Weibull

# Of the cumulative hazard. Past it, no unit lives to the age, and numbers near overflow.
_LARGEST_LOG = 200.0


class Costs(NamedTuple):
    """The whole cost of one planned replacement, and of one after a failure."""

    planned: float
    failure: float


def cost_rate(life: Weibull, costs: Costs, age: float = math.inf) -> float:
    """The long-run cost per unit of age when units are replaced at `age`: a life's cost over its length."""
    hazard = math.exp(min(life.shape * (math.log(age) - math.log(life.scale)), _LARGEST_LOG))
    cost = costs.planned + (costs.failure - costs.planned) * -math.expm1(-hazard)
    return cost / (life.scale * _mean_life(life.shape, hazard) if hazard > 1e-20 else age)


def cheapest_age(life: Weibull, costs: Costs) -> float:
    """The age with the least `cost_rate`. Infinite where running to failure is cheapest."""
    if life.shape <= 1 or costs.failure <= costs.planned:
        return math.inf

    # The rate's slope is zero where hazard rate x mean life - share failed = P / (F - P).
    def slope(log_hazard: float) -> float:
        hazard = math.exp(log_hazard)
        rate = life.shape * math.pow(hazard, 1 - 1 / life.shape)
        wanted = costs.planned / (costs.failure - costs.planned)
        return rate * _mean_life(life.shape, hazard) + math.expm1(-hazard) - wanted

    if slope(_LARGEST_LOG) <= 0:
        return math.inf
    return life.scale * math.exp(optimize.brentq(slope, -_LARGEST_LOG, _LARGEST_LOG) / life.shape)


def _mean_life(shape: float, hazard: float) -> float:
    """In scales, of a unit that is replaced when its cumulative hazard comes to `hazard`."""
    return math.gamma(1 + 1 / shape) * float(special.gammainc(1 / shape, hazard))
