"""The lines and standby groups of a job list, and what a standstill costs on each day."""

from collections.abc import Sequence

import numpy as np

from pmsp.base import limits
from pmsp.base.findings import Finding
from pmsp.base.wording import listed
from pmsp.jobs.crews import days_of
from pmsp.jobs.job import Job
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.model.visits import BLOCKED, NONE
from pmsp.values.cells import folded


class Production:
    """What stops when a job takes its asset down.

    Attributes:
        lines: The lines that have both a cost and a job with downtime.
        rates: (lines, days): the cost of an hour of standstill, or `BLOCKED`.
        prices: The same for reporting, in which a blocked day costs as much as the line's dearest.
        line: For each job, the line that it stops, or `NONE`.
        standby_groups: Their names.
        standby: For each job, the standby group in which it takes an asset down, or `NONE`.
        notes: What the planner must be told.
    """

    def __init__(self, jobs: Sequence[Job], rules: RulesInForce) -> None:
        self.notes: list[str] = []
        self._read_lines(jobs, rules)
        self._read_standby_groups(jobs)
        tables = (len(self.lines) + len(self.standby_groups)) * len(rules.horizon.days)
        limits.require_at_most("lines and standby groups x days", tables, limits.PATTERN_CELLS)

    def _read_lines(self, jobs: Sequence[Job], rules: RulesInForce) -> None:
        keys = _per_job(jobs, [job.line for job in jobs])
        stopped = {key: name for job, (key, name) in zip(jobs, keys, strict=True) if key and job.downtime}
        costed = {folded(row.line) for row in rules.production}
        numbers = {key: n for n, key in enumerate(key for key in stopped if key in costed)}
        self.lines = [stopped[key] for key in numbers]
        self.line = np.array(
            [
                numbers.get(key, NONE) if job.downtime else NONE
                for job, (key, _) in zip(jobs, keys, strict=True)
            ],
            np.int32,
        )
        rates = np.full((len(numbers), len(rules.horizon.days)), np.nan)
        for row in rules.production:
            if (number := numbers.get(folded(row.line))) is not None:
                rates[number, days_of(row, rules.horizon)] = BLOCKED if row.blocked else row.cost_per_hour
        self.rates = np.nan_to_num(rates)
        self.prices = np.where(
            self.rates == BLOCKED, self.rates.max(axis=1, initial=0, keepdims=True), self.rates
        )
        if free := [name for key, name in stopped.items() if key not in costed]:
            self.notes.append(
                Finding("lines_not_costed" if rules.production else "no_production", lines=free)
            )
        if partly := [name for name, row in zip(self.lines, rates, strict=True) if np.isnan(row).any()]:
            self.notes.append(
                f"The production table gives no cost for some days of {listed(partly)}, so stops on those "
                "days count as free. A row with no dates covers every day."
            )
        if rules.production and not stopped:
            self.notes.append("No job has both a line and a downtime, so the production table has no effect.")
        elif rules.production and any(
            job.downtime and not key for job, (key, _) in zip(jobs, keys, strict=True)
        ):
            assets = [job.asset for job, (key, _) in zip(jobs, keys, strict=True) if job.downtime and not key]
            self.notes.append(f"Downtime with no line counts as free: {listed(list(dict.fromkeys(assets)))}.")

    def _read_standby_groups(self, jobs: Sequence[Job]) -> None:
        keys = _per_job(jobs, [job.standby_group for job in jobs])
        names = {key: name for key, name in keys if key}
        numbers = {key: number for number, key in enumerate(names)}
        timed = {key for job, (key, _) in zip(jobs, keys, strict=True) if job.downtime}
        self.standby_groups = list(names.values())
        self.standby = np.array(
            [
                numbers[key] if key and (job.downtime or key not in timed) else NONE
                for job, (key, _) in zip(jobs, keys, strict=True)
            ],
            np.int32,
        )
        if untimed := [name for key, name in names.items() if key not in timed]:
            self.notes.append(
                f"No job of the standby group {listed(untimed)} gives a downtime, so each is taken to stop "
                "its asset."
            )


def _per_job(jobs: Sequence[Job], names: list[str]) -> list[tuple[str, str]]:
    """Each job's name, folded and as first written. A blank takes that of its asset's other jobs."""
    if not any(names):
        return [("", "")] * len(jobs)
    spelt: dict[str, str] = {}
    keys = {name: (folded(name), spelt.setdefault(folded(name), name)) for name in dict.fromkeys(names)}
    of_asset = {job.asset: name for job, name in zip(jobs, names, strict=True) if name}
    return [keys[name or of_asset.get(job.asset, "")] for job, name in zip(jobs, names, strict=True)]
