"""A schedule's work orders as arrays, so that a million of them are quick to count, sort and write."""

import datetime
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from functools import cached_property
from itertools import count
from operator import attrgetter
from typing import Any, TypeVar

import msgspec
import numpy as np
from numpy.typing import NDArray

from pmsp.base.derived import Derived
from pmsp.model.problem import Floats, Ints
from pmsp.results.schedule import Schedule
from pmsp.results.views.judged import Judged
from pmsp.results.views.known_orders import KnownOrders

Value = TypeVar("Value", bound=Hashable)
# Asset, job, craft, hours, cost and overdue: what stays the same from one visit to the next.
Task = tuple[str, str, str, float, float, bool]

NO_DAY = 0


def numbered(values: Iterable[Value], known: Iterable[Value] = ()) -> tuple[list[Value], Ints]:
    """The distinct values in order of appearance, after the `known` ones, and each value's place there."""
    places: dict[Value, int] = defaultdict(count().__next__)
    for value in known:
        places[value]
    found = np.fromiter(map(places.__getitem__, values), np.int32)
    return list(places), found


class OrderTable:
    """Each column is worked out on first use. Days are ordinals, and `NO_DAY` where there is no date.

    Attributes:
        schedule: Whose work orders these are, in their order.
        tasks: Each distinct asset, job, craft, hours, cost and overdue.
        task: Each order's place in `tasks`.
        assets: In the user's order, those with no work in the plan included.
        asset_of_task: Each task's place in `assets`.
    """

    def __init__(self, schedule: Schedule) -> None:
        listed = schedule.work_orders
        # A copy, so that sorting a plan's orders cannot put them out of step with the columns.
        self.schedule = msgspec.structs.replace(schedule, work_orders=list(listed))
        self._known = listed.columns if isinstance(listed, KnownOrders) else {}
        fields = attrgetter("asset", "job", "craft", "hours", "cost", "overdue")
        self.tasks: list[Task]
        self.task: Ints
        if (kinds := self._known.get("kind")) is None:
            self.tasks, self.task = numbered(map(fields, listed))
        else:
            firsts = np.full(kinds.max(initial=0) + 1, len(kinds))
            np.minimum.at(firsts, kinds, np.arange(len(kinds)))
            samples = np.sort(firsts[firsts < len(kinds)])
            self.tasks, firsts[kinds[samples]] = numbered(fields(listed[order]) for order in samples.tolist())
            self.task = firsts.astype(np.int32)[kinds]
        named = (freedom.asset for freedom in schedule.freedoms)
        self.assets, self.asset_of_task = numbered((task[0] for task in self.tasks), named)

    def _field(self, name: str) -> Iterable[Any]:
        return map(attrgetter(name), self.schedule.work_orders)

    def _days(self, name: str) -> Ints:
        if name in self._known:
            return self._known[name].astype(np.int32)
        dates: list[datetime.date | None]
        dates, places = numbered(self._field(name))
        return np.array([date.toordinal() if date else NO_DAY for date in dates], np.int32)[places]

    @cached_property
    def asset(self) -> Ints:
        """Each order's place in `assets`."""
        return self.asset_of_task[self.task]

    @cached_property
    def task_hours(self) -> Floats:
        """Each task's man-hours."""
        return np.array([task[3] for task in self.tasks], float)

    @cached_property
    def task_costs(self) -> Floats:
        """Each task's cost."""
        return np.array([task[4] for task in self.tasks], float)

    @cached_property
    def period(self) -> Ints:
        """Each order's period, from 1."""
        known = self._known.get("period")
        return np.fromiter(self._field("period"), np.int32) if known is None else known.astype(np.int32)

    @cached_property
    def day(self) -> Ints:
        """Each order's first day."""
        return self._days("date")

    @cached_property
    def end(self) -> Ints:
        """Each order's last day, which is its first unless it says otherwise."""
        return np.maximum(self._days("end"), self.day)

    @cached_property
    def due(self) -> Ints:
        """The day on which each order was due as the list stood."""
        return self._days("due")

    @cached_property
    def ids(self) -> NDArray[np.object_]:
        """The id of each order's visit."""
        return np.fromiter(self._field("id"), object, len(self.task))

    @cached_property
    def reasons(self) -> tuple[list[str], Ints]:
        """Each distinct reason for an order's day, and each order's place among them."""
        return numbered(self._field("why"))

    @cached_property
    def opens_visit(self) -> NDArray[np.bool_]:
        """True for one order of each visit: a job of several crafts has an order for each."""
        jobs, job_of_task = numbered(task[:2] for task in self.tasks)
        opens = np.ones(len(self.task), bool)
        crafts = np.bincount(job_of_task, minlength=len(jobs))
        shared = np.flatnonzero((crafts > 1)[job_of_task][self.task])
        if len(shared):
            when = np.where(self.day == NO_DAY, self.period, self.day)[shared]
            visits = job_of_task[self.task[shared]].astype(np.int64) << 32 | when
            opens[shared] = False
            opens[shared[np.unique(visits, return_index=True)[1]]] = True
        return opens

    @cached_property
    def moved(self) -> NDArray[np.bool_]:
        """True for each order that had a due date, and is on another day."""
        moved: NDArray[np.bool_] = (self.due != NO_DAY) & (self.due != self.day)
        return moved

    @cached_property
    def moved_assets(self) -> set[str]:
        """Those with a visit, a due date or a start that changed."""
        with_visits = np.flatnonzero(np.bincount(self.asset[self.moved])).tolist()
        return {change.asset for change in self.schedule.changes} | {self.assets[n] for n in with_visits}

    def days_of(self, order: int) -> list[int]:
        """The days over which an order's hours fall in equal parts: the working days from first to last."""
        first, last, daily = int(self.day[order]), int(self.end[order]), self.schedule.daily
        if first == last or daily is None:
            return list(range(first, last + 1))
        origin, worked = daily.first_day.toordinal(), daily.working
        ends = worked[first - origin : last - origin + 1 : last - first]
        if self.schedule.work_orders[order].why == "shutdown" or not all(ends):
            worked = self._open_for_shutdowns
        between = (
            day for day in range(first + 1, last) if day - origin >= len(worked) or worked[day - origin]
        )
        return [first, *between, last]

    @cached_property
    def _open_for_shutdowns(self) -> list[bool]:
        """A shutdown's jobs also take its closed days, which are the closed days that have a load."""
        daily = self.schedule.daily
        return (
            list(map(any, zip(daily.working, *(c.after for c in daily.crafts), strict=True))) if daily else []
        )

    @cached_property
    def shares(self) -> dict[int, dict[int, float]]:
        """For each long order that runs into another period, the share of its hours in each period."""
        starts = [start.toordinal() for start in self.schedule.period_starts]
        if not starts:
            return {}
        shares = {}
        long = np.flatnonzero(self.end > self.day)
        for order in long[np.searchsorted(starts, self.end[long], "right") > self.period[long]].tolist():
            days = self.days_of(order)
            periods = Counter(bisect_right(starts, day) for day in days)
            shares[order] = {period: number / len(days) for period, number in periods.items()}
        return shares

    def within(self, period: int) -> tuple[NDArray[np.intp], Floats]:
        """The orders with work in a period, counted from 1, and the share of each one's hours there."""
        long = {order: shares[period] for order, shares in self.shares.items() if period in shares}
        inside = self.period == period
        inside[list(long)] = True
        found = np.flatnonzero(inside)
        share = np.ones(len(found))
        share[np.searchsorted(found, list(long))] = list(long.values())
        return found, share

    def of_asset(self, asset: int) -> NDArray[np.intp]:
        """The orders of one of `assets`."""
        ordered, edges = self._by_asset
        return ordered[edges[asset] : edges[asset + 1]]

    @cached_property
    def order_counts(self) -> NDArray[np.intp]:
        """How many orders each of `assets` has."""
        return np.bincount(self.asset, minlength=len(self.assets))

    @cached_property
    def _by_asset(self) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        return np.argsort(self.asset, kind="stable"), np.append(0, np.cumsum(self.order_counts))


@Derived
def orders_of(plan: Judged) -> OrderTable:
    """The plan's work orders, shared by all that is shown or written of it."""
    return OrderTable(plan.schedule)
