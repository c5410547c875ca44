"""Identifiers that a job's visits keep from plan to plan, so that a second import replaces the first.

An identifier comes from the asset, the job and a number below the job's count of visits. So neither the
file's name nor any date changes the set of identifiers. The numbers go round with the calendar: under a
later start each visit keeps its own, and those that have passed hand theirs to the new last visits.
"""

import hashlib

import numpy as np
from numpy.typing import NDArray

from pmsp.model.problem import Ints
from pmsp.results.views.order_table import OrderTable, numbered

# More than the ordinal of any day in a plan.
_DAYS = 1_000_000


def stem_of(text: str) -> str:
    """A short text that is the same for the same `text`, on any machine and in any release."""
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:24]


class VisitIds:
    """The identifiers of a schedule's dated work orders: a stem, an underscore and a number.

    Attributes:
        jobs: Each distinct asset, job and craft.
        stems: Those of `jobs`.
        job: Each order's place in `jobs`.
        counts: How many orders each of `jobs` has.
        earliest: The first order of each of `jobs`.
        first_numbers: The number of that order, which the caller may change.
    """

    def __init__(self, orders: OrderTable) -> None:
        self.jobs, job_of_task = numbered(task[:3] for task in orders.tasks)
        self.job = job_of_task[orders.task]
        self.counts = np.bincount(self.job, minlength=len(self.jobs))
        self.stems = [""] * len(self.jobs)
        # A craft counts only by its rank in its job, so that handing a job to another keeps the identifiers.
        ranks: dict[tuple[str, ...], int] = {}
        for at in sorted(range(len(self.jobs)), key=lambda at: self.jobs[at][2]):
            asset, name = key = self.jobs[at][:2]
            ranks[key] = rank = ranks.get(key, -1) + 1
            self.stems[at] = stem_of(f"{asset}\0{name}\0{rank}")
        self._due = np.where(orders.due, orders.due, orders.day).astype(np.int64)
        by_job, ends = np.argsort(self.job, kind="stable"), np.cumsum(self.counts)
        self.earliest = by_job[ends - self.counts]
        self._visit = np.empty(len(by_job), np.int64)
        self._visit[by_job] = np.arange(len(by_job)) - np.repeat(ends - self.counts, self.counts)
        starts = orders.schedule.period_starts
        days = max(1, (starts[-1] - starts[0]).days) * len(starts) / max(1, len(starts) - 1)
        # An overdue visit is off the job's rhythm, so the last one sets the numbers.
        due = self._due[by_job[ends - 1]]
        self.first_numbers = (due * self.counts / days).astype(np.int64) + 1

    def numbers(self) -> Ints:
        """Each order's number."""
        return ((self._visit + self.first_numbers[self.job]) % self.counts[self.job]).astype(np.int32)

    def lasting_numbers(self) -> NDArray[np.int64]:
        """Each order's number by its due day and its turn on that day, which no later visit takes."""
        keys = self.job.astype(np.int64) << 32 | self._due
        ordered = np.argsort(keys, kind="stable")
        turns = np.empty_like(keys)
        turns[ordered] = np.arange(len(keys)) - np.searchsorted(keys[ordered], keys[ordered])
        return np.asarray(turns * _DAYS + self._due, np.int64)
