"""A job list with a day for every visit, and the figures that follow from it."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np

from pmsp.jobs.series.work_days import Series
from pmsp.jobs.visits.table import VisitTable, flattened
from pmsp.model.problem import Floats, Ints, Objective
from pmsp.model.scoring import Overload, Score, is_over, score_loads
from pmsp.model.visits import NONE


@dataclass(frozen=True, eq=False)
class Work:
    """Work orders of one list: the row of each, and its first day from the plan's start."""

    table: VisitTable
    rows: Ints
    days: Ints

    @cached_property
    def day_loads(self) -> Floats:
        """(resources, days)."""
        return self.table.planning.facts.day_loads(self.rows, self.days)

    @cached_property
    def period_loads(self) -> Floats:
        """(resources, periods)."""
        return self.table.planning.facts.by_period(self.day_loads)

    @cached_property
    def line_stops(self) -> tuple[Floats, Floats]:
        """(lines, days) twice: the hours for which a line stands still, and the visits that share them."""
        facts = self.table.planning.facts
        stopping = facts.production.line[self.rows] != NONE
        orders, days = facts.working_days(self.rows[stopping], self.days[stopping])
        rows = self.rows[stopping][orders]
        hours, visits = np.zeros(facts.production.rates.shape), np.zeros(facts.production.rates.shape)
        np.maximum.at(hours, (facts.production.line[rows], days), (facts.downtime / facts.span)[rows])
        leads = np.ones(len(facts.span))
        leads[
            [
                row
                for crafts in self.table.planning.shared.crafts
                for row in crafts[1:]
                if facts.downtime[crafts[0]]
            ]
        ] = 0
        np.add.at(visits, (facts.production.line[rows], days), leads[rows])
        return hours, visits

    @property
    def lost_production(self) -> float:
        """The cost of all stops of all lines."""
        return float((self.line_stops[0] * self.table.planning.facts.production.prices).sum())

    def score(self, objective: Objective) -> Score:
        """Its overloads are those of periods, then those of the crews' days."""
        planning, loads = self.table.planning, self.period_loads
        facts, model = planning.facts, planning.series_model.aiming_at(objective)
        targets = facts.period_targets(loads.sum(axis=1)) if planning.rules.crew else None
        result = score_loads(model, loads, targets)
        short = tuple(
            Overload(
                model.resource_names[craft],
                int(facts.period_of[day]) + 1,
                float(self.day_loads[craft, day]),
                float(facts.crews.hours[craft, day]),
                date.fromordinal(self.table.start + day),
            )
            for craft, day in np.argwhere(is_over(self.day_loads, facts.crews.hours)).tolist()
        )
        return replace(result, overloads=result.overloads + short)


@dataclass(frozen=True, eq=False)
class Placed:
    """A plan of a job list.

    Attributes:
        table: The visits and their rules.
        days: The day of each entry of the table.
        series: For each row, a rigid job's series, or the one that holds another job's due dates.
    """

    table: VisitTable
    days: Ints
    series: list[Series]

    @cached_property
    def after(self) -> Work:
        """The plan's work orders."""
        return Work(self.table, self.table.row[self.table.is_order], self.days[self.table.is_order])

    @cached_property
    def before(self) -> Work:
        """The work orders as the list stands."""
        table = self.table
        dated = table.is_single & table.planning.facts.is_dated
        others = [
            () if own else series.days
            for own, series in zip(dated, table.planning.series_before, strict=True)
        ]
        rows, days = flattened(others, table.start)
        kept = dated[table.row] & table.is_order
        return Work(table, np.append(table.row[kept], rows), np.append(table.as_due[kept], days))
