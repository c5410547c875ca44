"""From a plan's dates back to the visits of a job list, which may have changed since."""

from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np

from pmsp.base.wording import counted, listed
from pmsp.jobs.job import Job, label_of
from pmsp.jobs.job_list import JobList, planning_of
from pmsp.jobs.planning import Planning
from pmsp.jobs.series.groups import sequences_of
from pmsp.jobs.series.windows import Window
from pmsp.jobs.series.work_days import Series
from pmsp.jobs.visits.placed import Placed
from pmsp.jobs.visits.table import VisitTable, flattened
from pmsp.model.problem import Ints
from pmsp.results.broken_rules import broken_on
from pmsp.results.job_dates import find_dates
from pmsp.results.schedule import BrokenRule, JobDates, PlanDates


def placed_series(planning: Planning, options: Ints) -> Placed:
    """The plan in which every job keeps to its series in these options of the first stage."""
    series = planning.series(options)
    table = VisitTable(planning, series, rigid=range(len(series)))
    return Placed(table, flattened([each.days for each in series], table.start)[1], series)


def placed_dates(job_list: JobList, dates: PlanDates) -> tuple[Placed, list[BrokenRule]]:
    """The plan that has these dates, and what they break of the numbers of visits and of rigid series."""
    planning = planning_of(job_list)
    horizon, windows = planning.rules.horizon.days, planning.grouping.windows
    found = [each or JobDates(visits=[]) for each in find_dates(job_list, dates)]
    days = [tuple(day for day in map(date.toordinal, each.visits) if day in horizon) for each in found]
    wanted = [_series_of(planning, row, each) for row, each in enumerate(found)]
    series = [
        own if is_single or own.days == given else Series(own.first, own.due, given, own.footprint)
        for own, given, is_single in zip(wanted, days, planning.facts.is_single.tolist(), strict=True)
    ]
    issued = {
        row: {
            visit - 1: day.toordinal() - horizon.start
            for visit, day in each.issued.items()
            if day.toordinal() in horizon
        }
        for row, each in enumerate(found)
        if each.issued
    }
    table = VisitTable(planning, series, issued=issued)
    miscounted = wrong = _miscounted(table, days)
    as_given: set[int] = set()
    # A job that is taken as given stands in for no other, which may change that one's count too.
    while wrong:
        as_given.update(wrong)
        for row in wrong:
            series[row] = Series(table.series[row].first, table.series[row].due, days[row], 0)
        table = VisitTable(planning, series, rigid=as_given, issued=issued)
        wrong = _miscounted(table, days)
    planned = np.zeros(len(table.row), np.int32)
    planned[table.is_order] = flattened(days, table.start)[1]

    broken = [_miscount(planning.jobs[row], len(days[row]), count) for row, count in miscounted.items()]
    for row in np.flatnonzero(~planning.facts.is_single).tolist():
        job = planning.jobs[row]
        taken = _days_of_longer_jobs(planning, row, days)
        kept = tuple(day for day in wanted[row].days if day in days[row] or day not in taken)
        was_issued = bool(days[row]) and issued.get(row, {}).get(0) == days[row][0] - table.start
        first = windows[row].as_due.first if was_issued else wanted[row].first
        broken += _series_faults(job, windows[row], first, kept, days[row])
        for visit, day in table.pinned.get(row, {}).items():
            if days[row][visit] != table.start + day:
                broken.append(
                    broken_on(
                        "pin", job, days[row][visit], f"is pinned to {date.fromordinal(table.start + day)}"
                    )
                )
    known = set(planning.keys)
    if gone := [
        f"{asset} / {job}"
        for asset, jobs in dates.items()
        for job, own in jobs.items()
        if own.visits and (asset, job) not in known
    ]:
        message = f"The plan has work for {counted(len(gone), 'job')} that the list lacks: {listed(gone)}."
        broken.append(BrokenRule("visits", "", "", None, message))
    return Placed(table, table.with_stand_ins(planned), table.series), list(dict.fromkeys(broken))


def _days_of_longer_jobs(planning: Planning, row: int, days: Sequence[Sequence[int]]) -> set[int]:
    """Those on which another job of its sequence stands in for this one."""
    if not sequences_of([planning.jobs[row]], planning.rules):
        return set()
    rows, windows = planning.grouping.groups[planning.facts.group[row]].rows, planning.grouping.windows
    sequences = dict(
        zip(rows, sequences_of([planning.jobs[other] for other in rows], planning.rules), strict=True)
    )
    return {
        day
        for other in rows
        if sequences[other] == sequences[row]
        and windows[other].recurrence.length > windows[row].recurrence.length
        for day in days[other]
    }


def _miscounted(table: VisitTable, days: Sequence[Sequence[int]]) -> dict[int, int]:
    """The work orders that are due, for each row that has another number of days."""
    counts = np.bincount(table.row[table.is_order], minlength=len(days)).tolist()
    return {row: counts[row] for row, given in enumerate(days) if len(given) != counts[row]}


def _series_of(planning: Planning, row: int, dates: JobDates) -> Series:
    """The series that the plan's due date stands for."""
    window = planning.grouping.windows[row]
    due = dates.chosen_due or (dates.next_due if dates.schedule == "rigid" or not window.due else None)
    if due is None or due.toordinal() == window.as_due.first:
        return window.as_due
    return planning.grouping.calendar.series(window.timing, due.toordinal())


def _miscount(job: Job, given: int, due: int) -> BrokenRule:
    message = f"{label_of(job)} has {counted(given, 'visit')} in the plan, and {due} are due."
    return BrokenRule("visits", job.asset, job.name, None, message)


def _series_faults(
    job: Job, window: Window, first: int, wanted: Sequence[int], days: Sequence[int]
) -> Iterator[BrokenRule]:
    if len(days) != len(wanted):
        yield _miscount(job, len(days), len(wanted))
        return
    if differing := [(day, own) for day, own in zip(days, wanted, strict=True) if day != own]:
        day, own = differing[0]
        rule, why = ("lock", "is locked") if window.locked else ("series", "moves only as a whole series")
        yield broken_on(rule, job, day, f"{why}, which puts that visit on {date.fromordinal(own)}")
    elif first not in (window.as_due.first, window.fallback.series.first) and not (
        first in window.firsts and window.place(first)
    ):
        low, high = map(date.fromordinal, (window.firsts[0], window.firsts[-1]))
        if first in window.firsts:
            yield broken_on(
                "series",
                job,
                first,
                "is a shift that changes its number of visits, or meets frozen or closed days",
            )
        else:
            yield broken_on(
                "lock" if window.locked else "tolerance",
                job,
                first,
                f"is outside its tolerance: it may be due from {low} to {high}",
            )
