"""Which job of a saved plan each job of a list is."""

from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache

from pmsp.calendars.recurrence import Recurrence
from pmsp.jobs.history.saved import SavedJob
from pmsp.jobs.job import Job, interval_of
from pmsp.jobs.job_keys import JobKeys
from pmsp.values.cells import folded
from pmsp.values.intervals import Meter

# What two jobs must share, the surest first, and whether several that share it pair off in row order.
_LIKENESSES: tuple[tuple[Callable[[SavedJob], Hashable], bool], ...] = (
    (lambda job: job.record_id and (job.record_id, job.asset, job.name, job.interval), True),
    (lambda job: job.record_id and (job.record_id, job.asset, job.name), True),
    (lambda job: job.record_id and (job.record_id, job.name), False),
    (lambda job: job.record_id and (job.record_id, job.asset, job.interval), False),
    (lambda job: job.record_id, False),
    (lambda job: (job.asset, job.name, job.interval), True),
    (lambda job: (*_without_own_id(job), job.interval), True),
    (lambda job: (job.asset, job.key), True),
    (lambda job: (job.asset, job.name), True),
    (lambda job: (folded(job.asset), folded(job.name), job.interval), False),
)


def known_as(jobs: Sequence[Job], names: JobKeys) -> dict[int, SavedJob]:
    """By its first row, what each job of a list is known by."""
    return {
        row: SavedJob(*names.keys[row], job.name, job.record_id, interval_text(job.interval))
        for row, job in enumerate(jobs)
        if names.leader[row] == row
    }


def match_jobs(listed: dict[int, SavedJob], saved: Sequence[SavedJob]) -> dict[int, int]:
    """For the rows of the jobs that the plan knows, their places among the `saved`."""
    found: dict[int, int] = {}
    rows, places = dict(listed), dict(enumerate(saved))
    for likeness, in_order in _LIKENESSES:
        old, new = _grouped(places, likeness), _grouped(rows, likeness)
        for key in old.keys() & new.keys():
            if in_order or len(old[key]) == len(new[key]) == 1:
                for row, place in zip(new[key], old[key], strict=False):
                    found[row] = place
                    del rows[row], places[place]
    return dict(sorted(found.items()))


def _without_own_id(job: SavedJob) -> tuple[str, str]:
    """A pull tells jobs of one name apart by their IDs, which in Odoo change at each completion."""
    return job.asset.removesuffix(f" #{job.record_id}"), job.name.removesuffix(f" #{job.record_id}")


def _grouped(
    jobs: dict[int, SavedJob], likeness: Callable[[SavedJob], Hashable]
) -> dict[Hashable, list[int]]:
    groups: dict[Hashable, list[int]] = {}
    for number, job in jobs.items():
        if key := likeness(job):
            groups.setdefault(key, []).append(number)
    return groups


@lru_cache(maxsize=2**12)
def interval_text(interval: str | Recurrence | Meter) -> str:
    """The same for all spellings of one interval."""
    return str(interval_of(interval))
