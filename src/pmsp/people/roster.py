"""Who is at work on each day, when, and with which skills."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
from numpy.typing import NDArray

from pmsp.base import limits
from pmsp.people.clock import DAY, parse_days, parse_shift
from pmsp.people.person import Person, key_of

USUAL_BEGIN = 8 * 60


@dataclass(frozen=True, eq=False)
class Team:
    """People who have the same skills and shifts on every day. The arrays have an entry for each day.

    Attributes:
        names: Its members.
        begins: When the day's shift begins, in minutes after that day's midnight.
        ends: When it ends. On a day off the two are equal.
        skill_sets: The lists of skills that they have on some day, as `key_of` gives them.
        skill_set: Which of those holds.
    """

    names: tuple[str, ...]
    begins: NDArray[np.int64]
    ends: NDArray[np.int64]
    skill_sets: tuple[tuple[str, ...], ...]
    skill_set: NDArray[np.int64]

    def holds(self, skills: Iterable[str]) -> NDArray[np.bool_]:
        """The days on which they are in and have all these skills."""
        wanted = set(map(key_of, skills))
        return self._days_with([bool(own) and wanted.issubset(own) for own in self.skill_sets])

    def unknown(self, skills: Iterable[str]) -> tuple[str, ...]:
        """Those of the skills that they have on no day."""
        return tuple(each for each in skills if not any(key_of(each) in own for own in self.skill_sets))

    def is_of(self, craft: str) -> NDArray[np.bool_]:
        """The days on which they are in and this is their own craft. Any craft counts for an empty one."""
        key = key_of(craft)
        return self._days_with([bool(own) and key in (own[0], "") for own in self.skill_sets])

    def _days_with(self, fits: list[bool]) -> NDArray[np.bool_]:
        return np.array(fits, np.bool_).take(self.skill_set) & (self.ends > self.begins)


class Roster:
    """The rows of a people table, resolved for some days. Every array has an entry for each of those.

    Skills and names match in any case. A shift counts wholly for the day on which it begins.

    Args:
        rows: In the table's order.
        days: As ordinals, such as a horizon's.
        usual_hours: The length of a shift that is left blank, which then begins at 08:00. None makes it
            round the clock.

    Attributes:
        names: Every person, in the order of the rows.
        teams: The same people, by their skills and shifts.
        crafts: Everyone's own craft, as first spelt.
        skills: All crafts and certificates, as first spelt.

    Raises:
        InputError: There are too many people.
    """

    def __init__(self, rows: Sequence[Person], days: range, usual_hours: float | None = None) -> None:
        self.days = days
        spelt: dict[str, str] = {}
        rows_of: dict[str, list[int]] = {}
        for index, row in enumerate(rows):
            for name in row.names:
                rows_of.setdefault(spelt.setdefault(key_of(name), name), []).append(index)
            limits.require_at_most("people", len(rows_of), limits.PEOPLE)
        self.names = list(rows_of)
        self.crafts = _first_spellings(skill for row in rows for skill in row.skills[:1])
        self.skills = _first_spellings(skill for row in rows for skill in row.skills)
        alike: dict[tuple[int, ...], list[str]] = {}
        for name, own in rows_of.items():
            alike.setdefault(tuple(own), []).append(name)
        teams: dict[object, tuple[Team, list[str]]] = {}
        for own_rows, names in alike.items():
            team = _resolved([rows[index] for index in own_rows], days, usual_hours)
            key = (team.skill_sets, *(each.tobytes() for each in (team.begins, team.ends, team.skill_set)))
            teams.setdefault(key, (team, []))[1].extend(names)
        self.teams = [replace(team, names=tuple(names)) for team, names in teams.values()]
        self._team_of = {key_of(name): team for team in self.teams for name in team.names}
        self._known = set(map(key_of, self.skills))
        self._at_once: dict[tuple[tuple[str, ...], tuple[str, ...]], NDArray[np.int64]] = {}

    def team_of(self, name: str) -> Team | None:
        """The person's shifts and skills, or None if the roster has no such name."""
        return self._team_of.get(key_of(name))

    def unknown(self, skills: Iterable[str]) -> tuple[str, ...]:
        """Those of the skills that no row has."""
        return tuple(each for each in skills if key_of(each) not in self._known)

    def head_count(self, craft: str) -> NDArray[np.int64]:
        """How many are in whose own craft this is. An empty craft counts everyone."""
        return self._sum(len(team.names) * team.is_of(craft) for team in self.teams)

    def hours(self, craft: str) -> NDArray[np.float64]:
        """The hours that those people are in for."""
        minutes = (len(team.names) * team.is_of(craft) * (team.ends - team.begins) for team in self.teams)
        return self._sum(minutes) / 60

    def holders(self, skills: Sequence[str]) -> NDArray[np.int64]:
        """How many are in who have all these skills, whatever their own craft."""
        return self._sum(len(team.names) * team.holds(skills) for team in self.teams)

    def at_once(self, skills: Sequence[str], named: Sequence[str] = ()) -> NDArray[np.int64]:
        """The most of those who are in at the same time as each other, and as all the `named` holders."""
        if (key := (tuple(skills), tuple(named))) not in self._at_once:
            held = {team: days for team in self.teams if (days := team.holds(skills)).any()}
            most, needed = self._sum(()), [self.team_of(name) for name in named]
            # Most are in at the moment when the last of them comes.
            for moment in {begin for team, days in held.items() for begin in np.unique(team.begins[days])}:
                present = {t: days & (t.begins <= moment) & (moment < t.ends) for t, days in held.items()}
                count = self._sum(len(team.names) * days for team, days in present.items())
                for team in needed:
                    count *= present.get(team, False) if team else False
                most = np.maximum(most, count)
            self._at_once[key] = most
        return self._at_once[key]

    def usual_shift(self, craft: str) -> tuple[int, int] | None:
        """The begin and end of the commonest shift among those of the length that gives most of its hours."""
        shifts: Counter[tuple[int, int]] = Counter()
        for team in self.teams:
            days = team.is_of(craft)
            for code, count in zip(
                *np.unique((team.begins << 16 | team.ends)[days], return_counts=True), strict=True
            ):
                shifts[divmod(int(code), 1 << 16)] += int(count) * len(team.names)
        minutes: Counter[int] = Counter()
        for (begins, ends), count in shifts.items():
            minutes[ends - begins] += count * (ends - begins)
        return max(shifts, key=lambda s: (minutes[s[1] - s[0]], s[1] - s[0], shifts[s]), default=None)

    def longest_shift(self, skills: Sequence[str], named: Sequence[str] = ()) -> float:
        """In hours: that of anyone with these skills, or the shortest of those of the `named`. Else 0."""
        teams = filter(None, map(self.team_of, named)) if named else self.teams
        longest = [int(((team.ends - team.begins) * team.holds(skills)).max()) for team in teams]
        return (min if named else max)(longest or [0]) / 60

    def _sum(self, arrays: Iterable[NDArray[np.int64]]) -> NDArray[np.int64]:
        return sum(arrays, np.zeros(len(self.days), np.int64))


