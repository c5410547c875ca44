"""From readings to each job's interval and next due date."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from msgspec.structs import replace

from pmsp.base.files import naming
from pmsp.jobs.condition.review import Review, meter_intervals
from pmsp.jobs.condition.trend import Trend
from pmsp.jobs.job import Job, interval_of, label_of, recurrence_of
from pmsp.jobs.side_tables import Reading


class Conditioned(NamedTuple):
    """A job list in the light of its readings.

    Attributes:
        jobs: The same number in the same order. None has a meter interval left.
        notes: What was found and assumed, in whole sentences.
        trends: One for each job with a limit and readings.
    """

    jobs: Sequence[Job]
    notes: list[str]
    trends: list[Trend]


def apply_readings(jobs: Sequence[Job], readings: Sequence[Reading], start: date) -> Conditioned:
    """Turn meter intervals into days, and bring forward the jobs whose readings near their limit.

    A job whose trend reaches its limit gets that day as `not_after`, and as `next_due` unless it is due
    sooner. Both may lie before `start`: the job is then overdue.

    Raises:
        InputError: A job goes by a meter alone and has no rate, or may follow one of several meters.
    """
    rows = [row for row, job in enumerate(jobs) if job.limit is not None or meter_intervals(job)]
    if not rows:
        unused = ["No job has a meter interval or a limit, so the readings change nothing."]
        return Conditioned(jobs, unused if readings else [], [])
    review, changed = Review(readings, start.toordinal()), list(jobs)
    for row in rows:
        with naming(label_of(jobs[row])):
            changed[row] = review.of(jobs[row])
    review.note_unfollowed([jobs[row] for row in rows])
    _share_between_crafts(jobs, changed, rows)
    return Conditioned(tuple(changed), review.remarks.sentences(), list(review.trends.values()))


def _share_between_crafts(given: Sequence[Job], changed: list[Job], rows: Sequence[int]) -> None:
    """Rows of one job share their dates, though only one of them may carry the limit or the meter."""
    assets = {given[row].asset for row in rows}
    groups: dict[object, list[int]] = {}
    for row, job in enumerate(given):
        if job.asset in assets:
            groups.setdefault((job.asset, job.name, interval_of(job.interval)), []).append(row)
    for group in groups.values():
        touched = [changed[row] for row in group if changed[row] is not given[row]]
        if touched and len({given[row].craft for row in group}) > 1:
            shared = {
                "interval": min(map(recurrence_of, touched), key=lambda each: each.length),
                "next_due": min(filter(None, (job.next_due for job in touched)), default=None),
                "not_after": min(filter(None, (job.not_after for job in touched)), default=None),
            }
            for row in group:
                changed[row] = replace(changed[row], **{f: value for f, value in shared.items() if value})
