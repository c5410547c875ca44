"""Solves the variants of one plant or job list."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from pmsp.jobs.job_list import JobList, planning_of
from pmsp.jobs.rules import in_force
from pmsp.model.problem import Ints
from pmsp.plants.plant import Plant
from pmsp.results.checking import check
from pmsp.results.from_plant import resource_loads
from pmsp.results.plan import Plan, visits_of
from pmsp.results.read_back import placed_dates
from pmsp.results.replanning import planning_as_saved
from pmsp.results.schedule import Schedule
from pmsp.results.sources import Source, model_of
from pmsp.results.views import loads
from pmsp.results.views.key_figures import workforce_of
from pmsp.solving.request import ProgressCallback
from pmsp.solving.solve import solve
from pmsp.whatif.measures import Measures
from pmsp.whatif.trial import Trial

# Some twenty variants share the user's patience.
_SWEEPS = 10_000
_MACHINE_SWEEPS = 10_000_000
_VISIT_SWEEPS = 2_000_000
_FEWEST_SWEEPS = 30


class Trials:
    """Every variant goes through `solve`, so every rule holds in it.

    Attributes:
        source: As the user gave it.
        search: The arguments of `solve` that every variant shares.
        progress: Passed to each search.
        improvements: How often a question has bettered `as_given`.
    """

    def __init__(
        self, source: Source, search: Mapping[str, Any], hours_per_person: float | None = None
    ) -> None:
        self.source, self.search = source, search
        self.progress: ProgressCallback | None = None
        self.improvements = 0
        self._hours_per_person = hours_per_person

    @cached_property
    def first_plan(self) -> Plan:
        """The source's own plan, whole."""
        return self._plan(self.source)

    @property
    def schedule(self) -> Schedule:
        """That of `first_plan`."""
        return self.first_plan.schedule

    @cached_property
    def measures(self) -> Measures:
        """How plans are compared and shown."""
        weight = in_force(self.source.rules).downtime_weight if isinstance(self.source, JobList) else None
        return Measures(
            workforce_of(self.first_plan, self._hours_per_person), self.first_plan.minimised, weight
        )

    @cached_property
    def as_given(self) -> Trial:
        """The best plan found so far under the user's own rules."""
        return _trial_of(self.first_plan)

    def improve_as_given(self, start: Trial) -> Trial:
        """`start` is a plan of the source that came from stricter rules."""
        if self.measures.better(self.as_given, start) is start:
            self.as_given = self.measures.better(start, self.solve(self.source, start))
            self.improvements += 1
        return self.as_given

    def solve(self, variant: Source, near: Trial | None = None, max_moves: int | None = None) -> Trial:
        """The variant's plan, with moves counted from the list. The search starts from `near` if it can."""
        # A list of single visits counts its moves from a warm start, and holds to it.
        warm = near is not None and not self.schedule.single_visits
        return _trial_of(self._plan(variant, near.plan if near and warm else None, max_moves))

    def replan(self, variant: Source) -> Trial:
        """The plan as given, changed for the variant. With single visits, few of them move."""
        return _trial_of(self._plan(variant, self.as_given.plan))

    def rules_broken_before(self) -> int:
        """By the source as it stands."""
        model = model_of(self.source)
        unmoved = Plan(starts=model.starts_of(model.options_before()), objective=0, feasible=False, method="")
        return sum(broken.rule != "start" for broken in check(self.source, unmoved).broken_rules)

    def judge(self, variant: Source, trial: Trial) -> Trial:
        """The same dates or starts under the variant's rules."""
        return _trial_of(check(variant, trial.plan))

    @cached_property
    def _budgeted_search(self) -> Mapping[str, Any]:
        """A budget of work, not of time, so that one seed gives one answer."""
        search, source = self.search, self.source
        if search.keys() & {"time", "iterations", "patience"} or search.get("method", "auto") != "auto":
            return search
        sweeps = min(_SWEEPS, _MACHINE_SWEEPS // model_of(source).machines)
        if isinstance(source, JobList) and planning_of(source).needs_days:
            visits = sum(len(series.days) for series in planning_of(source).series_before)
            sweeps = min(_SWEEPS, max(_FEWEST_SWEEPS, _VISIT_SWEEPS // (visits or 1)))
        return {**search, "iterations": sweeps}

    def _plan(self, variant: Source, initial: Plan | None = None, max_moves: int | None = None) -> Plan:
        search = self._budgeted_search
        plan = solve(variant, initial=initial, max_moves=max_moves, progress=self.progress, **search)
        if plan.interrupted:
            raise KeyboardInterrupt
        return plan


def origins_of(source: Source) -> Ints:
    """The options that moves are counted from. As in the report, a plant with none starts out aligned."""
    model = model_of(source)
    return (
        model.options_before() if isinstance(source, Plant) and (model.current < 0).all() else model.current
    )


def _trial_of(plan: Plan) -> Trial:
    assert plan.source is not None
    bare = Plan(
        starts=plan.starts,
        dates=plan.dates,
        rules=plan.rules,
        objective=math.nan,
        feasible=plan.feasible,
        method=plan.method,
        minimised=plan.minimised,
        _visits=visits_of(plan),
    )
    if isinstance(plan.source, Plant):
        # A large plant's work orders take long to list, and are not needed here.
        model, origins = model_of(plan.source), origins_of(plan.source)
        options = model.options_of(plan.starts)
        moved = int(np.count_nonzero((origins >= 0) & (options != origins)))
        return Trial(plan=bare, resources=resource_loads(model, model.loads(options)), moved=moved)
    schedule = plan.schedule
    return Trial(
        plan=bare,
        resources=schedule.resources,
        days=schedule.daily.crafts if schedule.daily else (),
        lost_production=loads.lost_production(schedule, "after"),
        moved=_assets_moved(plan.source, plan),
        broken_rules=len(plan.broken_rules),
    )


def _assets_moved(jobs: JobList, plan: Plan) -> int:
    """As `max_moves` counts them: a visit that only avoids a closed day, or is overdue, has not moved."""
    planning = planning_as_saved(jobs, plan)
    placed = placed_dates(planning, plan.dates).placed
    table = placed.table
    moved = table.row[
        table.is_order & ((placed.days != table.usual) | (table.turn != table.due)) & ~table.makes_up
    ]
    groups = np.unique(planning.group[moved])
    return int(np.count_nonzero(planning.series_model.current[groups] >= 0))
