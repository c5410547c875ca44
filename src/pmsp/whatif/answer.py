"""What a question gives back."""

import math
from dataclasses import dataclass, field

from pmsp.views.wording import figure

Cell = str | int | float
Row = dict[str, Cell]


@dataclass(frozen=True)
class Answer:
    """The first column of `rows` names the variant. With no rows, `finding` says why there are none."""

    finding: str
    rows: list[Row] = field(default_factory=list)
    charted: tuple[str, ...] = ()  # columns
    axis: str = ""  # what the charted columns measure
    assumptions: tuple[str, ...] = ()

    @property
    def headings(self) -> list[str]:
        return list(self.rows[0])

    @property
    def labels(self) -> list[str]:
        return [str(row[self.headings[0]]) for row in self.rows]

    @property
    def cells(self) -> list[list[str]]:
        return [[c if isinstance(c, str) else figure(c) for c in row.values()] for row in self.rows]

    def column(self, heading: str) -> list[float]:
        return [float(row[heading]) for row in self.rows]

    def bar_lengths(self, heading: str) -> list[float]:
        """Unevenness is infinite beside a plan that was perfectly level before."""
        return [value if math.isfinite(value) else 0 for value in self.column(heading)]
