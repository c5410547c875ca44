"""What the paper printed."""

import csv
from functools import cache
from importlib import resources

import msgspec

# Reliability = intercept + these times machines, periods and operations.
REGRESSION = (1.02, -0.00573, -0.00123, -0.00388)
MEAN_RELIABILITY = 0.84


class PaperRow(msgspec.Struct, frozen=True):
    """A row of its results table. Ratios are to `reference`."""

    design: int
    machines: int
    periods: int
    operations: int
    reference: float
    ga_best_ratio: float
    ga_mean_ratio: float
    ga_worst_ratio: float
    ga_reliability: float
    population: int
    generations: int

    @property
    def best(self) -> float:
        """The best objective of the paper's runs, as an absolute value."""
        return self.ga_best_ratio * self.reference

    @property
    def mean(self) -> float:
        """Their mean objective, as an absolute value."""
        return self.ga_mean_ratio * self.reference

    @property
    def worst(self) -> float:
        """Their worst objective, as an absolute value."""
        return self.ga_worst_ratio * self.reference


@cache
def paper_rows() -> dict[int, PaperRow]:
    """The rows that we have, 72 to 100, by design number."""
    lines = resources.files("pmsp.study").joinpath("paper-table2.csv").read_text("utf-8").splitlines()
    rows = msgspec.convert(list(csv.DictReader(lines)), list[PaperRow], strict=False)
    return {row.design: row for row in rows}
