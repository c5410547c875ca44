"""A plan in the planner's terms. Writers and reports read this, for cycle plants and job lists alike."""

import datetime
from typing import Literal

import msgspec

from pmsp.base.findings import as_plain_text
from pmsp.jobs.condition.trend import Trend


class WorkOrder(msgspec.Struct, frozen=True, array_like=True, gc=False):
    """One craft's part of one visit.

    Attributes:
        asset: The machine or place.
        job: What is done.
        date: The first day. A plant of cycles has no dates unless it is given a start.
        period: That of the first day, counted from 1.
        craft: Who does it.
        hours: Man-hours, over all its days.
        cost: In the list's currency.
        overdue: It was due before the plan's start.
        end: The last day, which differs from `date` for a long job.
        visit: Which of the job's visits in the plan it is, from 1; 0 for a plant of cycles.
        due: The day on which it is due as the list stands, if the list gives a date.
        earliest: The first day that its tolerance allows. The gaps to its job's other visits may allow less.
        latest: The last such day.
        why: A few words on why it is on this day, such as "as due", "locked" or "levels the week".
        id: The visit's name, which its crafts share. Every later plan keeps it, and gives it to no other.
    """

    asset: str
    job: str
    date: datetime.date | None
    period: int
    craft: str
    hours: float
    cost: float
    overdue: bool = False
    end: datetime.date | None = None
    visit: int = 0
    due: datetime.date | None = None
    earliest: datetime.date | None = None
    latest: datetime.date | None = None
    why: str = ""
    id: str = ""


class JobDates(msgspec.Struct, frozen=True, kw_only=True, omit_defaults=True, gc=False):
    """Where a plan puts one job.

    Attributes:
        visits: The first day of each of its work orders.
        next_due: The next due date for a system that holds one per job. Under "rigid" it gives all the
            visits. Under "floating" it is the first visit. Under "fixed" the calendar stays as it was.
        was_due: The next due date as the list stood, if it gave a date.
        schedule: "rigid", "fixed" or "floating".
        chosen_due: The first due date that the plan chose for a fixed or floating job that had no date.
        issued: By visit, from 1, where the plan before had those that a freeze concerns.
        record_id: As in the `Job`.
        record_version: As in the `Job`.
        ids: The `WorkOrder.id` of each of `visits`.
    """

    visits: list[datetime.date]
    next_due: datetime.date | None = None
    was_due: datetime.date | None = None
    schedule: Literal["rigid", "fixed", "floating"] = "rigid"
    chosen_due: datetime.date | None = None
    issued: dict[int, datetime.date] | None = None
    record_id: str = ""
    record_version: str = ""
    ids: list[str] = []


# By asset and job.
PlanDates = dict[str, dict[str, JobDates]]


class Change(msgspec.Struct, frozen=True, array_like=True, gc=False):
    """A job whose next due date or next visit moved, or a machine whose start did."""

    asset: str
    job: str
    old: datetime.date | int | None
    new: datetime.date | int | None


class VisitChange(msgspec.Struct, frozen=True, array_like=True, gc=False):
    """A visit that `was` on another day in the plan before. If gone, it has no `now`; if new, no `was`."""

    id: str
    asset: str
    job: str
    was: datetime.date | None
    now: datetime.date | None
    why: str


class StatutoryVisit(msgspec.Struct, frozen=True, array_like=True, gc=False):
    """A visit of a statutory job, and the last day that the law allows. A negative `margin` is days late."""

    id: str
    asset: str
    job: str
    date: datetime.date
    due: datetime.date
    margin: int


