"""From a plan's visits and its history to the table that it saves."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import msgspec
import numpy as np
from numpy.typing import NDArray

from pmsp.jobs.history import saved as marks
from pmsp.jobs.history.closing import JobHistory
from pmsp.jobs.history.history import fingerprints, listed_dates
from pmsp.jobs.history.matching import known_as
from pmsp.jobs.history.saved import (
    COLUMNS,
    TURN,
    Columns,
    SavedJob,
    SavedVisit,
    SavedVisits,
    State,
    dtype_of,
    tags_for,
)
from pmsp.jobs.history.week_log import WeekLog
from pmsp.jobs.visits.placed import Placed
from pmsp.jobs.workdays import NO_DAY, Flags
from pmsp.model.problem import Ints, Offsets, offsets_of
from pmsp.model.visits import NONE


class Saving(NamedTuple):
    """A plan's table, and how its own entries stand in it."""

    visits: SavedVisits
    ids: NDArray[np.object_]  # of each entry
    was: Ints  # each entry's day as a work order of the plan before, or `NO_DAY`
    gone: list[tuple[SavedJob, SavedVisit]]  # the work orders of that plan that this one has given up


def save(placed: Placed, is_valid: Flags, given_ids: Mapping[int, Sequence[str]]) -> Saving:
    """`is_valid` says which entries keep their tolerances. `given_ids` are those of a row's work orders."""
    table, planning = placed.table, placed.table.planning
    history, leader = planning.history, np.array(planning.names.leader)
    planned = history.planned if history else {}
    listed = _jobs(placed, given_ids)
    staying = set(map(id, planned.values()))
    retired = [own for own in (history.jobs if history else ()) if id(own) not in staying]
    jobs = [*listed.values(), *(msgspec.structs.replace(own.job, origin=NO_DAY) for own in retired)]
    job_of_row = np.cumsum(leader == np.arange(len(leader))) - 1

    entries = np.flatnonzero(leader[table.row] == table.row)
    new = _entry_columns(placed, is_valid)
    others: list[tuple[int, SavedVisit]] = []
    for row, own in planned.items():
        others += [(job_of_row[row], visit) for visit in _join(placed, row, own, new)]
    for number, own in enumerate(retired, len(listed)):
        others += [
            (number, _given_up(visit, State.DROPPED) if visit.is_open else visit) for visit in own.visits
        ]
    for row, ids in given_ids.items():
        new["number"][table.entries_of(row)] = [int(each.rpartition("_")[2]) for each in ids]
    is_named = new["number"] != 0
    undated = ~planning.is_dated[table.row]
    new["number"] = np.where(is_named, new["number"], np.where(undated, placed.days, new["due"]))

    rest = {name: np.array([getattr(visit, name) for _, visit in others], dtype_of(name)) for name in COLUMNS}
    columns: Columns = {
        name: np.append(rest[name], new[name][entries]).astype(dtype_of(name)) for name in COLUMNS
    }
    job = np.append([number for number, _ in others], job_of_row[table.row[entries]]).astype(np.int64)
    tags = np.array([each.tag for each in jobs], object)
    tag_of = np.unique(tags, return_inverse=True)[1][job]
    seniority = np.append(np.zeros(len(others)), np.where(is_named, 0, 2 - table.is_order)[entries])
    _make_distinct(columns["number"], tag_of, seniority)
    new["number"][entries] = columns["number"][len(others) :]
    if not history:
        columns["event"] = _events(
            placed, entries, tag_of, np.where(undated, placed.days, new["due"])[entries]
        )

    # Closed visits keep their order before the open ones, unless they were closed out of turn.
    place = np.arange(len(job)) - 2**31
    is_open = columns["state"] <= State.PINNED
    first_open = np.full(len(jobs), np.iinfo(np.int32).max)
    np.minimum.at(first_open, job[is_open], columns["day"][is_open])
    in_turn = is_open | ((columns["state"] <= State.CANCELLED) & (columns["day"] > first_open[job]))
    order = np.lexsort((np.where(in_turn, columns["due"], place), job))
    counts = np.bincount(job, minlength=len(jobs)).tolist()
    days = planning.workdays
    visits = SavedVisits(
        min(history.saved.first_start, days.start) if history else days.start,
        days.start,
        days.stop,
        history.stop_before if history else NO_DAY,
        history is not None and history.keeps_dates,
        [msgspec.structs.replace(each, visits=count) for each, count in zip(jobs, counts, strict=True)],
        {name: values[order] for name, values in columns.items()},
        history.saved.log if history else WeekLog(),
    )
    as_leader = table.offsets[leader[table.row]] + table.place
    numbers, distinct = np.unique(new["number"][as_leader], return_inverse=True)
    ids = (
        tags[job_of_row[leader[table.row]]] + np.array([f"_{n}" for n in numbers.tolist()], object)[distinct]
    )
    gone = [
        (jobs[number], visit)
        for number, visit in others
        if visit.state >= State.MISSED and visit.was and not visit.marks & marks.WAS_STOOD_IN
    ]
    was = np.where(new["marks"] & marks.WAS_STOOD_IN, NO_DAY, new["was"])[as_leader]
    return Saving(visits, ids, was, gone)


