"""The rows of the tables that go with a job list: crews, production, readings and pinned visits."""

import datetime
from typing import Annotated

import msgspec

from pmsp.base import limits
from pmsp.people.clock import parse_days
from pmsp.values.options import converted

_Name = Annotated[str, msgspec.Meta(min_length=1)]
_Number = Annotated[float, msgspec.Meta(ge=-limits.MAGNITUDE, le=limits.MAGNITUDE)]


class Crew(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """People of one craft who are there on working days. Rows add up.

    Attributes:
        craft: As the jobs name it, in any case. Empty stands for the jobs that name none.
        people: How many. A negative number is an absence.
        hours_per_day: What one of them works. None takes `Rules.hours_per_day`, or else 8.
        first_day: None is from the plan's start.
        last_day: None is to the plan's end.
        days: The weekdays on which the row counts, such as "Mon-Wed". Empty is all.
    """

    craft: str
    people: Annotated[float, msgspec.Meta(ge=-1e6, le=1e6)]
    hours_per_day: Annotated[float, msgspec.Meta(gt=0, le=24)] | None = None
    first_day: datetime.date | None = None
    last_day: datetime.date | None = None
    days: str = ""

    def __post_init__(self) -> None:
        converted({"days": self.days}, {"days": parse_days})


class LineCost(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """What an hour of a production line's standstill costs. A later row overrides an earlier one.

    Attributes:
        line: As the jobs name it, in any case.
        cost_per_hour: In the currency of the jobs' costs.
        first_day: None is from the plan's start.
        last_day: None is to the plan's end.
        blocked: The line may not be stopped on these days.
    """

    line: _Name
    cost_per_hour: Annotated[float, msgspec.Meta(ge=0, le=limits.MAGNITUDE)] = 0.0
    first_day: datetime.date | None = None
    last_day: datetime.date | None = None
    blocked: bool = False


class Reading(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """What one of an asset's meters or sensors showed on a day.

    Attributes:
        asset: As the jobs name it.
        date: The day of the reading.
        value: Such as running hours, kilometres or a vibration level.
        meter: Which one, where the asset has several.
    """

    asset: _Name
    date: datetime.date
    value: _Number
    meter: str = ""


class Pin(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """One visit that the planner has locked to a day. Levelling plans the rest around it.

    Attributes:
        asset: As the jobs name it.
        job: The job's name.
        visit: Which of the job's visits in the plan, from 1, as `WorkOrder.visit` counts them.
        date: The day on which it begins. Once that has passed, the pin has no effect.
        id: The visit's `WorkOrder.id`, which wins over `visit`, and stays right in every later plan.
    """

    asset: _Name
    job: str
    visit: Annotated[int, msgspec.Meta(ge=1)]
    date: datetime.date
    id: str = ""
