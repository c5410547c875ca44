"""What a plan keeps of its weeks, beside the table of visits."""

import datetime

import msgspec


class Scorecard(msgspec.Struct, frozen=True):
    """Whether the site was keeping up when a week was planned. A share of nothing is None.

    Attributes:
        start: That week's first day.
        schedule_compliance: Of the orders planned for the days before `start`, the share done in those days.
        pm_compliance: Of all visits whose tolerance has ended, the share done within it.
        overdue: The number of open visits whose tolerance has ended.
        backlog_weeks: For each craft, its ready hours over its crew's hours in that week.
    """

    start: datetime.date
    schedule_compliance: float | None
    pm_compliance: float | None
    overdue: int
    backlog_weeks: dict[str, float | None]


class PlacedOrder(msgspec.Struct, frozen=True, array_like=True, gc=False):
    """A backlog order that was put into a week, from its first `day` to its `last`."""

    order: str
    asset: str
    job: str
    day: int
    last: int


class WeekLog(msgspec.Struct, frozen=True, omit_defaults=True):
    """Days are ordinals.

    Attributes:
        scorecards: One for each week that was planned.
        since: The start of the plan before the last of those weeks.
        scheduled: The ids of the orders that this plan had in between, so that the week can be scored again.
        scheduled_backlog: The same for the backlog.
        backlog: The orders that were put into the week.
        finished: The day of each backlog order that was reported as done; 0 if skipped, and -1 if cancelled.
        reverse_priority: Whether the site's highest priority has the highest number.
    """

    scorecards: list[Scorecard] = []
    since: int = 0
    scheduled: list[str] = []
    scheduled_backlog: list[PlacedOrder] = []
    backlog: list[PlacedOrder] = []
    finished: dict[str, int] = {}
    reverse_priority: bool = False
