"""A plan in the planner's terms. Writers and reports read this, for cycle plants and job lists alike."""

import datetime
from typing import Literal, Protocol

import msgspec

from pmsp.model import Ints, Model


class WorkOrder(msgspec.Struct, frozen=True, array_like=True, gc=False):
    asset: str
    job: str
    date: datetime.date | None  # a cycle plant has no dates unless it is given a start
    period: int  # counted from 1
    craft: str
    hours: float
    cost: float
    overdue: bool = False


class Change(msgspec.Struct, frozen=True, array_like=True, gc=False):
    """A job whose next due date moved, or a machine whose start did."""

    asset: str
    job: str
    old: datetime.date | int | None
    new: datetime.date | int | None


class ResourceLoad(msgspec.Struct, frozen=True):
    """One craft, or cost, in the user's units, with a value per period."""

    name: str
    unit: Literal["hours", "cost", "jobs"]
    weight: float
    before: list[float]
    after: list[float]
    capacity: list[float | None]


class Freedom(msgspec.Struct, frozen=True, array_like=True, gc=False):
    """How far the search could move an asset (or one job of it), and what held it to that."""

    asset: str
    job: str  # empty when all jobs of the asset move together
    choices: int
    held_by: str  # such as "locked" or "tolerance"; empty when every start is open


class Schedule(msgspec.Struct, frozen=True, kw_only=True):
    name: str
    period: Literal["day", "week", "month", "period"]
    period_starts: list[datetime.date]  # empty when there are no dates
    before_is: str  # what `before` shows, such as "current starts"
    resources: list[ResourceLoad]
    work_orders: list[WorkOrder]
    changes: list[Change]
    freedoms: list[Freedom]
    warnings: list[str]


class Source(Protocol):
    """What can be solved: a cycle plant, or a job list under its rules.

    Its members are for this package alone, hence the underscores.
    """

    @property
    def _model(self) -> Model: ...

    def _schedule(self, options: Ints) -> Schedule: ...
