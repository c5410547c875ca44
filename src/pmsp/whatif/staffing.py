"""Crews, as one number for each craft, against loads and limits."""

import math
import shlex
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pmsp.base.wording import listed
from pmsp.jobs.job_list import JobList
from pmsp.model.problem import Floats, Ints
from pmsp.model.scoring import CAPACITY_TOLERANCE
from pmsp.results.schedule import ResourceLoad
from pmsp.results.sources import Source
from pmsp.results.views import loads
from pmsp.results.views.people import Workforce, people_for
from pmsp.whatif.trial import Trial
from pmsp.whatif.variants import capacities_of, with_capacities, with_people


@dataclass(frozen=True)
class PeriodCrew:
    """A craft with no crew table: each person adds `hours` times their `presence` to a period's capacity."""

    name: str
    hours: float
    presence: Floats

    def needed(self, trial: Trial) -> int:
        """The fewest people with whom the plan fits, closed periods aside."""
        load = next(craft.after for craft in trial.resources if craft.name == self.name)
        return people_for(load / np.where(self.presence > 0, self.presence, np.inf), self.hours)

    def capacity(self, people: float) -> Floats:
        """The hours of that many people in each period."""
        return people * self.hours * self.presence


@dataclass(frozen=True)
class DayCrew:
    """A craft of the crew table: `usual` people, each of whom adds `hours` to a working day's capacity."""

    name: str
    hours: float
    usual: float
    by_day: Floats
    working: Floats
    first_days: list[int]  # of each period

    def needed(self, trial: Trial) -> int:
        """The fewest people on a usual day with whom the plan fits every working day."""
        craft = trial.by_day(self.name)
        load = np.array(craft.after if craft else [])
        short = (load - self.by_day)[load * self.working > 0]
        return max(1, math.ceil(self.usual + short.max() / self.hours - 1e-6)) if len(short) else 0

    def capacity(self, people: float) -> Floats:
        """The most hours that a crew of that usual size has in each period."""
        days = np.maximum(0, self.by_day + (people - self.usual) * self.hours * self.working)
        return np.add.reduceat(days, self.first_days)


class Staffing:
    """The source's crafts that have people, and the source with other numbers of them."""

    def __init__(self, source: Source, workforce: Workforce) -> None:
        self.source, self.capacities = source, capacities_of(source)
        self.crews = [self._crew(workforce, craft) for craft in loads.staffed(workforce.schedule.resources)]

    def _crew(self, workforce: Workforce, craft: ResourceLoad) -> PeriodCrew | DayCrew:
        schedule, usual = workforce.schedule, workforce.crew(craft)
        by_day = loads.by_day(schedule, craft)
        if usual is None or by_day is None or schedule.daily is None:
            return PeriodCrew(craft.name, workforce.hours(craft), _presence(self.capacities[craft.name]))
        days = loads.capacity_of(by_day), np.array(schedule.daily.working, float), loads.first_days(schedule)
        return DayCrew(craft.name, workforce.daily_hours(craft), usual, *days)

    def needed(self, trial: Trial) -> Ints:
        """Each craft's fewest people for the plan."""
        return np.array([crew.needed(trial) for crew in self.crews], np.int32)

    def variant(self, people: Sequence[int] | Ints) -> Source:
        """The source with that many people in each craft."""
        sizes = list(zip(self.crews, map(int, people), strict=True))
        limits = {crew.name: crew.capacity(size) for crew, size in sizes if isinstance(crew, PeriodCrew)}
        more = {crew.name: size - crew.usual for crew, size in sizes if isinstance(crew, DayCrew)}
        source = with_capacities(self.source, limits)
        return with_people(source, more) if more and isinstance(source, JobList) else source

    def other_overload(self, trial: Trial) -> float:
        """What no crew would mend: a broken budget, or work in a closed period."""
        closed = {
            c.name: np.where(c.presence > 0, np.inf, 0) for c in self.crews if isinstance(c, PeriodCrew)
        }
        limits = self.capacities | closed
        over = [
            np.subtract(each.after, limits[each.name] * (1 + CAPACITY_TOLERANCE)) for each in trial.resources
        ]
        return float(np.maximum(over, 0).sum())

    def recipe(self, people: Ints) -> str:
        """How to give `run` these crews."""
        sizes = list(zip(self.crews, people.tolist(), strict=True))
        by_period = [(crew, size) for crew, size in sizes if isinstance(crew, PeriodCrew)]
        rows = [f"{n - c.usual:g} for {c.name}" for c, n in sizes if isinstance(c, DayCrew) and n != c.usual]
        steps = [f"add rows of people to the crew table ({listed(rows, len(rows))})"] if rows else []
        if not isinstance(self.source, JobList) or any((crew.presence < 1).any() for crew, _ in by_period):
            steps.append("set each craft's capacity to its crew's hours")
        elif by_period:
            limits = (shlex.quote(f"{crew.name}={size * crew.hours:.10g}") for crew, size in by_period)
            steps.append("run with " + " ".join(f"--capacity {limit}" for limit in limits))
        return ", ".join(steps) or "run with the same flags"


def _presence(capacity: Floats) -> Floats:
    """The share of a crew at work in each period: below 1 where the user's capacity is below its usual."""
    working = capacity[np.isfinite(capacity) & (capacity > 0)]
    return np.minimum(1, capacity / (np.median(working) if len(working) else 1))
