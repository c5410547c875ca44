"""What the readings showed, gathered so that each kind of finding is one note."""

from collections.abc import Iterable
from datetime import date

from pmsp.jobs.condition.usage import Oddity

# In the order in which a planner should read them.
_HEADINGS = {
    "past": "At or past the limit, and so due at once",
    "locked": "Locked, though the trend says sooner",
    "reaches": "Brought forward by the trend of its readings",
    "too few": "Too few readings for a trend, so the calendar date stands",
    "no trend": "The readings show no trend, so the calendar date stands",
    "moving away": "The readings move away from the limit, so the calendar date stands",
    "no rate": "The readings give no rate of use, so the calendar interval stands",
    "idle": "The meter stands still, so it makes no visit due",
    "rate": "Rates of use from the readings",
    "odd": "Odd readings",
    "unfollowed": "No job follows the meter, so its readings change nothing",
}
_MOST_SHOWN = 12


class Remarks:
    """Findings by kind, each kept once."""

    def __init__(self) -> None:
        self._found: dict[str, dict[str, None]] = {kind: {} for kind in _HEADINGS}

    def add(self, kind: str, finding: str) -> None:
        """`finding` names a job or an asset, and what there is to say about it."""
        self._found[kind][finding] = None

    def add_oddities(self, asset: str, meter: str, oddities: Iterable[Oddity]) -> None:
        """Says what was made of one meter's odd readings."""
        for day, value, cause in oddities:
            self.add(
                "odd", f"{f'{asset} {meter}'.strip()}, {value:,.10g} on {date.fromordinal(day)}, {cause}"
            )

    def sentences(self) -> list[str]:
        """One note for each kind that has findings."""
        notes = []
        for kind, found in self._found.items():
            shown = list(found)[:_MOST_SHOWN]
            shown += [f"and {len(found) - len(shown):,} more"] if len(found) > len(shown) else []
            notes += [f"{_HEADINGS[kind]}: {'; '.join(shown)}."] if shown else []
        return notes
