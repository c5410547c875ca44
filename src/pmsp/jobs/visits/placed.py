"""A job list with a day for every visit, and the figures that follow from it."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np

from pmsp.jobs.planning import Planning
from pmsp.jobs.visits.table import VisitTable, flattened
from pmsp.model.problem import Floats, Ints, Objective, Offsets
from pmsp.model.scoring import Overload, Score, is_over, score_loads
from pmsp.model.visits import NONE


@dataclass(frozen=True, eq=False)
class Work:
    """Work orders of one list: the row of each, and its first day."""

    planning: Planning
    rows: Ints
    days: Ints

    @cached_property
    def day_loads(self) -> Floats:
        """(resources, days)."""
        return self.planning.columns.day_loads(self.rows, self.days)

    @cached_property
    def period_loads(self) -> Floats:
        """(resources, periods)."""
        return self.planning.columns.by_period(self.day_loads)

    @cached_property
    def line_stops(self) -> tuple[Floats, Floats]:
        """(lines, days) twice: the hours for which a line stands still, and the visits that share them."""
        columns = self.planning.columns
        stopping = columns.production.line[self.rows] != NONE
        orders, days = columns.working_days(self.rows[stopping], self.days[stopping])
        rows = self.rows[stopping][orders]
        cells = columns.production.line[rows], days - self.planning.workdays.start
        hours, visits = np.zeros((2, *columns.production.rates.shape))
        np.maximum.at(hours, cells, (columns.downtime / columns.span)[rows])
        leader = np.array(self.planning.names.leader)[rows]
        np.add.at(visits, cells, (leader == rows) | (columns.downtime[leader] == 0))
        return hours, visits

    @property
    def lost_production(self) -> float:
        """The cost of all stops of all lines."""
        return float((self.line_stops[0] * self.planning.columns.production.prices).sum())


def crew_hours(table: VisitTable) -> Floats:
    """(resources, days): the crews' hours. Someone comes in for work that is held to a closed day.

    A long visit that must run past the plan's end has the rest of its hours on the last day, which gets them.
    """
    planning, workdays = table.planning, table.planning.workdays
    hours = planning.columns.crews.hours
    if not planning.rules.has_crews:
        return hours
    closed = ~workdays.flags(workdays.staffed)
    held = table.is_order & (table.low == table.high) & closed[table.low - workdays.start]
    hours = hours + Work(planning, table.row[held], table.low[held]).day_loads * closed
    columns, resources = planning.columns, planning.resources
    is_set = table.is_order & (columns.span[table.row] > 1) & (~table.moves_alone | (table.low == table.high))
    rows = table.row[is_set]
    orders, days = columns.working_days(rows, table.on[is_set])
    cells, counts = np.unique(np.stack([orders, days - workdays.start]), axis=1, return_counts=True)
    rows = rows[cells[0]]
    np.add.at(
        hours, (resources.craft[rows], cells[1]), (counts - 1) * resources.labour[rows] / columns.span[rows]
    )
    return np.asarray(hours)


@dataclass(frozen=True, eq=False)
class Placed:
    """A plan of a job list: the `days` of the entries of its `table`."""

    table: VisitTable
    days: Ints

    @cached_property
    def after(self) -> Work:
        """The plan's work orders."""
        table = self.table
        return Work(table.planning, table.row[table.is_order], self.days[table.is_order])

    @cached_property
    def before(self) -> Work:
        """The work orders as the list stands."""
        table, planning = self.table, self.table.planning
        is_own = planning.is_single & planning.is_dated
        series = [
            () if own else each.days
            for own, each in zip(is_own.tolist(), planning.series_before, strict=True)
        ]
        rows, days = flattened(series)
        kept = is_own[table.row] & table.is_order
        return Work(planning, np.append(table.row[kept], rows), np.append(table.usual[kept], days))

    @cached_property
    def last_days(self) -> Ints:
        """Each entry's last day of work, which may lie after the plan."""
        planning, rows, ends = self.table.planning, self.table.row, self.days.copy()
        for entry in np.flatnonzero(planning.columns.span[rows] > 1).tolist():
            span, in_shutdown = (
                int(planning.columns.span[rows[entry]]),
                planning.jobs[rows[entry]].needs_shutdown,
            )
            ends[entry] = planning.workdays.last_day(int(ends[entry]), span, needs_shutdown=in_shutdown)
        return ends

    @cached_property
    def crew_hours(self) -> Floats:
        """(resources, days)."""
        return crew_hours(self.table)

    @cached_property
    def stops(self) -> Offsets:
        """On how many days each asset has work."""
        return self.table.stops_by_asset(self.after.rows, self.after.days)

    def score(self, objective: Objective) -> Score:
        """Its overloads are those of periods, then those of the crews' days."""
        planning, loads, daily = self.table.planning, self.after.period_loads, self.after.day_loads
        columns, model = planning.columns, planning.series_model.aiming_at(objective)
        targets = columns.period_targets(loads.sum(axis=1)) if planning.rules.has_crews else None
        result = score_loads(model, loads, targets)
        short = tuple(
            Overload(
                model.resource_names[craft],
                int(columns.period_of[day]) + 1,
                float(daily[craft, day]),
                float(self.crew_hours[craft, day]),
                date.fromordinal(planning.workdays.start + day),
            )
            for craft, day in np.argwhere(is_over(daily, self.crew_hours)).tolist()
        )
        return replace(result, overloads=result.overloads + short)