def _jobs(placed: Placed, given_ids: Mapping[int, Sequence[str]]) -> dict[int, SavedJob]:
    """Each job of the list, by its first row."""
    table, planning, history = placed.table, placed.table.planning, placed.table.planning.history
    jobs = known_as(planning.listed, planning.names)
    earlier = {row: own.job for row, own in history.planned.items()} if history else {}
    taken = {
        job.tag: job.first_name or (job.asset, job.name) for job in (history.saved.jobs if history else ())
    }
    unnamed = [row for row in jobs if row not in earlier]
    tags = dict(
        zip(unnamed, tags_for([(jobs[row].asset, jobs[row].name) for row in unnamed], taken), strict=True)
    )
    tags |= {row: ids[0].rpartition("_")[0] for row, ids in given_ids.items() if ids and row in tags}
    for row, job in jobs.items():
        terms, series, old = planning.windows[row].terms, table.series[row], earlier.get(row)
        name = (old.first_name or (old.asset, old.name)) if old else None
        rhythm, limits = fingerprints(planning.conditioned.jobs[row], terms, planning.rules)
        is_shared = terms.schedule != "rigid" and planning.shared.listed_due.get(row)
        jobs[row] = SavedJob(
            job.asset,
            job.key,
            job.name,
            job.record_id,
            job.interval,
            old.tag if old else tags[row],
            None if name == (job.asset, job.name) else name,
            terms.schedule,
            "" if row in table.given else rhythm,
            limits,
            terms.timing.recurrence.length,
            is_shared or series.origin,
            is_shared or series.first,
            *listed_dates([planning.listed[each] for each in planning.names.rows_of(row)], planning.rules),
            table.limits[row].job.next_gap,
            len(planning.names.rows_of(row)),
            since=old.since if old else planning.workdays.start,
        )
    return jobs


def _entry_columns(placed: Placed, is_valid: Flags) -> Columns:
    table, days, planning = placed.table, placed.days, placed.table.planning
    terms = [window.terms for window in planning.windows]
    early, late = np.array([(each.timing.early, each.timing.late) for each in terms], np.int32)[table.row].T
    follows = np.array([each.counts_from_the_last for each in terms])[table.row] & (table.gap > 0)
    turn = np.where(follows, np.roll(days, 1) + table.gap, table.turn)
    counted_from = np.where(follows, turn, table.listed_due)
    is_later = planning.history is not None
    states = np.where(days < planning.workdays.freeze, State.ISSUED, State.OPEN)
    return {name: np.zeros(len(days), dtype_of(name)) for name in COLUMNS} | {
        "due": table.listed_due,
        "turn": turn,
        "opens": counted_from - early,
        "closes": counted_from + late,
        "day": days,
        "lasts": placed.last_days - days,
        "gap": table.gap * is_later,
        "usual": (np.where(table.moves_alone, table.usual, table.on) - table.listed_due) * is_later,
        "state": np.where(table.is_pinned, State.PINNED, states),
        "marks": table.makes_up * marks.MAKES_UP
        | ~table.is_order * marks.STOOD_IN
        | is_valid * marks.VALID
        | table.is_pinned * marks.HAS_PIN,
    }


def _join(placed: Placed, row: int, own: JobHistory, new: Columns) -> list[SavedVisit]:
    """Give the row's entries the names of their saved visits. Returns the job's other visits."""
    table, days = placed.table, placed.table.planning.workdays
    others, has_stayed = dict(enumerate(own.visits)), True
    for entry, visit in enumerate(table.limits[row].job.visits, table.offsets[row]):
        if visit.place != NONE:
            old = others.pop(visit.place)
            new["number"][entry], new["event"][entry], new["was"][entry] = old.number, old.event, old.was
            was_valid = bool(visit.is_valid and old.was)
            new["marks"][entry] |= old.marks & marks.WAS_STOOD_IN | was_valid * marks.WAS_VALID
            has_stayed = placed.days[entry] == old.day
    return [
        visit
        if not visit.is_open or (visit.day >= days.stop and has_stayed) or visit.is_under_way(days.start)
        else _given_up(visit, State.MISSED if NO_DAY < visit.day < days.start else State.DROPPED)
        for visit in others.values()
        if visit.number  # a proposal has none
    ]


def _given_up(visit: SavedVisit, state: State) -> SavedVisit:
    return msgspec.structs.replace(visit, state=state)


def _make_distinct(numbers: Ints, tag_of: Offsets, seniority: NDArray[np.floating]) -> None:
    """Of the visits with one tag and number, all but the most senior take the next turn."""
    order = np.argsort(seniority, kind="stable")
    while True:
        repeats = np.ones(len(order), np.bool_)
        repeats[np.unique((tag_of << 32 | numbers)[order], return_index=True)[1]] = False
        if not repeats.any():
            return
        numbers[order[repeats]] += TURN


def _events(placed: Placed, entries: Offsets, tag_of: Offsets, due: Ints) -> Ints:
    """A first plan numbers each job's events from 0, so that its calendar replaces any other first plan's.

    The numbers go round with the calendar: under a later start, each visit keeps its own.
    """
    table, planning = placed.table, placed.table.planning
    orders, events = np.flatnonzero(table.is_order[entries]), np.zeros(len(entries), np.int32)
    keys = tag_of[orders] << 32 | planning.resources.craft[table.row[entries[orders]]]
    orders = orders[by_date := np.lexsort((placed.days[entries[orders]], keys))]
    counts = np.unique(keys[by_date], return_counts=True)[1]
    edges, starts = offsets_of(counts), planning.rules.horizon.edges[:-1]
    days = max(1, starts[-1] - starts[0]) * len(starts) / max(1, len(starts) - 1)
    firsts = (due[orders[edges[1:] - 1]] * counts / days).astype(np.int64) + 1 - edges[:-1]
    events[orders] = (np.arange(len(orders)) + np.repeat(firsts, counts)) % np.repeat(counts, counts) + 1
    return events
