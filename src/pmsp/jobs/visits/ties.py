"""Visits that share their day: a job's crafts, a route, and those for which another stands in."""

from collections.abc import Collection, Container, Sequence
from typing import TYPE_CHECKING

import numpy as np

from pmsp.base.unions import Unions
from pmsp.jobs.planning import Planning
from pmsp.jobs.series.groups import sequences_of
from pmsp.jobs.series.work_days import Series
from pmsp.jobs.visits.limits import Limits
from pmsp.jobs.workdays import Days
from pmsp.model.problem import Ints

if TYPE_CHECKING:
    from pmsp.jobs.visits.table import VisitTable

# By row and place, the row and place of the visit that is done instead.
StandIns = dict[int, dict[int, tuple[int, int]]]


def find_stand_ins(
    planning: Planning, series: Sequence[Series], limits: Sequence[Limits], given: Container[int]
) -> StandIns:
    """A job is done once a day, and the longest of a sequence stands in for those that are due with it."""
    found: StandIns = {}
    for row, own in enumerate(series):
        if len(own.days) < len(own.on) and not planning.is_single[row] and row not in given:
            visits, done = limits[row].job.visits, dict[int, int]()
            for place in sorted(
                range(len(own.on)), key=lambda n: (visits[n].is_stood_in, own.on[n] != own.due[n])
            ):
                if (kept := done.setdefault(own.on[place], place)) != place:
                    found.setdefault(row, {})[place] = (row, kept)
    has_sequences = planning.rules.nesting == "replace" or any(job.sequence for job in planning.jobs)
    for group in planning.grouping.groups if has_sequences else ():
        sequences = sequences_of([planning.jobs[row] for row in group.rows], planning.rules)
        members = [
            (own, row) for own, row in zip(sequences, group.rows, strict=False) if own and row not in given
        ]
        taken: dict[tuple[int, bool, int], tuple[int, int]] = {}
        for sequence, row in sorted(members, key=lambda member: -planning.interval_days[member[1]]):
            for place, visit in enumerate(limits[row].job.visits):
                # An agreed visit stays what it was. A new one goes by the day on which it is due.
                keys = [(sequence, False, visit.usual), (sequence, True, visit.agreed)]
                if not planning.is_single[row]:
                    keys = [(sequence, False, series[row].on[place])] * 2
                other = taken.get(keys[bool(visit.agreed)])
                is_order = visit.agreed and not visit.is_stood_in
                if not planning.is_single[row]:
                    is_order = series[row].on[place] in planning.windows[row].issued
                if other and planning.is_single[row] and not visit.agreed:
                    meets = limits[other[0]].reach_as_agreed[other[1]] & limits[row].reach_as_agreed[place]
                    other = other if meets else None
                if other and planning.interval_days[other[0]] > planning.interval_days[row] and not is_order:
                    found.setdefault(row, {})[place] = other
                elif place not in found.get(row, ()):
                    taken |= {key: (row, place) for key in keys if key not in taken}
    return found


def find_ties(table: "VisitTable", stand_ins: StandIns) -> tuple[Ints, list[int]]:
    """A number for each entry, equal where they share their day; and those that left their route."""
    planning, offsets, unions = table.planning, table.offsets.tolist(), Unions[int]()
    for row, replaced in stand_ins.items():
        for place, (other, its_place) in replaced.items():
            unions.join([offsets[other] + its_place, offsets[row] + place])
    for rows in planning.names.crafts:
        for entries in zip(*(range(offsets[row], offsets[row + 1]) for row in rows), strict=True):
            if table.moves_alone[entries[0]]:
                unions.join(entries)
    off_route = [entry for rows in planning.shared.routes for entry in _tie_route(table, rows, unions)]
    visits = np.arange(len(table.row), dtype=np.int32)
    if not unions.parents:
        return visits, off_route
    joined = list(unions.parents)
    visits[joined] = [unions.root(entry) for entry in joined]
    return np.unique(visits, return_inverse=True)[1].astype(np.int32), off_route


def _tie_route(table: "VisitTable", rows: list[int], unions: Unions[int]) -> list[int]:
    """Each visit joins the route's that is agreed or due for its day, or else one that is due near it."""
    planning, off_route = table.planning, []
    shared: dict[int, Days] = {}  # by the first entry of each of the route's visits, the days that suit all
    by_day: dict[tuple[bool, int], int] = {}
    for row in (row for row in rows if row not in table.given):
        limits, joined = table.limits[row], list[int]()
        for place, visit in enumerate(limits.job.visits):
            entry = int(table.offsets[row]) + place
            if not table.moves_alone[entry]:
                continue
            reach = (limits.reach if visit.agreed else limits.reach_as_agreed)[place]
            key = (True, visit.agreed) if visit.agreed else (False, 0 if visit.makes_up else visit.turn)
            first = by_day.get(key)
            if first is None and planning.history and not visit.makes_up:
                first = _due_near(table, entry, shared, joined)
            if first is None or first in joined:
                shared[entry], by_day[key] = reach, entry
                continue
            # Two that were agreed apart stay apart.
            is_apart = visit.is_valid and table.was_valid[first] and visit.agreed != table.agreed[first]
            if planning.history and (is_apart or not shared[first] & reach):
                off_route.append(entry)
            else:
                shared[first] &= reach
                unions.join([first, entry])
                joined.append(first)
    return off_route


def _due_near(table: "VisitTable", entry: int, shared: Collection[int], joined: list[int]) -> int | None:
    """The route's visit within half an interval. A floating job drifts, so it goes on where it joined."""
    row = table.row[entry]
    if joined and table.planning.windows[row].terms.counts_from_the_last:
        following = joined[-1] + 1
        if following in shared and table.row[following] == table.row[joined[-1]]:
            return following
    others = (each for each in shared if table.row[each] != row and not table.makes_up[each])
    distance, first = min(
        ((abs(table.turn[each] - table.turn[entry]), each) for each in others), default=(0, None)
    )
    return first if distance < table.planning.interval_days[row] / 2 else None
