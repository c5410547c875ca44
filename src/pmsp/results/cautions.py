"""What a planner must be told about a job list's plan."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from pmsp.base.wording import counted, figure, listed, percent
from pmsp.calendars.recurrence import Once, OnDays, has_ended
from pmsp.jobs.job import Job, label_of
from pmsp.jobs.series.windows import Window
from pmsp.jobs.series.work_days import FREQUENT, Series, SeriesCalendar
from pmsp.jobs.undated import is_longer_than_the_plan
from pmsp.jobs.visits.job_visits import Hold
from pmsp.jobs.visits.placed import Placed
from pmsp.jobs.workdays import holds

_NAMED = 8
_OUTSIDE_TOLERANCE = "Closed days push a work order outside its tolerance"

# What is the matter, and the day that it concerns, as an ordinal.
_Caution = tuple[str, int | None]


def cautions(placed: Placed) -> list[str]:
    """Whole sentences, each with the jobs that it concerns. Overdue work comes first."""
    planning = placed.table.planning
    found: dict[str, dict[int, int | None]] = {}
    known: dict[tuple[Window, Series, bool], list[_Caution]] = {}
    rows = zip(
        planning.jobs, planning.grouping.windows, placed.series, placed.table.is_single.tolist(), strict=True
    )
    for row, (job, window, series, is_single) in enumerate(rows):
        if (key := (window, series, is_single)) not in known:
            known[key] = list(_of_series(*key, planning.grouping.calendar))
        is_named = isinstance(window.recurrence, OnDays)
        for caution, day in (*known[key], *_of_row(job, window)) if is_named else known[key]:
            found.setdefault(caution, {})[row] = day
    for row, (caution, day) in _of_visits(placed):
        found.setdefault(caution, {}).setdefault(row, day)
    sentences = []
    for caution, days in sorted(found.items(), key=lambda item: not item[0].startswith("Overdue")):
        names = [
            label_of(planning.jobs[row]) + (f" ({date.fromordinal(day)})" if day else "")
            for row, day in days.items()
        ]
        sentences.append(f"{caution} ({counted(len(names), 'job')}): {listed(names, _NAMED)}.")
    return [*sentences, *_of_the_plan(placed)]


def _of_row(job: Job, window: Window) -> Iterator[_Caution]:
    if isinstance(window.recurrence, Once) and not (job.next_due or job.last_done or job.starts_on):
        yield "A one-off job with no date, so planned on the first day", None
    is_named = isinstance(window.recurrence, OnDays) and not has_ended(window.due or 0)
    if is_named and job.next_due and job.next_due.toordinal() != window.due:
        yield "The due date is not one of the job's named days, so the next of them is taken", window.due


def _of_series(
    window: Window, series: Series, is_single: bool, calendar: SeriesCalendar
) -> Iterator[_Caution]:
    workdays, timing = calendar.workdays, window.timing
    if window.overdue:
        yield "Overdue, so planned first", window.due
    if window.due is None and window.locked:
        yield "Locked but with no date, so begun on the first day", None
    elif window.due is None and is_longer_than_the_plan(window.recurrence.length, calendar.horizon):
        yield "No date says when these long intervals end, so each is planned once, to be safe", None
    if (
        not series.due
        and timing.ends_on is not None
        and timing.ends_on < max(series.first, calendar.horizon.days.start)
    ):
        yield "Ends before it is next due, so no work order", timing.ends_on
    elif not series.due and has_ended(series.first):
        yield "Has no more visits, so no work order", None
    elif not series.due:
        yield "Not due within the plan, so no work order", series.first
    if is_single:
        return
    if window.due and len(series.due) != len(window.as_due.due):
        yield (
            "A no-work period or shutdown shifts the series, which changes its number of visits",
            series.first,
        )
    if timing.needs_shutdown and (missed := [d for d in series.days if not holds(workdays.shutdown, d)]):
        yield "Needs a shutdown, and no --shutdown period lies within its tolerance", missed[0]
    if series.first in workdays.no_work and series.first in series.days:
        yield "Locked inside a no-work period, and left there", series.first
    if window.recurrence.length < FREQUENT:
        if workdays.no_work.intersection(series.due):
            yield "Frequent rounds that pause in no-work periods", None
    elif series.days != series.due or window.is_forced:
        done = [day for day in series.due if day in series.days]
        wanted = (window.as_due if window.due else series).due
        # Where a longer job stands in for some visits, only the due dates line up.
        planned = series.days if len(series.days) == len(wanted) else series.due
        pairs = zip(planned, wanted, strict=True) if len(planned) == len(wanted) else ()
        outside = [day for day, due in pairs if not -timing.early <= day - due <= timing.late]
        if outside:
            yield _OUTSIDE_TOLERANCE, outside[0]
        elif window.locked and len(done) < len(series.days):
            yield "Locked, but a work order gives way to a closed day or a shutdown", None


def _of_visits(placed: Placed) -> Iterator[tuple[int, _Caution]]:
    table, days, facts = placed.table, placed.days, placed.table.planning.facts
    row, single = table.row, table.is_single[table.row] & table.is_order
    has_pins = np.isin(row, list(table.pinned))
    waived, pinned = table.is_waived == 1, table.hold == Hold.PINNED
    working_days_left = np.cumsum(facts.calendars.staffed[::-1])[::-1]
    cases = {
        _OUTSIDE_TOLERANCE: waived & (table.hold == Hold.CLOSED_DAYS),
        "Closed or frozen days put a visit, or a gap beside it, outside its tolerance": waived
        & ~has_pins
        & (table.hold != Hold.CLOSED_DAYS),
        "A pin puts a visit, or a gap beside it, outside its tolerance": waived
        & has_pins
        & (table.hold != Hold.CLOSED_DAYS),
        "Frozen on a closed day": single & (table.hold == Hold.FROZEN) & ~facts.calendars.staffed[days],
        "Pinned to a closed day": pinned & ~facts.calendars.staffed[days],
        "Needs a shutdown, and no --shutdown period lies within its tolerance": single
        & (facts.needs_shutdown[row] == 1)
        & ~facts.calendars.shutdown[days],
        "Overdue, but it waits for a day on which it fits": (table.hold == Hold.OVERDUE)
        & (days > table.as_due)
        & single,
        "Runs on past the end of the plan, whose last working day carries the rest of its hours": facts.span[
            row
        ]
        > np.maximum(working_days_left[days], 1),
    }
    for caution, applies in cases.items():
        for entry in np.flatnonzero(applies).tolist():
            yield int(row[entry]), (caution, table.start + int(days[entry]))


def _of_the_plan(placed: Placed) -> Iterator[str]:
    table, planning = placed.table, placed.table.planning
    facts, rules, after = planning.facts, planning.rules, placed.after
    if not rules.move_alone:
        extra = table.stops_by_asset(after.rows, after.days) - table.stops_today
        if assets := [facts.assets[asset] for asset in np.flatnonzero(extra > 0).tolist()]:
            count = counted(len(assets), "asset")
            yield f"Stopped on more days than as due ({count}): {listed(assets, _NAMED)}."
    labour = after.day_loads[: len(planning.resources.crafts)].sum(axis=0)
    if rules.working_days is None and (weekend := float(labour[facts.calendars.weekend].sum())):
        unit = "h" if planning.resources.unit == "hours" else "jobs"
        yield (
            f"{figure(weekend)} {unit} ({percent(weekend / labour.sum())} of the work) fall on Saturdays and "
            "Sundays. To keep them free: --working-days Mon-Fri."
        )
