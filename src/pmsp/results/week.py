"""The first seven days of a plan, and how the weeks before went."""

import datetime
from typing import Literal

import msgspec

from pmsp.jobs.history.week_log import Scorecard


class WeekOrder(msgspec.Struct, frozen=True, omit_defaults=True, gc=False):
    """One craft's work on a visit or a backlog order, on one day. A long job has a row for each of its days.

    Attributes:
        id: The visit's id, or the backlog order's number.
        asset: Where it is done.
        job: What is done.
        kind: "pm" or "backlog".
        date: The day.
        craft: Who does it.
        hours: The man-hours of that day.
        crew: How many people work on it at once.
        part: Which of its `parts` days this is, from 1.
        parts: How many days it takes.
        area: The part of the site.
        priority: A backlog order's, in the system's own words.
        latest: The last day of a visit's tolerance, or a backlog order's latest day.
        statutory: Whether the law asks for it.
        record_id: The job's or the order's record in a system.
        record_version: That record's last change when it was read.
        overdue: Whether its latest day was before the week.
    """

    id: str
    asset: str
    job: str
    kind: Literal["pm", "backlog"]
    date: datetime.date
    craft: str
    hours: float
    crew: float = 1.0
    part: int = 1
    parts: int = 1
    area: str = ""
    priority: str = ""
    latest: datetime.date | None = None
    statutory: bool = False
    record_id: str = ""
    record_version: str = ""
    overdue: bool = False

    @property
    def number(self) -> str:
        """The planner's own: a backlog order's, or else the job's ID if it has one."""
        return self.id if self.kind == "backlog" else self.record_id


class LeftOut(msgspec.Struct, frozen=True, omit_defaults=True, gc=False):
    """A backlog order that is not in the week.

    Attributes:
        id: Its number.
        asset: Where it would be done.
        job: What would be done.
        why: The cause, in a few words.
        hours: Those of all its crafts.
        craft: Its crafts.
        priority: In the system's own words.
        latest: The day by which it should be done.
        is_ready: Whether only room, or a rule of the week's days, kept it out.
    """

    id: str
    asset: str
    job: str
    why: str
    hours: float = 0.0
    craft: str = ""
    priority: str = ""
    latest: datetime.date | None = None
    is_ready: bool = False


class OverdueVisit(msgspec.Struct, frozen=True, gc=False):
    """An open visit whose tolerance ended `days` before the week. It is planned for `date`, if at all."""

    id: str
    asset: str
    job: str
    due: datetime.date
    days: int
    date: datetime.date | None
    statutory: bool


class CraftWeek(msgspec.Struct, frozen=True):
    """A craft's hours on each of the seven days. `available` is less the reserve, and None if unknown."""

    craft: str
    pm: list[float]
    backlog: list[float]
    available: list[float] | None


class Week(msgspec.Struct, frozen=True, kw_only=True):
    """What `plan_week` adds to a plan.

    Attributes:
        start: The first of its seven days.
        orders: Its work, by day.
        left_out: The rest of the backlog, the most pressing first.
        crafts: Each craft's hours.
        scorecards: One for each week that was planned, of which the last is this week's.
        overdue: The oldest first.
        decisions: What needs the planner, in whole sentences, the gravest first.
        notes: What else was found or assumed.
    """

    start: datetime.date
    orders: list[WeekOrder]
    left_out: list[LeftOut]
    crafts: list[CraftWeek]
    scorecards: list[Scorecard]
    overdue: list[OverdueVisit]
    decisions: list[str]
    notes: list[str]

    @property
    def scorecard(self) -> Scorecard:
        """This week's."""
        return self.scorecards[-1]
