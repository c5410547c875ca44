"""A system's open jobs as a job list."""

import csv
import io
from dataclasses import dataclass, field

from pmsp.base.files import PathLike, write_bytes
from pmsp.connectors.system import ConnectorError, OpenJob, System
from pmsp.writers.safe_text import as_csv_text

_HEADERS = "Asset,Job,Craft,Hours,Interval,Next due,Ends on,Locked,Record ID,Last changed,Schedule".split(",")


@dataclass(frozen=True)
class PulledJobs:
    """A job list that was read from a maintenance system.

    Attributes:
        csv: The list as a file's content, which `read_jobs` takes with no options.
        count: Its number of jobs.
        notes: What the planner must be told, in whole sentences.
    """

    csv: bytes = field(repr=False)
    count: int
    notes: list[str]

    def save(self, path: PathLike) -> None:
        """Write the list, whole or not at all."""
        write_bytes(path, self.csv)


def pull_jobs(system: System) -> PulledJobs:
    """Read a system's open preventive work. A plan that is made from it can be pushed back.

    Raises:
        ConnectorError: The system cannot be read, or has no such work.
    """
    jobs, notes = system.open_jobs()
    if not jobs:
        empty = f"database '{system.database}' at {system.url} has no open preventive request to level."
        raise ConnectorError(" ".join([empty, *notes]))
    rows = [_HEADERS, *map(_row, jobs)]
    if not any(job.schedule for job in jobs):
        rows = [row[:-1] for row in rows]
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    # With the byte-order mark, spreadsheets show accents rightly.
    return PulledJobs(text.getvalue().encode("utf-8-sig"), len(jobs), notes)


def _row(job: OpenJob) -> list[str]:
    names = map(as_csv_text, (job.asset, job.name, job.craft))
    timing = [job.interval, str(job.record.day or ""), str(job.ends_on or ""), "yes" if job.locked else ""]
    return [*names, f"{job.hours:.15g}", *timing, job.record.id, job.record.version, job.schedule]
