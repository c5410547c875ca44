"""The least-squares line through some readings, and how sure its slope is."""

import math
from collections.abc import Sequence
from statistics import fmean, linear_regression
from typing import NamedTuple, Self


class StraightLine(NamedTuple):
    """A line through readings on at least two days.

    Attributes:
        day: The first reading's, as an ordinal.
        value: The line's value on that day.
        per_day: Its slope.
        residue: The sum of the squared distances of the readings from it.
        spread: The sum of the squared distances of the days from their mean.
        readings: How many there are.
    """

    day: int
    value: float
    per_day: float
    residue: float
    spread: float
    readings: int

    @classmethod
    def through(cls, days: Sequence[int], values: Sequence[float]) -> Self:
        """The line of least squares."""
        ages = [day - days[0] for day in days]
        # Equal readings must give a slope of exactly zero.
        slope, first = linear_regression(ages, [value - values[0] for value in values])
        first += values[0]
        residue = sum((value - first - slope * age) ** 2 for age, value in zip(ages, values, strict=True))
        middle = fmean(ages)
        return cls(days[0], first, slope, residue, sum((age - middle) ** 2 for age in ages), len(ages))

    def day_of(self, value: float) -> float:
        """When the line, which must not be flat, has that value."""
        return self.day + (value - self.value) / self.per_day

    def chance_if_flat(self) -> float:
        """How often scatter alone would give so steep a slope in this direction (Student's t-test)."""
        return _chance(abs(self.per_day), self.residue / self.spread, self.readings - 2)

    def chance_if_parallel(self, other: "StraightLine") -> float:
        """The same for the difference between two lines' slopes."""
        squares = (self.residue + other.residue) * (1 / self.spread + 1 / other.spread)
        return _chance(abs(self.per_day - other.per_day), squares, self.readings + other.readings - 4)


def _chance(slope: float, squares: float, freedom: int) -> float:
    # Loaded here, since most job lists have no readings and SciPy is slow to load.
    from scipy.special import stdtr

    if not slope or freedom < 1:
        return 1.0
    return float(stdtr(freedom, -slope / math.sqrt(squares / freedom))) if squares else 0.0
