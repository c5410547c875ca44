"""The hours and the people that each craft has on each day, from a crew table or a people table."""

from collections.abc import Sequence
from datetime import date
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from pmsp.base.errors import InputError
from pmsp.base.findings import Finding
from pmsp.base.wording import counted, listed
from pmsp.calendars.horizon import Horizon
from pmsp.jobs.extras import Extra
from pmsp.jobs.job import Job
from pmsp.jobs.resources import Resources
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.jobs.side_tables import Crew, LineCost
from pmsp.jobs.staff import demand_of, strangers
from pmsp.model.problem import Floats
from pmsp.people.clock import parse_days
from pmsp.people.demand import Demand, lack_of
from pmsp.people.person import key_of as craft_key
from pmsp.people.roster import Roster

__all__ = ["USUAL_HOURS_PER_DAY", "Crews", "craft_key", "days_of"]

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
        roster: The people table, if the rules have one.
        hours: (resources, days): what may be planned, less the reserve; infinite for a craft with no crew.
        people: The same for the people who are in, a part of one counting as one.
        hours_per_day: What one person of each craft works, or None if no rule says.
        notes: What the planner must be told.
    """

    def __init__(
        self, jobs: Sequence[Job], resources: Resources, rules: RulesInForce, staffed: NDArray[np.bool_]
    ) -> None:
        self._rules, self._staffed, self._usual = rules, staffed, rules.hours_per_day or USUAL_HOURS_PER_DAY
        self._crafts = crafts = list(dict.fromkeys(job.craft for job in jobs))
        self._days_with: dict[Demand, NDArray[np.bool_]] = {}
        self.roster = Roster(rules.people, rules.horizon.days, self._usual) if rules.people else None
        self.hours = np.full((len(resources.names), len(staffed)), np.inf)
        self.people = self.hours.copy()
        self.hours_per_day = [self._usual if rules.has_crews or rules.hours_per_day else None for _ in crafts]
        if rules.reserve and not rules.has_crews:
            raise InputError(Finding("reserve_needs_crew"))
        if rules.has_crews and resources.unit != "hours":
            raise InputError(Finding("crew_needs_hours"))
        crewed = []
        for index, craft in enumerate(crafts):
            if found := self.of(craft):
                self.hours[index], self.people[index], self.hours_per_day[index] = found
                crewed.append(craft)
        self.notes: list[str] = []
        extras = (*rules.extra_people, *rules.overtime)
        if idle := [e.craft for e in extras if not any(self._of_craft([e], craft) for craft in crewed)]:
            self.notes.append(Finding("extra_without_crew", crafts=list(dict.fromkeys(idle))))
        unnamed = {
            name: craft for name, craft in zip(resources.crafts, crafts, strict=True) if craft not in crewed
        }
        if self.roster:
            self.notes += [Finding("people_replace_crew")] * bool(rules.crew)
            self.notes += strangers(jobs, self.roster, crewed)
            if seconds := [
                name for name, craft in unnamed.items() if not craft or not self.roster.unknown([craft])
            ]:
                self.notes.append(Finding("nobodys_own_craft", crafts=seconds))
        elif rules.crew and unnamed:
            self.notes.append(
                f"The crew table does not name {listed(list(unnamed))}, so no capacity is set there."
            )

    def of(self, craft: str) -> tuple[Floats, Floats, float] | None:
        """Any craft's `hours`, `people` and `hours_per_day`. None if it has no crew."""
        if not (found := self._in_roster(craft, self.roster) if self.roster else self._in_table(craft)):
            return None
        (hours, people, each), more = found, self.extra(craft, self._rules.extra_people)
        hours = np.maximum(hours + more * each, 0) * (1 - self._rules.reserve)
        hours += self.extra(craft, self._rules.overtime)
        return hours * self._staffed, np.ceil(np.maximum(people + more, 0) - 1e-9), each

    def extra(self, craft: str, extras: Sequence[Extra]) -> Floats:
        """What these add to the craft on each day."""
        amounts = np.zeros(len(self._staffed))
        for extra in self._of_craft(extras, craft):
            for span in extra.days or [(date.min, date.max)]:
                amounts[days_of(Crew("", 0, None, *span), self._rules.horizon)] += extra.amount
        return amounts

    def days_for(self, job: Job, craft: int) -> NDArray[np.bool_] | None:
        """The days with the people for a job of that craft. None where the craft's hours say all.

        Someone comes in for work that is held to a closed day.
        """
        if self.roster is None:
            return self._or_closed(self.people[craft] >= job.crew) if job.crew > 1 else None
        if (demand := demand_of(job, self.roster)) is None:
            return None
        if demand not in self._days_with:
            present = self.roster.at_once(demand.skills, demand.named).astype(np.float64)
            if len(demand.skills) == bool(job.craft):
                more = np.ceil(self.extra(job.craft, self._rules.extra_people) - 1e-9)
                present += more * (present > 0 if demand.named else 1)
            self._days_with[demand] = self._or_closed(present >= demand.crew)
        return self._days_with[demand]

    def lack(self, job: Job, days: slice) -> Finding:
        """Why the job has no people on these days, from 0, as the end of a sentence."""
        demand = self.roster and demand_of(job, self.roster)
        if self.roster and demand and (found := lack_of(self.roster, demand, days)):
            return found.why
        people = counted(int(np.ceil(job.crew)), "person", "people")
        return Finding("crew_too_small", needs=people, craft=job.craft or "the crew")

    def hours_a_day(self, job: Job, craft: int) -> float:
        """What one person works on the job in a day: less than usual if only part-timers may do it."""
        usual = self.hours_per_day[craft] or self._usual
        if self.roster and (job.certificate or job.technician) and (demand := demand_of(job, self.roster)):
            return min(usual, self.roster.longest_shift(demand.skills, demand.named) or usual)
        return usual

    def _or_closed(self, days: NDArray[np.bool_]) -> NDArray[np.bool_]:
        return days | ~self._staffed if days.any() else days

    def _in_table(self, craft: str) -> tuple[Floats, Floats, float] | None:
        if not (rows := self._of_craft(self._rules.crew, craft)):
            return None
        horizon = self._rules.horizon
        hours, people = np.zeros((2, len(horizon.days)))
        own = max(rows, key=lambda row: (row.people > 0, bool(row.hours_per_day), row.people))
        each, weekdays = own.hours_per_day or self._usual, (np.array(horizon.days) - 1) % 7
        for row in rows:
            days = days_of(row, horizon)
            present = row.people * np.isin(weekdays[days], list(parse_days(row.days)))
            hours[days] += present * (row.hours_per_day or each)
            people[days] += present
        return np.maximum(hours, 0), np.maximum(people, 0), each

    def _in_roster(self, craft: str, roster: Roster) -> tuple[Floats, Floats, float] | None:
        is_own = craft_key(craft) in map(craft_key, roster.crafts) or self._crafts == [craft] == [""]
        is_hired = craft and roster.unknown([craft]) and self._of_craft(self._rules.extra_people, craft)
        if not (is_own or is_hired):
            return None
        begins, ends = roster.usual_shift(craft) or (0, 60 * self._usual)
        return roster.hours(craft), roster.head_count(craft).astype(np.float64), (ends - begins) / 60

    def _of_craft(self, rows: Sequence[_Row], craft: str) -> list[_Row]:
        """A list that names no craft is the work of everyone."""
        return [
            row for row in rows if self._crafts == [craft] == [""] or craft_key(row.craft) == craft_key(craft)
        ]
