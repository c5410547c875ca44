"""Crews, as one number for each craft, against loads and capacities."""

from dataclasses import replace
from time import perf_counter

import numpy as np

from pmsp import _core
from pmsp.model.problem import Floats, Ints
from pmsp.results.sources import model_of
from pmsp.results.views.people import people_for
from pmsp.solving import engine
from pmsp.solving.bounds.lower_bounds import LUMP_WORK
from pmsp.solving.bounds.obstacles import Obstacles
from pmsp.solving.request import Request
from pmsp.solving.verdicts import Wording
from pmsp.solving.watch import Watch
from pmsp.whatif.trials import Trial, Trials, Variant


class Staffing:
    """`crafts` are rows of the model's resources."""

    def __init__(self, trials: Trials, crafts: list[int]) -> None:
        self.source, self.model, self.hours = trials.source, model_of(trials.source), trials.hours_per_person
        self.crafts = crafts
        self.presence = np.array([_presence(row) for row in self.model.capacity[crafts]])

    def needed(self, trial: Trial) -> Ints:
        full_time = trial.score.loads[self.crafts] / np.where(self.presence > 0, self.presence, np.inf)
        return np.array([people_for(load, self.hours) for load in full_time], np.int32)

    def variant(self, crew: Ints) -> Variant:
        capacity = self.model.capacity.copy()
        capacity[self.crafts] = crew[:, None] * self.hours * self.presence
        return Variant(self.source, replace(self.model, capacity=capacity))

    def other_overload(self, trial: Trial) -> float:
        """What no crew would mend: a broken budget, or work in a closed period."""
        capacity = self.model.capacity.copy()
        capacity[self.crafts] = np.where(self.presence > 0, np.inf, 0)
        return float(np.maximum(trial.score.loads - capacity, 0).sum())

    def proven_least(self, craft: int, enough: int) -> tuple[int, str]:
        """A crew below which no plan exists, whatever the other crafts do, and why one fewer fails."""
        low, high, why = 0, enough, ""
        # Most often the crew in hand is the least, which one proof settles.
        people = enough - 1
        while low < high:
            if reason := self._obstacle(craft, people):
                low, why = people + 1, reason
            else:
                high = people
            people = (low + high) // 2
        return low, why

    def _obstacle(self, craft: int, people: int) -> str:
        capacity, presence = np.full(self.model.capacity.shape, np.inf), self.presence[craft]
        capacity[self.crafts[craft]] = np.where(presence > 0, people * self.hours * presence, np.inf)
        model = replace(self.model, capacity=capacity)
        problem = engine.compile_model(model)
        obstacles = Obstacles(model, problem, Wording.of(model))
        if reasons := obstacles.find(np.isfinite(capacity), Watch(Request(), perf_counter()), None):
            return reasons[0]
        lumps = _core.lump_bound(problem, LUMP_WORK)
        return "The largest jobs cannot all be fitted in." if lumps and lumps.overload > 0 else ""


def _presence(capacity: Floats) -> Floats:
    """The share of a crew at work in each period: below 1 where the user's capacity is below its usual."""
    working = capacity[np.isfinite(capacity) & (capacity > 0)]
    return np.minimum(1, capacity / (np.median(working) if len(working) else 1))
