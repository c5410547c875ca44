"""Which rows of a list are one job, and the name under which a plan keeps it."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence

from pmsp.jobs.job import Job, interval_of
from pmsp.values.intervals import Meter


def repeated(keyed: Iterable[tuple[int, Hashable]]) -> list[list[int]]:
    """The rows of each key that several have."""
    first: dict[Hashable, int] = {}
    repeats: dict[int, list[int]] = {}
    for row, key in keyed:
        if (earlier := first.setdefault(key, row)) != row:
            repeats.setdefault(earlier, [earlier]).append(row)
    return list(repeats.values())


class JobKeys:
    """Where an asset has several jobs of one name, their intervals tell them apart, and then their order.

    Attributes:
        crafts: The rows of each job that needs several crafts.
        leader: For each row, the first row of its job.
        keys: For each row, its asset and the job's name in the plan.
    """

    def __init__(self, jobs: Sequence[Job]) -> None:
        self.keys = [(job.asset, job.name) for job in jobs]
        names = repeated(enumerate(self.keys))
        alike = repeated(
            (row, (n, interval_of(jobs[row].interval))) for n, rows in enumerate(names) for row in rows
        )
        self.crafts = [rows for rows in alike if len({jobs[row].craft for row in rows}) > 1]
        self._rows = {rows[0]: rows for rows in self.crafts}
        self.leader = list(range(len(jobs)))
        for first, *others in self.crafts:
            for row in others:
                self.leader[row] = first
        for rows in names:
            leaders, counts = [row for row in rows if self.leader[row] == row], Counter[str]()
            for row in leaders if len(leaders) > 1 else ():
                every = interval_of(jobs[row].interval)
                length = (
                    f"{every.amount:g} {every.unit}" if isinstance(every, Meter) else f"{every.length:g} days"
                )
                counts[name := f"{jobs[row].name} ({length})"] += 1
                self.keys[row] = (jobs[row].asset, name if counts[name] == 1 else f"{name} #{counts[name]}")
            for row in rows:
                self.keys[row] = self.keys[self.leader[row]]

    def rows_of(self, leader: int) -> list[int]:
        """All rows of the job whose first this is."""
        return self._rows.get(leader) or [leader]
