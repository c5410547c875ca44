"""Compares the plans of one source's variants, and gives their figures in the planner's terms."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from pmsp.model.problem import Floats, Objective
from pmsp.results.views import loads
from pmsp.results.views.people import Workforce
from pmsp.whatif.trial import Trial

Row = dict[str, str | int | float]

UNEVENNESS, OVERLOAD, LOST, BROKEN = "Unevenness", "Over capacity", "Lost production", "Broken rules"


class Measures:
    """`workforce` holds the source's own schedule, whose weights and crews every plan is measured by.

    Attributes:
        before: The source as it stands.
        weights: Those of its resources.
    """

    def __init__(self, workforce: Workforce, objective: Objective, downtime_weight: float | None) -> None:
        self.workforce, self.schedule, self.objective = workforce, workforce.schedule, objective
        self.downtime_weight = downtime_weight
        self.before = Trial.before(self.schedule)
        self.weights = np.array([resource.weight for resource in self.schedule.resources])
        # A craft with a crew is level when its load follows the crew's hours.
        self._shapes = np.ones((len(self.weights), loads.period_count(self.schedule)))
        for row, resource in enumerate(self.schedule.resources):
            if (
                workforce.crew_hours(resource)
                and (hours := loads.crew_by_period(self.schedule, resource)).any()
            ):
                self._shapes[row] = hours / hours.mean()

    @cached_property
    def _price_of_lost_production(self) -> float:
        """In units of the level, scaled as the search scales `downtime_weight`."""
        means = np.array([np.mean(resource.after) for resource in self.schedule.resources])
        squares = float(self.weights @ np.square(means[:, None] * self._shapes).mean(axis=1))
        weight_of = {resource.name: resource.weight for resource in self.schedule.resources}
        lumps = sum(weight_of.get(o.craft, self.weights[0]) * o.hours**2 for o in self.schedule.work_orders)
        scale = max(squares, float(lumps) / self._shapes.shape[1]) / (self.before.lost_production or 1)
        return (self.downtime_weight or 0) * scale

    def level(self, trial: Trial, weights: Floats) -> float:
        """The weighted variance, or peak, of the plan's loads."""
        load = np.array([resource.after for resource in trial.resources])
        if self.objective == "peak":
            return float(weights @ load.max(axis=1))
        return float(weights @ np.square(load - load.mean(axis=1, keepdims=True) * self._shapes).mean(axis=1))

    def rank(self, trial: Trial, weights: Floats | None = None) -> tuple[float, ...]:
        """Lower is better, in the search's own order: rules, overload, lost production, level."""
        level, lost = (
            self.level(trial, self.weights if weights is None else weights),
            trial.lost_production or 0,
        )
        last = (
            (round(lost, 6), level)
            if self.downtime_weight is None
            else (level + self._price_of_lost_production * lost,)
        )
        return trial.broken_rules, round(trial.overload, 6), *last

    def better(self, one: Trial, other: Trial) -> Trial:
        """The first, unless the other is strictly better."""
        return other if self.rank(other) < self.rank(one) else one

    def unevenness(self, trial: Trial, weights: Floats) -> float:
        """The level in the units of load, with the plan before as 100."""
        now, before = self.level(trial, weights), self.level(self.before, weights)
        if not before:
            return math.inf if now else 0.0
        return 100 * (now / before if self.objective == "peak" else math.sqrt(now / before))

    def peaks(self, trial: Trial) -> Row:
        """The busiest period's work, and the dearest one's cost."""
        totals = (loads.total_work(trial.resources), loads.total_cost(trial.resources))
        return {f"Peak {total.unit}": max(total.after) for total in totals if total}

    def costs(self, trial: Trial, *, limited: bool = False) -> Row:
        """People; overload where the source has limits or the variant is `limited`; lost production."""
        row: Row = {}
        if staffed := {craft.name: craft for craft in loads.staffed(self.schedule.resources)}:
            crafts = (craft for craft in trial.resources if craft.name in staffed)
            row["People"] = sum(self.workforce.needed(staffed[craft.name], craft.after) for craft in crafts)
        if limited or self._limited:
            row[OVERLOAD] = trial.overload
        return row if trial.lost_production is None else row | {LOST: trial.lost_production}

    def figures(self, trial: Trial) -> Row:
        """The columns of most tables."""
        uneven: Row = {"Moved": trial.moved, UNEVENNESS: self.unevenness(trial, self.weights)}
        return uneven | self.peaks(trial) | self.costs(trial)

    @property
    def stops_come_first(self) -> bool:
        """Whether the search takes the cheapest stops, and only then levels."""
        return bool(self.schedule.lines) and self.downtime_weight is None

    @property
    def _limited(self) -> bool:
        return any(map(loads.limited, [*self.before.resources, *self.before.days]))

    @property
    def unevenness_is(self) -> str:
        """What that column means."""
        measure = "peak" if self.objective == "peak" else "standard deviation"
        around = " around the crews' hours" * (self.objective != "peak" and bool((self._shapes != 1).any()))
        first = ["cut what is over capacity"] * self._limited + [
            "taken the cheapest stops"
        ] * self.stops_come_first
        once = f", once it has {' and '.join(first)}" if first else ""
        return (
            f"Unevenness is the {measure} of the loads{around}, weighted as in the search, with the plan "
            f"before ({self.schedule.before_is}) as 100. The search lowers it{once}; other columns may waver."
        )

    @property
    def people_are(self) -> tuple[str, ...]:
        """What that column assumes, if there is one."""
        return (f"People: assumes {self.workforce.rule}.",) if loads.staffed(self.schedule.resources) else ()


def with_broken_rules(rows: Sequence[Row], trials: Sequence[Trial]) -> list[Row]:
    """The rows of these plans, with a further column if any of them breaks a rule."""
    if not any(trial.broken_rules for trial in trials):
        return list(rows)
    return [row | {BROKEN: trial.broken_rules} for row, trial in zip(rows, trials, strict=True)]
