"""What a new export says that the last one did not."""

import datetime
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Literal

import msgspec

from pmsp.base.errors import InputError
from pmsp.base.wording import day, figure
from pmsp.jobs.history.closing import JobHistory
from pmsp.jobs.history.matching import known_as, match_jobs
from pmsp.jobs.history.saved import ASSUMED, STOOD_IN, SavedJob, State, visit_id
from pmsp.jobs.job import Job
from pmsp.jobs.job_keys import JobKeys
from pmsp.jobs.job_list import JobList
from pmsp.jobs.rules import in_force
from pmsp.results.plan import Plan
from pmsp.results.replanning import history_of
from pmsp.results.schedule import JobDates

_KINDS = ("new", "gone", "changed", "done", "missed")
# Work that is done changes these, and so does an export alone.
_DATES, _OF_THE_RECORD = ("next_due", "last_done"), ("record_id", "record_version")


class ListChange(msgspec.Struct, frozen=True, gc=False):
    """One difference between two exports of a job list.

    Attributes:
        kind: The job is "new", "gone" or "changed"; or a visit of the plan is "done" or "missed".
        asset: The machine or place.
        job: The job's name.
        detail: Such as "Hours from 2 to 3". It may be empty.
        id: A visit's `WorkOrder.id`.
        planned: That visit's day in the plan.
    """

    kind: Literal["new", "gone", "changed", "done", "missed"]
    asset: str
    job: str
    detail: str = ""
    id: str = ""
    planned: datetime.date | None = None


def compare_lists(jobs: JobList, before: JobList | None = None, plan: Plan | None = None) -> list[ListChange]:
    """What is new, gone, changed, done and missed, as `solve(jobs, initial=plan)` would take it.

    Args:
        jobs: The new export. A visit that was planned before its start, and is not done, is missed.
        before: The last export. Without it, the plan tells which jobs are new or gone, and none is "changed".
        plan: The plan to go on from. Without it no visit is listed, and a new due date is a change.

    Returns:
        The changes, by kind in that order.
    """
    names, history = JobKeys(jobs.jobs), None
    with suppress(InputError):  # the plan has none of these jobs
        history = history_of(jobs, plan) if plan else None
    planned = history.planned if history else {}
    if history:
        history.close()
    if before:
        changes = list(_of_jobs(jobs.jobs, names, before.jobs, planned))
    else:
        saved = [SavedJob(a, job, job, own.record_id, "") for a, job, own in _jobs_in(plan)]
        changes = list(_new_and_gone(listed := known_as(jobs.jobs, names), saved, match_jobs(listed, saved)))
    start = in_force(jobs.rules).horizon.days.start
    for row, own in planned.items():
        changes += _of_visits(jobs.jobs[row], own, start)
    return sorted(changes, key=lambda change: _KINDS.index(change.kind))


def _jobs_in(plan: Plan | None) -> list[tuple[str, str, JobDates]]:
    return [(a, job, own) for a, jobs in (plan.dates if plan else {}).items() for job, own in jobs.items()]


def _new_and_gone(
    listed: dict[int, SavedJob], saved: Sequence[SavedJob], places: dict[int, int]
) -> Iterator[ListChange]:
    kept = set(places.values())
    yield from (ListChange("new", job.asset, job.name) for row, job in listed.items() if row not in places)
    yield from (ListChange("gone", job.asset, job.name) for at, job in enumerate(saved) if at not in kept)


def _of_jobs(
    jobs: Sequence[Job], names: JobKeys, before: Sequence[Job], planned: dict[int, JobHistory]
) -> Iterator[ListChange]:
    old_names = JobKeys(before)
    listed, old = known_as(jobs, names), known_as(before, old_names)
    old_rows, saved = list(old), list(old.values())
    yield from _new_and_gone(listed, saved, places := match_jobs(listed, saved))
    for row, place in places.items():
        was, now = (
            [before[at] for at in old_names.rows_of(old_rows[place])],
            [jobs[at] for at in names.rows_of(row)],
        )
        is_explained = row in planned and not planned[row].is_edited
        if was != now and (details := _differences(was, now, (*_OF_THE_RECORD, *_DATES * is_explained))):
            yield ListChange("changed", jobs[row].asset, jobs[row].name, "; ".join(details))


def _differences(was: list[Job], now: list[Job], passed_over: Sequence[str]) -> list[str]:
    """A job has a row for each craft, in any order."""
    sides, found = [sorted(rows, key=lambda job: job.craft) for rows in (was, now)], []
    for field in Job.__struct_fields__:
        old, new = ([getattr(job, field) for job in rows] for rows in sides)
        if field not in passed_over and old != new and len({*old, *new}) > 1:
            texts = (
                " and ".join(map(_text, values[:1] if len(set(values)) == 1 else values))
                for values in (old, new)
            )
            found.append("{} from {} to {}".format(field.replace("_", " ").capitalize(), *texts))
    return found


def _text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return figure(value, digits=9)
    if isinstance(value, frozenset):
        return ", ".join(f"{datetime.date(2000, month, 1):%b}" for month in sorted(value)) or "all"
    return day(value) if isinstance(value, datetime.date) else str(value or "none")


def _of_visits(job: Job, own: JobHistory, start: int) -> Iterator[ListChange]:
    for visit in (visit for visit in own.visits if visit.was and not visit.marks & STOOD_IN):
        which = visit_id(own.job.tag, visit.number), datetime.date.fromordinal(visit.was)
        if visit.state == State.DONE:
            when = "" if visit.marks & ASSUMED else f"On {day(datetime.date.fromordinal(visit.done))}"
            is_dated = job.next_due or job.last_done
            yield ListChange(
                "done", job.asset, job.name, when if is_dated else "Assumed: the list has no dates", *which
            )
        elif visit.was < start:
            yield ListChange(
                "missed", job.asset, job.name, "" if visit.is_open else "A later visit is done", *which
            )
