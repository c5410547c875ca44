"""Scoring a plan in double precision. Every reported figure comes from here, never from a search."""

import datetime
from dataclasses import dataclass

import msgspec
import numpy as np
from numpy.typing import NDArray

from pmsp.model.problem import Floats, Ints, Model

# A load counts as within its capacity up to this share of it (of 1, for small capacities).
CAPACITY_TOLERANCE = 1e-9


class Overload(msgspec.Struct, frozen=True, omit_defaults=True):
    """A period (counted from 1) in which a resource's load is above its capacity, or one `date` of it."""

    resource: str
    period: int
    load: float
    capacity: float
    date: datetime.date | None = None

    @property
    def amount(self) -> float:
        """By how much the load is too high."""
        return self.load - self.capacity


@dataclass(frozen=True, eq=False)
class Score:
    """A plan's loads as (resources, periods), and how they are judged."""

    loads: Floats
    objective: float
    overloads: tuple[Overload, ...]

    @property
    def feasible(self) -> bool:
        """Whether every load is within its capacity."""
        return not self.overloads

    @property
    def rank(self) -> tuple[float, float]:
        """Lower is better: the total overload first, then the objective."""
        return sum(overload.amount for overload in self.overloads), self.objective


def is_over(loads: Floats, capacity: Floats) -> NDArray[np.bool_]:
    """Where a load is above its capacity by more than rounding."""
    return loads - capacity > CAPACITY_TOLERANCE * np.maximum(1, np.abs(capacity))


def score(model: Model, options: Ints) -> Score:
    """The score of an option for each machine."""
    return score_loads(model, model.loads(options))


def score_loads(model: Model, loads: Floats, targets: Floats | None = None) -> Score:
    """The score of any loads. Their spread is measured around `targets`, by default their own means."""
    if model.objective == "peak":
        per_resource = loads.max(axis=1)
    else:
        per_resource = loads.var(axis=1) if targets is None else np.square(loads - targets).mean(axis=1)
    overloads = tuple(
        Overload(model.resource_names[r], t + 1, float(loads[r, t]), float(model.capacity[r, t]))
        for r, t in np.argwhere(is_over(loads, model.capacity)).tolist()
    )
    return Score(loads, float(model.weights @ per_resource), overloads)
