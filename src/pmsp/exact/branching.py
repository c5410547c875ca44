"""The two native branch and bound searches, and the choice between them."""

from functools import cached_property

import numpy as np

from pmsp import _core
from pmsp.exact.pairs import by_distance, pairs_of, rotating_patterns
from pmsp.exact.watch import Watch
from pmsp.model import Floats, Ints, Model

# Tables of loads that the general search keeps, one for each machine.
_MOST_CELLS = 20_000_000
# The ring's bound is tuned for each of the last machines; the others share one tuning.
_TUNED_MACHINES = 16
_EVERY_NODE = 2**62


def option_counts(model: Model) -> Ints:
    """How many options each machine is allowed."""
    every = np.concatenate([np.diff(model.cycles.offsets), np.diff(model.calendars.offsets)])
    listed = np.diff(model.allowed_offsets)
    return np.where(listed > 0, listed, every[model.patterns]).astype(np.int32)


def can_branch(model: Model) -> bool:
    movable = int((option_counts(model) > 1).sum())
    return movable <= _core.MOST_BRANCHED_MACHINES and movable * model.base.size <= _MOST_CELLS


def is_ring(model: Model, problem: _core.Problem) -> bool:
    """One cycle with work to level, and nothing but the distances between starts to matter."""
    used = rotating_patterns(model) or []
    return (
        model.objective == "variance"
        and _core.is_rotation_symmetric(problem)
        and not np.isfinite(model.capacity).any()
        and len(used) == 1
        and bool(np.sum(model.weights * model.option_load(used[0], 0).var(axis=1)) > 1e-100)
        and bool(np.ptp(model.option_load(used[0], 0), axis=1)[model.weights > 0].any())
    )


class Brancher:
    """Searches that share the user's limit on nodes, and the ring's tuning."""

    def __init__(self, model: Model, problem: _core.Problem, target: float, watch: Watch) -> None:
        self.model = model
        self.problem = problem
        self.target = target
        self.watch = watch
        self.nodes = 0
        self.order = np.argsort(-model.scales, kind="stable")

    def branch(self, options: Ints, most_nodes: int = _EVERY_NODE) -> tuple[Ints, bool]:
        """The best plan found, and whether the search was complete."""
        allowed = self.watch.request.iterations
        nodes = most_nodes if allowed is None else min(most_nodes, allowed - self.nodes)
        if is_ring(self.model, self.problem):
            found, used, complete = _core.search_ring(
                *self._ring,
                options[self.order].tolist(),
                target=self.target,
                nodes=nodes,
                seconds=self.watch.remaining,
                report=self.watch.report,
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
                report=self.watch.report,
            )
        self.nodes += used
        return found, complete

    @cached_property
    def _ring(self) -> tuple[list[float], list[float], list[list[float]]]:
        """The autocovariance, the scales, and for each machine the part that is taken as convex."""
        model = self.model
        starts = model.option_count(model.patterns[0])
        load = model.option_load(model.patterns[0], 0)[None, :, :starts]
        scales = model.scales[self.order]
        power = pairs_of(load, model.weights, [np.ones(1)]).own

        def convex_part(later: Floats) -> list[float]:
            by_frequency = np.zeros(len(power))
            if not self.watch.over and np.count_nonzero(later) > 1:
                by_frequency, _ = pairs_of(load, model.weights, [later / later[0]]).multipliers()
            return list(by_distance(by_frequency * power, starts))

        shared = max(1, len(scales) - _TUNED_MACHINES)
        convex = [convex_part(scales)] * shared + [
            convex_part(scales[k:]) for k in range(shared, len(scales))
        ]
        return list(by_distance(power, starts)), list(scales), convex