class ResourceLoad(msgspec.Struct, frozen=True):
    """One craft, or cost, in the user's units, with a value per period (or per day, in `DailyLoads`).

    Attributes:
        name: The craft, or "cost".
        unit: What the values count.
        weight: Its weight in the objective.
        before: The load as the list stands.
        after: The load in the plan.
        capacity: The most that is allowed, or None. A crew's hours less the reserve are a capacity.
        hours_per_day: What one of its people works, if the rules say.
    """

    name: str
    unit: Literal["hours", "cost", "jobs"]
    weight: float
    before: list[float]
    after: list[float]
    capacity: list[float | None]
    hours_per_day: float | None = None


class DailyLoads(msgspec.Struct, frozen=True):
    """Each craft's load on each day from `first_day` on, and which of these days are `working` days."""

    first_day: datetime.date
    working: list[bool]
    crafts: list[ResourceLoad]


class Shortfall(msgspec.Struct, frozen=True):
    """A day on which a craft has more work (`load`) than its crew has hours (`available`)."""

    craft: str
    date: datetime.date
    load: float
    available: float


class BrokenRule(msgspec.Struct, frozen=True):
    """A rule that a plan breaks: its short name, such as "tolerance" or "gap", and a whole sentence."""

    rule: str
    asset: str
    job: str
    date: datetime.date | None
    message: str

    def __post_init__(self) -> None:
        as_plain_text(self, "message")


class EarlyWork(msgspec.Struct, frozen=True):
    """The interval that is thrown away by doing jobs early.

    Attributes:
        hours: A year's hours that go to that: for each visit, the share by which its gap is short.
        cost: The same for cost.
        share: Of all hours.
        most_days: The most that any gap is short.
        most_early: The job of that gap.
    """

    hours: float
    cost: float
    share: float
    most_days: int
    most_early: str


class LineStop(msgspec.Struct, frozen=True, array_like=True):
    """A day on which a line stands still, for `hours` at a `cost`, and how many visits share the stop."""

    date: datetime.date
    hours: float
    cost: float
    visits: int


class LineStops(msgspec.Struct, frozen=True):
    """One production line: what an hour costs on each day of the plan (None if blocked), and its stops."""

    line: str
    cost_per_hour: list[float | None]
    before: list[LineStop]
    after: list[LineStop]


class Freedom(msgspec.Struct, frozen=True, array_like=True, gc=False):
    """How far the search could move an asset (or one job of it), and what held it to that."""

    asset: str
    job: str  # empty when all jobs of the asset move together
    choices: int
    held_by: str  # such as "locked" or "tolerance"; empty when every start is open


class Schedule(msgspec.Struct, frozen=True, kw_only=True):
    """All that a planner is shown of a plan.

    Attributes:
        name: That of the plant or job list.
        period: What the loads are summed over.
        period_starts: The first day of each period; empty when there are no dates.
        before_is: What "before" shows, such as "today's due dates".
        resources: The load of each craft, and the cost, per period.
        work_orders: By date.
        changes: What moved.
        freedoms: What could move.
        warnings: What the planner must be told, in whole sentences.
        daily: The crafts' loads per day; None for a plant of cycles.
        single_visits: Whether visits have dates of their own, which one due date per job cannot give.
        shortfalls: The days on which a crew is short of hours.
        early_work: None for a plant of cycles.
        lines: The stops of each production line that has costs.
        trends: The readings behind each job that has a limit.
        visit_changes: What differs from the plan before. None in a first plan.
        statutory: The register of statutory visits, by date.
    """

    name: str
    period: Literal["day", "week", "month", "period"]
    period_starts: list[datetime.date]
    before_is: str
    resources: list[ResourceLoad]
    work_orders: list[WorkOrder]
    changes: list[Change]
    freedoms: list[Freedom]
    warnings: list[str]
    daily: DailyLoads | None = None
    single_visits: bool = False
    shortfalls: list[Shortfall] = []
    early_work: EarlyWork | None = None
    lines: list[LineStops] = []
    trends: list[Trend] = []
    visit_changes: list[VisitChange] | None = None
    statutory: list[StatutoryVisit] = []

    def __post_init__(self) -> None:
        as_plain_text(self, "warnings")
