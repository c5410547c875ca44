"""CP-SAT and SCIP on the visit model: a binary for each visit and each day that it may take."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any, Literal

import numpy as np

from bench.extras import require
from bench.visits.shared_model import SharedModel
from pmsp import Plan
from pmsp.model.visits import NONE

Aim = Literal["level", "production", "fit"]
# CP-SAT counts in whole numbers, and the lists' hours are halves.
_PER_HOUR = 2


class _Rules:
    """The rules as linear constraints, through a solver's own three functions."""

    def __init__(
        self,
        shared: SharedModel,
        binary: Callable[[], Any],
        total: Callable[[Iterable[Any]], Any],
        add: Callable[[Any], Any],
    ) -> None:
        model = shared.model
        self.chosen = [{day: binary() for day in shared.days_of(visit)} for visit in range(len(model.visit))]
        day_of = [total(day * x for day, x in days.items()) for days in self.chosen]
        stops: dict[int, dict[int, list[Any]]] = defaultdict(lambda: defaultdict(list))
        standby: dict[tuple[int, int], dict[int, list[Any]]] = defaultdict(lambda: defaultdict(list))
        self.loads: dict[tuple[int, int], list[Any]] = defaultdict(list)
        self.down: dict[tuple[int, int], dict[float, list[Any]]] = defaultdict(lambda: defaultdict(list))
        for visit, days in enumerate(self.chosen):
            add(total(days.values()) == 1)
            if not shared.is_first[visit]:
                add(day_of[visit] - day_of[visit - 1] >= int(model.least_gap[visit]))
                add(day_of[visit] - day_of[visit - 1] <= int(model.most_gap[visit]))
            for day, x in days.items():
                stops[model.asset[visit]][day].append(x)
                self.loads[model.craft[visit], day].append(round(_PER_HOUR * model.hours[visit]) * x)
                if model.line[visit] != NONE:
                    self.down[model.line[visit], day][model.downtime[visit]].append(x)
                if model.standby[visit] != NONE:
                    standby[model.standby[visit], day][model.asset[visit]].append(x)

        def any_of(binaries: list[Any]) -> Any:
            if len(binaries) == 1:
                return binaries[0]
            result = binary()
            for x in binaries:
                add(result >= x)
            return result

        visits = np.bincount(model.asset)
        for asset, by_day in stops.items():
            if model.stop_limits[asset] < visits[asset]:
                add(total(map(any_of, by_day.values())) <= int(model.stop_limits[asset]))
        for by_asset in standby.values():
            if len(by_asset) > 1:
                add(total(map(any_of, by_asset.values())) <= 1)
        for (craft, day), terms in self.loads.items():
            if np.isfinite(capacity := model.day_capacities[craft, day]):
                add(total(terms) <= int(_PER_HOUR * capacity + 1e-6))
        # A stop lasts as long as its longest job: one binary for each length that it may reach.
        costs = []
        for (line, day), by_length in self.down.items():
            longer: list[Any] = []
            lengths = sorted(by_length, reverse=True)
            for length, shorter in zip(lengths, [*lengths[1:], 0], strict=True):
                longer = [any_of([*longer, *by_length[length]])]
                costs.append(round(model.line_rates[line, day] * (length - shorter)) * longer[0])
        self.lost_production = total(costs)

    def days(self, value: Callable[[Any], float]) -> list[int]:
        return [max(days, key=lambda day: value(days[day])) for days in self.chosen]


def cp_sat(shared: SharedModel, aim: Aim, seconds: float, workers: int = 2) -> Plan | None:
    """Its best plan, or None if it found none. It is hinted the due dates; making the model is not timed."""
    require("ortools")
    from ortools.sat.python import cp_model

    problem, model = cp_model.CpModel(), shared.model
    rules = _Rules(
        shared,
        lambda: problem.new_bool_var(""),
        lambda terms: cp_model.LinearExpr.sum(list(terms)),
        problem.add,
    )
    if aim == "production":
        problem.minimize(rules.lost_production)
    elif aim == "level":
        squares = []
        for craft in np.flatnonzero(model.period_weights):
            most = round(_PER_HOUR * model.period_targets[craft].sum())
            for period, target in enumerate(model.period_targets[craft]):
                terms = [
                    t for day in np.flatnonzero(model.period_of == period) for t in rules.loads[craft, day]
                ]
                deviation, square = problem.new_int_var(-most, most, ""), problem.new_int_var(0, most**2, "")
                problem.add(deviation == cp_model.LinearExpr.sum(terms) - round(_PER_HOUR * target))
                problem.add_multiplication_equality(square, [deviation, deviation])
                squares.append(round(100 * model.period_weights[craft]) * square)
        problem.minimize(cp_model.LinearExpr.sum(squares))
    if aim != "fit":
        for days, due in zip(rules.chosen, shared.as_due.tolist(), strict=True):
            for day, x in days.items():
                problem.add_hint(x, day == due)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, workers
    if solver.solve(problem) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    return shared.plan(np.array(rules.days(solver.value)), "CP-SAT")


def scip_cheapest_stops(shared: SharedModel, seconds: float) -> Plan | None:
    """The plan that SCIP proves to lose the least production, or None if it proves none in time."""
    from pyscipopt import Model, quicksum

    problem = Model()
    problem.hideOutput()
    rules = _Rules(shared, lambda: problem.addVar(vtype="B"), quicksum, problem.addCons)
    problem.setObjective(rules.lost_production)
    problem.setParam("limits/time", seconds)
    problem.optimize()
    return (
        shared.plan(np.array(rules.days(problem.getVal)), "SCIP")
        if problem.getStatus() == "optimal"
        else None
    )
