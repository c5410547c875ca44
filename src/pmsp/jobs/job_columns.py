"""The jobs of a list as arrays by row, and the loads that their work orders make."""

from collections.abc import Sequence

import numpy as np

from pmsp.base.errors import InputError
from pmsp.jobs.crews import Crews
from pmsp.jobs.job import Job, label_of
from pmsp.jobs.production import Production
from pmsp.jobs.resources import Resources
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.jobs.workdays import ANY_DAY, Days, Workdays
from pmsp.model.problem import Floats, Ints, offsets_of
from pmsp.model.visits import BLOCKED, NONE


class JobColumns:
    """The jobs, crews and lines of one list. `crafts` holds the rows that are one job.

    Attributes:
        days: How many the plan has. A table by day has a column for each.
        period_of: Each day's period, from 0.
        assets: Their names, which `asset` numbers.
        span: The working days that each of a job's visits takes.
        has_clashes: Whether crews, lines or standby groups can keep work off an open day.
    """

    def __init__(
        self,
        jobs: Sequence[Job],
        crafts: Sequence[list[int]],
        resources: Resources,
        workdays: Workdays,
        rules: RulesInForce,
    ) -> None:
        self._jobs, self._resources, self._workdays = jobs, resources, workdays
        self.days = len(rules.horizon.days)
        self.period_of = np.array(list(rules.horizon.period_of.values()), np.int32)
        self.crews = Crews(jobs, resources, rules, workdays.flags(workdays.staffed))
        self.production = Production(jobs, rules)
        self.has_clashes = bool(rules.has_crews or self.production.lines or self.production.standby_groups)
        numbers: dict[str, int] = {}
        self.asset = np.array([numbers.setdefault(job.asset, len(numbers)) for job in jobs], np.int32)
        self.assets = list(numbers)
        self.needs_shutdown = np.array([job.needs_shutdown for job in jobs])
        self.critical = np.array([job.critical for job in jobs], np.int32)
        self.downtime = np.array([job.downtime for job in jobs])
        self.span = self._spans(crafts)
        self._unblocked = [workdays.of(rates != BLOCKED) for rates in self.production.rates]

    def _spans(self, crafts: Sequence[list[int]]) -> Ints:
        jobs, resources = self._jobs, self._resources
        if resources.unit != "hours" or self.crews.hours_per_day[0] is None:
            return np.ones(len(jobs), np.int32)
        rows_crafts = zip(jobs, resources.craft.tolist(), strict=True)
        in_a_day = [self.crews.hours_a_day(job, craft) * job.crew for job, craft in rows_crafts]
        spans = np.maximum(np.ceil(resources.labour / in_a_day - 1e-9), 1)
        for rows in crafts:
            spans[rows] = spans[rows].max()
        if spans.max() > self.days:
            job = jobs[int(spans.argmax())]
            raise InputError(
                f"{label_of(job)}: {job.hours:g} h would take a crew of {job.crew:g} longer than the whole "
                "plan; give it a larger crew, in a column Crew"
            )
        return np.array(spans, np.int32)

    def days_until(self, row: int, last: int) -> list[int]:
        """The days of work that are left of a visit which began before the plan and ends on `last`."""
        workdays = self._workdays
        usable = workdays.staffed if self._jobs[row].needs_shutdown else workdays.open
        days = [day for day in range(workdays.start, last + 1) if workdays.has(usable, day)]
        return days[: self.span[row] - 1]

    def set_aside(self, row: int, last: int) -> None:
        """Take the rest of such a visit off its crew's hours."""
        days = np.array(self.days_until(row, last), np.int64) - self._workdays.start
        hours = self.crews.hours[self._resources.craft[row]]
        hours[days] = np.maximum(hours[days] - self._resources.labour[row] / self.span[row], 0)

    def unblocked(self, row: int) -> Days:
        """The days on which a visit of the row can begin without stopping its line on a blocked day."""
        line = self.production.line[row]
        return ANY_DAY if line == NONE else self._throughout(row, self._unblocked[line])

    def with_people(self, row: int) -> Days:
        """The days on which it can begin with its whole crew, of people who may do it."""
        days = self.crews.days_for(self._jobs[row], self._resources.craft[row])
        return ANY_DAY if days is None else self._throughout(row, self._workdays.of(days))

    def lack(self, rows: Sequence[int], first: int) -> str:
        """Why the job of these rows has no people from that day, as the end of a sentence."""
        row = next((row for row in rows if not self._workdays.has(self.with_people(row), first)), rows[0])
        days = self.working_days(np.array([row]), np.array([first], np.int32))[1] - self._workdays.start
        able = self.crews.days_for(self._jobs[row], self._resources.craft[row])
        day = int(days[0 if able is None else able[days].argmin()])
        return self.crews.lack(self._jobs[row], slice(day, day + 1))

    def _throughout(self, row: int, good: Days) -> Days:
        workdays, span, in_shutdown = self._workdays, int(self.span[row]), self._jobs[row].needs_shutdown
        if good == workdays.all:
            return ANY_DAY
        # Of a visit that runs past the plan's end, only the days within it can be judged.
        unfinished = workdays.all & ~workdays.lasting(workdays.all, span, needs_shutdown=in_shutdown)
        bad = workdays.before(
            workdays.all & ~good & (workdays.staffed if in_shutdown else workdays.open), workdays.stop
        )
        rest = unfinished & good & workdays.span(bad + 1, workdays.stop)
        return workdays.lasting(good, span, needs_shutdown=in_shutdown) | rest

    def working_days(self, rows: Ints, days: Ints) -> tuple[Ints, Ints]:
        """Each day of each of these work orders: which of them it belongs to, and the day."""
        orders = np.arange(len(rows), dtype=np.int32)
        all_orders, all_days = [orders], [days]
        for part in range(1, int(self.span[rows].max(initial=1))):
            goes_on = self.span[rows[orders]] > part
            orders = orders[goes_on]
            days = self._workdays.next_days(days[goes_on], self.needs_shutdown[rows[orders]])
            all_orders.append(orders)
            all_days.append(days)
        return np.concatenate(all_orders), np.concatenate(all_days)

    def day_loads(self, rows: Ints, days: Ints) -> Floats:
        """(resources, days), for work orders of these jobs that begin on these days."""
        resources, start = self._resources, self._workdays.start
        orders, on = self.working_days(rows, days)
        jobs = rows[orders]
        cells = resources.craft[jobs].astype(np.int64) * self.days + (on - start)
        size = len(resources.names) * self.days
        loads = np.bincount(cells, (resources.labour / self.span)[jobs], size).reshape(-1, self.days)
        if resources.has_cost:
            loads[-1] = np.bincount(days - start, resources.cost[rows], self.days)
        return loads.astype(np.float64)

    def by_period(self, daily: Floats) -> Floats:
        """The sums of a table with a column for each day."""
        return np.add.reduceat(daily, offsets_of(np.bincount(self.period_of))[:-1], axis=1)

    def day_targets(self, totals: Floats) -> Floats:
        """Each resource's total, shared out over the open days as its crew's hours are, or else evenly."""
        shares = self._crew_shares()
        shares[~shares.any(axis=1)] = self._workdays.flags(self._workdays.open)
        return _shared_out(totals, shares)

    def period_targets(self, totals: Floats) -> Floats:
        """Each resource's total, shared out over the periods as its crew's hours are, or else evenly."""
        shares = self.by_period(self._crew_shares())
        shares[~shares.any(axis=1)] = 1
        return _shared_out(totals, shares)

    def _crew_shares(self) -> Floats:
        hours = self.crews.hours
        return np.where(np.isfinite(hours), hours, 0) * self._workdays.flags(self._workdays.open)


def _shared_out(totals: Floats, shares: Floats) -> Floats:
    return np.asarray(totals[:, None] * shares / shares.sum(axis=1, keepdims=True))
