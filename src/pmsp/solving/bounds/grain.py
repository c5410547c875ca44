"""Loads that come in whole steps (hours, half hours, jobs) cannot be levelled finer than one step."""

import math

import numpy as np

from pmsp.model.problem import Floats, Model

_DECIMALS = 10_000
# More steps than this cannot be counted exactly from sums of doubles.
_MOST_STEPS = 1e9


def _common_step(values: Floats) -> int | None:
    """In units of 1 / _DECIMALS. 0 when all values are 0."""
    scaled = values * _DECIMALS
    whole = np.rint(scaled)
    if (np.abs(scaled - whole) > 1e-15 * whole).any() or whole.max(initial=0) > 1e14:
        return None
    return int(np.gcd.reduce(whole.astype(np.int64)))


def grains(model: Model) -> list[float]:
    """Per resource, a step of which every load is a multiple, or 0."""
    scale = _common_step(model.scales)
    resource_of = model.calendars.cells // model.periods
    found = []
    for r in range(len(model.weights)):
        amounts = [
            model.cycles.operation_loads[:, r : r + 1].ravel(),
            model.calendars.amounts[resource_of == r],
        ]
        amount, base = _common_step(np.concatenate(amounts)), _common_step(model.base[r])
        if scale is None or amount is None or base is None:
            found.append(0.0)
        else:
            found.append(math.gcd(scale * amount, base * _DECIMALS) / _DECIMALS**2)
    return found


def rounded_up(peak: float, grain: float) -> float:
    """The least multiple of `grain` that is at least `peak`, or `peak` if the grain is 0 or too fine."""
    return math.ceil(peak / grain - 1e-4) * grain if peak < _MOST_STEPS * grain else peak


def least_variance(least_total: float, most_total: float, grain: float, periods: int) -> float:
    """Of a total that does not divide evenly, some periods get one step more than the others."""
    if most_total >= _MOST_STEPS * grain or most_total - least_total > grain / 2:
        return 0.0
    left_over = round(most_total / grain) % periods
    return grain**2 * left_over * (periods - left_over) / periods**2
