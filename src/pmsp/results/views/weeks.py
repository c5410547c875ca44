"""A week's work, day by day and craft by craft, as a crew is handed it."""

import datetime
import re
from collections import defaultdict
from dataclasses import dataclass
from numbers import Integral

import numpy as np

from pmsp.base.errors import InputError
from pmsp.base.findings import Finding
from pmsp.base.wording import day, figure, week_number
from pmsp.results.schedule import Schedule, WorkOrder
from pmsp.results.views.order_table import OrderTable
from pmsp.results.views.wording import days_named
from pmsp.values.cells import UnclearError
from pmsp.values.options import as_date

WantedWeek = int | str | datetime.date

_WEEK = datetime.timedelta(7)
_LONGEST_PERIOD = {"day": 1, "week": 7, "month": 31, "period": 1}


@dataclass(frozen=True)
class Week:
    """Seven days from `first`. Its `number` is its place in the plan; its names are the calendar's."""

    number: int
    first: datetime.date

    @property
    def last(self) -> datetime.date:
        """The seventh day."""
        return self.first + datetime.timedelta(6)

    @property
    def title(self) -> str:
        """Such as "Week 9: 1 Mar to 7 Mar 2027"."""
        return f"Week {week_number(self.first)}: {days_named(self.first, self.last)}"

    @property
    def label(self) -> str:
        """Such as "Week 9 (1 Mar)"."""
        return f"Week {week_number(self.first)} ({self.first.day} {self.first:%b})"


@dataclass(frozen=True)
class DaysWork:
    """The part of a work order that falls on one day: the `nth` of its `days`."""

    order: WorkOrder
    nth: int
    days: int

    @property
    def hours(self) -> float:
        """The man-hours on this day."""
        return self.order.hours / self.days

    @property
    def remark(self) -> str:
        """What the crew should know of it; often nothing."""
        long = f"Day {self.nth} of {self.days}, {figure(self.order.hours)} h in all" if self.days > 1 else ""
        return ". ".join(filter(None, ["Overdue" * self.order.overdue, long]))


@dataclass(frozen=True)
class Shift:
    """One craft's work on one day, by asset, and the hours that its crew has (None with no crew)."""

    date: datetime.date
    craft: str
    work: list[DaysWork]
    available: float | None

    @property
    def summary(self) -> str:
        """Its hours against those available, such as "12 h of 8 h: 4 h short". Empty with no hours."""
        hours = sum(part.hours for part in self.work)
        if self.available is None:
            return f"{figure(hours)} h" if hours else ""
        short = f": {figure(hours - self.available)} h short" if hours > self.available + 1e-6 else ""
        return f"{figure(hours)} h of {figure(self.available)} h{short}"


def weeks_of(schedule: Schedule) -> list[Week]:
    """A plan by weeks has its own; any other has weeks from Monday. Empty for a plan with no dates."""
    if not schedule.period_starts:
        return []
    first = schedule.period_starts[0]
    last = schedule.period_starts[-1] + datetime.timedelta(_LONGEST_PERIOD[schedule.period] - 1)
    if schedule.daily:
        last = schedule.daily.first_day + datetime.timedelta(len(schedule.daily.working) - 1)
    if schedule.period != "week":
        first -= datetime.timedelta(first.weekday())
    return [Week(n + 1, first + n * _WEEK) for n in range((last - first) // _WEEK + 1)]


def week_or_day(week: int | datetime.date | str) -> WantedWeek:
    """A week's place in the plan, a calendar week such as "W9", or a day. Else raises `InputError`."""
    if isinstance(week, str) and (found := re.fullmatch(r"(?i)w0?(\d\d?)", week)):
        return f"W{found[1]}"
    if isinstance(week, Integral) or (isinstance(week, str) and week.isdecimal() and len(week) < 8):
        return int(week)
    try:
        return as_date(week.date() if isinstance(week, datetime.datetime) else week)
    except UnclearError:
        raise InputError(
            f"week: expected a number or a date such as 2027-03-01, or a calendar week (W9), found '{week}'"
        ) from None


def find_week(schedule: Schedule, wanted: WantedWeek) -> Week:
    """The first week that `week_or_day` names. Raises `InputError` if the plan has none such."""
    weeks = weeks_of(schedule)
    if not weeks:
        raise InputError(Finding("week_needs_dates"))
    if isinstance(wanted, str):
        number = next((week.number for week in weeks if f"W{week_number(week.first)}" == wanted), 0)
    else:
        number = wanted if isinstance(wanted, int) else (wanted - weeks[0].first) // _WEEK + 1
    if not 1 <= number <= len(weeks):
        span = f"1 to {len(weeks)}, from {day(weeks[0].first)} to {day(weeks[-1].last)}"
        raise InputError(f"week: {wanted} is outside the plan, which has weeks {span}")
    return weeks[number - 1]


def orders_in(orders: OrderTable, week: Week) -> list[int]:
    """Those that begin in the week or run into it."""
    inside = (orders.day <= week.last.toordinal()) & (orders.end >= week.first.toordinal())
    found: list[int] = np.flatnonzero(inside).tolist()
    return found


def shifts_of(orders: OrderTable, week: Week) -> list[Shift]:
    """The week's work by day, then by craft. A long job is in the shift of each of its days."""
    schedule, inside = orders.schedule, range(week.first.toordinal(), week.last.toordinal() + 1)
    work: dict[tuple[int, str], list[DaysWork]] = defaultdict(list)
    for index in sorted(orders_in(orders, week), key=orders.asset.__getitem__):
        order, days = schedule.work_orders[index], orders.days_of(index)
        for nth, ordinal in enumerate(days, 1):
            if ordinal in inside:
                work[ordinal, order.craft].append(DaysWork(order, nth, len(days)))
    return [
        Shift(datetime.date.fromordinal(ordinal), craft, parts, _available(schedule, ordinal, craft))
        for (ordinal, craft), parts in sorted(work.items())
    ]


def _available(schedule: Schedule, ordinal: int, craft: str) -> float | None:
    daily = schedule.daily
    if daily is None or not 0 <= (index := ordinal - daily.first_day.toordinal()) < len(daily.working):
        return None
    # A list's only craft may have no name in its work orders.
    named = (each for each in daily.crafts if each.name == craft or len(daily.crafts) == 1)
    return next((each.capacity[index] for each in named), None)
