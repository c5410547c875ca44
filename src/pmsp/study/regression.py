"""The paper's regression of reliability on a design's size."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pmsp.study import paper
from pmsp.study.measures import Row

FACTORS = ("machines", "periods", "operations")
_MEASURES = {"reliability": "its own best", "reliability_best_found": "the best found"}


@dataclass(frozen=True)
class Fit:
    """A row of regression.csv."""

    source: str
    against: str
    designs: int
    intercept: float
    machines: float
    periods: float
    operations: float
    r_squared: float | None

    def predict(self, size: Sequence[float]) -> float:
        """The reliability that the fit gives for `size`: machines, periods and operations."""
        return self.intercept + float(np.dot((self.machines, self.periods, self.operations), size))


PRINTED = Fit("paper, as printed", _MEASURES["reliability"], 100, *paper.REGRESSION, None)


def fit(source: str, against: str, points: Sequence[tuple[Row | paper.PaperRow, float]]) -> Fit | None:
    """Least squares, or None when the designs are too few or too alike to tell the factors apart."""
    sizes = np.array([(1, row.machines, row.periods, row.operations) for row, _ in points], float)
    values = np.array([value for _, value in points])
    coefficients, _, rank, _ = np.linalg.lstsq(sizes, values)
    if rank <= len(FACTORS):
        return None
    explained = float(1 - np.var(values - sizes @ coefficients) / np.var(values)) if np.ptp(values) else None
    intercept, machines, periods, operations = coefficients.round(12).tolist()
    return Fit(source, against, len(points), intercept, machines, periods, operations, explained)


def fit_method(rows: Sequence[Row], method: str, measure: str = "reliability") -> Fit | None:
    """The fit of the column `measure` over one method's rows, or None as for `fit`."""
    points = [(row, getattr(row, measure)) for row in rows if row.method == method]
    return fit(method, _MEASURES[measure], points)


def all_fits(rows: Sequence[Row], methods: Sequence[str]) -> list[Fit]:
    """The paper's regression as printed and as refitted, then each method's under both measures."""
    printed_rows = [(row, row.ga_reliability) for row in paper.paper_rows().values()]
    fits = [
        PRINTED,
        fit("paper, rows 72 to 100", PRINTED.against, printed_rows),
        *(fit_method(rows, method, measure) for method in methods for measure in _MEASURES),
    ]
    return [found for found in fits if found]
