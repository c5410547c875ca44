"""The bridge to the engine's search of single visits."""

from dataclasses import dataclass

import numpy as np

from pmsp import _core
from pmsp.base.threads import available_threads
from pmsp.jobs.planning import Planning
from pmsp.model.problem import Floats, Ints
from pmsp.model.visits import VisitModel
from pmsp.solving.request import Progress
from pmsp.solving.watch import Watch

# The budget of work when the user sets no limit: a few seconds, and more for a very large list.
_PROPOSALS = 14_000_000
_FEWEST_SWEEPS = 30
_MOST_SWEEPS = 6_000


@dataclass(frozen=True, kw_only=True)
class Aims:
    """What a search of single visits is after, beyond its model.

    Attributes:
        lowers_peak: The highest loads come before the variance.
        is_replan: It stays close to its start.
        keeps_periods: No move can change a period's load, so it levels days alone.
        only_fits: It ends once the plan fits with few changes.
        production_weight: Of lost production, in the model's units of level. None puts it first.
        most_moved: The groups that may leave their home days.
    """

    lowers_peak: bool = False
    is_replan: bool = False
    keeps_periods: bool = False
    only_fits: bool = False
    production_weight: float | None = None
    most_moved: int | None = None


class VisitSearch:
    """Searches one model of a list within the limits of `watch`."""

    def __init__(self, model: VisitModel, planning: Planning, watch: Watch) -> None:
        self._model, self._names, self._watch = model, planning.resources.names, watch
        self._first_day = planning.workdays.start
        self._problem = _core.VisitProblem(model)
        self.sweeps = 0

    def usual_sweeps(self) -> float | None:
        """The limit on sweeps for the whole solve: the user's, none under a time limit, or else our own."""
        request = self._watch.request
        if request.iterations is not None or request.time is not None:
            return request.iterations
        return self.own_sweeps()

    def own_sweeps(self) -> float:
        """The budget of work that suits the model's size."""
        return min(max(_PROPOSALS / len(self._model.visit), _FEWEST_SWEEPS), _MOST_SWEEPS)

    def run(
        self,
        start: Ints,
        aims: Aims,
        *,
        seconds: float | None,
        sweeps: float | None,
        progress: tuple[float, float] | None,
    ) -> Ints:
        """A day for each work order, never worse than `start`.

        `progress` is the share of the whole solve that is done when it begins and when it ends. With None,
        its plans are not the solve's, and nothing is reported.
        """
        watch = self._watch
        loads: Floats = np.zeros(self._model.period_targets.shape)

        def report(done: float, elapsed: float, objective: float, feasible: bool) -> bool:
            if progress is None:
                return watch.quietly()
            by_name = dict(zip(self._names, loads.tolist(), strict=True))
            done = progress[0] + done * (progress[1] - progress[0])
            return watch.tell(Progress(done, elapsed, objective, feasible, by_name))

        best, swept, interrupted = self._problem.search(
            self._by_visit(start),
            seconds=0 if watch.interrupted else seconds,
            sweeps=sweeps,
            seed=watch.request.seed,
            threads=watch.request.threads or available_threads(),
            **vars(aims),
            best_loads=loads,
            report=report,
        )
        watch.interrupted |= interrupted
        self.sweeps += swept
        return np.asarray(best[self._model.visit] + self._first_day, np.int32)

    def faults(self, days: Ints) -> tuple[float, float]:
        """How much the engine finds broken and overloaded in a plan."""
        cost, _ = self._problem.price_move(*[self._by_visit(days)] * 2)
        return cost["broken"], cost["overload"]

    def _by_visit(self, days: Ints) -> Ints:
        visit = self._model.visit
        found = np.zeros(int(visit.max()) + 1, np.int32)
        found[visit[::-1]] = days[::-1] - self._first_day
        return found
