"""What a planner must be told about a job list's plan."""

from collections.abc import Iterator, Sequence
from datetime import date

from pmsp.base.wording import counted
from pmsp.calendars.recurrence import OnDays
from pmsp.jobs.job import Job, label_of, recurrence_of
from pmsp.jobs.series.groups import Grouping
from pmsp.jobs.series.work_days import FREQUENT, Series
from pmsp.jobs.workdays import holds

_NAMED = 8


def _some_of(names: Sequence[str]) -> str:
    more = f" and {len(names) - _NAMED:,} more" if len(names) > _NAMED else ""
    return ", ".join(names[:_NAMED]) + more


def cautions(jobs: Sequence[Job], grouping: Grouping, chosen: Sequence[Series]) -> list[str]:
    found: dict[str, list[str]] = {}
    for row, job in enumerate(jobs):
        for caution, day in _cautions_of(job, row, grouping, chosen[row]):
            found.setdefault(caution, []).append(
                label_of(job) + (f" ({date.fromordinal(day)})" if day else "")
            )
    return [
        f"{caution} ({counted(len(names), 'job')}): {_some_of(names)}."
        for caution, names in sorted(found.items(), key=lambda item: not item[0].startswith("Overdue"))
    ]


def _cautions_of(job: Job, row: int, grouping: Grouping, series: Series) -> Iterator[tuple[str, int | None]]:
    leeway, workdays = grouping.leeways[row], grouping.almanac.workdays
    horizon, timing = grouping.almanac.horizon.days, leeway.timing
    if leeway.overdue:
        yield "Overdue, so planned first", leeway.due
    if leeway.due is None and job.locked:
        yield "Locked but with no date, so begun on the first day", None
    elif leeway.due is None and recurrence_of(job).length > max(len(horizon), 366):
        yield "No date says when these long intervals end, so each is planned once, to be safe", None
    if not series.due:
        yield "Not due within the plan, so no work order", series.first
    if isinstance(recurrence_of(job), OnDays) and job.next_due and job.next_due.toordinal() != leeway.due:
        yield "The due date is not one of the job's named days, so the next of them is taken", leeway.due
    if job.needs_shutdown and (missed := [d for d in series.days if not holds(workdays.shutdown, d)]):
        yield "Needs a shutdown, and no --shutdown period lies within its tolerance", missed[0]
    if series.first in workdays.no_work and series.first in series.days:
        yield "Locked inside a no-work period, and left there", series.first
    if recurrence_of(job).length < FREQUENT:
        if workdays.no_work.intersection(series.due):
            yield "Frequent rounds that pause in no-work periods", None
    elif series.days != series.due or leeway.pressed:
        done = [day for day in series.due if day in series.days]
        wanted = (leeway.home if leeway.due else series).due
        strays = [
            day
            for day, due in zip(series.days, wanted, strict=False)
            if len(series.days) == len(wanted) and not -timing.early <= day - due <= timing.late
        ]
        if strays:
            yield "Closed days push a work order outside its tolerance", strays[0]
        elif job.locked and len(done) < len(series.days):
            yield "Locked, but a work order gives way to a closed day or a shutdown", None
