"""Figures in a planner's terms."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from pmsp.model import Model
from pmsp.plant_schedule import is_cost

_ADJECTIVES = {"day": "daily", "week": "weekly", "month": "monthly", "period": "per-period"}
_UNITS = {"hours": " h", "jobs": " jobs"}
_NAMES_SHOWN = 6


def figure(value: float, rounding: Callable[[float], int] = round, digits: int = 3) -> str:
    """At least `digits` significant digits. Round a bound down and a need up, to keep it true."""
    if value <= 0:
        return "0"
    decimals = max(0, digits - 1 - math.floor(math.log10(value)))
    if decimals > 15:
        return f"{value:.{digits}g}"
    text = f"{rounding(round(value * 10**decimals, 6)) / 10**decimals:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def digits_to_tell_apart(low: float, high: float) -> int:
    return 3 if not 0 < low < high else min(10, max(3, 2 + math.ceil(math.log10(high / (high - low)))))


def listed(names: Sequence[str]) -> str:
    shown = list(names[:_NAMES_SHOWN])
    if len(names) > len(shown):
        shown.append(f"{len(names) - len(shown):,} more")
    return " and ".join(filter(None, [", ".join(shown[:-1]), shown[-1]]))


@dataclass(frozen=True)
class Wording:
    period: str = "period"
    unit: str = "hours"  # of every resource that is not money

    def unit_of(self, resource: str) -> str:
        return "" if is_cost(resource) else _UNITS.get(self.unit, "")

    def periods(self, numbers: Sequence[int]) -> str:
        """Periods counted from 1, in rising order, with runs drawn together."""
        runs = np.split(np.array(numbers), np.flatnonzero(np.diff(numbers) > 1) + 1)
        parts = [
            part for run in runs for part in ([f"{run[0]} to {run[-1]}"] if len(run) > 2 else map(str, run))
        ]
        return f"{self.period}{'s' if len(numbers) > 1 else ''} {listed(parts)}"

    def gap(self, model: Model, objective: float, bound: float, optimal: bool) -> str:
        weighted = np.flatnonzero(model.weights)
        if not len(weighted):
            return "No resource has a weight, so every plan within the limits is as good as any other."
        names = [model.resource_names[r] for r in weighted]
        units = {self.unit_of(name) for name in names}
        unit = units.pop() if len(units) == 1 else ""
        low, high = np.array([bound, objective]) / model.weights.sum()
        measure = f"{_ADJECTIVES[self.period]} peak"
        if model.objective == "variance":
            measure = f"{_ADJECTIVES[self.period]} spread"
            low, high = math.sqrt(low), math.sqrt(high)
        mixed = f" ({listed(names)}, weighted)" if len(names) > 1 else ""
        if optimal:
            return f"No plan can have a lower {measure} than this one's {figure(high)}{unit}{mixed}."
        if low < 1e-3 * high:
            return f"This plan has a {measure} of {figure(high)}{unit}{mixed}; a lower one is not ruled out."
        digits = digits_to_tell_apart(low, high)
        return (
            f"No plan can have a {measure} below {figure(low, math.floor, digits)}{unit}; "
            f"this one has {figure(high, digits=digits)}{unit}{mixed}."
        )
