"""Jobs and people as the engine's tables. Times are minutes after an origin."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pmsp import _core
from pmsp.base import limits
from pmsp.people.clock import DAY
from pmsp.people.network import Network
from pmsp.people.person import key_of
from pmsp.people.roster import Team
from pmsp.people.task import Task

Table = NDArray[np.int32]

# Later than any time of a model.
NEVER = 2**29
_MINUTE = timedelta(minutes=1)


class Need(NamedTuple):
    """Who may fill a place: anyone with the `skills`, or only the one with that `name`. All are keys."""

    craft: str
    skills: frozenset[str]
    name: str = ""


class Model:
    """The tables of `csrc/people/model.hpp`, and what their numbers stand for.

    Args:
        network: The jobs.
        teams: The people.
        days: The ordinals of the days that their shifts are given for.
        origin: No work is before this.
        each_alone: Make every person a team of their own. One whom a task names always is.
        last_resort: Further teams, which get work only when the others cannot take it.
    """

    def __init__(
        self,
        network: Network,
        teams: Sequence[Team],
        days: range,
        origin: datetime,
        *,
        each_alone: bool = False,
        last_resort: Sequence[Team] = (),
    ) -> None:
        self.network, self.tasks, self.origin = network, network.tasks, origin
        named = {key_of(name) for task in self.tasks for name in task.technicians}
        self.teams = [*_parted(teams, None if each_alone else named), *last_resort]
        self._usual = len(self.teams) - len(last_resort)
        first = self.minute(datetime.combine(date.fromordinal(days.start), time()))
        self._midnights = first + DAY * np.arange(len(days))
        self.horizon = first + DAY * len(days)
        self._calendars: dict[bytes, int] = {}
        self._calendar_by_days: dict[tuple[int, bytes], int] = {}
        needs: dict[Need, int] = {}
        self.seats = _table(
            (
                (row, needs.setdefault(need, len(needs)), count)
                for row, task in enumerate(self.tasks)
                for need, count in _seats(task)
            ),
            3,
        )
        self.needs = list(needs)
        self.rows = _table(((at, task.minutes) for at, job in enumerate(network.jobs) for task in job), 2)
        self.sizes = np.array([len(team.names) for team in self.teams], np.int32)
        self._presence = [self._calendar(team, team.ends > team.begins) for team in self.teams]
        self.arcs = self._arcs()
        self._spans = [np.frombuffer(each, np.int32).reshape(-1, 2) for each in self._calendars]
        assets: dict[str, int] = {}
        self.jobs = _table(
            (
                (*self._window(job), assets.setdefault(job[0].asset or f"\0{at}", len(assets)))
                for at, job in enumerate(network.jobs)
            ),
            4,
        )
        self._links = _table(((job, first) for job, own in enumerate(network.before) for first in own), 2)

    def minute(self, moment: datetime) -> int:
        """The time in the model, kept within its range."""
        return max(-NEVER, min((moment - self.origin) // _MINUTE, NEVER))

    def moment(self, minute: int) -> datetime:
        """The model's time as a date and time."""
        return self.origin + int(minute) * _MINUTE

    def shifts(self, team: int) -> Table:
        """The begin and end of each time that the team is in."""
        return self._spans[self._presence[team]] if self._presence[team] >= 0 else _table((), 2)

    def lateness(self, starts: Table, ends: Table) -> NDArray[np.int64]:
        """By how much each job misses its latest start or end."""
        missed = np.maximum(starts - self.jobs[:, 1], ends - self.jobs[:, 2]).astype(np.int64)
        return np.where(starts < 0, 0, np.maximum(missed, 0))

    def longest_chain(self) -> int:
        """When the last job would end with any number of people, round the clock."""
        ends: list[int] = []
        for tasks, before, earliest in zip(
            self.network.jobs, self.network.before, self.jobs[:, 0].tolist(), strict=True
        ):
            ends.append(
                max([earliest, *(ends[first] for first in before)]) + max(task.minutes for task in tasks)
            )
        return min(max(ends), NEVER)

    def day_starts(self) -> Table:
        """For each team, when each day begins, and the last one ends: after any night shift."""
        starts = np.tile(np.append(self._midnights, self._midnights[-1] + DAY), (len(self.teams), 1))
        for own, team in zip(starts, self.teams, strict=True):
            own[1:] += np.maximum(team.ends - DAY, 0)
        return starts.astype(np.int32)

    def compiled(self, sizes: Table | None = None) -> _core.PeopleProblem:
        """The model in the engine, with other `sizes` of the teams if they are given."""
        return _core.PeopleProblem(**self.tables(sizes))

    def tables(self, sizes: Table | None = None) -> dict[str, Table]:
        """The engine's arguments."""
        owners = np.repeat(np.arange(len(self._spans), dtype=np.int32), list(map(len, self._spans)))
        return {
            "spans": np.column_stack([owners, np.concatenate([_table((), 2), *self._spans])]),
            "teams": _table(zip(self.sizes if sizes is None else sizes, self._presence, strict=True), 2),
            "arcs": self.arcs,
            "jobs": self.jobs,
            "rows": self.rows,
            "seats": self.seats,
            "links": self._links,
        }

    def _window(self, job: Sequence[Task]) -> tuple[int, int, int]:
        return (
            max([0, *(self.minute(task.earliest) for task in job if task.earliest)]),
            min([NEVER, *(self.minute(task.latest_start) for task in job if task.latest_start)]),
            min([NEVER, *(self.minute(task.latest_end) for task in job if task.latest_end)]),
        )

    def _calendar(self, team: Team, days: NDArray[np.bool_]) -> int:
        """The team's shifts on those days, of which those that touch are one. -1 if there are none."""
        if (key := (id(team.begins), days.tobytes())) not in self._calendar_by_days:
            begins, ends = (np.maximum(self._midnights + each, 0)[days] for each in (team.begins, team.ends))
            edges = np.column_stack([begins, ends])[ends > begins].ravel().astype(np.int32)
            touching = 2 * np.flatnonzero(edges[1:-1:2] == edges[2::2]) + 1
            spans = np.delete(edges, np.concatenate([touching, touching + 1])).tobytes()
            self._calendar_by_days[key] = (
                self._calendars.setdefault(spans, len(self._calendars)) if spans else -1
            )
        return self._calendar_by_days[key]

    def _arcs(self) -> Table:
        """Each need's teams. Those come first whom other work can best spare."""
        open_needs = sum(not need.name for need in self.needs)
        limits.require_at_most("sets of skills x people", open_needs * len(self.teams), limits.SKILL_MATCHES)
        by_name = {key_of(team.names[0]): at for at, team in enumerate(self.teams[: self._usual])}
        held = [[frozenset(own) for own in team.skill_sets] for team in self.teams]
        found, calendars = [], {}
        for index, need in enumerate(self.needs):
            for at in (
                range(len(self.teams))
                if not need.name
                else [by_name[need.name]]
                if need.name in by_name
                else []
            ):
                if not any(fits := tuple(bool(own) and need.skills <= own for own in held[at])):
                    continue
                team = self.teams[at]
                if (at, fits) not in calendars:
                    calendars[at, fits] = self._calendar(team, team.holds(need.skills))
                if calendars[at, fits] >= 0:
                    is_own = any(own[0] == need.craft for own in team.skill_sets if own) or not need.craft
                    found.append((index, at, calendars[at, fits], is_own))
        arcs = _table(found, 4)
        needs, teams, _, own = arcs.T
        rows, seated, counts = self.seats.T
        work = np.bincount(seated, counts * self.rows[rows, 1].astype(float), len(self.needs))
        load = work / np.maximum(np.bincount(needs, self.sizes[teams], len(self.needs)), 1)
        worth = np.bincount(teams, load[needs], len(self.teams))
        return arcs[np.lexsort((-own, worth[teams], teams >= self._usual, needs))]


def _seats(task: Task) -> list[tuple[Need, int]]:
    need = Need(key_of(task.craft), frozenset(map(key_of, task.skills)))
    named = dict.fromkeys(map(key_of, task.technicians))
    seats = [*((need._replace(name=name), 1) for name in named), (need, task.crew - len(named))]
    return [(each, count) for each, count in seats if count and task.minutes]


def _parted(teams: Iterable[Team], alone: set[str] | None) -> list[Team]:
    """The teams, with those people, or all, as teams of their own."""
    parts = []
    for team in teams:
        rest = tuple(name for name in team.names if alone is not None and key_of(name) not in alone)
        singles = [(name,) for name in team.names if alone is None or key_of(name) in alone]
        parts += [replace(team, names=names) for names in (*singles, rest) if names]
    return parts


def _table(rows: Iterable[Sequence[int]], columns: int) -> Table:
    return np.array(list(rows), np.int32).reshape(-1, columns)
