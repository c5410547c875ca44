"""The days on which a crew is short, joined into spells."""

from dataclasses import dataclass

from pmsp.results.schedule import Schedule, Shortfall
from pmsp.results.views.wording import worked_between


@dataclass(frozen=True)
class Spell:
    """Working days in a row on which one craft has more work than hours."""

    days: list[Shortfall]

    @property
    def available(self) -> float:
        """The crew's hours over all its days."""
        return sum(day.available for day in self.days)

    @property
    def short(self) -> float:
        """The hours that are missing over all its days."""
        return sum(day.load - day.available for day in self.days)


def spells_of(schedule: Schedule) -> list[Spell]:
    """By date. A weekend or holiday does not end a spell."""
    spells: list[Spell] = []
    latest: dict[str, Spell] = {}
    for shortfall in sorted(schedule.shortfalls, key=lambda each: each.date):
        spell = latest.get(shortfall.craft)
        if spell is None or worked_between(schedule.daily, spell.days[-1].date, shortfall.date):
            spells.append(spell := Spell([]))
            latest[shortfall.craft] = spell
        spell.days.append(shortfall)
    return spells
