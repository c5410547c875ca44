"""A plan: a start for each machine, and what is known about it."""

import datetime
import os
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, BinaryIO, Literal, Self

import msgspec

from pmsp.base import documents
from pmsp.base.errors import InputError
from pmsp.base.files import PathLike, naming, read_bytes, write_bytes
from pmsp.model.problem import Ints, Model, Objective
from pmsp.model.scoring import Overload
from pmsp.plants import file_format
from pmsp.plants.plant import Plant
from pmsp.results.from_plant import with_dates
from pmsp.results.schedule import Schedule, WorkOrder
from pmsp.results.sources import Source, model_of, schedule_of

if TYPE_CHECKING:
    from pandas import DataFrame
    from plotly.graph_objects import Figure

FORMAT = "pmsp-plan"
VERSION = 1


class Calendar(msgspec.Struct, frozen=True):
    """The dates that a plant of cycles was given."""

    period: Literal["day", "week", "month"]
    period_starts: list[datetime.date]


class _Fields(msgspec.Struct, kw_only=True):
    """Only `starts` is required, so that plans from other tools can be checked and improved."""

    method: str = ""
    seed: int = 0
    objective: float | None = None
    minimised: Objective = "variance"
    feasible: bool | None = None
    lower_bound: float | None = None
    optimal: bool = False
    interrupted: bool = False
    seconds: float = 0.0
    notes: tuple[str, ...] = ()
    overloads: tuple[Overload, ...] = ()
    details: dict[str, Any] = {}
    starts: dict[str, int]
    plant: msgspec.Raw = msgspec.Raw()
    calendar: Calendar | None = None
    schedule: Schedule | None = None


_FIGURES = [name for name in _Fields.__struct_fields__ if name not in ("plant", "calendar", "schedule")]


@dataclass(frozen=True, kw_only=True)
class Plan:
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
    details: dict[str, Any] = field(default_factory=dict, repr=False)
    source: Source | None = field(default=None, repr=False, compare=False)
    _saved_schedule: Schedule | None = field(default=None, repr=False, compare=False)
    _calendar: Calendar | None = field(default=None, repr=False, compare=False)

    @property
    def work_orders(self) -> list[WorkOrder]:
        return self.schedule.work_orders

    def plot(self) -> "Figure":
        """Load per period before and after, for each craft and for cost, as a Plotly figure."""
        from pmsp.results.views.charts import load_figure

        return load_figure(self.schedule)

    def to_frame(self, table: Literal["work_orders", "loads", "changes"] = "work_orders") -> "DataFrame":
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
        content = read_bytes(path)
        with naming(path):
            content = documents.as_utf8(content)
            documents.require_format(content, FORMAT, VERSION)
            fields = documents.decode(content, _Fields)
            with naming("plant"):
                source = Plant(**file_format.read(bytes(fields.plant))) if fields.plant else fields.schedule
            _require_agreeing_periods(source, fields.calendar)
        figures = {name: getattr(fields, name) for name in _FIGURES}
        unscored = {"objective": float("nan"), "feasible": False}
        figures |= {name: value for name, value in unscored.items() if figures[name] is None}
        plant = source if isinstance(source, Plant) else None
        return cls(
            **figures,
            source=plant,
            _saved_schedule=None if plant else fields.schedule,
            _calendar=fields.calendar,
        )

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
        document = {"format": FORMAT, "version": VERSION} | {name: getattr(self, name) for name in _FIGURES}
        if isinstance(self.source, Plant):
            document["plant"] = self.source.to_dict()
            if self._calendar is not None:
                document["calendar"] = self._calendar
        elif self.source or self._saved_schedule:
            document["schedule"] = self.schedule
        return document


def options_in(model: Model, plan: Plan) -> Ints:
    """The plan's starts as options of `model`. Raises `InputError` unless each machine has one."""
    options = model.options_of(plan.starts)
    if missing := [name for name in model.machine_names if name not in plan.starts]:
        raise InputError(f"starts: no start for {len(missing)} machine(s): {', '.join(missing[:10])}")
    return options


def _require_agreeing_periods(source: Plant | Schedule | None, calendar: Calendar | None) -> None:
    if isinstance(source, Plant) and calendar and len(calendar.period_starts) != source.periods:
        raise InputError(f"calendar: {len(calendar.period_starts)} dates for {source.periods} periods")
    if not isinstance(source, Schedule):
        return
    lengths = {len(values) for r in source.resources for values in (r.before, r.after, r.capacity)}
    periods = max(lengths, default=0)
    if not periods or lengths != {periods} or len(source.period_starts) not in (0, periods):
        raise InputError("schedule: its loads, capacities and dates must each have one value per period")
    if stray := next((order for order in source.work_orders if not 1 <= order.period <= periods), None):
        raise InputError(
            f"schedule: '{stray.asset}' has work in period {stray.period}, outside 1 to {periods}"
        )
