"""Rows that must share their dates: the crafts of one job, and the jobs of one round."""

from collections.abc import Hashable, Iterable, Sequence
from datetime import date
from typing import NamedTuple

import msgspec

from pmsp.base import choices
from pmsp.base.errors import InputError
from pmsp.base.wording import counted, listed
from pmsp.calendars.recurrence import InMonths, OnDays, Recurrence
from pmsp.calendars.tolerance import Tolerance
from pmsp.jobs.job import Job, label_of, recurrence_of
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.jobs.series.windows import JobTerms, terms_of
from pmsp.jobs.series.work_days import FREQUENT
from pmsp.values.cells import folded


class SharedDates(NamedTuple):
    """Jobs in which rows that share their dates have one due date, one tolerance and one schedule."""

    jobs: Sequence[Job]
    crafts: list[list[int]]  # the rows of each job that needs several crafts
    rounds: list[list[int]]  # the rows of each route and interval
    listed_due: dict[int, int | None]  # by row, where the list gave another due date
    notes: list[str]


def share_dates(given: Sequence[Job], rules: RulesInForce) -> SharedDates:
    """Raises `InputError`, with their names, for jobs of a route whose tolerances have no day in common."""
    jobs = list(given)
    names = _repeated(enumerate((job.asset, job.name) for job in jobs))
    alike = _repeated((row, (n, recurrence_of(jobs[row]))) for n, rows in enumerate(names) for row in rows)
    crafts = [rows for rows in alike if len({jobs[row].craft for row in rows}) > 1]
    rounds = _repeated(
        (row, (folded(job.route), recurrence_of(job))) for row, job in enumerate(jobs) if job.route
    )
    listed_due: dict[int, int | None] = {}
    differing = []
    # Twice through the crafts, since a route may have moved only one row of a job.
    for rows, is_round in (
        [(r, False) for r in crafts] + [(r, True) for r in rounds] + [(r, False) for r in crafts]
    ):
        members = [jobs[row] for row in rows]
        terms = [terms_of(job, rules) for job in members]
        if not is_round and not rounds and len({each.due for each in terms if each.due}) > 1:
            differing.append(label_of(members[0]))
        for row, old, job in zip(rows, terms, _agreed(members, terms, rules, is_round=is_round), strict=True):
            if job is not jobs[row] and terms_of(job, rules).due != old.due:
                listed_due.setdefault(row, old.due)
            jobs[row] = job
    _agree_on_schedules(jobs, [*crafts, *rounds, *_sequences(jobs, rules)], rules)
    notes = [
        f"Rows of one job give different due dates for its crafts, so all take the earliest "
        f"({counted(len(differing), 'job')}): {listed(differing)}."
    ]
    return SharedDates(jobs, crafts, rounds, listed_due, notes if differing else [])


def keeps_series(recurrence: Recurrence, *, locked: bool) -> bool:
    """Whether a job is rigid under any schedule.

    Locked jobs and named days do not move, and frequent rounds have no room between their visits.
    """
    is_named = isinstance(recurrence, OnDays) and not isinstance(recurrence, InMonths)
    return locked or is_named or recurrence.length < FREQUENT


def _repeated(keyed: Iterable[tuple[int, Hashable]]) -> list[list[int]]:
    first: dict[Hashable, int] = {}
    repeats: dict[int, list[int]] = {}
    for row, key in keyed:
        if (earlier := first.setdefault(key, row)) != row:
            repeats.setdefault(earlier, [earlier]).append(row)
    return list(repeats.values())


def _agreed(jobs: list[Job], terms: list[JobTerms], rules: RulesInForce, *, is_round: bool) -> list[Job]:
    if len(set(terms)) == 1:
        return jobs
    dated = [(each.due, n) for n, each in enumerate(terms) if each.due]
    due, leader = min(dated, default=(None, 0))
    early, late = min(each.timing.early for each in terms), min(each.timing.late for each in terms)
    dates = {name: getattr(jobs[leader], name) for name in ("next_due", "last_done", "starts_on")}
    named = isinstance(terms[0].timing.recurrence, OnDays)
    if due and is_round and due >= rules.horizon.days.start and not named:
        low, opens = max((own - terms[n].timing.early * (not terms[n].locked), n) for own, n in dated)
        high, closes = min((own + terms[n].timing.late * (not terms[n].locked), n) for own, n in dated)
        if low > high:
            raise InputError(
                f"route '{jobs[0].route}': {label_of(jobs[closes])} must be done by "
                f"{date.fromordinal(high)}, "
                f"and {label_of(jobs[opens])} not before {date.fromordinal(low)}, so they cannot share a "
                "round; change a due date, a tolerance or the route"
            )
        if low > due:
            due, dates = low, {"next_due": date.fromordinal(low), "last_done": None, "starts_on": None}
        early, late = min(early, due - low), min(late, high - due)
    shared = dates | {
        "tolerance_early": Tolerance(days=early),
        "tolerance_late": Tolerance(days=late),
        "locked": any(job.locked for job in jobs),
        "needs_shutdown": any(job.needs_shutdown for job in jobs),
        "not_after": min((job.not_after for job in jobs if job.not_after), default=None),
    }
    if not is_round:
        shared |= {
            "critical": any(job.critical for job in jobs),
            "ends_on": min((job.ends_on for job in jobs if job.ends_on), default=None),
            "active_months": next((job.active_months for job in jobs if job.active_months), frozenset()),
        }
    return [msgspec.structs.replace(job, **shared) for job in jobs]


def _sequences(jobs: Sequence[Job], rules: RulesInForce) -> list[list[int]]:
    if rules.nesting == "replace":
        return _repeated(enumerate(job.asset for job in jobs))
    return _repeated((row, (job.asset, job.sequence)) for row, job in enumerate(jobs) if job.sequence)


def _agree_on_schedules(jobs: list[Job], sets: Sequence[list[int]], rules: RulesInForce) -> None:
    """Each set takes the strictest schedule among its jobs, until all that overlap agree."""
    changed = True
    while changed:
        changed = False
        for rows in sets:
            own = {row: jobs[row].schedule or rules.schedule for row in rows}
            is_held = any(keeps_series(recurrence_of(jobs[row]), locked=jobs[row].locked) for row in rows)
            strictest = "rigid" if is_held else min(own.values(), key=choices.SCHEDULES.index)
            for row in (row for row, schedule in own.items() if schedule != strictest):
                jobs[row], changed = msgspec.structs.replace(jobs[row], schedule=strictest), True
