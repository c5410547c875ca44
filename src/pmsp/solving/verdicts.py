"""Figures in a planner's terms."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Self

import numpy as np

from pmsp.base.wording import digits_to_tell_apart, figure, listed, week_number
from pmsp.model.problem import Model, Unit

_ADJECTIVES = {"day": "daily", "week": "weekly", "month": "monthly", "period": "per-period"}
_UNITS = {"hours": " h", "jobs": " jobs"}


@dataclass(frozen=True)
class Wording:
    """The words for one model's periods and amounts."""

    period: str
    units: Mapping[str, Unit]  # by resource
    starts: Sequence[date] = ()  # of the periods, if they have dates

    @classmethod
    def of(cls, model: Model, starts: Sequence[date] = ()) -> Self:
        """The words that `model` itself gives."""
        return cls(model.period, dict(zip(model.resource_names, model.units, strict=True)), starts)

    @property
    def adjective(self) -> str:
        """Such as "weekly"."""
        return _ADJECTIVES[self.period]

    def work(self, size: str, resource: str) -> str:
        """A figure with its unit and resource, such as "50 h of fitters". "50 h" needs no "of hours"."""
        if resource.casefold() != self.units[resource]:
            return f"{size}{self.unit_of(resource)} of {resource}"
        return size + (self.unit_of(resource) or " in cost")

    def unit_of(self, resource: str) -> str:
        """What follows an amount of `resource`. Cost stands bare."""
        return _UNITS.get(self.units[resource], "")

    def periods(self, numbers: Sequence[int]) -> str:
        """Periods counted from 1, in rising order, with runs drawn together; dated weeks by the calendar."""
        runs = np.split(np.array(numbers), np.flatnonzero(np.diff(numbers) > 1) + 1)
        if self.period == "week" and self.starts:
            runs = [np.array([week_number(self.starts[number - 1]) for number in run]) for run in runs]
        parts = [
            part for run in runs for part in ([f"{run[0]} to {run[-1]}"] if len(run) > 2 else map(str, run))
        ]
        return f"{self.period}{'s' if len(numbers) > 1 else ''} {listed(parts)}"

    def gap(self, model: Model, objective: float, bound: float, optimal: bool) -> str:
        """Say how far a feasible plan's `objective` can be from the best, given a proven `bound`."""
        weighted = np.flatnonzero(model.weights)
        if not len(weighted):
            return "No resource has a weight, so every plan within the limits is as good as any other."
        names = [model.resource_names[r] for r in weighted]
        low, high, unit = bound, objective, self.unit_of(model.resource_names[0])
        # A job list's weights already give hours of the whole work. A plant's are the user's own.
        if self.period == "period":
            units = {self.unit_of(name) for name in names}
            unit = units.pop() if len(units) == 1 else ""
            low, high = np.array([bound, objective]) / model.weights.sum()
        measure = f"{self.adjective} peak"
        if model.objective == "variance":
            measure = f"{self.adjective} spread"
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