def _first_spellings(names: Iterable[str]) -> list[str]:
    spelt: dict[str, str] = {}
    for name in names:
        spelt.setdefault(key_of(name), name)
    return list(spelt.values())


def _resolved(rows: Sequence[Person], days: range, usual_hours: float | None) -> Team:
    """The team, as yet without names, that has these rows."""
    # The day before may have a night shift that runs into the first.
    ordinals = np.arange(days.start - 1, days.stop)
    begins, ends, skill_set = np.zeros((3, len(ordinals)), np.int64)
    skill_sets: dict[tuple[str, ...], int] = {(): 0}
    usual = (0, DAY) if usual_hours is None else (USUAL_BEGIN, USUAL_BEGIN + round(60 * usual_hours))
    for row in rows:
        first, last = (row.first_day or date.min).toordinal(), (row.last_day or date.max).toordinal()
        weekdays = np.array([day in parse_days(row.days) for day in range(7)])
        covered = weekdays[(ordinals - 1) % 7] & (first <= ordinals) & (ordinals <= last)
        begins[covered], ends[covered] = (parse_shift(row.shift) or (0, 0)) if row.shift else usual
        if row.skills and covered.any():
            skill_set[covered] = skill_sets.setdefault(tuple(map(key_of, row.skills)), len(skill_sets))
    # Where two shifts overlap, the later one begins when the earlier one ends.
    begins[1:] = np.minimum(np.maximum(begins[1:], ends[:-1] - DAY), ends[1:])
    return Team((), begins[1:], ends[1:], tuple(skill_sets), skill_set[1:])
