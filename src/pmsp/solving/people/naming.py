"""From the engine's counts of people to a timetable with names."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import timedelta
from functools import cache
from itertools import groupby
from typing import Any

from pmsp.people.person import key_of
from pmsp.people.roster import Roster
from pmsp.people.timetable import Stretch, TimedJob, Timetable, Unseated, Worker
from pmsp.solving.people.model import Model
from pmsp.solving.people.search import Found


def timetable_of(
    model: Model, found: Found, roster: Roster, unseated: Iterable[Unseated], least_end: int = 0
) -> Timetable:
    """The timetable, whose people have their shifts up to its end, or up to `least_end`."""
    moment, jobs = cache(model.moment), model.network.jobs
    starts, ends, job_of = found.starts.tolist(), found.ends.tolist(), model.rows[:, 0].tolist()
    parts = _named(model, found)
    parts += [
        [starts[job], row, "", starts[job] + task.minutes]
        for row, (job, task) in enumerate(zip(job_of, model.tasks, strict=True))
        if starts[job] >= 0 and not (task.crew and task.minutes)
    ]
    place = {name: at for at, name in enumerate(roster.names)}
    parts.sort(key=lambda part: (starts[job_of[part[1]]], part[1], part[0], place.get(part[2], 0)))
    stretches = [
        Stretch(task.order, task.asset, task.job, task.craft, person, moment(begin), moment(end))
        for begin, row, person, end in parts
        for task in [model.tasks[row]]
    ]
    days = [model.origin.date() + timedelta(day) for day in found.days.tolist()]
    timed = [
        TimedJob(
            task.order,
            task.asset,
            task.job,
            moment(starts[at]),
            moment(ends[at]),
            days[at] if days else moment(starts[at]).date(),
            tuple(jobs[first][0].order for first in model.network.before[at]),
        )
        for at in sorted(range(len(jobs)), key=starts.__getitem__)
        for task in jobs[at][:1]
        if starts[at] >= 0
    ]
    last, spelt = max(found.end, least_end), {key_of(each): each for each in roster.skills}
    people: dict[str, Worker] = {}
    for at, team in enumerate(model.teams):
        spans = model.shifts(at).tolist()
        shifts = tuple((moment(begin), moment(min(end, last))) for begin, end in spans if begin < last)
        craft = next((spelt[own[0]] for own in team.skill_sets if own), "")
        people |= {name: Worker(name, craft, shifts) for name in team.names}
    everyone = tuple(people[name] for name in roster.names)
    return Timetable(model.origin, tuple(timed), tuple(stretches), everyone, tuple(unseated))


def _named(model: Model, found: Found) -> list[list[Any]]:
    """Each person's stretches, as begin, row, name and end.

    Taken in order of time, a team's stretches always find enough of its members free.
    """
    row_of, by_team = model.seats[:, 0].tolist(), defaultdict(list)
    for seat, team, count, begin, end in found.stretches.tolist():
        by_team[team].append((begin, row_of[seat], count, end))
    return [
        part for team, own in by_team.items() for part in _shared(model, model.teams[team].names, sorted(own))
    ]


def _shared(
    model: Model, names: Sequence[str], stretches: list[tuple[int, int, int, int]]
) -> list[list[Any]]:
    """One team's work. It goes to who began the row, then to who was at its asset, then to the least busy."""
    free, worked, parts = dict.fromkeys(range(len(names))), [0] * len(names), []
    busy: list[tuple[int, int]] = []
    last_part: dict[int, list[Any]] = {}
    last_crew: dict[int | str, list[int]] = {}
    for begin, starting in groupby(stretches, lambda each: each[0]):
        while busy and busy[0][0] <= begin:
            free[heapq.heappop(busy)[1]] = None
        for _, row, count, end in sorted(starting, key=lambda each: each[1] not in last_crew):
            asset = model.tasks[row].asset
            known = dict.fromkeys([*last_crew.get(row, ()), *last_crew.get(asset, ())])
            crew = [person for person in known if person in free][:count]
            if len(crew) < count:
                crew += heapq.nsmallest(
                    count - len(crew), free.keys() - crew, lambda each: (worked[each], each)
                )
            last_crew[row] = last_crew[asset or row] = crew
            for person in crew:
                del free[person]
                heapq.heappush(busy, (end, person))
                worked[person] += end - begin
                if (part := last_part.get(person)) and part[1] == row and part[3] == begin:
                    part[3] = end
                else:
                    last_part[person] = [begin, row, names[person], end]
                    parts.append(last_part[person])
    return parts
