"""Solves variants, and measures their plans in the planner's terms."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import msgspec
import numpy as np

from pmsp.jobs.job_list import JobList
from pmsp.model.problem import Floats, Ints, Model, Objective
from pmsp.model.scoring import Score, score
from pmsp.plants.plant import Plant
from pmsp.results.schedule import ResourceLoad, Schedule
from pmsp.results.sources import Source, model_of, schedule_of
from pmsp.results.views import loads
from pmsp.results.views.people import Workforce, people_for
from pmsp.solving.request import ProgressCallback, Request
from pmsp.solving.solve import solve_model

Row = dict[str, str | int | float]

UNEVENNESS, OVERLOAD = "Unevenness", "Over capacity"
# Some twenty variants share the user's patience, and each has a warm start.
_SWEEPS = 10_000
_MACHINE_SWEEPS = 10_000_000


@dataclass(frozen=True, eq=False)
class Trial:
    starts: dict[str, int]
    score: Score
    moved: int


@dataclass(frozen=True)
class Variant:
    """A source whose model has other capacities or current starts."""

    source: Source
    model: Model


def _model(variant: Source | Variant) -> Model:
    return variant.model if isinstance(variant, Variant) else model_of(variant)


class Trials:
    """`search` holds the arguments of `solve` that every variant shares."""

    def __init__(
        self, source: Plant | JobList, search: Mapping[str, Any], hours_per_person: float | None = None
    ) -> None:
        self.source = source
        self.search = search
        self.improvements = 0  # of `as_given`
        self.progress: ProgressCallback | None = None
        self.objective: Objective = search.get("objective", "variance")
        self.schedule: Schedule = schedule_of(source, model_of(source).options_before())
        self.hours_per_person = Workforce(self.schedule, hours_per_person).hours(self.schedule.resources[0])
        self.before = self.measure(source, model_of(source).starts_of(model_of(source).options_before()))

    @cached_property
    def as_given(self) -> Trial:
        """The best plan found so far under the user's own rules."""
        return self.solve(self.source)

    def improve_as_given(self, start: Trial) -> Trial:
        """`start` is a plan of the source that came from stricter rules."""
        if better(self.as_given, start) is start:
            self.as_given = better(start, self.solve(self.source, start.starts))
            self.improvements += 1
        return self.as_given

    def model_of(self, variant: Source | Variant) -> Model:
        return _model(variant).aiming_at(self.objective)

    def solve(
        self, variant: Source | Variant, initial: Mapping[str, int] | None = None, **limits: Any
    ) -> Trial:
        search = dict(_with_budget(self.search, _model(variant).machines))
        model = _model(variant).aiming_at(search.pop("objective", "variance"), limits.get("max_moves"))
        method, start = search.pop("method", "auto"), None if initial is None else model.options_of(initial)
        plan = solve_model(model, method, Request(initial=start, progress=self.progress, **search))
        if plan.interrupted:
            raise KeyboardInterrupt
        return self.measure(variant, plan.starts)

    def measure(self, variant: Source | Variant, starts: Mapping[str, int]) -> Trial:
        model = self.model_of(variant)
        options, origins = model.options_of(starts), origins_of(variant)
        moved = np.count_nonzero((origins >= 0) & (options != origins))
        return Trial(model.starts_of(options), score(model, options), int(moved))

    def resources(self, trial: Trial) -> list[ResourceLoad]:
        pairs = zip(self.schedule.resources, trial.score.loads.tolist(), strict=True)
        return [msgspec.structs.replace(resource, after=load) for resource, load in pairs]

    def weighted(self, trial: Trial, weights: Floats) -> float:
        measure = np.max if self.objective == "peak" else np.var
        return float(weights @ measure(trial.score.loads, axis=1))

    def unevenness(self, trial: Trial, weights: Floats) -> float:
        """The objective in the units of load, with the plan before as 100."""
        now, before = self.weighted(trial, weights), self.weighted(self.before, weights)
        if not before:
            return math.inf if now else 0.0
        return 100 * (now / before if self.objective == "peak" else math.sqrt(now / before))

    @property
    def unevenness_is(self) -> str:
        measure = "peak" if self.objective == "peak" else "standard deviation"
        first = ", once it has cut what is over capacity" if self.overload(self.before) else ""
        return (
            f"Unevenness is the {measure} of the loads, weighted as in the search, with the plan before "
            f"({self.schedule.before_is}) as 100. The search lowers it{first}; other columns may waver."
        )

    def peaks(self, trial: Trial) -> Row:
        resources = self.resources(trial)
        totals = (loads.total_work(resources), loads.total_cost(resources))
        return {f"Peak {total.unit}": max(total.after) for total in totals if total}

    def overload(self, trial: Trial) -> Row:
        """A column only where there are limits."""
        if not np.isfinite(model_of(self.source).capacity).any():
            return {}
        return {OVERLOAD: float(trial.score.rank[0])}

    def figures(self, trial: Trial) -> Row:
        row: Row = {UNEVENNESS: self.unevenness(trial, self.model_of(self.source).weights)}
        row |= self.peaks(trial)
        if crafts := loads.staffed(self.resources(trial)):
            row["People"] = sum(people_for(craft.after, self.hours_per_person) for craft in crafts)
        return row | self.overload(trial)

    @property
    def assumptions(self) -> tuple[str, ...]:
        """Those behind `figures`."""
        staffing = Workforce(self.schedule, self.hours_per_person).rule
        people = (f"People: assumes {staffing}.",) if loads.staffed(self.schedule.resources) else ()
        return (self.unevenness_is, *people)


def origins_of(source: Source | Variant) -> Ints:
    """The options that moves are counted from. As in the report, a plant with none starts out aligned."""
    model = _model(source)
    return (
        model.options_before() if isinstance(source, Plant) and (model.current < 0).all() else model.current
    )


def _with_budget(search: Mapping[str, Any], machines: int) -> Mapping[str, Any]:
    """A budget of work, not of time, so that one seed gives one answer."""
    if search.keys() & {"time", "iterations", "patience"} or search.get("method", "auto") != "auto":
        return search
    return {**search, "iterations": min(_SWEEPS, _MACHINE_SWEEPS // machines)}


def better(one: Trial, other: Trial) -> Trial:
    """The first, unless the other is strictly better."""
    return other if other.score.rank < one.score.rank else one
