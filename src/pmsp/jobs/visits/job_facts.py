"""What the second stage needs of each job of a list, as arrays by row."""

from collections.abc import Sequence

import numpy as np

from pmsp.base import limits
from pmsp.base.errors import InputError
from pmsp.jobs.job import Job, ScheduleKind, label_of
from pmsp.jobs.resources import Resources
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.jobs.series.groups import Grouping
from pmsp.jobs.shared_dates import SharedDates, keeps_series
from pmsp.jobs.visits.calendars import Calendars
from pmsp.jobs.visits.crews import Crews
from pmsp.jobs.visits.production import Production
from pmsp.model.problem import Floats, Ints, offsets_of


class JobFacts:
    """The jobs, crews, lines and calendars of one list. Days count from the plan's start.

    Attributes:
        schedules: The schedule that each job follows. One that cannot move by single visits is rigid.
        is_single: Whether each of its visits has a day of its own.
        is_dated: Whether it has a due date.
        interval_days: The length of its interval.
        assets: Their names, which `asset` numbers.
        group: The number of each job's group.
        span: The working days that each of its visits takes.
        has_clashes: Whether crews, lines or standby groups can keep work off an open day.
        needs_days: Whether a rule depends on days, so that the first stage alone cannot judge a plan.
    """

    def __init__(
        self,
        jobs: Sequence[Job],
        shared: SharedDates,
        grouping: Grouping,
        resources: Resources,
        rules: RulesInForce,
    ) -> None:
        self._resources = resources
        self.days = len(rules.horizon.days)
        self.period_of = np.array(list(rules.horizon.period_of.values()), np.int32)
        self.calendars = Calendars(grouping.calendar.workdays, rules)
        self.crews = Crews(jobs, resources, rules, self.calendars.staffed)
        self.production = Production(jobs, rules)

        is_rigid = {
            window: keeps_series(window.recurrence, locked=window.locked) for window in set(grouping.windows)
        }
        self.schedules: list[ScheduleKind] = [
            "rigid" if is_rigid[window] else job.schedule or rules.schedule
            for job, window in zip(jobs, grouping.windows, strict=True)
        ]
        self.is_single = np.array([schedule != "rigid" for schedule in self.schedules])
        self.is_dated = np.array([window.due is not None for window in grouping.windows])
        self.interval_days = np.array([window.recurrence.length for window in grouping.windows])
        numbers: dict[str, int] = {}
        self.asset = np.array([numbers.setdefault(job.asset, len(numbers)) for job in jobs], np.int32)
        self.assets = list(numbers)
        stop_table = len(set(self.asset[self.is_single].tolist())) * self.days
        limits.require_at_most("assets with single visits x days", stop_table, limits.STOP_CELLS)
        self.group = np.zeros(len(jobs), np.int32)
        rows = [row for group in grouping.groups for row in group.rows]
        self.group[rows] = np.repeat(range(len(grouping.groups)), [len(g.rows) for g in grouping.groups])
        self.needs_shutdown = np.array([job.needs_shutdown for job in jobs], np.int32)
        self.critical = np.array([job.critical for job in jobs], np.int32)
        self.downtime = np.array([job.downtime for job in jobs])
        self.span = self._spans(jobs, shared)

        limited = bool(rules.capacity) or rules.budget is not None
        self.has_clashes = bool(rules.crew or self.production.lines or self.production.standby_groups)
        self.needs_days = bool(
            self.is_single.any()
            or self.has_clashes
            or rules.pins
            or rules.early_cost
            or (self.span > 1).any()
            or (limited and self.critical.any())
        )

    def _spans(self, jobs: Sequence[Job], shared: SharedDates) -> Ints:
        resources = self._resources
        if resources.unit != "hours" or self.crews.hours_per_day[0] is None:
            return np.ones(len(jobs), np.int32)
        in_a_day = np.array(self.crews.hours_per_day)[resources.craft] * [job.crew for job in jobs]
        spans = np.maximum(np.ceil(resources.labour / in_a_day - 1e-9), 1)
        for rows in shared.crafts:
            spans[rows] = spans[rows].max()
        if spans.max() > self.days:
            job = jobs[int(spans.argmax())]
            raise InputError(
                f"{label_of(job)}: {job.hours:g} h would take a crew of {job.crew:g} longer than the whole "
                "plan; "
                "give it a larger crew, in a column Crew"
            )
        return np.array(spans, np.int32)

    def working_days(self, rows: Ints, days: Ints) -> tuple[Ints, Ints]:
        """Each day of each of these work orders: which of them it belongs to, and the day."""
        orders = np.arange(len(rows), dtype=np.int32)
        all_orders, all_days = [orders], [days]
        for part in range(1, int(self.span[rows].max(initial=1))):
            goes_on = self.span[rows[orders]] > part
            orders = orders[goes_on]
            days = self.calendars.next_day[self.needs_shutdown[rows[orders]], days[goes_on]]
            all_orders.append(orders)
            all_days.append(days)
        return np.concatenate(all_orders), np.concatenate(all_days)

    def day_loads(self, rows: Ints, days: Ints) -> Floats:
        """(resources, days), for work orders of these jobs that begin on these days."""
        resources = self._resources
        orders, on = self.working_days(rows, days)
        jobs = rows[orders]
        cells = resources.craft[jobs].astype(np.int64) * self.days + on
        size = len(resources.names) * self.days
        loads = np.bincount(cells, (resources.labour / self.span)[jobs], size).reshape(-1, self.days)
        if resources.has_cost:
            loads[-1] = np.bincount(days, resources.cost[rows], self.days)
        return loads.astype(np.float64)

    def by_period(self, daily: Floats) -> Floats:
        """The sums of a table with a column for each day."""
        return np.add.reduceat(daily, offsets_of(np.bincount(self.period_of))[:-1], axis=1)

    def day_targets(self, totals: Floats) -> Floats:
        """Each resource's total, shared out over the open days as its crew's hours are, or else evenly."""
        shares = self._crew_shares()
        shares[~shares.any(axis=1)] = self.calendars.open
        return _shared_out(totals, shares)

    def period_targets(self, totals: Floats) -> Floats:
        """Each resource's total, shared out over the periods as its crew's hours are, or else evenly."""
        shares = self.by_period(self._crew_shares())
        shares[~shares.any(axis=1)] = 1
        return _shared_out(totals, shares)

    def _crew_shares(self) -> Floats:
        return np.where(np.isfinite(self.crews.hours), self.crews.hours, 0) * self.calendars.open


def _shared_out(totals: Floats, shares: Floats) -> Floats:
    return np.asarray(totals[:, None] * shares / shares.sum(axis=1, keepdims=True))
