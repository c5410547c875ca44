"""From a plan's dates back to the visits of a job list, which may have changed since."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from pmsp.base.findings import Finding
from pmsp.base.wording import listed
from pmsp.jobs.job import label_of
from pmsp.jobs.planning import Planning
from pmsp.jobs.series.windows import Window
from pmsp.jobs.series.work_days import Series
from pmsp.jobs.visits.placed import Placed
from pmsp.jobs.visits.table import VisitTable, flattened
from pmsp.model.problem import Ints
from pmsp.results.job_dates import keys_in
from pmsp.results.schedule import BrokenRule, JobDates, PlanDates
from pmsp.results.visit_faults import as_date, broken_at


class ReadBack(NamedTuple):
    """A plan's days, what they break of the numbers of visits and of rigid series, and the rows' ids."""

    placed: Placed
    broken: list[BrokenRule]
    ids: dict[int, list[str]]


def placed_series(planning: Planning, options: Ints) -> Placed:
    """The plan in which every job keeps to its series in these options of the first stage."""
    series = planning.series(options)
    table = VisitTable(planning, series)
    return Placed(table, table.with_stand_ins(flattened([each.on for each in series])[1]))


def placed_dates(planning: Planning, dates: PlanDates) -> ReadBack:
    """The plan that has these dates, as far as they lie in its days and are still to be done."""
    keys, history = keys_in(dates, planning), planning.history
    found = [dates[key[0]][key[1]] if key else JobDates(visits=[]) for key in keys]
    closed = {name for name, (_, visit) in history.by_id.items() if not visit.is_open} if history else set()
    days, ids = [], {}
    for row, own in enumerate(found):
        names = own.ids if len(own.ids) == len(own.visits) else [""] * len(own.visits)
        pairs = zip(map(date.toordinal, own.visits), names, strict=True)
        kept = [
            (day, name) for day, name in pairs if day in planning.rules.horizon.days and name not in closed
        ]
        days.append([day for day, _ in kept])
        if not history and kept and kept[0][1]:
            ids[row] = [name for _, name in kept]
    series = [_series_of(*each) for each in zip(planning.windows, found, days, strict=True)]

    given: dict[int, list[int]] = {}
    broken: list[BrokenRule] = []
    # A job that is taken as given stands in for no other, which may change that one's count too.
    while wrong := _miscounted(table := VisitTable(planning, series, given), days):
        for row, count in wrong.items() if not given else ():
            job = planning.jobs[row]
            message = Finding("breaks_count", job=label_of(job), given=len(days[row]), due=count)
            broken.append(BrokenRule("visits", job.asset, job.name, None, message))
        given |= {row: days[row] for row in wrong}
    planned = table.on.copy()
    planned[table.is_order] = flattened(days)[1]
    placed = Placed(table, table.with_stand_ins(planned))

    for row in np.flatnonzero(~planning.is_single).tolist():
        broken += _series_faults(placed, row, found[row]) if row not in given else ()
    known = set(keys)
    if gone := [
        f"{a} / {job}"
        for a, jobs in dates.items()
        for job, own in jobs.items()
        if own.visits and (a, job) not in known
    ]:
        broken.append(
            BrokenRule(
                "visits", "", "", None, Finding("breaks_unlisted", count=len(gone), names=listed(gone))
            )
        )
    return ReadBack(placed, broken, ids)


def _miscounted(table: VisitTable, days: Sequence[Sequence[int]]) -> dict[int, int]:
    """The work orders that are due, for each row that has another number of days."""
    counts = np.bincount(table.row[table.is_order], minlength=len(days)).tolist()
    return {row: counts[row] for row, given in enumerate(days) if len(given) != counts[row]}


def _series_of(window: Window, dates: JobDates, days: list[int]) -> Series:
    """Of the series that begin on the plan's due date, the one with most of its days."""
    due = dates.chosen_due or (dates.next_due if dates.schedule == "rigid" or not window.terms.due else None)
    first = due.toordinal() if due else window.as_due.first
    if window.terms.schedule != "rigid":
        return window.series(first)
    fitting = [each for each in (window.fallback.series, window.as_due) if each.first == first]
    if not fitting or (window.terms.past and not set(days) <= set(fitting[0].on)):
        fitting.append(window.unmended(first))
    fitting = [each for each in fitting if len(each.on) == len(window.limits(first).allowed)]
    return max(fitting, key=lambda each: len(set(days).intersection(each.on)), default=window.as_due)


def _series_faults(placed: Placed, row: int, dates: JobDates) -> Iterator[BrokenRule]:
    table, window, first = placed.table, placed.table.planning.windows[row], placed.table.series[row].first
    entries = table.entries_of(row)
    is_bent = bool(table.pins.get(row)) and table.planning.history is not None
    differs = (placed.days[entries] != table.on[entries]) & ~table.moves_alone[entries]
    differs &= ~(is_bent & (placed.days[entries] == table.nearest[entries]))
    if window.timing.locked or not len(entries):
        return
    if differs.any():
        entry = int(entries[differs][0])
        yield broken_at(placed, entry, "series", "breaks_series", on=as_date(table.on[entry]))
    elif first == window.as_due.first or dates.issued:
        return
    elif first not in window.firsts:
        low, high = as_date(window.firsts[0]), as_date(window.firsts[-1])
        yield broken_at(placed, int(entries[0]), "tolerance", "breaks_shift_tolerance", low=low, high=high)
    elif not window.place(first):
        yield broken_at(placed, int(entries[0]), "series", "breaks_shift")
