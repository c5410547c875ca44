"""An earlier plan's dates as the start of a new search, for a list and a calendar that may have moved on."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import chain

import numpy as np

from pmsp.base.errors import InputError
from pmsp.jobs.job_list import JobList, planning_of
from pmsp.jobs.series.shifts import Option
from pmsp.jobs.series.work_days import Series
from pmsp.jobs.visits.table import DaysByRow, VisitTable
from pmsp.model.problem import NO_OPTION, Ints
from pmsp.model.visits import NONE
from pmsp.results.job_dates import find_dates
from pmsp.results.schedule import PlanDates


class EarlierPlan:
    """The dates of an earlier plan that lie in this one. Jobs that it does not know are open.

    Attributes:
        options: For each group, the option of the first stage that comes nearest, or `NO_OPTION`.
        frozen_groups: Those whose rigid series stay as the earlier plan had them, since a freeze holds them.

    Raises:
        InputError: The plan has none of the list's jobs.
    """

    def __init__(self, job_list: JobList, dates: PlanDates) -> None:
        self._planning = planning_of(job_list)
        self._found = find_dates(job_list, dates)
        if not any(self._found):
            raise InputError("warm start: the plan has none of the list's jobs")
        horizon = self._planning.rules.horizon.days
        self._days = [
            tuple(day for day in map(date.toordinal, each.visits) if day in horizon) if each else ()
            for each in self._found
        ]
        self.options = np.full(len(self._planning.grouping.groups), NO_OPTION, np.int32)
        self._nearest: dict[int, Option] = {}
        for number, group in enumerate(self._planning.grouping.groups):
            if any(self._found[row] for row in group.rows):
                allowed = group.options[: len(group.options) - group.must_move]
                offered = [
                    (n, each)
                    for n, own in enumerate(allowed)
                    for each in (own, *group.same_periods.get(own, ()))
                ]
                self.options[number], self._nearest[number] = min(
                    offered, key=lambda pair: self._distance(group.rows, pair[1])
                )
        self._frozen = dict(self._frozen_series())
        self.frozen_groups = sorted({int(self._planning.facts.group[row]) for row in self._frozen})

    def _frozen_series(self) -> Iterator[tuple[int, Series]]:
        """A freeze holds what was issued, and the windows know only what was due."""
        planning = self._planning
        calendar, windows = planning.grouping.calendar, planning.grouping.windows
        for group in planning.grouping.groups if planning.rules.freeze else ():
            kept = {
                row: calendar.series(windows[row].timing, found.next_due.toordinal())
                for row in group.rows
                if (found := self._found[row])
                and found.next_due
                and not planning.facts.is_single[row]
                and not windows[row].overdue
                and found.next_due.toordinal() != windows[row].as_due.first
                and (windows[row].due is None or found.next_due.toordinal() in windows[row].firsts)
            }
            days = (
                day for row in kept for series in (kept[row], windows[row].as_due) for day in series.days[:1]
            )
            if min(days, default=calendar.workdays.freeze) < calendar.workdays.freeze:
                for row, series in kept.items():
                    issued = self._days[row]
                    # Less the visits for which a longer job stood in.
                    yield (
                        row,
                        calendar.without(
                            series,
                            {day for day in series.days if day <= max(issued, default=0)} - set(issued),
                        ),
                    )

    def _distance(self, rows: Sequence[int], option: Option) -> tuple[int, int]:
        apart = due_apart = 0
        for row, series in zip(rows, option, strict=True):
            found, days = self._found[row], self._days[row]
            if days and series.days:
                apart += abs(series.days[0] - days[0]) + (
                    series.days[: len(days)] != days[: len(series.days)]
                )
            if due := found and (found.chosen_due or found.next_due):
                due_apart += abs(series.first - due.toordinal())
        return apart, due_apart

    def series(self, options: Ints) -> list[Series]:
        """Each row's series under these options. Where one is still the earlier plan's, so are its days."""
        planning = self._planning
        series = planning.series(options)
        for number, option in self._nearest.items():
            if options[number] == self.options[number]:
                for row, own in zip(planning.grouping.groups[number].rows, option, strict=True):
                    series[row] = own
        for row, (found, window) in enumerate(zip(self._found, planning.grouping.windows, strict=True)):
            chosen = found and found.chosen_due and found.chosen_due.toordinal()
            if chosen and window.due is None and planning.facts.is_single[row] and chosen in window.firsts:
                series[row] = planning.grouping.calendar.series(window.timing, chosen)
        return [self._frozen.get(row, own) for row, own in enumerate(series)]

    def days_in(self, table: VisitTable) -> Ints:
        """Each entry's day in the earlier plan, or `NONE` if that had no such visit."""
        planned = np.full(len(table.row), NONE, np.int32)
        entries = np.flatnonzero(table.is_order)
        by_row = np.split(entries, np.searchsorted(table.row[entries], range(1, len(self._days))))
        dues = (table.due + table.start).tolist()
        for row, (own, days) in enumerate(zip(by_row, self._days, strict=True)):
            if len(own) and days:
                is_same = len(own) == len(days) and self._has_not_moved_on(row)
                skipped = 0 if is_same else _offset([dues[entry] for entry in own.tolist()], days)
                kept = days[max(skipped, 0) :][: len(own) + min(skipped, 0)]
                planned[own[max(-skipped, 0) :][: len(kept)]] = np.subtract(kept, table.start)
        return table.with_stand_ins(planned)

    def _has_not_moved_on(self, row: int) -> bool:
        """Whether the job has the due date that it had, and all of its earlier visits lie in this plan."""
        found, planning = self._found[row], self._planning
        if found is None or len(found.visits) != len(self._days[row]):
            return False
        due = planning.listed_due.get(row, planning.grouping.windows[row].due)
        return due == (found.was_due and found.was_due.toordinal())

    def issued(self, table: VisitTable) -> DaysByRow:
        """Where the earlier plan had the visits that a freeze concerns, if not where they are due."""
        planned = self.days_in(table)
        freeze = self._planning.grouping.calendar.workdays.freeze - table.start
        concerned = (
            (planned != NONE) & (planned != table.as_due) & (np.minimum(planned, table.as_due) < freeze)
        )
        issued = {
            row: {0: series.days[0] - table.start} for row, series in self._frozen.items() if series.days
        }
        for entry in np.flatnonzero(concerned & table.is_single[table.row] & table.is_order).tolist():
            row = int(table.row[entry])
            issued.setdefault(row, {})[int(np.searchsorted(table.entries_of(row), entry))] = int(
                planned[entry]
            )
        return issued


def _offset(dues: Sequence[int], days: Sequence[int]) -> int:
    """How many of the earlier days to pass over to reach that of the first due date.

    It is negative where the earlier plan had done that visit before this plan begins.
    """
    if len(dues) == len(days) and (len(dues) == 1 or abs(days[0] - dues[0]) <= (dues[1] - dues[0]) / 2):
        return 0
    # Visits come early far more than late, so each day belongs to the next due date, give or take a little.
    slack = (dues[1] - dues[0]) / 4 if len(dues) > 1 else 0

    def distance(day: int, due: int) -> float:
        return abs(day + slack - due)

    candidates = chain(
        ((distance(day, dues[0]), n) for n, day in enumerate(days)),
        ((distance(days[0], due), -n) for n, due in enumerate(dues)),
    )
    return min(candidates)[1]
