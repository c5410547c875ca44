"""CP-SAT on tight cases: `cumulative` for strips, and a model with no objective for hard capacities."""

import math

import numpy as np
from ortools.sat.python import cp_model

from bench.arrays import Arrays
from bench.peers.assignment import sharers
from bench.peers.cp_sat import WORKERS
from pmsp.model.problem import Ints

# The generated plants have four decimals in a complexity and two in an amount, so these are exact.
PER_SCALE, PER_AMOUNT = 10**4, 10**2


def least_peak(arrays: Arrays, seconds: float, seed: int) -> Ints | None:
    """The options of the best plan found for a strip: one resource, and one unbroken job a machine."""
    model, periods = cp_model.CpModel(), arrays.periods
    cycles = arrays.cycles[arrays.cycle_of, 0, :periods]
    lengths = np.count_nonzero(cycles, axis=1).tolist()
    heights = np.rint(arrays.scales * cycles[:, 0]).astype(int).tolist()
    firsts = [model.new_int_var(0, periods - length, "") for length in lengths]
    intervals = [model.new_fixed_size_interval_var(*each, "") for each in zip(firsts, lengths, strict=True)]
    peak = model.new_int_var(math.ceil(np.dot(lengths, heights) / periods), sum(heights), "")
    model.add_cumulative(intervals, heights, peak)
    model.minimize(peak)
    solver = _solved(model, seconds, seed)
    return None if solver is None else np.array([-solver.value(t) % periods for t in firsts], np.int32)


def feasible_plan(arrays: Arrays, seconds: float, seed: int) -> Ints | None:
    """The options of any plan within the capacities, if one is found."""
    model = cp_model.CpModel()
    chosen = [
        {option: model.new_bool_var("") for option in arrays.allowed_starts(machine).tolist()}
        for machine in range(arrays.machines)
    ]
    for options in chosen:
        model.add_exactly_one(options.values())
    scales, groups = np.rint(PER_SCALE * arrays.scales).astype(int), sharers(arrays)
    shares = np.empty(len(groups), object)
    for index, ((_, option), machines) in enumerate(groups.items()):
        shares[index] = model.new_int_var(0, int(scales[machines].sum()), "")
        model.add(shares[index] == sum(int(scales[m]) * chosen[m][option] for m in machines))
    amounts = np.rint(PER_AMOUNT * arrays.windows()[tuple(np.transpose(list(groups)))]).astype(int)
    room = PER_SCALE * PER_AMOUNT * (arrays.capacity - arrays.base)
    for resource, period in np.argwhere(np.isfinite(room)):
        row = amounts[:, resource, period]
        load = cp_model.LinearExpr.weighted_sum(list(shares[row > 0]), row[row > 0].tolist())
        model.add(load <= math.floor(room[resource, period]))
    if (solver := _solved(model, seconds, seed)) is None:
        return None
    return np.array([max(each, key=lambda option: solver.value(each[option])) for each in chosen], np.int32)


def _solved(model: cp_model.CpModel, seconds: float, seed: int) -> cp_model.CpSolver | None:
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = WORKERS
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.random_seed = seed
    status = solver.solve(model)
    if status in (cp_model.MODEL_INVALID, cp_model.INFEASIBLE):
        raise ValueError(f"CP-SAT calls a plant with a known plan {solver.status_name(status)}")
    return solver if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None
