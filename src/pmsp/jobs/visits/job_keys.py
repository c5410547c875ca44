"""The names under which a plan keeps each job's dates."""

from collections import Counter
from collections.abc import Sequence

from pmsp.jobs.job import Job, recurrence_of


def job_keys(jobs: Sequence[Job], crafts: Sequence[Sequence[int]]) -> list[tuple[str, str]]:
    """Each row's asset and job name. `crafts` holds the rows that are one job, which share a key.

    Where an asset has several jobs of one name, their intervals tell them apart, and then their order.
    """
    keys = [(job.asset, job.name) for job in jobs]
    followers = {row: rows[0] for rows in crafts for row in rows[1:]}
    counts = Counter(key for row, key in enumerate(keys) if row not in followers)
    for row in [row for row, key in enumerate(keys) if counts[key] > 1 and row not in followers]:
        asset, name = keys[row]
        key = (asset, f"{name} ({recurrence_of(jobs[row]).length:g} days)")
        counts[key] += 1
        keys[row] = key if counts[key] == 1 else (asset, f"{key[1]} #{counts[key]}")
    for row, leader in followers.items():
        keys[row] = keys[leader]
    return keys
