"""OR-Tools CP-SAT, with one squared deviation per resource and period, in whole numbers."""

import math
from collections.abc import Iterable

import numpy as np
from ortools.sat.python import cp_model

from bench.arrays import Arrays
from bench.peers.assignment import sharers, staggered
from bench.recorder import Recorder
from pmsp.model.problem import Floats

# Fewer workers would leave out most of its portfolio, however few the cores.
WORKERS = 8
# Deviations are rounded to this many steps, so that their squares add up within 64 bits.
STEPS = 10**7


def run(arrays: Arrays, seconds: float, seed: int, recorder: Recorder) -> None:
    model = cp_model.CpModel()
    chosen = [
        {start: model.new_bool_var("") for start in arrays.allowed_starts(machine).tolist()}
        for machine in range(arrays.machines)
    ]
    for options, first in zip(chosen, staggered(arrays), strict=True):
        model.add_exactly_one(options.values())
        for start, variable in options.items():
            model.add_hint(variable, start == first)
    _add_objective(model, arrays, chosen)
    starts = [_dot(options.values(), options) for options in chosen]

    class Watcher(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            found = recorder.seconds
            recorder.note([self.value(start) for start in starts], found)

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = WORKERS
    # Probing the binaries takes seconds even at 30 machines, and fixes none.
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.random_seed = seed
    recorder.start()
    recorder.note(staggered(arrays))
    if solver.solve(model, Watcher()) == cp_model.MODEL_INVALID:
        raise ValueError(model.validate())


def _add_objective(model: cp_model.CpModel, arrays: Arrays, chosen: list[dict[int, cp_model.IntVar]]) -> None:
    def variable(low: int, high: int, hint: int) -> cp_model.IntVar:
        made = model.new_int_var(low, high, "")
        model.add_hint(made, hint)
        return made

    per_scale = _decimal_factor(arrays.scales, 10**5)
    scales = np.rint(per_scale * arrays.scales).astype(int)
    groups, first = sharers(arrays), np.array(staggered(arrays))
    shares, hints = np.empty(len(groups), object), np.empty(len(groups), int)
    for index, ((_, start), machines) in enumerate(groups.items()):
        hints[index] = scales[machines] @ (first[machines] == start)
        shares[index] = variable(0, int(scales[machines].sum()), int(hints[index]))
        model.add(shares[index] == _dot((chosen[m][start] for m in machines), scales[machines]))

    rows = arrays.windows()[tuple(np.transpose(list(groups)))]
    means = arrays.loads(first).mean(axis=1)
    highest = arrays.scales @ arrays.cycles.max(axis=2)[arrays.cycle_of] + arrays.base.max(axis=1)
    step = float((np.sqrt(arrays.weights) * highest).max()) / STEPS
    squares = []
    for resource, weight in enumerate(arrays.weights):
        per_amount = _decimal_factor(rows[:, resource], 10**6)
        factor = per_scale * per_amount
        for period in range(arrays.periods):
            amounts = np.rint(per_amount * rows[:, resource, period]).astype(int)
            base = arrays.base[resource, period]
            work = _dot(shares[amounts > 0], amounts[amounts > 0])
            if np.isfinite(capacity := arrays.capacity[resource, period]):
                model.add(work <= math.floor(factor * (capacity - base)))
            if weight:
                unit = max(1, round(factor * step / math.sqrt(weight)))
                centre = round(factor * (means[resource] - base)) - unit // 2
                hint = (int(hints @ amounts) - centre) // unit
                deviation = variable(-2 * STEPS, 2 * STEPS, hint)
                model.add_linear_constraint(work - unit * deviation, centre, centre + unit - 1)
                squares.append(variable(0, 4 * STEPS**2, hint**2))
                model.add_multiplication_equality(squares[-1], [deviation, deviation])
    model.minimize(sum(squares))


def _dot(variables: Iterable[cp_model.IntVar], factors: Iterable[int]) -> cp_model.LinearExpr:
    return cp_model.LinearExpr.weighted_sum(list(variables), list(map(int, factors)))


def _decimal_factor(values: Floats, limit: int) -> float:
    """The largest power of ten that keeps the values within the limit: short decimals stay exact."""
    return 10.0 ** math.floor(math.log10(limit / (values.max() or 1)))
