"""What is worked out from a job list, its rules and its history, each part once and only when needed."""

from collections.abc import Sequence
from functools import cached_property, reduce
from operator import and_

import numpy as np

from pmsp.base import limits
from pmsp.base.findings import Finding
from pmsp.jobs.condition import Conditioned, apply_readings
from pmsp.jobs.history.history import History
from pmsp.jobs.job import Job, label_of
from pmsp.jobs.job_columns import JobColumns
from pmsp.jobs.job_keys import JobKeys
from pmsp.jobs.resources import Resources
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.jobs.series.groups import Grouping
from pmsp.jobs.series.series_model import build_model
from pmsp.jobs.series.windows import Window
from pmsp.jobs.series.work_days import Series, SeriesCalendar
from pmsp.jobs.shared_dates import SharedDates, share_dates
from pmsp.jobs.terms import JobTerms, day_of, due_of, timing_of, widened
from pmsp.jobs.undated import later_due_dates
from pmsp.jobs.workdays import NO_DAY, Flags, Workdays
from pmsp.model.problem import Floats, Ints, Model


class Planning:
    """The jobs as they are planned, and their models. Lists and arrays have an item for each row.

    Args:
        listed: The list's jobs, and after them those that have left it but still have frozen visits.
        rules: Those of the plan.
        history: What the plan before has left. None in a first plan.
        may_gain: Whether agreed days may be given up for a gain, and not only to keep a limit.
        end_in_view: Where these rules only look past a plan, the day after its last.
    """

    def __init__(
        self,
        listed: Sequence[Job],
        rules: RulesInForce,
        history: History | None = None,
        *,
        may_gain: bool = False,
        end_in_view: int = NO_DAY,
    ) -> None:
        self.listed, self.rules, self.history = listed, rules, history
        self._may_gain, self._end_in_view = may_gain, end_in_view

    @property
    def keeps_dates(self) -> bool:
        """Whether there are agreed days to keep."""
        return self.history is not None and self.history.keeps_dates

    @property
    def may_gain(self) -> bool:
        """Whether a visit may move for a more level plan."""
        return self._may_gain or not self.keeps_dates

    def share_series(self, other: "Planning") -> None:
        """Take over the series of the same jobs under other weights and limits."""
        self.grouping = other.grouping

    @cached_property
    def names(self) -> JobKeys:
        """Which rows are one job, and under what name the plan keeps it."""
        return self.history.names if self.history else JobKeys(self.listed)

    @cached_property
    def conditioned(self) -> Conditioned:
        """The jobs after their readings have had their say."""
        jobs = self.history.with_last_done(self.listed) if self.history else self.listed
        return apply_readings(jobs, self.rules.readings, self.rules.horizon.start)

    @cached_property
    def shared(self) -> SharedDates:
        """The same, with the undated ones spread if asked, and one date for the rows that share theirs."""
        jobs, planned = self.conditioned.jobs, self.history.planned if self.history else {}
        spread = later_due_dates(jobs, self.rules.horizon) if self.rules.undated == "spread" else {}
        later = {row: job for row, job in spread.items() if row not in planned}
        jobs = [later.get(row, job) for row, job in enumerate(jobs)] if later else jobs
        wider = self.rules.wider_tolerance
        jobs = [widened(job, self.rules) for job in jobs] if wider else jobs
        shared = share_dates(jobs, self.names.crafts, self.rules, planned)
        if wider and (unknown := sorted(wider.keys() - {label_of(job).strip() for job in jobs})):
            shared.notes.append(Finding("wider_without_job", jobs=unknown))
        shared.listed_due.update(dict.fromkeys(later, NO_DAY))
        if later:
            shared.notes.append(
                f"Undated jobs with long intervals are spread over their cycles, so {len(later):,} of them "
                "fall due after this plan. Nothing says when they were last done: check those that matter."
            )
        return shared

    @property
    def jobs(self) -> list[Job]:
        """The jobs as they are planned."""
        return self.shared.jobs

    @cached_property
    def resources(self) -> Resources:
        """The crafts and the cost."""
        return Resources(self.jobs)

    @cached_property
    def workdays(self) -> Workdays:
        """The plan's days."""
        return Workdays(self.rules)

    @cached_property
    def columns(self) -> JobColumns:
        """The jobs as arrays, with their crews and lines."""
        columns = JobColumns(self.jobs, self.names.crafts, self.resources, self.workdays, self.rules)
        for row, visit in self.history.under_way() if self.history else ():
            columns.set_aside(row, visit.day + visit.lasts)
        return columns

    @cached_property
    def has_limits(self) -> bool:
        """Whether anything but a job's own rules can keep it off a day."""
        return self.columns.has_clashes or bool(self.rules.capacity) or self.rules.budget is not None

    def _terms(self) -> list[JobTerms]:
        columns, rules, start = self.columns, self.rules, self.workdays.start
        may_wait = self.has_limits if self.history else columns.has_clashes
        found = []
        for job, schedule, span in zip(self.jobs, self.shared.schedules, columns.span.tolist(), strict=True):
            timing = timing_of(job, rules, span)
            due, origin = due_of(job, timing, start)
            found.append(
                JobTerms(
                    timing,
                    schedule,
                    due,
                    origin,
                    day_of(job.not_after),
                    day_of(job.earliest),
                    job.statutory,
                    bool(job.sequence),
                    bool(job.record_version),
                    may_wait=may_wait
                    and (schedule != "rigid" or (self.keeps_dates and not timing.is_frequent)),
                    end_in_view=self._end_in_view,
                )
            )
        for row, leader in enumerate(self.names.leader if columns.has_clashes or self.names.crafts else ()):
            rows = self.names.rows_of(row)
            found[row] = (
                found[leader]
                if row != leader
                else found[row]._replace(
                    unblocked=reduce(and_, map(columns.unblocked, rows)),
                    with_people=reduce(and_, map(columns.with_people, rows)),
                )
            )
        return self.history.carry(found, self.conditioned.jobs, self.shared.routes) if self.history else found

    @cached_property
    def grouping(self) -> Grouping:
        """The jobs that shift as one, and their options."""
        return Grouping(
            self.jobs,
            self._terms(),
            [*self.names.crafts, *self.shared.routes],
            SeriesCalendar(self.rules.horizon, self.workdays),
            self.rules,
            agreed_may_shift=self.may_gain or self.has_limits,
        )

    @property
    def windows(self) -> list[Window]:
        """Each row's terms, limits and first due dates."""
        return self.grouping.windows

    @cached_property
    def group(self) -> Ints:
        """The number of each row's group."""
        groups, numbers = self.grouping.groups, np.zeros(len(self.jobs), np.int32)
        rows = [row for group in groups for row in group.rows]
        numbers[rows] = np.repeat(range(len(groups)), [len(group.rows) for group in groups])
        return numbers

    @cached_property
    def is_single(self) -> Flags:
        """Whether each of the row's visits has a day of its own."""
        found = np.array([schedule != "rigid" for schedule in self.shared.schedules])
        stop_table = len(set(self.columns.asset[found].tolist())) * self.columns.days
        limits.require_at_most("assets with single visits x days", stop_table, limits.STOP_CELLS)
        return found

    @cached_property
    def is_dated(self) -> Flags:
        """Whether the row has a due date."""
        return np.array([window.terms.due != NO_DAY for window in self.windows])

    @cached_property
    def interval_days(self) -> Floats:
        """The length of each row's interval."""
        return np.array([window.recurrence.length for window in self.windows])

    @cached_property
    def needs_days(self) -> bool:
        """Whether a rule depends on days, so that the first stage alone cannot judge a plan."""
        columns, rules = self.columns, self.rules
        return bool(
            self.is_single.any()
            or columns.has_clashes
            or rules.pins
            or rules.early_cost
            or (columns.span > 1).any()
            or (self.has_limits and columns.critical.any())
        )

    @cached_property
    def series_model(self) -> Model:
        """The first stage's model: a machine for each group, and an option for each shift."""
        return build_model(self.grouping, self.resources, self.rules, keeps_agreed=self.keeps_dates)

    @cached_property
    def series_before(self) -> list[Series]:
        """Each row's series as the list stands."""
        return self.series(self.series_model.options_before())

    def series(self, options: Ints) -> list[Series]:
        """Each row's series in a plan of the first stage."""
        chosen: dict[int, Series] = {}
        for group, option in zip(self.grouping.groups, options.tolist(), strict=True):
            chosen.update(zip(group.rows, group.options[option], strict=True))
        return [chosen[row] for row in range(len(self.jobs))]
