"""What a planner must be told about a job list's plan."""

from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np

from pmsp.base.findings import Finding
from pmsp.base.wording import counted, listed
from pmsp.calendars.recurrence import Once, OnDays, has_ended
from pmsp.jobs.history.saved import FROM_LIST, STOOD_IN, State
from pmsp.jobs.job import label_of
from pmsp.jobs.planning import Planning
from pmsp.jobs.series.windows import Window
from pmsp.jobs.series.work_days import Series
from pmsp.jobs.undated import is_longer_than_the_plan
from pmsp.jobs.visits.placed import Placed
from pmsp.jobs.workdays import NO_DAY

_NAMED = 8

# The code of what is the matter, and the day that it concerns.
_Caution = tuple[str, int]


def cautions(placed: Placed, waived: Sequence[tuple[int, str]], listed_rows: int) -> list[str]:
    """Whole sentences, each with the jobs that it concerns. `waived` has codes by entry."""
    table, planning = placed.table, placed.table.planning
    found: dict[str, dict[int, int]] = {"overdue": {}}
    known: dict[tuple[Window, Series], list[_Caution]] = {}
    for row, key in enumerate(zip(planning.windows[:listed_rows], table.series, strict=False)):
        if key not in known:
            known[key] = list(_of_series(*key, planning))
        for code, day in (
            (*known[key], *_of_row(planning, row)) if isinstance(key[0].recurrence, OnDays) else known[key]
        ):
            found.setdefault(code, {})[row] = day
    for row, code, day in _of_visits(placed, waived):
        found.setdefault(code, {}).setdefault(row, day)
    sentences: list[str] = []
    for code, days in found.items():
        rows = {planning.names.leader[row]: day for row, day in days.items()}
        names = [
            label_of(planning.jobs[row]) + (f" ({date.fromordinal(day)})" if day else "")
            for row, day in rows.items()
        ]
        if names:
            sentences.append(
                Finding("about_jobs", what=Finding(code), count=len(names), names=listed(names, _NAMED))
            )
    return [*sentences, *_of_the_plan(placed)]


def _of_row(planning: Planning, row: int) -> Iterator[_Caution]:
    job, terms = planning.jobs[row], planning.windows[row].terms
    if terms.past and terms.past.resume:
        return
    if isinstance(terms.timing.recurrence, Once) and not (job.next_due or job.last_done or job.starts_on):
        yield "undated_once", NO_DAY
    if job.next_due and job.next_due.toordinal() != terms.due and not has_ended(terms.due):
        yield "not_a_named_day", terms.due


def _of_series(window: Window, series: Series, planning: Planning) -> Iterator[_Caution]:
    workdays, timing = planning.workdays, window.timing
    if not window.terms.due and window.terms.is_statutory:
        yield "undated_statutory", series.first
    elif not window.terms.due and timing.locked:
        yield "undated_locked", NO_DAY
    elif not window.terms.due and is_longer_than_the_plan(window.recurrence.length, planning.rules.horizon):
        yield "undated_long", NO_DAY
    if not series.due and NO_DAY < timing.ends_on < max(series.first, workdays.start):
        yield "ends_first", timing.ends_on
    elif not series.due and has_ended(series.first):
        yield "no_more_visits", NO_DAY
    elif not series.due:
        yield "not_due", max(series.first, window.terms.earliest)
    elif timing.needs_shutdown and not workdays.has_shutdowns:
        yield "no_shutdown_given", series.on[0]
    if (
        timing.is_frequent
        and workdays.no_work
        and any(workdays.has(workdays.no_work, day) for day in series.due)
    ):
        yield "pauses", NO_DAY
    elif timing.locked and timing.needs_shutdown and series.on[1:] != series.due[1:]:
        yield "locked_in_shutdown", NO_DAY


def _of_visits(placed: Placed, waived: Sequence[tuple[int, str]]) -> Iterator[tuple[int, str, int]]:
    table, days, planning = placed.table, placed.days, placed.table.planning
    start, history = planning.workdays.start, planning.history
    for entry in np.flatnonzero(table.makes_up & table.is_order).tolist():
        row, due = int(table.row[entry]), int(table.due[entry])
        was_missed = (
            history and table.limits[row].job.visits[0].place >= 0 and not planning.jobs[row].earliest
        )
        if days[entry] > table.usual[entry]:
            yield row, "waits_for_room", int(days[entry])
        else:
            yield row, "overdue" if due < start else "missed" if was_missed else "put_off", due
    for entry, code in (*waived, *((entry, "off_route") for entry in table.off_route)):
        yield int(table.row[entry]), code, int(days[entry])
    for row, own in history.planned.items() if history else ():
        for visit in own.changed:
            if (
                visit.state == State.DONE
                and visit.marks & (FROM_LIST | STOOD_IN) == FROM_LIST
                and visit.done >= start
            ):
                yield row, "done_ahead", visit.day


def _of_the_plan(placed: Placed) -> Iterator[str]:
    table, planning = placed.table, placed.table.planning
    rules, workdays, history = planning.rules, planning.workdays, planning.history
    passed = [
        v
        for own in (history.planned.values() if history else ())
        for v in own.visits
        if NO_DAY < v.was < workdays.start
    ]
    if len(passed) > 1 and not any(State.DONE <= visit.state <= State.CANCELLED for visit in passed):
        yield Finding("nothing_was_done", count=len(passed), start=rules.horizon.start)
    if not rules.move_alone:
        extra = np.flatnonzero(placed.stops > table.stops_as_due).tolist()
        if assets := [planning.columns.assets[asset] for asset in extra]:
            count = counted(len(assets), "asset")
            yield f"Stopped on more days than as due ({count}): {listed(assets, _NAMED)}."
    labour = placed.after.day_loads[: len(planning.resources.crafts)].sum(axis=0)
    if rules.working_days is None and (weekend := float(labour[workdays.weekends].sum())):
        unit = "h" if planning.resources.unit == "hours" else "jobs"
        yield Finding("weekend_work", amount=weekend, unit=unit, share=float(weekend / labour.sum()))
