"""Multipliers for the pair bound: a linear programme for one short cycle, a semidefinite one for the rest."""

import numpy as np

from pmsp.model.problem import Model
from pmsp.solving.bounds.pairs import Multipliers, Pairs, pairs_of, rotating_patterns
from pmsp.solving.watch import Watch

# The simplex method's time grows with the cube of this.
_MOST_PERIODS_FOR_SIMPLEX = 110
_SECONDS_TO_LOAD_SIMPLEX = 0.003
# Beyond this many machines per period the bound is no better than that of lumps.
_MACHINES_PER_PERIOD = 3
_FEWEST_STEPS, _MOST_STEPS = 10, 1000
# The step size and over-relaxation of ADMM. The costs are scaled, so one setting serves all plants.
_STIFFNESS, _OVERSHOOT = 0.03, 1.6
# Given this long, the machines of one cycle are also split by size, and each class is paired with each.
_SECONDS_FOR_CLASSES = 0.3
_SIZE_CLASSES = 6
_SETTLED = 1e-7


def pair_bound(model: Model, seconds: float, watch: Watch) -> float:
    """A bound on the variance that sets windows and limits aside; 0 where it does not apply."""
    used = rotating_patterns(model)
    if used is None:
        return 0.0
    uneven_base = bool(np.ptp(model.base, axis=1).any())
    cycles = len(used) + uneven_base
    if _suits_simplex(cycles, model.periods, seconds):
        worthwhile = model.machines <= _MACHINES_PER_PERIOD * model.periods
    else:
        worthwhile = model.machines <= model.periods and _steps(cycles, model.periods, seconds) > 0
    if not worthwhile:
        return 0.0
    loads = [model.option_load(pattern, 0) for pattern in used] + [model.base] * uneven_base
    scales = [model.scales[model.patterns == pattern] for pattern in used] + [np.ones(1)] * uneven_base
    groupings = [(loads, scales)]
    if cycles == 1 and seconds >= _SECONDS_FOR_CLASSES and _SIZE_CLASSES <= model.machines <= model.periods:
        groupings.append((loads * _SIZE_CLASSES, np.array_split(np.sort(scales[0]), _SIZE_CLASSES)))
    relaxations = (pairs_of(np.array(each), model.weights, sizes) for each, sizes in groupings)
    return max(
        0.0 if pairs is None else pairs.relaxed(multipliers_for(pairs, seconds, watch))[0]
        for pairs in relaxations
    )


def multipliers_for(pairs: Pairs, seconds: float, watch: Watch) -> Multipliers:
    """Multipliers that give a high bound. `seconds` becomes a count of steps, so that the answer repeats."""
    cycles, _, periods = pairs.costs.shape
    if _suits_simplex(cycles, periods, seconds):
        return _by_simplex(pairs)
    return _by_steps(pairs, _steps(cycles, periods, seconds), watch)


def _suits_simplex(cycles: int, periods: int, seconds: float) -> bool:
    return cycles == 1 and periods <= _MOST_PERIODS_FOR_SIMPLEX and seconds >= _SECONDS_TO_LOAD_SIMPLEX


def _steps(cycles: int, periods: int, seconds: float) -> int:
    steps = int(seconds / (2e-4 + 3e-7 * cycles**2 * periods))
    return 0 if steps < _FEWEST_STEPS else min(steps, _MOST_STEPS)


def _by_simplex(pairs: Pairs) -> Multipliers:
    """A column for each distance up to half the cycle, and rows for each frequency and each shift."""
    from pyscipopt import LP

    periods, weight = pairs.costs.shape[-1], pairs.weights.item()
    half = periods // 2
    waves = np.cos(2 * np.pi / periods * np.outer(np.arange(1, half + 1), np.arange(periods)))
    rows = [[(d, a) for d, a in enumerate(row) if abs(a) > 1e-9] for row in waves[:, : half + 1].tolist()]
    distances = range(1, half + 1) if pairs.least_shifted > 0 else ()
    shifts = [[(0, 2.0), (d, 2.0 if 2 * d == periods else 1.0)] for d in distances]
    programme = LP()
    programme.addCols([[] for _ in range(half + 1)], objs=pairs.costs[0, 0, : half + 1].tolist())
    programme.addRows(
        [*rows, [(0, 1.0)], *shifts, [(d, 1.0) for d in range(half + 1)]],
        lhss=[-1.0] * half + [pairs.least_sharing, *[pairs.least_shifted] * len(shifts), weight],
        rhss=[programme.infinity()] * (half + 1 + len(shifts)) + [weight],
    )
    try:
        programme.solve()
        duals = np.nan_to_num(programme.getDual()).clip(0, 1e6)
    except Exception:  # PySCIPOpt raises nothing narrower; any multipliers give a valid bound
        duals = np.zeros(half + 2 + len(shifts))
    convex = (duals[:half] @ waves).reshape(pairs.costs.shape)
    return Multipliers(convex, float(duals[half]), tuple(duals[half + 1 : -1].tolist()))


def _by_steps(pairs: Pairs, steps: int, watch: Watch) -> Multipliers:
    """ADMM, without sharing. It projects in turn on the weights' simplex and on the semidefinite cone."""
    cycles, _, periods = pairs.costs.shape
    weights, counts = pairs.weights[:, :, None], np.arange(1, periods + 1)
    spread = np.repeat(weights / periods, periods, axis=-1)
    own = np.zeros_like(spread)  # each machine is at distance 0 from itself
    own[:, :, 0] = np.eye(cycles)
    dual = np.zeros_like(spread)
    best = Multipliers(dual)
    highest = pairs.relaxed(best)[0]
    for _ in range(steps):
        # The nearest point with no negative entry and the right sums.
        moved = spread + dual - pairs.costs / _STIFFNESS
        cut = ((np.sort(moved)[:, :, ::-1].cumsum(axis=-1) - weights) / counts).max(axis=-1, keepdims=True)
        allowed = np.maximum(moved - cut, 0)
        ahead = spread + _OVERSHOOT * (allowed - spread) - dual
        # The new dual is the part of that which has negative power.
        powers, axes = np.linalg.eigh(np.fft.rfft(-ahead - own).transpose(2, 0, 1))
        kept = (axes * np.maximum(powers, 0)[:, None, :]) @ axes.conj().transpose(0, 2, 1)
        dual = np.fft.irfft(kept.transpose(1, 2, 0), periods)
        before, spread = spread, ahead + dual
        multipliers = Multipliers(_STIFFNESS * dual)
        if (bound := pairs.relaxed(multipliers)[0]) > highest:
            highest, best = bound, multipliers
        if watch.over or max(np.abs(spread - before).max(), np.abs(spread - allowed).max()) < _SETTLED:
            break
    return best
