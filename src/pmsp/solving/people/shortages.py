"""Why a job has no people."""

from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np
from numpy.typing import NDArray

from pmsp.base.findings import Finding
from pmsp.people.roster import Roster
from pmsp.people.task import Task
from pmsp.people.timetable import Unseated
from pmsp.solving.people.model import Model
from pmsp.solving.people.search import Found


def unseated_jobs(
    model: Model, found: Found, roster: Roster, days: Sequence[date | None] = ()
) -> Iterator[Unseated]:
    """Each job that has no people, with the cause. In a week, `days` has the day that each should have."""
    if not found.unseated:
        return
    shortages = _Shortages(model, roster)
    for at in np.flatnonzero(found.starts < 0).tolist():
        tasks, day = model.network.jobs[at], days[at] if days else None
        waits = [
            model.network.jobs[first][0].order
            for first in model.network.before[at]
            if found.starts[first] < 0
        ]
        skills, why = ((), Finding("waits_for_unseated", orders=waits)) if waits else shortages.of(at, day)
        yield Unseated(tasks[0].order, tasks[0].asset, tasks[0].job, day, skills, why)


class _Shortages:
    def __init__(self, model: Model, roster: Roster) -> None:
        self._model, self._roster = model, roster
        self._holders: dict[tuple[str, ...], NDArray[np.int64]] = {}

    def of(self, job: int, day: date | None) -> tuple[tuple[str, ...], Finding]:
        """The skills that are short for a job on a day, or on every day from its earliest, and the cause."""
        earliest, latest_start, latest_end, _ = self._model.jobs[job].tolist()
        first = (
            day or self._model.moment(min(earliest, self._model.horizon)).date()
        ).toordinal() - self._roster.days.start
        days = slice(max(first, 0), first + 1 if day else None)
        tasks = [task for task in self._model.network.jobs[job] if task.crew and task.minutes]
        for task in tasks:
            for name in task.technicians:
                if not (team := self._roster.team_of(name)):
                    return task.skills, Finding("technician_unknown", name=name)
                if lacking := [skill for skill in task.skills if not team.holds([skill]).any()]:
                    return tuple(lacking), Finding("technician_unskilled", name=name, skills=lacking)
                if not team.holds(task.skills)[days].any():
                    return task.skills, Finding("technician_away", name=name, who=_who(task))
            if (most := self._most(task.skills, days)) < task.crew:
                code = "too_few_in" if most else "nobody_in"
                return task.skills, Finding(code, who=_who(task), crew=task.crew, most=most)
        if not tasks:
            return (), Finding("window_too_short")
        scarcest = max(tasks, key=lambda task: task.hours / self._most(task.skills, days))
        named = [name for task in tasks for name in task.technicians]
        who = Finding("these_people", names=named) if named else _who(scarcest)
        has_window = min(latest_start, latest_end) < self._model.horizon
        code = "no_time_in_window" if has_window else "no_time_together" if len(tasks) > 1 else "no_time"
        return scarcest.skills, Finding(code, who=who)

    def _most(self, skills: tuple[str, ...], days: slice) -> int:
        if skills not in self._holders:
            self._holders[skills] = self._roster.holders(skills)
        return int(self._holders[skills][days].max(initial=0))


def _who(task: Task) -> Finding:
    return Finding("with_skills", skills=task.skills) if task.skills else Finding("with_any_skill")
