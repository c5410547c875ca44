"""The plain annealer over single visits, compiled, on one thread."""

from pathlib import Path
from time import perf_counter

import numpy as np

from bench.baseline.compiled import load
from bench.visits.shared_model import SharedModel
from pmsp import Plan
from pmsp.model.visits import BEGINS

_TRIALS = 100_000


def anneal(shared: SharedModel, seconds: float, seed: int = 0) -> Plan:
    """It starts from the due dates, and cools from the size of the largest visit to that of the smallest."""
    model = shared.model
    begins = (model.calendars & BEGINS > 0).astype(np.uint8)
    annealer = load("single_visits", Path(__file__).parent).Annealer(
        model, begins, shared.is_first.astype(np.uint8), shared.as_due, seed
    )
    sizes = model.period_weights[model.craft] * model.hours**2
    hot, cold = np.quantile(sizes, 0.99), 0.02 * np.quantile(sizes, 0.2)
    began = perf_counter()
    while (done := (perf_counter() - began) / seconds) < 1:
        annealer.walk(_TRIALS, hot * (cold / hot) ** done)
    return shared.plan(np.array(annealer.days), "annealer")
