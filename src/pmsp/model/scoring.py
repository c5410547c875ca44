"""Scoring a plan in double precision. Every reported figure comes from here, never from a search."""

from dataclasses import dataclass

import msgspec
import numpy as np

from pmsp.model.problem import Floats, Ints, Model

# A load counts as within its capacity up to this share of it (of 1, for small capacities).
CAPACITY_TOLERANCE = 1e-9


class Overload(msgspec.Struct, frozen=True):
    """A period (counted from 1) in which a resource's load is above its capacity."""

    resource: str
    period: int
    load: float
    capacity: float

    @property
    def amount(self) -> float:
        return self.load - self.capacity


@dataclass(frozen=True, eq=False)
class Score:
    loads: Floats
    objective: float
    overloads: tuple[Overload, ...]

    @property
    def feasible(self) -> bool:
        return not self.overloads

    @property
    def rank(self) -> tuple[float, float]:
        """Lower is better: the total overload first, then the objective."""
        return sum(overload.amount for overload in self.overloads), self.objective


def score(model: Model, options: Ints) -> Score:
    loads = model.loads(options)
    per_resource = loads.max(axis=1) if model.objective == "peak" else loads.var(axis=1)
    over = loads - model.capacity > CAPACITY_TOLERANCE * np.maximum(1, np.abs(model.capacity))
    overloads = tuple(
        Overload(model.resource_names[r], t + 1, float(loads[r, t]), float(model.capacity[r, t]))
        for r, t in np.argwhere(over).tolist()
    )
    return Score(loads, float(model.weights @ per_resource), overloads)
