"""A job list under its rules: what `solve` levels."""

from dataclasses import dataclass, field, replace
from datetime import date
from functools import cache, cached_property
from operator import attrgetter
from typing import Any, Self

import msgspec

from pmsp.errors import InputError
from pmsp.jobs.cautions import cautions
from pmsp.jobs.groups import Grouping
from pmsp.jobs.job import Job
from pmsp.jobs.job_model import build_model
from pmsp.jobs.resources import NO_CRAFT, Resources
from pmsp.jobs.rules import Rules
from pmsp.jobs.series import Series
from pmsp.model import Ints, Model
from pmsp.plant_schedule import resource_loads
from pmsp.schedule import Change, Freedom, ResourceLoad, Schedule, WorkOrder


@dataclass(frozen=True, eq=False, repr=False)
class JobList:
    """Jobs and the rules for levelling them. `read_jobs` makes one, and `solve` takes it."""

    name: str
    _jobs: tuple[Job, ...]
    _rules: Rules = field(default_factory=Rules)
    _assumptions: tuple[str, ...] = ()  # made on reading

    def __post_init__(self) -> None:
        if not self._jobs:
            raise InputError("the list has no jobs")

    def with_alpha(self, alpha: float) -> Self:
        """The list with labour weighted by `alpha` and cost by 1 - alpha."""
        return self._with_rules(alpha=alpha)

    def _with_rules(self, **changes: Any) -> Self:
        """The same jobs under other `Rules`. Other tolerances give other start numbers: see `_carry_over`."""
        other = replace(self, _rules=replace(self._rules, **changes))
        if changes.keys() <= {"alpha", "capacity", "budget"}:
            vars(other)["_grouping"] = self._grouping
        return other

    def _carry_over(self, other: "JobList", starts: dict[str, int]) -> dict[str, int]:
        """The starts here that come nearest to a plan of the same jobs under `other` rules."""
        carried = {}
        names, groups = self._model.machine_names, self._grouping.groups
        for name, group, theirs in zip(names, groups, other._grouping.groups, strict=True):
            wanted = theirs.options[starts[name] - 1]
            gaps = [
                sum(
                    (one.days != two.days) + abs(one.first - two.first)
                    for one, two in zip(option, wanted, strict=True)
                )
                for option in group.options[: len(group.options) - group.must_move]
            ]
            carried[name] = gaps.index(min(gaps)) + 1
        return carried

    @cached_property
    def _grouping(self) -> Grouping:
        return Grouping(self._jobs, self._rules)

    @cached_property
    def _resources(self) -> Resources:
        return Resources(self._jobs)

    @cached_property
    def _model(self) -> Model:
        return build_model(self._grouping, self._resources, self._rules)

    @property
    def _terms(self) -> tuple[str, str]:
        """The words for a period and for a unit of work."""
        return self._rules.horizon.period, self._resources.unit

    def _series(self, options: Ints) -> list[Series]:
        """Each job's series in a plan."""
        chosen: dict[int, Series] = {}
        for group, option in zip(self._grouping.groups, options.tolist(), strict=True):
            chosen.update(zip(group.rows, group.options[option], strict=True))
        return [chosen[row] for row in range(len(self._jobs))]

    def _schedule(self, options: Ints) -> Schedule:
        chosen, horizon, leeways = self._series(options), self._rules.horizon, self._grouping.leeways
        as_date = cache(date.fromordinal)
        unnamed = NO_CRAFT if len(self._resources.crafts) > 1 else ""
        orders = [
            WorkOrder(
                job.asset,
                job.name,
                as_date(day),
                horizon.period_of[day] + 1,
                job.craft or unnamed,
                job.hours,
                job.cost,
                leeway.overdue and not visit,
            )
            for job, leeway, series in zip(self._jobs, leeways, chosen, strict=True)
            for visit, day in enumerate(series.days)
        ]
        orders.sort(key=attrgetter("overdue"), reverse=True)
        orders.sort(key=attrgetter("date"))
        dated = any(job.next_due or job.last_done or job.starts_on for job in self._jobs)
        return Schedule(
            name=self.name,
            period=horizon.period,
            period_starts=horizon.period_starts,
            before_is="today's due dates" if dated else "every job starting at once",
            resources=self._loads(options),
            work_orders=orders,
            changes=[
                Change(job.asset, job.name, as_date(leeway.due) if leeway.due else None, as_date(new.first))
                for job, leeway, new in zip(self._jobs, leeways, chosen, strict=True)
                if new.first != leeway.due
            ],
            freedoms=[
                Freedom(group.asset, group.job, len(group.options) - group.must_move, group.held_by)
                for group in self._grouping.groups
            ],
            warnings=[*cautions(self._jobs, self._grouping, chosen), *self._assumptions],
        )

    def _loads(self, options: Ints) -> list[ResourceLoad]:
        units = [self._resources.unit] * len(self._resources.crafts) + ["cost"]
        loads = resource_loads(self._model, self._model.loads(options))
        return [msgspec.structs.replace(load, unit=unit) for load, unit in zip(loads, units, strict=False)]

    def __getstate__(self) -> dict[str, Any]:
        """What is derived is larger than the list, and quicker to make again than to send."""
        derived = ("_grouping", "_resources", "_model")
        return {key: value for key, value in vars(self).items() if key not in derived}

    def __repr__(self) -> str:
        horizon = self._rules.horizon
        return f"JobList({self.name!r}, {len(self._jobs)} jobs, {horizon.periods} {horizon.period}s)"
