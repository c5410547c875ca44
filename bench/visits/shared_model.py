"""The model that our search is given, for the peers to solve too, and their days as a judged plan."""

import numpy as np

from pmsp import JobList, Plan
from pmsp.jobs.job_list import planning_of
from pmsp.jobs.visits.placed import Placed
from pmsp.jobs.visits.series_options import SeriesOptions
from pmsp.jobs.visits.table import VisitTable
from pmsp.jobs.visits.visit_model import build_visit_model
from pmsp.model.problem import Ints
from pmsp.model.visits import BEGINS
from pmsp.results.judging import judged


class SharedModel:
    """For lists of fixed or floating jobs of one day and one craft each, so that a work order is a visit."""

    def __init__(self, jobs: JobList) -> None:
        planning = planning_of(jobs)
        self._jobs, self._table = jobs, VisitTable(planning, planning.series_before)
        self.as_due = self._table.usual - planning.workdays.start
        groups = len(planning.grouping.groups)
        none = SeriesOptions(self._table, [0] * groups, [False] * groups, keeps_periods=True)
        self.model = build_visit_model(self._table, none, self._table.usual)
        self.is_first = self._table.is_first
        if (
            not planning.is_single.all()
            or (self.model.span > 1).any()
            or planning.names.crafts
            or planning.shared.routes
        ):
            raise ValueError("the peers take only single visits of one day and one craft")

    def days_of(self, visit: int) -> list[int]:
        """The days on which the visit may begin."""
        model = self.model
        days = range(model.earliest[visit], model.latest[visit] + 1)
        return [day for day in days if model.calendars[model.calendar[visit], day] & BEGINS]

    def plan(self, days: Ints, method: str) -> Plan:
        """These days, judged by the product's own rules."""
        placed = Placed(self._table, np.asarray(days, np.int32) + self._table.planning.workdays.start)
        return Plan(**judged(self._jobs, placed, "variance"), starts={}, method=method)
