"""The people that one crew's work asks for, and what a roster lacks for it."""

from typing import NamedTuple

from pmsp.base.findings import Finding
from pmsp.people.roster import Roster


class Demand(NamedTuple):
    """So many people at once who have all these `skills`, with the `named` ones among them."""

    skills: tuple[str, ...]
    crew: int
    named: tuple[str, ...] = ()

    @property
    def who(self) -> Finding:
        """Such as "with Fitter and HV"."""
        return Finding("with_skills", skills=self.skills) if self.skills else Finding("with_any_skill")


class Lack(NamedTuple):
    """The skills that are short, and the cause as the end of a sentence."""

    skills: tuple[str, ...]
    why: Finding


def lack_of(roster: Roster, demand: Demand, days: slice) -> Lack | None:
    """Why none of these days of the roster has the people. None if one has."""
    skills, crew, named = demand
    if unknown := roster.unknown(skills):
        return Lack(unknown, Finding("nobody_has", skills=unknown))
    for name in named:
        if not (team := roster.team_of(name)):
            return Lack(skills, Finding("technician_unknown", name=name))
        if lacking := team.unknown(skills):
            return Lack(lacking, Finding("technician_unskilled", name=name, skills=lacking))
        if not team.holds(skills)[days].any():
            return Lack(skills, Finding("technician_away", name=name, who=demand.who))
    if (most := int(roster.at_once(skills, named)[days].max(initial=0))) >= crew:
        return None
    if most or not named:
        return Lack(
            skills, Finding("too_few_in" if most else "nobody_in", who=demand.who, crew=crew, most=most)
        )
    return Lack(skills, Finding("technicians_apart", names=named))
