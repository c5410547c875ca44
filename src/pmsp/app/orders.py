"""Finding and paging a plan's work orders, so that the page never gets a million of them."""

import dataclasses
import datetime
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cached_property

import msgspec

import pmsp
from pmsp.app.models.orders import Day, OrderFilter
from pmsp.app.recent import Recent
from pmsp.app.refusals import NotFoundError

CARDS_PER_DAY = 40
_HAND_MOVES = "moved_by_hand"

# An asset, and the day to which its work was moved.
HandMove = tuple[str, datetime.date]


def marked(plan: pmsp.Plan, hand_moves: list[HandMove]) -> pmsp.Plan:
    """The plan with the planner's own moves among its details, since the search has no reason for those."""
    return dataclasses.replace(plan, details=plan.details | {_HAND_MOVES: msgspec.to_builtins(hand_moves)})


class OrderBook:
    """A `plan` with its work orders at hand by day, and the `hand_moves` that it was `marked` with."""

    def __init__(self, plan: pmsp.Plan) -> None:
        self.plan = plan
        self._searches: Recent[set[tuple[str, str]]] = Recent(1)
        self.hand_moves = msgspec.convert(plan.details.get(_HAND_MOVES, []), list[HandMove])

    def matching(self, wanted: OrderFilter, day: datetime.date | None = None) -> Sequence[pmsp.WorkOrder]:
        """The work orders that pass the filter, by date. A day's come longest first."""
        orders = self.plan.work_orders if day is None else self._on(day)
        if wanted.craft is not None:
            craft = self.craft_of(wanted.craft)
            orders = [order for order in orders if order.craft == craft]
        if words := wanted.search.casefold().split():
            found = self._searches.get(tuple(words), lambda: self._jobs_named(words))
            orders = [order for order in orders if (order.asset, order.job) in found]
        return orders

    def craft_of(self, load: str) -> str:
        """The craft of the work orders that make up the load of this name."""
        return self._renamed_crafts.get(load, load)

    def of_job(self, asset: str, job: str) -> list[pmsp.WorkOrder]:
        """All work orders of one job. Raises `NotFoundError` if the plan has none."""
        orders = [order for order in self.plan.work_orders if order.asset == asset and order.job == job]
        if not orders:
            raise NotFoundError(f"The plan has no job '{job}' on '{asset}'.")
        return orders

    @cached_property
    def headline(self) -> pmsp.Headline:
        """The plan's verdict and cards."""
        return pmsp.headline(self.plan)

    @cached_property
    def off_series(self) -> list[tuple[str, str]]:
        """The rigid jobs that are not where one shift of their series would put them."""
        return [
            *dict.fromkeys((each.asset, each.job) for each in self.plan.broken_rules if each.rule == "series")
        ]

    def weekly_loads(self, wanted: OrderFilter) -> list[float]:
        """The load of the matching work orders, each in the week in which it begins."""
        schedule = self.plan.schedule
        loads, counting = [0.0] * len(schedule.period_starts), schedule.resources[0].unit == "jobs"
        for order in self.matching(wanted):
            loads[order.period - 1] += 1 if counting else order.hours
        return loads

    def week(self, number: int, wanted: OrderFilter) -> list[Day]:
        """The days of a week, from 1. Raises `NotFoundError` for one outside the plan."""
        schedule = self.plan.schedule
        daily, starts = schedule.daily, schedule.period_starts
        if daily is None or not 1 <= number <= len(starts):
            raise NotFoundError(f"The plan has weeks 1 to {len(starts)}.")
        crafts = [craft for craft in daily.crafts if wanted.craft in (None, craft.name)]
        first, days = (starts[number - 1] - daily.first_day).days, []
        for at in range(first, min(first + 7, len(daily.working))):
            date = daily.first_day + datetime.timedelta(at)
            orders, limits = self.matching(wanted, date), [craft.capacity[at] for craft in crafts]
            days.append(
                Day(
                    date=date,
                    working=daily.working[at],
                    load=sum(craft.after[at] for craft in crafts),
                    available=None if None in limits else sum(filter(None, limits)),
                    short=[c.name for c in crafts if (c.name, date) in self._shortfalls],
                    count=len(orders),
                    orders=list(orders[:CARDS_PER_DAY]),
                )
            )
        return days

    def _on(self, day: datetime.date) -> list[pmsp.WorkOrder]:
        orders, daily = self.plan.work_orders, self.plan.schedule.daily
        begun = orders[bisect_left(orders, day, key=_first_day) : bisect_right(orders, day, key=_first_day)]
        going_on = [order for order in self._long_orders if _first_day(order) < day <= (order.end or day)]
        if going_on and daily and not any(daily.working[(day - daily.first_day).days :][:1]):
            going_on = []
        return sorted(begun + going_on, key=lambda order: (-order.hours, order.asset, order.job))

    @cached_property
    def _renamed_crafts(self) -> dict[str, str]:
        """A load has its craft's name, unless that is empty or would be taken for the cost."""
        crafts = {order.craft for order in self.plan.work_orders}
        names = {load.name for load in self.plan.schedule.resources if load.unit != "cost"}
        return {name: "cost" if name.startswith("cost") else "" for name in names - crafts}

    def _jobs_named(self, words: list[str]) -> set[tuple[str, str]]:
        jobs = [(asset, job) for asset, own in self.plan.dates.items() for job in own]
        for word in words:
            jobs = [(asset, job) for asset, job in jobs if word in asset.casefold() or word in job.casefold()]
        return set(jobs)

    @cached_property
    def _long_orders(self) -> list[pmsp.WorkOrder]:
        return [order for order in self.plan.work_orders if order.end and order.end != order.date]

    @cached_property
    def _shortfalls(self) -> set[tuple[str, datetime.date]]:
        return {(short.craft, short.date) for short in self.plan.schedule.shortfalls}


def _first_day(order: pmsp.WorkOrder) -> datetime.date:
    """Only a plant of cycles has work orders with no date."""
    return order.date or datetime.date.min
