"""Whether a site keeps up, by its history."""

from collections.abc import Iterable, Iterator
from statistics import fmean

import numpy as np

from pmsp.jobs.history.history import History
from pmsp.jobs.history.saved import MAKES_UP, STOOD_IN, SavedVisits, State, visit_id
from pmsp.jobs.job import label_of
from pmsp.jobs.workdays import NO_DAY, Flags

# A job's real hours differ if this many visits in a row were over, or under, by this share and half an hour.
_VISITS_IN_A_ROW = 3
_DIFFERENCE = 0.2


def scheduled_before(history: History, start: int) -> list[str]:
    """The ids of the saved plan's orders that were to end before `start`. Ask before any are closed."""
    return [
        visit_id(own.job.tag, visit.number)
        for own in history.jobs
        for visit in own.open
        if NO_DAY < visit.day < start - visit.lasts and not visit.marks & STOOD_IN
    ]


def were_done(history: History, scheduled: Iterable[str], start: int) -> list[bool]:
    """For each of those that was not cancelled, whether it was done before `start`."""
    visits = (history.by_id[name][1] for name in scheduled if name in history.by_id)
    return [v.state == State.DONE and v.done < start for v in visits if v.state != State.CANCELLED]


def share(outcomes: Iterable[bool]) -> float | None:
    """Of those that are true. None if there are none at all."""
    return fmean(listed) if (listed := list(outcomes)) else None


def _has_ended(saved: SavedVisits) -> Flags:
    """The orders whose tolerance has ended. A day that the plan chose beyond it counts as its end."""
    columns = saved.columns
    is_promised = (columns["state"] <= State.PINNED) & (columns["marks"] & MAKES_UP == 0)
    ends = np.maximum(columns["closes"], (columns["day"] + columns["lasts"]) * is_promised)
    return np.asarray((ends < saved.start) & (columns["marks"] & STOOD_IN == 0))


def pm_compliance(saved: SavedVisits) -> float | None:
    """Of all visits whose tolerance has ended, the share done within it. A long one may end after it."""
    columns = saved.columns
    counts = _has_ended(saved) & ~np.isin(columns["state"], [State.CANCELLED, State.DROPPED])
    is_within = (columns["opens"] <= columns["done"]) & (
        columns["done"] <= columns["closes"] + columns["lasts"]
    )
    return float((is_within & (columns["state"] == State.DONE))[counts].mean()) if counts.any() else None


def is_overdue(saved: SavedVisits) -> Flags:
    """For each visit, whether it is open and its tolerance has ended."""
    return np.asarray(_has_ended(saved) & (saved.columns["state"] <= State.PINNED))


def differing_hours(history: History) -> Iterator[str]:
    """The jobs whose real hours keep differing from the list's, each with both figures."""
    for row, own in history.planned.items():
        real = [visit.hours for visit in own.visits if visit.hours][-_VISITS_IN_A_ROW:]
        if len(real) == _VISITS_IN_A_ROW:
            listed = sum(history.listed[each].hours for each in history.names.rows_of(row))
            margin = max(_DIFFERENCE * listed, 0.5)
            if min(real) >= listed + margin or max(real) <= listed - margin:
                yield f"{label_of(history.listed[row])} ({fmean(real):.3g} h, listed {listed:g})"
