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
    points = [(row, getattr(row, measure)) for row in rows if row.method == method]
    return fit(method, _MEASURES[measure], points)


def all_fits(rows: Sequence[Row], methods: Sequence[str]) -> list[Fit]:
    printed_rows = [(row, row.ga_reliability) for row in paper.paper_rows().values()]
    fits = [
        PRINTED,
        fit("paper, rows 72 to 100", PRINTED.against, printed_rows),
        *(fit_method(rows, method, measure) for method in methods for measure in _MEASURES),
    ]
    return [found for found in fits if found]
