"""The days that each ready order may take, as the engine's model; and what its answer means for each."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from pmsp.base.findings import Finding
from pmsp.jobs.backlog.backlog import Pending, is_due, standing
from pmsp.jobs.backlog.room import Room, of_the_week
from pmsp.jobs.workdays import Days
from pmsp.model.backlog import WEEK, FillModel, FillOrder
from pmsp.model.problem import Floats
from pmsp.model.visits import NONE
from pmsp.values.cells import folded

# Prices, in extra stops of an asset. They only choose between weeks that are equally full.
_HOUR_LEFT_OUT = 100.0  # and up to as much again for coming first in its rank
_LEAVES_ITS_DAY = 10.0
_DAY_LATE = 2.0
_DEAREST_STANDSTILL = 0.5
_DAY_OF_WAITING = 0.002  # for the first rank, and less for the others


class Filling:
    """Gives each ready order that no day can take its `why`.

    Attributes:
        allowed: For each of the others, in their turn, the days on which it may begin.
    """

    def __init__(self, room: Room) -> None:
        self._room, self._days = room, room.planning.workdays
        self._week = self._days.span(self._days.start, self._days.start + WEEK - 1)
        self._days_from = cache(self._spans)
        self.allowed = {order: days for order in room.rows if not order.why and (days := self._allow(order))}

    def model(self) -> FillModel:
        """For the orders that are `allowed`."""
        room, standings = self._room, list(dict.fromkeys(standing(each, self._days) for each in self.allowed))
        urgent = [each for each in standings if not (each[0] and each[1])]
        on_time = [(*each, "on time") for each in urgent if not each[1]]
        ranks = {each: rank for rank, each in enumerate([*urgent, *on_time, *standings[len(urgent) :]])}
        assets, groups = (
            dict[str, int](),
            {name: n for n, name in enumerate(dict.fromkeys(room.groups.values()))},
        )
        orders = []
        for turn, (order, allowed) in enumerate(self.allowed.items()):
            job, own = room.jobs[room.rows[order][0]], standing(order, self._days)
            orders.append(
                FillOrder(
                    parts=list(self._parts(order).items()),
                    covers=[days * (allowed >> day & 1) for day, days in enumerate(self._covers(order))],
                    prices=list(self._prices(order, 1 - ranks[own] / len(ranks))),
                    wait_price=_HOUR_LEFT_OUT * (2 - turn / len(self.allowed)) * order.hours,
                    rank=ranks[own],
                    on_time_rank=ranks.get((*own, "on time"), NONE),
                    latest=max(min(order.latest - self._days.start, WEEK), -1),
                    asset=assets.setdefault(job.asset, len(assets)),
                    standby=groups.get(room.groups.get(job.asset, ""), NONE) if job.downtime else NONE,
                )
            )
        periods = of_the_week(room.planning.columns.period_of).tolist()
        return FillModel(
            orders=orders,
            day_room=np.where(np.isfinite(room.free), room.free, 0).ravel().tolist(),
            period_room=room.period_room.ravel().tolist(),
            period_start=[periods.index(period) for period in periods],
            visited=[room.visited.get(asset, 0) for asset in assets],
            standby_groups=len(groups),
        )

    def take(self, firsts: Sequence[int]) -> None:
        """Give each order its `days`, from the first of the week that the engine chose, or else its `why`."""
        for order, first in zip(self.allowed, firsts, strict=True):
            covers = 0 if first == NONE else self._covers(order)[first]
            order.days = [self._days.start + day for day in range(WEEK) if covers >> day & 1]
        left = self._room.free - self._room.hours_of(self.allowed)
        for order in (order for order in self.allowed if not order.days):
            order.why = self._why_no_room(order, left)

    def _why_no_room(self, order: Pending, left: Floats) -> str:
        room, days = self._room, [day for day in range(WEEK) if self.allowed[order] >> day & 1]
        for craft, needs in self._parts(order).items():
            for code, hours in (("left_out_too_large", room.free), ("left_out_no_room", left)):
                if (most := max(hours[craft].tolist()[day] for day in days)) < needs - 1e-6:
                    return Finding(code, craft=room.crafts[craft], needs=needs, most=round(max(most, 0), 6))
        has_partner = room.jobs[room.rows[order][0]].asset in room.groups
        return Finding("left_out_standby" if has_partner else "left_out_full")

    def _parts(self, order: Pending) -> dict[int, float]:
        """By craft, the hours of each of its days."""
        room, parts = self._room, dict[int, float]()
        for craft, row in zip(room.crafts_of(order), room.rows[order], strict=True):
            if hours := room.jobs[row].hours:
                parts[craft] = parts.get(craft, 0) + hours / int(room.columns.span[row])
        return parts

    def _allow(self, order: Pending) -> Days:
        """The first rule that leaves it no day is its `why`. A frozen order keeps its day if it can."""
        left = self._week
        for allowed, code, arguments in self._rules_for(order):
            if not (left := left & allowed):
                order.why = Finding(f"left_out_{code}", **arguments)
                return 0
        return left & self._days.only(order.agreed) or left if order.agreed < self._days.freeze else left

    def _rules_for(self, order: Pending) -> Iterator[tuple[Days, str, dict[str, object]]]:
        room, days, rows, covers = self._room, self._days, self._room.rows[order], self._covers(order)
        job, span = room.jobs[rows[0]], int(room.columns.span[rows[0]])
        for craft, row in zip(room.crafts_of(order), rows, strict=True):
            if room.jobs[row].hours and room.free[craft, 0] == np.inf:
                yield 0, "no_crew" if room.jobs[row].craft else "no_craft", {"craft": room.crafts[craft]}
        if job.needs_shutdown:
            yield days.within_a_shutdown(span), "shutdown", {}
        elif span > len(room.planning.rules.working_days or range(WEEK)):
            yield 0, "too_long", {"hours": order.hours, "crew": order.head.crew}
        yield (days.staffed if job.needs_shutdown else days.open), "closed", {}
        yield days.span(order.earliest, days.stop), "closed_from_earliest", {}
        yield sum(bool(own) << day for day, own in enumerate(covers)), "past_the_week", {"days": span}
        for row in rows:
            yield (
                room.columns.with_people(row),
                "people",
                {"why": room.columns.crews.lack(room.jobs[row], slice(WEEK))},
            )
        yield room.columns.unblocked(rows[0]), "blocked", {"line": job.line}
        if job.downtime and (down := room.down.get(room.groups.get(job.asset, ""))):
            taken = [own for asset, own in down.items() if asset != job.asset]
            is_free = [not any(own & other for other in taken) for own in covers]
            yield sum(free << day for day, free in enumerate(is_free)), "standby", {}

    def _covers(self, order: Pending) -> list[Days]:
        row = self._room.rows[order][0]
        return self._days_from(int(self._room.columns.span[row]), self._room.jobs[row].needs_shutdown)

    def _spans(self, span: int, needs_shutdown: bool) -> list[Days]:
        """By first day, the days of an order that ends within the week, or none."""
        usable = (self._days.staffed if needs_shutdown else self._days.open) & self._week
        days = [day for day in range(WEEK) if usable >> day & 1]
        found = {first: days[n : n + span] for n, first in enumerate(days) if n + span <= len(days)}
        return [sum(1 << day for day in found.get(first, ())) for first in range(WEEK)]

    def _prices(self, order: Pending, haste: float) -> Iterator[float]:
        room, start, production = self._room, self._days.start, self._room.columns.production
        row, costs, is_urgent = room.rows[order][0], [0.0] * WEEK, is_due(order, start)
        if (line := production.line[row]) != NONE:
            stands = room.standstill[folded(production.lines[line])]
            longer = np.maximum(room.jobs[row].downtime / room.columns.span[row] - stands, 0)
            lost = longer * of_the_week(production.prices[line])
            costs = (lost * _DEAREST_STANDSTILL / (lost.max() or 1)).tolist()
        for day, cost in enumerate(costs):
            late = max(day - max(order.latest - start, 0), 0) * is_urgent
            leaves = start <= order.agreed != start + day
            yield cost + _DAY_LATE * late + _LEAVES_ITS_DAY * leaves + _DAY_OF_WAITING * haste * day
