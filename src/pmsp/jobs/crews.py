"""The hours that each craft has on each day."""

from collections.abc import Sequence
from datetime import date
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from pmsp.base.errors import InputError
from pmsp.base.findings import Finding
from pmsp.base.wording import listed
from pmsp.calendars.horizon import Horizon
from pmsp.jobs.extras import Extra
from pmsp.jobs.job import Job
from pmsp.jobs.resources import Resources
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.jobs.side_tables import Crew, LineCost
from pmsp.values.cells import folded

USUAL_HOURS_PER_DAY = 8.0

_Row = TypeVar("_Row", Crew, Extra)


def days_of(row: Crew | LineCost, horizon: Horizon) -> slice:
    """The days of the plan, from 0, that a row of a side table covers."""
    start = horizon.days.start
    first = max(row.first_day.toordinal() - start, 0) if row.first_day else 0
    return slice(first, max(row.last_day.toordinal() + 1 - start, 0) if row.last_day else None)


class Crews:
    """The crews of a list's crafts. `staffed` says on which days people come to work at all.

    Attributes:
        hours: (resources, days): what may be planned, less the reserve; infinite for a craft with no crew.
        people: The same for the people who are in, a part of one counting as one.
        hours_per_day: What one person of each craft works, or None if no rule says.
        notes: What the planner must be told.
    """

    def __init__(
        self, jobs: Sequence[Job], resources: Resources, rules: RulesInForce, staffed: NDArray[np.bool_]
    ) -> None:
        usual = rules.hours_per_day or USUAL_HOURS_PER_DAY
        self.hours = np.full((len(resources.names), len(staffed)), np.inf)
        self.people = self.hours.copy()
        self.hours_per_day = [usual if rules.crew or rules.hours_per_day else None for _ in resources.crafts]
        self.notes: list[str] = []
        crafts = list(dict.fromkeys(job.craft for job in jobs))
        crewed = [craft for craft in crafts if _of_craft(rules.crew, craft, crafts)]
        extras = (*rules.extra_people, *rules.overtime)
        if idle := [e.craft for e in extras if not any(_of_craft([e], craft, crafts) for craft in crewed)]:
            self.notes.append(Finding("extra_without_crew", crafts=list(dict.fromkeys(idle))))
        if not rules.crew:
            if rules.reserve:
                raise InputError(Finding("reserve_needs_crew"))
            return
        if resources.unit != "hours":
            raise InputError(Finding("crew_needs_hours"))
        for index, craft in enumerate(crafts):
            if not (rows := _of_craft(rules.crew, craft, crafts)):
                continue
            hours, people = np.zeros((2, len(staffed)))
            own = max(rows, key=lambda row: (row.people > 0, bool(row.hours_per_day), row.people))
            self.hours_per_day[index] = each = own.hours_per_day or usual
            for row in rows:
                hours[days_of(row, rules.horizon)] += row.people * (row.hours_per_day or each)
                people[days_of(row, rules.horizon)] += row.people
            more, overtime = (
                _by_day(_of_craft(own, craft, crafts), rules.horizon)
                for own in (rules.extra_people, rules.overtime)
            )
            self.people[index] = np.ceil(np.maximum(people, 0) + more - 1e-9)
            hours = (np.maximum(hours, 0) + more * each) * (1 - rules.reserve)
            self.hours[index] = (hours + overtime) * staffed
        if unnamed := [
            name for name, row in zip(resources.crafts, self.hours, strict=False) if row[0] == np.inf
        ]:
            self.notes.append(f"The crew table does not name {listed(unnamed)}, so no capacity is set there.")


def _of_craft(rows: Sequence[_Row], craft: str, crafts: Sequence[str]) -> list[_Row]:
    """A list that names no craft is the work of everyone."""
    return [row for row in rows if crafts == [""] or craft_key(row.craft) == craft_key(craft)]


def _by_day(extras: Sequence[Extra], horizon: Horizon) -> NDArray[np.float64]:
    amounts = np.zeros(len(horizon.days))
    for extra in extras:
        for span in extra.days or [(date.min, date.max)]:
            amounts[days_of(Crew("", 0, None, *span), horizon)] += extra.amount
    return amounts


def craft_key(craft: str) -> str:
    """What two spellings of one craft have in common."""
    return folded(craft).rstrip(".")
