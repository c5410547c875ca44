"""What a question gives back."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from pmsp.base.wording import figure
from pmsp.whatif.measures import BROKEN, LOST, OVERLOAD, Row
from pmsp.whatif.trial import Trial

UNEVENNESS_AXIS = "Unevenness (before = 100)"


def plan_path(name: str) -> str:
    """Where a row's plan is saved, within the output folder."""
    return f"plans/{name}.json"


@dataclass(frozen=True)
class Answer:
    """The first column of `rows` names the variant. With no rows, `finding` says why there are none."""

    finding: str
    rows: list[Row] = field(default_factory=list)
    charted: tuple[str, ...] = ()  # columns
    axis: str = ""  # what the charted columns measure
    assumptions: tuple[str, ...] = ()
    plans: dict[str, Trial] = field(default_factory=dict)  # by the name of their file
    recipe: str = ""  # how to set up a row's variant for `run`

    def notes(self, *, saved: bool) -> list[str]:
        """The assumptions, and the way from a row to its work orders."""
        if not saved:
            return [*self.assumptions, f"For work orders, {self.recipe}."]
        files = ", ".join(map(plan_path, self.plans))
        source = f"{'one of ' if len(self.plans) > 1 else ''}{files}"
        return [*self.assumptions, f"For work orders, {self.recipe}, and --warm-start from {source}."]

    @property
    def headings(self) -> list[str]:
        """Those of the table's columns."""
        return list(self.rows[0])

    @property
    def labels(self) -> list[str]:
        """Each row's variant."""
        return [str(row[self.headings[0]]) for row in self.rows]

    @property
    def cells(self) -> list[list[str]]:
        """The table as text."""
        return [[c if isinstance(c, str) else figure(c) for c in row.values()] for row in self.rows]

    def column(self, heading: str) -> list[float]:
        """One figure of every row."""
        return [float(row[heading]) for row in self.rows]

    def bar_lengths(self, heading: str) -> list[float]:
        """Unevenness is infinite beside a plan that was perfectly level before."""
        return [value if math.isfinite(value) else 0 for value in self.column(heading)]


def production_lost(first: Row, last: Row) -> str:
    """A sentence to follow the finding, where lost production differs between two rows."""
    old, new = (figure(float(row.get(LOST, 0))) for row in (first, last))
    return "" if old == new else f" Lost production goes from {old} to {new}."


def limits_met(rows: Sequence[Row]) -> str:
    """A sentence to follow the finding, for rows that allow ever more and do not all meet the limits."""
    over = [bool(row.get(OVERLOAD) or row.get(BROKEN)) for row in rows]
    if not any(over):
        return ""
    if over[-1]:
        return f" Even the last row {'is over capacity' if rows[-1].get(OVERLOAD) else 'breaks a rule'}."
    first = rows[len(over) - over[::-1].index(True)]
    return f" Every limit is met from the row “{next(iter(first.values()))}” on."
