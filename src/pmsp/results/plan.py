"""A plan: a start for each machine or dates for each job, and what is known about it."""

import os
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, BinaryIO, Literal, Self

from pmsp.base import documents
from pmsp.base.errors import InputError
from pmsp.base.files import PathLike, naming, read_bytes, write_bytes
from pmsp.base.wording import listed
from pmsp.jobs.history.saved import SavedVisits
from pmsp.jobs.rules import Rules
from pmsp.model.problem import Ints, Model, Objective
from pmsp.model.scoring import Overload
from pmsp.plants.plant import Plant
from pmsp.results import plan_file
from pmsp.results.from_plant import describe_before, resource_loads, with_dates
from pmsp.results.plan_file import Calendar
from pmsp.results.schedule import BrokenRule, PlanDates, ResourceLoad, Schedule, WorkOrder
from pmsp.results.sources import Source, model_of, schedule_of
from pmsp.results.week import Week

if TYPE_CHECKING:
    from pandas import DataFrame
    from plotly.graph_objects import Figure


@dataclass(frozen=True, kw_only=True)
class Plan:
    """What `solve` and `check` return. A plan that breaks a limit is returned too: look at `feasible`.

    Attributes:
        starts: Each machine's start, from 1. For a job list, the number of each asset's shift in the first
            stage, which means nothing once the list changes: use `dates`.
        objective: The weighted variance or peak of the loads per period, summed afresh.
        feasible: Whether it has no overload and breaks no rule.
        method: The search that made it.
        seed: That search's seed.
        minimised: Which objective that is.
        lower_bound: No plan under the same rules has a lower objective. None if nothing is proven.
        optimal: Whether it is proven the best under the rules that were asked for.
        interrupted: Whether Ctrl-C or the progress callback ended the search.
        seconds: The time of the search.
        notes: What is proven of it, in whole sentences.
        overloads: Each period, and each day of a crew, that is over its capacity.
        broken_rules: Each other rule that it breaks.
        details: Further figures, which depend on the method.
        dates: For a job list, each job's dates, by asset and then by job.
        rules: For a job list, the rules that it was made under. A file of version 1 has none.
        week: From `plan_week`, the first seven days with their backlog, and the scorecard.
        source: The plant or job list. A job list's plan has none after `load`, until `check` gives it one.
    """

    starts: dict[str, int] = field(repr=False)
    objective: float
    feasible: bool
    method: str
    seed: int = 0
    minimised: Objective = "variance"
    lower_bound: float | None = None
    optimal: bool = False
    interrupted: bool = False
    seconds: float = 0.0
    notes: tuple[str, ...] = field(default=(), repr=False)
    overloads: tuple[Overload, ...] = field(default=(), repr=False)
    broken_rules: tuple[BrokenRule, ...] = field(default=(), repr=False)
    details: dict[str, Any] = field(default_factory=dict, repr=False)
    dates: PlanDates = field(default_factory=dict, repr=False)
    rules: Rules | None = field(default=None, repr=False, compare=False)
    week: Week | None = field(default=None, repr=False)
    source: Source | None = field(default=None, repr=False, compare=False)
    _saved_schedule: Schedule | None = field(default=None, repr=False, compare=False)
    _calendar: Calendar | None = field(default=None, repr=False, compare=False)
    _visits: SavedVisits | None = field(default=None, repr=False, compare=False)

    @property
    def work_orders(self) -> list[WorkOrder]:
        """All of them, by date. Raises `InputError` for a file that holds only starts."""
        return self.schedule.work_orders

    def loads(self) -> tuple[str, list[ResourceLoad]]:
        """What "before" stands for, and each resource's load per period before and after.

        They are those of `schedule`, without the work of listing a large plant's orders.
        """
        if not isinstance(self.source, Plant):
            return self.schedule.before_is, self.schedule.resources
        model = model_of(self.source)
        return describe_before(model), resource_loads(model, model.loads(options_in(model, self)))

    def plot(self) -> "Figure":
        """Load per period before and after, for each craft and for cost, as a Plotly figure."""
        from pmsp.results.views.charts import load_figure

        return load_figure(self.schedule)

    def to_frame(
        self, table: Literal["work_orders", "loads", "changes", "days", "shortfalls", "stops"] = "work_orders"
    ) -> "DataFrame":
        """One of the plan's tables as a pandas DataFrame. Needs pandas."""
        from pmsp.results.views.frames import frame

        return frame(self.schedule, table)

    def _repr_html_(self) -> str | None:
        from pmsp.results.views.notebook import summary_html

        return (
            None
            if not (self.source or self._saved_schedule)
            else summary_html(self.schedule, self, self.notes)
        )

    @cached_property
    def schedule(self) -> Schedule:
        """The loads, work orders and notes. Raises `InputError` for a file that holds only starts."""
        if self._saved_schedule is not None:
            return self._saved_schedule
        if self.source is None:
            raise InputError("the plan holds only starts, and not the plant or job list that they are for")
        schedule, calendar = schedule_of(self.source, options_in(model_of(self.source), self)), self._calendar
        return schedule if calendar is None else with_dates(schedule, calendar.period, calendar.period_starts)

    @classmethod
    def load(cls, path: PathLike) -> Self:
        """Read a plan file of any release. Raises `InputError`, which names the file and the field."""
        content = read_bytes(path)
        with naming(path):
            return cls(**plan_file.read(content))

    def save(self, path: PathLike | BinaryIO) -> None:
        """Write the plan file, whole or not at all, or write its content to an open binary stream."""
        if isinstance(path, str | os.PathLike):
            write_bytes(path, documents.encode(self._document()))
        else:
            path.writelines(documents.encoded_parts(self._document()))

    def to_json(self) -> str:
        """The plan file's content. It holds all that a report needs."""
        return documents.encode(self._document()).decode()

    def _document(self) -> dict[str, Any]:
        document: dict[str, Any] = {
            "format": plan_file.FORMAT,
            "version": 3 if self._visits else 2 if self.dates else 1,
        }
        document |= {name: getattr(self, name) for name in plan_file.FIGURES}
        if self.rules is not None:
            document["rules"] = self.rules.to_dict()
        if self.dates:
            document["dates"] = self.dates
        if self.week:
            document["week"] = self.week
        if self._visits:
            document["visits"] = self._visits.document()
        if isinstance(self.source, Plant):
            document["plant"] = self.source.to_dict()
            if self._calendar is not None:
                document["calendar"] = self._calendar
        elif self.source or self._saved_schedule:
            document["schedule"] = self.schedule
        return document


def visits_of(plan: Plan) -> SavedVisits | None:
    """The plan's table of visits, with their history. A plant's has none, nor has a file before version 3."""
    return plan._visits  # noqa: SLF001


def options_in(model: Model, plan: Plan) -> Ints:
    """The plan's starts as options of `model`. Raises `InputError` unless each machine has one."""
    options = model.options_of(plan.starts)
    if missing := [name for name in model.machine_names if name not in plan.starts]:
        raise InputError(f"starts: no start for {len(missing)} machine(s): {listed(missing)}")
    return options
