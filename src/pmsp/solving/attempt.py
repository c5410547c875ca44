"""One solve in progress, and the verdict on its plan."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from pmsp import _core
from pmsp.model.problem import Ints, Model
from pmsp.solving import engine
from pmsp.solving.bounds.lower_bounds import Bounds, lone_peak
from pmsp.solving.bounds.peaks import PeakBounds
from pmsp.solving.exact.diagnosis import diagnose
from pmsp.solving.request import Outcome
from pmsp.solving.verdicts import Wording
from pmsp.solving.watch import Watch

_SWEEPS_AFTER_RESCUE = 50


class Attempt:
    """The searches of one solve, which share a model, its compiled form and a clock."""

    def __init__(self, model: Model, wording: Wording, watch: Watch) -> None:
        self.model = model
        self.wording = wording
        self.watch = watch
        self.engine_bytes = 0  # the most that any search took

    @cached_property
    def problem(self) -> _core.Problem:
        """The model compiled for the engine, on first use."""
        return engine.compile_model(self.model)

    def search(self, method: str = "auto", **changes: Any) -> Outcome:
        """Run one of the engine's searches. `changes` replace fields of the solve's own `Request`."""
        outcome = engine.search(self.model, method, self.watch.stage(**changes), self.problem)
        self.watch.interrupted |= outcome.interrupted
        self.engine_bytes = max(self.engine_bytes, outcome.details["engine_bytes"])
        return outcome

    def is_feasible(self, options: Ints) -> bool:
        """Whether the plan is within every capacity."""
        return not np.isfinite(self.model.capacity).any() or self.problem.score(options)[0] == 0

    def meets(self, options: Ints, bounds: Bounds) -> bool:
        """Whether the plan is feasible and as good as the bound, and so optimal."""
        overload, objective = self.problem.score(options)
        return overload == 0 and objective <= bounds.target

    def explained(self, outcome: Outcome, *, rescue: bool, proven: bool = False) -> Outcome:
        """Say why a plan is over its limits. With `rescue`, take a feasible plan if one turns up."""
        if "infeasibility" in outcome.details or self.is_feasible(outcome.options):
            return outcome
        found = diagnose(self.model, self.problem, outcome.options, self.wording, self.watch, proven=proven)
        if rescue and found.feasible_plan is not None:
            polished = self.search(initial=found.feasible_plan, iterations=_SWEEPS_AFTER_RESCUE)
            return replace(outcome, options=polished.options)
        return replace(outcome, notes=(*found.notes, *outcome.notes), details=outcome.details | found.details)

    def judged(self, outcome: Outcome, bounds: Bounds, *, complete: bool = False) -> Outcome:
        """Add the bound and what follows from it. `complete`: a search has ruled out any better plan."""
        outcome = self.explained(outcome, rescue=True, proven=complete)
        overload, objective = self.problem.score(outcome.options)
        bound = bounds.below(objective, feasible=overload == 0)
        if overload:
            return replace(outcome, lower_bound=bound)
        bound = objective if complete else bound
        optimal = complete or objective <= bounds.target
        peaks = self._peak_bounds(outcome.options, bounds, bound)
        return replace(
            outcome,
            lower_bound=bound,
            optimal=optimal,
            notes=(
                self.wording.gap(self.model, objective, bound, optimal),
                *peaks.notes(self.wording),
                *outcome.notes,
            ),
            details=outcome.details | {"gap": 0.0 if optimal else 1 - bound / objective} | peaks.details,
        )

    def _peak_bounds(self, options: Ints, bounds: Bounds, bound: float) -> PeakBounds:
        reached = _core.loads(self.problem, options).max(axis=1)
        least = np.array(bounds.peaks) if bounds.peaks else np.zeros(len(reached))
        if (lone := lone_peak(self.model)) is not None:
            least[lone] = max(least[lone], bound / self.model.weights[lone])
        # Rounding may put a bound a last digit above a plan that meets it.
        return PeakBounds(self.model, np.minimum(least, reached), reached)
