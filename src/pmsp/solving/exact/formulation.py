"""The paper's two models in SCIP.

Raw loads make SCIP call wrong answers optimal, so every row is centred and scaled: loads are in units of
a hundredth of the resource's largest step, and the objective is `offset + unit * SCIP's`.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyscipopt
from pyscipopt import quicksum

from pmsp.model.problem import NO_OPTION, Floats, Ints, Model
from pmsp.solving.bounds.obstacles import limits_of
from pmsp.solving.exact.layout import Binary, Form, above_floor, binaries_of, floor_of, is_time_indexed

Variable = Any  # PySCIPOpt's, which is untyped

_STEPS_PER_LOAD = 100


class Formulation:
    """A model written out for SCIP in one `Form`, with its loads centred and scaled.

    The plan's objective is `offset + unit * objective`.
    """

    def __init__(self, model: Model, form: Form) -> None:
        self.model = model
        self.scip = pyscipopt.Model(f"pmsp_{form}")
        self.scip.hideOutput()
        self.binaries: list[tuple[Binary, Variable]] = []
        self.starts: list[dict[int, Variable]] = []  # per machine, by allowed option
        self.rows: dict[int, list[tuple[float, Variable]]] = defaultdict(list)  # by cell
        self.products: list[tuple[Variable, Binary, Binary]] = []
        self.levels: dict[int, Variable] = {}  # by resource: its mean or peak
        self.deviations: dict[int, Variable] = {}  # by cell
        self.variance: Variable = None

        for machine in range(model.machines):
            self._add_machine(machine, is_time_indexed(model, form))
        floors = sum(floor_of(model, machine) for machine in range(model.machines))
        self.constant: Floats = model.base + np.reshape(floors, (-1, 1))
        self.largest = np.zeros(len(model.weights))
        for cell, row in self.rows.items():
            r = cell // model.periods
            self.largest[r] = max(self.largest[r], *(amount for amount, _ in row))
        self._add_limits()

        self.centre = (np.max if model.objective == "peak" else np.mean)(self.constant, axis=1)
        sizes = np.maximum(self.largest, np.ptp(self.constant, axis=1)) / _STEPS_PER_LOAD
        worth = model.weights * sizes ** (1 if model.objective == "peak" else 2)
        self.steps = np.where(sizes > 0, sizes, 1)
        self.unit = float(worth.sum()) or 1.0
        self.shares: Floats = worth / self.unit
        self.offset = 0.0
        if model.objective == "peak":
            self.objective = self._peaks()
        else:
            self.objective = self._linearised_variance() if form == "milp" else self._variance()
        self.scip.setObjective(self.objective)

    def options_in(self, solution: Any) -> Ints:
        """The plan that one of SCIP's solutions stands for."""
        chosen = [max(starts, key=lambda option: solution[starts[option]]) for starts in self.starts]
        return np.array(chosen, np.int32)

    def offer(self, options: Ints) -> bool:
        """Give SCIP a warm start, with a value for every variable. Says whether it is a solution."""
        solution = self.scip.createSol()
        for variable, value in self._values(options):
            self.scip.setSolVal(solution, variable, float(value))
        return bool(
            self.scip.checkSol(solution, printreason=False, original=True) and self.scip.addSol(solution)
        )

    def forbid(self, options: Ints) -> None:
        """Add a constraint that rules out this one plan."""
        chosen = (starts[option] for starts, option in zip(self.starts, options.tolist(), strict=True))
        self.scip.addCons(quicksum(chosen) <= self.model.machines - 1)

    def _values(self, options: Ints) -> Iterator[tuple[Variable, float]]:
        def holds(binary: Binary) -> bool:
            return bool(options[binary.machine] == binary.option)

        yield from ((variable, holds(binary)) for binary, variable in self.binaries)
        yield from ((variable, holds(first) and holds(second)) for variable, first, second in self.products)
        loads = (self.model.loads(options) - self.centre[:, None]) / self.steps[:, None]
        levels = loads.max(axis=1) if self.model.objective == "peak" else loads.mean(axis=1)
        yield from ((variable, levels[r]) for r, variable in self.levels.items())
        deviations = (loads - levels[:, None]).ravel()
        yield from ((variable, deviations[cell]) for cell, variable in self.deviations.items())
        if self.variance is not None:
            yield self.variance, np.sum(self.shares * loads.var(axis=1))

    def _add_machine(self, machine: int, time_indexed: bool) -> None:
        allowed = set(self.model.allowed_options(machine).tolist())
        slots: dict[int, dict[int, Variable]] = defaultdict(dict)
        for binary in binaries_of(self.model, machine, time_indexed):
            name = f"x_{machine + 1}_{binary.position + 1}_{binary.slot + 1}"
            variable = self.scip.addVar(name, "B", ub=int(binary.option in allowed))
            self.binaries.append((binary, variable))
            slots[binary.slot][binary.option] = variable
            for cell, amount in binary.loads:
                self.rows[cell].append((amount, variable))
            if binary.slot:
                self.scip.addCons(variable - slots[binary.slot - 1][binary.option] == 0, f"order_{name}")
        for slot, variables in slots.items():
            self.scip.addCons(quicksum(variables.values()) == 1, f"one_{machine + 1}_{slot + 1}")
        self.starts.append({option: slots[0][option] for option in sorted(allowed)})

    def _add_limits(self) -> None:
        model = self.model
        room = limits_of(model) - self.constant
        for r, t in np.argwhere(np.isfinite(room)).tolist():
            step = self.largest[r] / _STEPS_PER_LOAD or 1.0
            # A limit that is broken already must stay broken, however small the amount.
            most = -1.0 if room[r, t] < 0 else min(room[r, t] / step, model.machines * 2.0 * _STEPS_PER_LOAD)
            self.scip.addCons(self._row(r, t, step) <= most, f"capacity_{r + 1}_{t + 1}")
        if model.max_moves is not None:
            today = [(starts, int(option)) for starts, option in zip(self.starts, model.current, strict=True)]
            today = [(starts, option) for starts, option in today if option != NO_OPTION]
            staying = quicksum(starts[option] for starts, option in today if option in starts)
            self.scip.addCons(staying >= len(today) - model.max_moves, "moves")

    def _row(self, r: int, t: int, step: float) -> Any:
        return quicksum(
            amount / step * variable for amount, variable in self.rows[r * self.model.periods + t]
        )

    def _load(self, r: int, t: int) -> Any:
        step = float(self.steps[r])
        return self._row(r, t, step) + float(self.constant[r, t] - self.centre[r]) / step

    def _weighted(self) -> list[tuple[int, float]]:
        return [(r, share) for r, share in enumerate(self.shares.tolist()) if share]

    def _peaks(self) -> Any:
        self.offset = float(np.sum(self.model.weights * self.centre))
        for r, _ in self._weighted():
            self.levels[r] = self.scip.addVar(f"peak_{r + 1}")
            for t in range(self.model.periods):
                self.scip.addCons(self._load(r, t) - self.levels[r] <= 0, f"peak_{r + 1}_{t + 1}")
        return quicksum(share * self.levels[r] for r, share in self._weighted())

    def _variance(self) -> Any:
        periods = self.model.periods
        squares = []
        for r, share in self._weighted():
            self.levels[r] = self.scip.addVar(f"mean_{r + 1}", lb=None)
            row = [self.scip.addVar(f"deviation_{r + 1}_{t + 1}", lb=None) for t in range(periods)]
            for t, deviation in enumerate(row):
                self.deviations[r * periods + t] = deviation
                self.scip.addCons(self._load(r, t) - self.levels[r] - deviation == 0, f"load_{r + 1}_{t + 1}")
                squares.append(share / periods * deviation * deviation)
            self.scip.addCons(quicksum(row) == 0, f"centred_{r + 1}")
        self.variance = self.scip.addVar("variance")
        self.scip.addCons(quicksum(squares) - self.variance <= 0, "spread")
        return 1.0 * self.variance

    def _linearised_variance(self) -> Any:
        """The mean square less the squared mean, multiplied out. Two binaries of one machine never meet."""
        periods = self.model.periods
        roots = np.sqrt(self.shares) / self.steps
        constant = (roots[:, None] * (self.constant - self.centre[:, None])).ravel()
        means = [
            {option: roots * above_floor(self.model, machine, option).mean(axis=1) for option in starts}
            for machine, starts in enumerate(self.starts)
        ]
        least = [np.min(list(by_option.values()), axis=0) for by_option in means]
        least_mean = np.sum(least, axis=0)
        self.offset = self.unit * float(np.sum(constant**2) / periods - np.sum(least_mean**2))

        slots = defaultdict(list)
        for binary, variable in self.binaries:
            if binary.option in self.starts[binary.machine]:
                slots[binary.slot].append((binary, variable))
        terms = []
        for slot, members in slots.items():
            cells = sorted({cell for binary, _ in members for cell, _ in binary.loads})
            column = {cell: index for index, cell in enumerate(cells)}
            loads = np.zeros((len(members), len(cells)))
            for index, (binary, _) in enumerate(members):
                for cell, amount in binary.loads:
                    loads[index, column[cell]] = amount * roots[cell // periods]
            quadratic = np.einsum("ac,bc->ab", loads, loads) / periods
            linear = 2 * np.einsum("ac,c->a", loads, constant[cells]) / periods
            if slot == 0:
                # Some starts bring more work than others, which raises the mean.
                more = np.array([means[b.machine][b.option] - least[b.machine] for b, _ in members])
                quadratic -= np.einsum("ar,br->ab", more, more)
                linear -= 2 * np.einsum("ar,r->a", more, least_mean)
            terms += [
                own * variable
                for own, (_, variable) in zip((linear + quadratic.diagonal()).tolist(), members, strict=True)
            ]
            for a, b in np.argwhere(np.abs(np.triu(quadratic, 1)) > 1e-12).tolist():
                if members[a][0].machine != members[b][0].machine:
                    terms.append(2 * float(quadratic[a, b]) * self._product(*members[a], *members[b]))
        return quicksum(terms)

    def _product(self, first: Binary, x: Variable, second: Binary, y: Variable) -> Variable:
        name = f"z_{len(self.products) + 1}"
        product = self.scip.addVar(name, "B")
        self.scip.addCons(x + y - 2 * product >= 0, f"only_if_{name}")
        self.scip.addCons(x + y - product <= 1, f"if_{name}")
        self.products.append((product, first, second))
        return product
