"""What a week's visits leave for the backlog."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pmsp.base.errors import InputError
from pmsp.base.findings import Finding
from pmsp.jobs.backlog.backlog import Pending
from pmsp.jobs.backlog.week_visits import WeekVisit
from pmsp.jobs.crews import USUAL_HOURS_PER_DAY, craft_key
from pmsp.jobs.job import Job
from pmsp.jobs.job_columns import JobColumns
from pmsp.jobs.planning import Planning
from pmsp.jobs.resources import Resources
from pmsp.jobs.workdays import Days
from pmsp.model.backlog import WEEK
from pmsp.model.problem import Floats
from pmsp.model.visits import NONE
from pmsp.values.cells import folded


class Room:
    """The week's crafts and days, and the ready orders as jobs, so that the rules of a visit apply to them.

    Args:
        planning: The list.
        visits: Its work in the week.
        period_room: (the list's resources, periods): what the rules' capacities leave.
        orders: In their turn.

    Attributes:
        jobs: One of each craft of the list, and then the orders' `rows`. `columns` are theirs.
        crafts: The list's, and then those that only the backlog has.
        hours: (crafts, days): the crews' own, less the reserve; infinite for a craft with none.
        pm: The same for the visits' hours, and `free` for what they leave.
        period_room: The same for what is left of the day's period.
        groups: Each asset's standby group.
        visited: By asset, the days on which it has a visit.
        down: By standby group and asset, the days on which it is down.
        standstill: By line, the hours for which it stands still on each day.

    Raises:
        InputError: Orders are ready, and no craft has a crew or a capacity.
    """

    def __init__(
        self, planning: Planning, visits: Sequence[WeekVisit], period_room: Floats, orders: Sequence[Pending]
    ) -> None:
        self.planning, rules = planning, planning.rules
        self._listed = {folded(job.asset): job.asset for job in planning.jobs} if orders else {}
        self._lines = {job.asset: job.line for job in planning.jobs if job.line}
        self.groups = {job.asset: folded(job.standby_group) for job in planning.jobs if job.standby_group}
        self.jobs = list({job.craft: job for job in planning.jobs}.values())
        self._spelt = {craft_key(job.craft): job.craft for job in self.jobs}
        days = [rules.hours_per_day, *(row.hours_per_day for row in rules.crew)]
        shortest_day = min(filter(None, days), default=USUAL_HOURS_PER_DAY)
        self._most_hours = min(24 * WEEK, shortest_day * planning.columns.days)
        self.rows = {order: self._add(order) for order in orders if order.is_ready}
        self._resources = Resources(self.jobs)
        several = [list(rows) for rows in self.rows.values() if len(rows) > 1]
        self.columns = JobColumns(self.jobs, several, self._resources, planning.workdays, rules)
        self.crafts = self._resources.crafts
        self.hours = of_the_week(self.columns.crews.hours[: len(self.crafts)])
        self._take(visits)
        self._limit_by(period_room)
        self.free = np.maximum(self.hours - self.pm, 0)
        if self.rows and not np.isfinite(self.free).any():
            raise InputError(Finding("backlog_needs_crew"))

    def crafts_of(self, order: Pending) -> list[int]:
        """The craft of each of a ready order's rows."""
        return [int(self._resources.craft[row]) for row in self.rows[order]]

    def craft_name(self, craft: int) -> str:
        """As the list spells it. Empty if the list names no crafts."""
        return self.crafts[craft] if len(self.crafts) > 1 else self.jobs[0].craft

    def hours_of(self, orders: Iterable[Pending]) -> Floats:
        """(crafts, days): those of the orders that have days."""
        found, start = np.zeros(self.hours.shape), self.planning.workdays.start
        for order in orders:
            for craft, row in zip(self.crafts_of(order), order.rows, strict=True) if order.days else ():
                found[craft, np.array(order.days) - start] += row.hours / len(order.days)
        return found

    def _add(self, order: Pending) -> range:
        first, head = len(self.jobs), order.head
        asset = self._listed.get(folded(head.asset), head.asset or head.order)
        lasts = max(row.hours / row.crew for row in order.rows)
        if not order.hours:
            order.why = Finding("left_out_no_hours")
        elif lasts > self._most_hours:
            order.why = Finding("left_out_too_long", hours=order.hours, crew=head.crew)
        shared: dict[str, Any] = {
            "asset": asset,
            "name": head.job,
            "interval": "once",
            "line": self._lines.get(asset, ""),
            "downtime": max(lasts if row.downtime is None else row.downtime for row in order.rows),
            "needs_shutdown": any(row.needs_shutdown for row in order.rows),
        }
        for row in order.rows:
            own: dict[str, Any] = {
                "crew": row.crew,
                "certificate": row.certificate,
                "technician": row.technician,
            }
            hours = 0.0 if order.why else row.hours
            self.jobs.append(Job(hours=hours, craft=self._craft(row.craft), **own, **shared))
        return range(first, len(self.jobs))

    def _craft(self, given: str) -> str:
        """A list that names no craft is the work of everyone, and a list with one leaves no doubt."""
        only = self.jobs[0].craft
        if len(self.planning.resources.crafts) == 1 and not (given and only):
            return only
        return self._spelt.setdefault(craft_key(given), given)

    def _take(self, visits: Sequence[WeekVisit]) -> None:
        planning, production = self.planning, self.planning.columns.production
        self.pm = np.zeros(self.hours.shape)
        self.visited: dict[str, Days] = defaultdict(int)
        self.down: dict[str, dict[str, Days]] = defaultdict(lambda: defaultdict(int))
        self.standstill: dict[str, Floats] = defaultdict(lambda: np.zeros(WEEK))
        for visit in visits:
            job, span = planning.jobs[visit.row], planning.columns.span[visit.row]
            days = [day - planning.workdays.start for day in visit.days]
            self.pm[planning.resources.craft[visit.row], days] += job.hours / span
            self.visited[job.asset] |= (bits := sum(1 << day for day in set(days)))
            if (group := production.standby[visit.row]) != NONE:
                self.down[folded(production.standby_groups[group])][job.asset] |= bits
            if job.downtime:
                hours = self.standstill[folded(self._lines.get(job.asset, ""))]
                hours[days] = np.maximum(hours[days], job.downtime / span)

    def _limit_by(self, period_room: Floats) -> None:
        """A craft with a capacity and no crew has that, shared out over its period's open days."""
        planning, own = self.planning, slice(len(self.planning.resources.crafts))
        period_of, is_open = planning.columns.period_of, planning.workdays.flags(planning.workdays.open)
        periods = of_the_week(period_of)
        self.period_room = np.full(self.hours.shape, np.inf)
        self.period_room[own] = np.maximum(period_room[own, periods], 0)
        shares = of_the_week(is_open / np.maximum(np.bincount(period_of, is_open), 1)[period_of])
        capacity = planning.series_model.capacity[own, periods]
        is_shared = np.isinf(self.hours[own]) & np.isfinite(capacity) & (planning.resources.unit == "hours")
        self.hours[own][is_shared] = (np.where(is_shared, capacity, 0) * shares)[is_shared]


def of_the_week(by_day: NDArray[Any]) -> NDArray[Any]:
    """A copy of the first seven days, which are the last axis. A shorter plan gets zeros."""
    found = np.zeros((*by_day.shape[:-1], WEEK), by_day.dtype)
    found[..., : by_day.shape[-1]] = by_day[..., :WEEK]
    return found
