"""Identifiers that a job's visits keep from plan to plan, so that a second import replaces the first.

An identifier comes from the asset, the job and a number below the job's count of visits. So neither the
file's name nor any date changes the set of identifiers. The numbers go round with the calendar: under a
later start each visit keeps its own, and those that have passed hand theirs to the new last visits.
"""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pmsp.results.schedule import Schedule, WorkOrder


class JobVisits(NamedTuple):
    """One craft's work orders of one job by date, the stem of their identifiers, and the first's number."""

    stem: str
    orders: list[WorkOrder]
    first: int

    def identifier(self, number: int) -> str:
        """Letters, digits and an underscore only, as any system takes."""
        return f"{self.stem}_{number}"

    def numbers(self) -> list[int]:
        """The number of each of the `orders`."""
        return [*range(self.first, len(self.orders)), *range(self.first)]


def stem_of(*names: object) -> str:
    """A short text that is the same for the same names, on any machine and in any release."""
    return hashlib.sha256("\0".join(map(str, names)).encode(errors="replace")).hexdigest()[:24]


def visits_by_job(schedule: Schedule, orders: Iterable[WorkOrder]) -> Iterator[JobVisits]:
    """The dated `orders`, which are the schedule's or some of them, by job and craft."""
    jobs: dict[tuple[str, str, str], list[WorkOrder]] = defaultdict(list)
    for order in orders:
        jobs[order.asset, order.job, order.craft].append(order)
    starts = schedule.period_starts
    days = max(1, (starts[-1] - starts[0]).days) * len(starts) / max(1, len(starts) - 1)
    previous, rank = ("", ""), 0
    # A craft counts only by its rank in its job, so that handing a job to another keeps the identifiers.
    for key in sorted(jobs):
        own, rank, previous = jobs[key], rank + 1 if key[:2] == previous else 0, key[:2]
        # An overdue visit is off the job's rhythm, so the last one sets the numbers.
        last = own[-1].due or own[-1].date or starts[0]
        first = (int(last.toordinal() * len(own) / days) + 1) % len(own)
        yield JobVisits(stem_of(*previous, rank), own, first)
