"""A system's open jobs as a job list, with what was done and the backlog."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta

from pmsp.base.files import PathLike, write_bytes
from pmsp.connectors.system import ConnectorError, FinishedOrder, OpenJob, OpenOrder, System
from pmsp.values.options import as_date, converted
from pmsp.writers.safe_text import as_csv_text

_HEADERS = "Asset,Job,Craft,Hours,Interval,Next due,Ends on,Locked,Record ID,Last changed,Schedule".split(",")
_DONE = "ID,Asset,Job,Done,Status,Due,Type,Record ID".split(",")
_BACKLOG = "Order,Asset,Job,Hours,Craft,Priority,Status,Earliest,Latest,Record ID,Last changed".split(",")
# A plan keeps its own history, so a pull need only reach back past the last week that was planned.
_HISTORY = timedelta(weeks=13)


@dataclass(frozen=True)
class PulledJobs:
    """A job list that was read from a maintenance system.

    Attributes:
        csv: The list as a file's content, which `read_jobs` takes with no options.
        count: Its number of jobs.
        notes: What the planner must be told, in whole sentences.
        done: What was finished or cancelled, as the content of the file for `read_jobs(done=...)`.
        backlog: The same for the open corrective work.
        done_count: The rows of `done`.
        backlog_count: Those of `backlog`.
        week_notes: What the planner must be told of these two.
    """

    csv: bytes = field(repr=False)
    count: int
    notes: list[str]
    done: bytes = field(default=b"", repr=False)
    backlog: bytes = field(default=b"", repr=False)
    done_count: int = 0
    backlog_count: int = 0
    week_notes: list[str] = field(default_factory=list)

    def save(self, path: PathLike, *, done: PathLike | None = None, backlog: PathLike | None = None) -> None:
        """Write the list, and the other two where they are given a path; each whole or not at all."""
        for place, content in ((path, self.csv), (done, self.done), (backlog, self.backlog)):
            if place is not None:
                write_bytes(place, content)


def pull_jobs(system: System, *, since: date | str | None = None) -> PulledJobs:
    """Read a system's open preventive work, what was done and the backlog. Their plan can be pushed back.

    Args:
        system: Such as an `Odoo`.
        since: Finished work is read if it was last changed on this day or later. By default 13 weeks ago.

    Raises:
        ConnectorError: The system cannot be read, or has no open preventive work.
        InputError: `since` is no date.
    """
    first = converted({"since": since}, {"since": as_date}).get("since") or date.today() - _HISTORY
    jobs, notes = system.open_jobs()
    if not jobs:
        empty = f"database '{system.database}' at {system.url} has no open preventive request to level."
        raise ConnectorError(" ".join([empty, *notes]))
    rows = [_HEADERS, *map(_job_row, jobs)]
    if not any(job.schedule for job in jobs):
        rows = [row[:-1] for row in rows]
    orders = system.orders(jobs, first)
    done = _content([_DONE, *map(_done_row, orders.finished)])
    backlog = _content([_BACKLOG, *map(_backlog_row, orders.backlog)])
    counts = len(orders.finished), len(orders.backlog)
    return PulledJobs(_content(rows), len(jobs), notes, done, backlog, *counts, orders.notes)


def _content(rows: Iterable[Sequence[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    # With the byte-order mark, spreadsheets show accents rightly.
    return text.getvalue().encode("utf-8-sig")


def _job_row(job: OpenJob) -> list[str]:
    names = map(as_csv_text, (job.asset, job.name, job.craft))
    timing = [job.interval, str(job.record.day or ""), str(job.ends_on or ""), "yes" if job.locked else ""]
    return [*names, f"{job.hours:.15g}", *timing, job.record.id, job.record.version, job.schedule]


def _done_row(order: FinishedOrder) -> list[object]:
    names, kind = (
        map(as_csv_text, (order.asset, order.job)),
        "preventive" if order.is_preventive else "corrective",
    )
    return [order.id, *names, order.day, order.status, order.due, kind, order.job_id]


def _backlog_row(order: OpenOrder) -> list[object]:
    asset, job, craft, status = map(as_csv_text, (order.asset, order.job, order.craft, order.status))
    work = [asset, job, f"{order.hours:.15g}", craft, order.priority, status, order.earliest, ""]
    return [order.record.id, *work, order.record.id, order.record.version]
