"""Rows that must share their dates: the crafts of one job, and the jobs of one route."""

from collections.abc import Container, Sequence
from datetime import date
from typing import NamedTuple

import msgspec

from pmsp.base import choices
from pmsp.base.errors import InputError
from pmsp.base.wording import counted, listed
from pmsp.calendars.recurrence import OnDays
from pmsp.calendars.tolerance import Tolerance
from pmsp.jobs.job import Job, ScheduleKind, label_of, recurrence_of
from pmsp.jobs.job_keys import repeated
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.jobs.terms import due_of, schedule_of, sequence_of, timing_of
from pmsp.values.cells import folded


class SharedDates(NamedTuple):
    """Jobs in which rows that share their dates have one due date, one tolerance and one schedule."""

    jobs: list[Job]
    schedules: list[ScheduleKind]
    routes: list[list[int]]  # the rows of each route and interval
    listed_due: dict[int, int]  # by row, where the list gave another due date, or none
    notes: list[str]


def share_dates(
    given: Sequence[Job], crafts: Sequence[list[int]], rules: RulesInForce, planned: Container[int] = ()
) -> SharedDates:
    """A route that has a row which was `planned` before keeps each job's own dates, and ties their visits.

    Raises:
        InputError: The tolerances of a route's jobs have no day in common.
    """
    jobs, start = list(given), rules.horizon.days.start
    routes = repeated(
        (row, (folded(job.route), recurrence_of(job))) for row, job in enumerate(jobs) if job.route
    )
    new_routes = [rows for rows in routes if not any(row in planned for row in rows)]
    for rows in routes:
        if any((flags := _strictest_flags([jobs[row] for row in rows])).values()):
            for row in rows if any(row in planned for row in rows) else ():
                jobs[row] = msgspec.structs.replace(jobs[row], **flags)
    listed_due: dict[int, int] = {}
    differing = []
    # Twice through the crafts, since a route may have moved only one row of a job.
    for sets in (crafts, new_routes, crafts if new_routes else ()):
        for rows in sets:
            members = [jobs[row] for row in rows]
            dues = [due_of(job, timing_of(job, rules), start)[0] for job in members]
            if sets is crafts and not routes and len(set(filter(None, dues))) > 1:
                differing.append(label_of(members[0]))
            for row, due, job in zip(
                rows, dues, _agreed(members, dues, rules, sets is new_routes), strict=True
            ):
                if job is not jobs[row] and due_of(job, timing_of(job, rules), start)[0] != due:
                    listed_due.setdefault(row, due)
                jobs[row] = job
    note = (
        f"Rows of one job give different due dates for its crafts, so all take the earliest "
        f"({counted(len(differing), 'job')}): {listed(differing)}."
    )
    sequences = repeated((row, key) for row, job in enumerate(jobs) if (key := sequence_of(job, rules)))
    schedules = _agreed_schedules(jobs, [*crafts, *routes, *sequences], rules)
    return SharedDates(jobs, schedules, routes, listed_due, [note] * bool(differing))


def _agreed(jobs: list[Job], dues: list[int], rules: RulesInForce, is_route: bool) -> list[Job]:
    timings = [timing_of(job, rules) for job in jobs]
    if (
        len(
            {
                (*each, job.not_after, job.earliest, job.statutory)
                for job, *each in zip(jobs, dues, timings, strict=True)
            }
        )
        == 1
    ):
        return jobs
    dated = [(due, n) for n, due in enumerate(dues) if due]
    due, leader = min(dated, default=(0, 0))
    early, late = min(each.early for each in timings), min(each.late for each in timings)
    dates = {name: getattr(jobs[leader], name) for name in ("next_due", "last_done", "starts_on")}
    if is_route and due >= rules.horizon.days.start and not isinstance(timings[0].recurrence, OnDays):
        low, opens = max((own - timings[n].early * (not jobs[n].locked), n) for own, n in dated)
        high, closes = min((own + timings[n].late * (not jobs[n].locked), n) for own, n in dated)
        if low > high:
            raise InputError(
                f"route '{jobs[0].route}': {label_of(jobs[closes])} must be done "
                f"by {date.fromordinal(high)}, "
                f"and {label_of(jobs[opens])} not before {date.fromordinal(low)}, so they cannot share a "
                "round; change a due date, a tolerance or the route"
            )
        if low > due:
            due, dates = low, {"next_due": date.fromordinal(low), "last_done": None, "starts_on": None}
        early, late = min(early, due - low), min(late, high - due)
    if due and any(job.statutory for job in jobs):
        dates = {"next_due": date.fromordinal(due), "last_done": None, "starts_on": None}
    shared = dates | {
        "tolerance_early": Tolerance(days=early),
        "tolerance_late": Tolerance(days=late),
        "not_after": min((job.not_after for job in jobs if job.not_after), default=None),
        "earliest": max((job.earliest for job in jobs if job.earliest), default=None),
        **_strictest_flags(jobs),
    }
    if not is_route:
        shared |= {
            "critical": any(job.critical for job in jobs),
            "ends_on": min((job.ends_on for job in jobs if job.ends_on), default=None),
            "active_months": next((job.active_months for job in jobs if job.active_months), frozenset()),
        }
    return [msgspec.structs.replace(job, **shared) for job in jobs]


def _strictest_flags(jobs: list[Job]) -> dict[str, bool]:
    return {
        name: any(getattr(job, name) for job in jobs) for name in ("locked", "needs_shutdown", "statutory")
    }


def _agreed_schedules(jobs: list[Job], sets: Sequence[list[int]], rules: RulesInForce) -> list[ScheduleKind]:
    """Each set takes the strictest schedule among its jobs, until all that overlap agree."""
    schedules = [schedule_of(job, rules.schedule) for job in jobs]
    changed = True
    while changed:
        changed = False
        for rows in sets:
            strictest = min((schedules[row] for row in rows), key=choices.SCHEDULES.index)
            for row in rows:
                if schedules[row] != strictest and not (jobs[row].statutory and strictest == "rigid"):
                    schedules[row], changed = strictest, True
    return schedules
