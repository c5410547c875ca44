"""Why a job has no people."""

from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np

from pmsp.base.findings import Finding
from pmsp.people.demand import Demand, Lack, lack_of
from pmsp.people.roster import Roster
from pmsp.people.timetable import Unseated
from pmsp.solving.people.model import Model
from pmsp.solving.people.search import Found


def unseated_jobs(
    model: Model, found: Found, roster: Roster, days: Sequence[date | None] = ()
) -> Iterator[Unseated]:
    """Each job that has no people, with the cause. In a week, `days` has the day that each should have."""
    for at in np.flatnonzero(found.starts < 0).tolist():
        tasks, day = model.network.jobs[at], days[at] if days else None
        waits = [
            model.network.jobs[first][0].order
            for first in model.network.before[at]
            if found.starts[first] < 0
        ]
        skills, why = (
            ((), Finding("waits_for_unseated", orders=waits)) if waits else _lack(model, roster, at, day)
        )
        yield Unseated(tasks[0].order, tasks[0].asset, tasks[0].job, day, skills, why)


def _lack(model: Model, roster: Roster, job: int, day: date | None) -> Lack:
    """What a job lacks on a day, or on every day from its earliest."""
    earliest, latest_start, latest_end, _ = model.jobs[job].tolist()
    first = (day or model.moment(min(earliest, model.horizon)).date()).toordinal() - roster.days.start
    days = slice(max(first, 0), first + 1 if day else None)
    tasks = [task for task in model.network.jobs[job] if task.crew and task.minutes]
    demands = {task: Demand(task.skills, task.crew, task.technicians) for task in tasks}
    if found := next(filter(None, (lack_of(roster, each, days) for each in demands.values())), None):
        return found
    if not tasks:
        return Lack((), Finding("window_too_short"))
    scarcest = max(tasks, key=lambda task: task.hours / roster.at_once(task.skills)[days].max())
    named = [name for task in tasks for name in task.technicians]
    who = Finding("these_people", names=named) if named else demands[scarcest].who
    has_window = min(latest_start, latest_end) < model.horizon
    code = "no_time_in_window" if has_window else "no_time_together" if len(tasks) > 1 else "no_time"
    return Lack(scarcest.skills, Finding(code, who=who))
