"""What a plan changes of the plan before, visit by visit."""

from collections.abc import Iterator

import numpy as np

from pmsp.jobs.history.saved import State, visit_id
from pmsp.jobs.history.saving import Saving
from pmsp.jobs.visits.placed import Placed
from pmsp.jobs.workdays import NO_DAY
from pmsp.results.schedule import VisitChange
from pmsp.results.visit_faults import as_date

# Why a visit left its day, by the code of the rule that no longer allows that.
_BY_RULE = {
    "pin": "pinned",
    "lock": "locked",
    "closed_day": "its day is closed",
    "earliest": "not before its earliest day",
    "statutory": "the statutory interval ends sooner",
    "limit": "its readings reach their limit sooner",
    "end_date": "the job ends sooner",
    "season": "its day is out of season",
    "shutdown": "it needs a shutdown",
    "blocked": "its line may not stop that day",
    "crew": "its people are not in that day",
    "plan_end": "it must end within the plan",
}


def visit_changes(placed: Placed, saving: Saving) -> list[VisitChange] | None:
    """Each visit that moved or went, or is new within the days of the plan before. None in a first plan."""
    planning = placed.table.planning
    if planning.history is None:
        return None
    changes = [*_of_entries(placed, saving, planning.history.stop_before), *_gone(placed, saving)]
    return sorted(changes, key=lambda change: (change.was or change.now, change.asset, change.job))


def _of_entries(placed: Placed, saving: Saving, stop_before: int) -> Iterator[VisitChange]:
    table, days, planning = placed.table, placed.days, placed.table.planning
    leads = np.array(planning.names.leader)[table.row] == table.row
    now = np.where(table.is_order, days, NO_DAY)
    differs = (now != saving.was) & ((saving.was != NO_DAY) | (now < stop_before))
    for entry in np.flatnonzero(differs & leads).tolist():
        job, was, day = planning.jobs[table.row[entry]], int(saving.was[entry]), int(now[entry])
        dates = as_date(was) if was else None, as_date(day) if day else None
        yield VisitChange(saving.ids[entry], job.asset, job.name, *dates, _why(placed, entry, was))


def _why(placed: Placed, entry: int, was: int) -> str:
    table, planning = placed.table, placed.table.planning
    row, start = int(table.row[entry]), planning.workdays.start
    limits, history = table.limits[row], planning.history
    assert history is not None
    own = history.planned.get(row)
    if not was:
        return "new job" if own is None else "overdue" if table.makes_up[entry] else "new visit"
    against = [rule.code for rule in limits.against(int(table.place[entry]), was)] if was >= start else []
    if known := [_BY_RULE[code] for code in against if code in _BY_RULE]:
        return known[0]
    if not table.is_order[entry]:
        return "another visit stands in for it"
    if was < start and table.makes_up[entry]:
        return "missed, so made up"
    entries = slice(table.offsets[row], table.offsets[row + 1])
    if table.makes_up[entries].any() and not limits.stays:
        return "follows the visit that is made up"
    if (
        own
        and (last := own.last_closed) in own.changed
        and last
        and last.done != last.day
        and not limits.stays
    ):
        return "counts from the day on which the job was done"
    is_redated = limits.job.terms.past is not None and limits.job.terms.past.is_redated
    if against or is_redated or was < start:
        return "its due date, interval or tolerance has changed"
    if not limits.stays or table.is_pinned[entries].any():
        return "keeps its gap to another visit"
    if np.count_nonzero(table.visit == table.visit[entry]) > len(planning.names.rows_of(row)):
        return "goes with its route or its asset's other work"
    return "to keep a limit, or for a more level plan" if planning.may_gain else "makes room, to keep a limit"


def _gone(placed: Placed, saving: Saving) -> Iterator[VisitChange]:
    days = placed.table.planning.workdays
    for job, visit in saving.gone:
        why = "the job has left the list" if not job.origin else "no longer due in the plan"
        why = "missed, and another visit stands for it" if visit.state == State.MISSED else why
        # Nothing says what became of a retired job's visits whose days have passed.
        if visit.was < days.stop and (job.origin or visit.was >= days.start):
            yield VisitChange(
                visit_id(job.tag, visit.number), job.asset, job.name, as_date(visit.was), None, why
            )
