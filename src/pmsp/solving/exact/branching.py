"""The two native branch and bound searches, and the choice between them."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from pmsp import _core
from pmsp.model.problem import Floats, Ints, Model
from pmsp.solving.bounds.pair_solvers import multipliers_for
from pmsp.solving.bounds.pairs import Pairs, pairs_of, rotating_patterns
from pmsp.solving.watch import Watch

# Tables of loads that the general search keeps, one for each machine.
_MOST_CELLS = 20_000_000
# The shared cycle's bound is tuned for each of the last machines; the others share one tuning.
_TUNED_MACHINES = 16
_SECONDS_TO_TUNE = 0.02
_LEAST_SCALE = 1e-50
_EVERY_NODE = 2**62


def option_counts(model: Model) -> Ints:
    """How many options each machine is allowed."""
    every = np.concatenate([np.diff(model.cycles.offsets), np.diff(model.calendars.offsets)])
    listed = np.diff(model.allowed_offsets)
    return np.where(listed > 0, listed, every[model.patterns]).astype(np.int32)


def can_branch(model: Model) -> bool:
    """Whether the model is small enough for the native searches' stack and memory."""
    movable = int((option_counts(model) > 1).sum())
    return movable <= _core.MOST_BRANCHED_MACHINES and movable * model.base.size <= _MOST_CELLS


def digits_of_plans(model: Model) -> float:
    """The number of possible plans, as a power of ten."""
    return float(np.log10(option_counts(model)).sum())


class Brancher:
    """Searches that share a limit on nodes and their bound's tuning. A `tiny` one is untuned and silent."""

    def __init__(
        self,
        model: Model,
        problem: _core.Problem,
        target: float,
        watch: Watch,
        *,
        nodes: int | None,
        tiny: bool = False,
    ) -> None:
        self.model = model
        self.problem = problem
        self.target = target
        self.watch = watch
        self.tiny = tiny
        self.report = watch.quietly if tiny else watch.report
        self.most_nodes = _EVERY_NODE if nodes is None else nodes
        self.nodes = 0
        self.order = np.argsort(-model.scales, kind="stable")

    def branch(self, options: Ints, most_nodes: int = _EVERY_NODE) -> tuple[Ints, bool]:
        """The best plan found, and whether the search was complete."""
        nodes = min(most_nodes, self.most_nodes - self.nodes)
        if self.shares_one_cycle:
            found, used, complete = _core.search_shared_cycle(
                *self._cycle_tables,
                options[self.order].tolist(),
                target=self.target,
                nodes=nodes,
                seconds=self.watch.remaining,
                report=self.report,
            )
            found = found[np.argsort(self.order)]
        else:
            found, used, complete = _core.search_tree(
                self.problem,
                options,
                target=self.target,
                feasible_only=False,
                nodes=nodes,
                seconds=self.watch.remaining,
                report=self.report,
            )
        self.nodes += used
        return found, complete

    @cached_property
    def shares_one_cycle(self) -> bool:
        """One cycle with work to level, and nothing but the distances between starts to matter."""
        model = self.model
        return (
            model.objective == "variance"
            and _core.is_rotation_symmetric(self.problem)
            and not np.isfinite(model.capacity).any()
            and len(rotating_patterns(model) or []) == 1
            and model.scales.max() > _LEAST_SCALE
            and self._pairs(np.ones(1)) is not None
        )

    def _pairs(self, scales: Floats) -> Pairs | None:
        pattern = self.model.patterns[0]
        load = self.model.option_load(pattern, 0)[None, :, : self.model.option_count(pattern)]
        return pairs_of(load, self.model.weights, [scales])

    @cached_property
    def _cycle_tables(self) -> tuple[list[float], list[float], list[list[float]]]:
        """The autocovariance, the scales, and for each machine the part that is taken as convex."""
        alone = self._pairs(np.ones(1))
        assert alone is not None
        covariance = alone.unit * alone.costs.ravel()
        scales = self.model.scales[self.order]

        def convex_part(later: Floats) -> list[float]:
            wanted = not (self.tiny or self.watch.over) and np.count_nonzero(later) > 1
            if not wanted or (pairs := self._pairs(later / later[0])) is None:
                return [0.0] * len(covariance)
            # The search has no shifted copies in its own bound, so the tuning must not lean on them.
            pairs = replace(pairs, least_shifted=0)
            return list(alone.unit * multipliers_for(pairs, _SECONDS_TO_TUNE, self.watch).convex.ravel())

        shared = max(1, len(scales) - _TUNED_MACHINES)
        convex = [convex_part(scales)] * shared + [
            convex_part(scales[k:]) for k in range(shared, len(scales))
        ]
        return list(covariance), list(scales), convex
