"""A week's work, day by day and craft by craft, as a crew is handed it."""

import datetime
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from numbers import Integral

import numpy as np

from pmsp.base.errors import InputError
from pmsp.base.findings import Finding
from pmsp.base.wording import day, figure, week_number
from pmsp.results.schedule import Schedule
from pmsp.results.views.order_table import OrderTable
from pmsp.results.views.wording import days_named
from pmsp.results.week import Week as PlannedWeek
from pmsp.results.week import WeekOrder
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


def remark_on(work: WeekOrder) -> str:
    """What the crew should know of it; often nothing."""
    long = f"Day {work.part} of {work.parts}, {figure(work.hours * work.parts)} h in all" * (work.parts > 1)
    priority = f"Priority {work.priority}" if work.priority else "Backlog" * (work.kind == "backlog")
    return ". ".join(filter(None, ["Statutory" * work.statutory, "Overdue" * work.overdue, priority, long]))


@dataclass(frozen=True)
class Shift:
    """One craft's work on one day, by asset, and the hours that its crew has (None with no crew)."""

    date: datetime.date
    craft: str
    work: list[WeekOrder]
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


def shifts_of(orders: OrderTable, week: Week, planned: PlannedWeek | None = None) -> list[Shift]:
    """The week's work by day, then by craft. The week that was `planned` has the backlog too."""
    planned = planned if planned and planned.start == week.first else None
    work: dict[tuple[datetime.date, str], list[WeekOrder]] = defaultdict(list)
    for part in planned.orders if planned else _parts(orders, week):
        work[part.date, part.craft].append(part)

    def available(date: datetime.date, craft: str) -> float | None:
        if planned is None:
            return _available(orders.schedule, date.toordinal(), craft)
        own = next((each for each in planned.crafts if each.craft == craft), planned.crafts[0]).available
        return own[(date - week.first).days] if own else None

    return [Shift(*key, parts, available(*key)) for key, parts in sorted(work.items())]


def _parts(orders: OrderTable, week: Week) -> Iterator[WeekOrder]:
    """A long job has one for each of its days."""
    for index in sorted(orders_in(orders, week), key=orders.asset.__getitem__):
        order, days = orders.schedule.work_orders[index], orders.days_of(index)
        for part, date in enumerate(map(datetime.date.fromordinal, days), 1):
            if week.first <= date <= week.last:
                yield WeekOrder(
                    order.id, order.asset, order.job, "pm", date, order.craft, order.hours / len(days),
                    part=part, parts=len(days), overdue=order.overdue,
                )  # fmt: skip


def columns_for(shifts: Sequence[Shift]) -> list[str]:
    """Those of a sheet. The planner's numbers, areas and crew sizes are there where the work has any."""
    work = [part for shift in shifts for part in shift.work]
    shown = {
        "Order": any(part.number for part in work),
        "Area": any(part.area for part in work),
        "Crew": any(part.crew != 1 for part in work),
    }
    return [title for title in CELLS if shown.get(title, True)]


CELLS: dict[str, Callable[[WeekOrder], str | float | None]] = {
    "Order": lambda work: work.number,
    "Area": lambda work: work.area,
    "Asset": lambda work: work.asset,
    "Job": lambda work: work.job,
    "Crew": lambda work: work.crew,
    "Hours": lambda work: round(work.hours, 2) or None,
    "Remarks": remark_on,
}


def _available(schedule: Schedule, ordinal: int, craft: str) -> float | None:
    daily = schedule.daily
    if daily is None or not 0 <= (index := ordinal - daily.first_day.toordinal()) < len(daily.working):
        return None
    # A list's only craft may have no name in its work orders.
    named = (each for each in daily.crafts if each.name == craft or len(daily.crafts) == 1)
    return next((each.capacity[index] for each in named), None)
