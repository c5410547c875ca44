"""The start of cycle that gives an SAP plan its new dates. A plan has one, for all its items and packages."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from pmsp.calendars.recurrence import Once, OnDays, Recurrence, on_calendar
from pmsp.jobs.job import label_of
from pmsp.jobs.rules import in_force
from pmsp.readers.tables.job_file import JobFile
from pmsp.results.schedule import JobDates
from pmsp.values.intervals import Meter

# Packages of 2 and 3 months, or of 4 weeks and a year, meet only after several of the longest.
_MOST_CYCLES_BACK = 24


class Restart(NamedTuple):
    """A plan that moved.

    Attributes:
        plan: Its number, or its one job's name if the export has no numbers.
        jobs: Its places in the list.
        start: None if no start gives all its dates, as none gives 31 May after three months.
        in_cycle: Some of its packages fall due between that start and their next date.
    """

    plan: str
    jobs: list[int]
    start: date | None
    in_cycle: bool


def restarts(source: JobFile, chosen: Sequence[JobDates]) -> list[Restart]:
    """One for each plan in which a due date moved."""
    plans: dict[str, list[int]] = {}
    for at, (job, (number, _)) in enumerate(zip(source.jobs, source.rows, strict=True)):
        if source.layouts[number].system == "sap" and chosen[at].next_due:
            plans.setdefault(job.shift_group or label_of(job), []).append(at)
    rules, found = in_force(source.rules), []
    for plan, jobs in plans.items():
        if all(chosen[at].next_due == chosen[at].was_due for at in jobs):
            continue
        calls = {
            (on_calendar(cycle, rules.working_days, rules.holidays), due.toordinal())
            for at in jobs
            if (due := chosen[at].next_due)
            and not isinstance(cycle := source.jobs[at].interval, str | Meter | OnDays | Once)
        }
        start = _start_of(calls) if calls else None
        in_cycle = start is not None and any(next(cycle.days(start, start + 1)) < due for cycle, due in calls)
        found.append(Restart(plan, jobs, date.fromordinal(start) if start else None, in_cycle))
    return found


def _start_of(calls: set[tuple[Recurrence, int]]) -> int | None:
    """The latest day from which each cycle comes round on its due date. SAP first calls one cycle on."""
    longest, last = max(calls, key=lambda call: (call[0].length, call[1]))
    assert not isinstance(longest, OnDays)
    for back in range(1, 2 if len(calls) == 1 else _MOST_CYCLES_BACK + 1):
        start = longest.step(last, -back)
        if start > 0 and all(start < due == next(cycle.days(start, due)) for cycle, due in calls):
            return start
    return None
