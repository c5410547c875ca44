"""Proofs that no plan can meet the limits, each told as a sentence."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from pmsp import _core
from pmsp.base.wording import digits_to_tell_apart, figure, listed
from pmsp.model.problem import Floats, Ints, Model
from pmsp.model.scoring import CAPACITY_TOLERANCE
from pmsp.solving.verdicts import Wording
from pmsp.solving.watch import Watch

Cells = NDArray[np.bool_]  # (resources, periods)

_UNPLACEABLE_TOLD = 3
_OPTIONS_STUDIED = 1_000


def limits_of(model: Model) -> Floats:
    """The most load that counts as within capacity, per resource and period."""
    return model.capacity + CAPACITY_TOLERANCE * np.maximum(1, model.capacity)


class Obstacles:
    """Finds reasons why no plan of one model is feasible, and names the periods and machines involved."""

    def __init__(self, model: Model, problem: _core.Problem, wording: Wording) -> None:
        self.model = model
        self.problem = problem
        self.wording = wording
        self.limits = limits_of(model)
        self.fixed = _core.fixed_load(problem)

    def find(self, overloaded: Cells, watch: Watch, seconds: float | None) -> list[str]:
        """Sentences that each prove that no plan is feasible. An empty list proves nothing.

        The simplest kind of reason is given. `overloaded` marks the cells that the best plan overloads, and
        `seconds` sizes the work of the last and slowest proof.
        """
        return (
            self._shortfalls(self.fixed > self.limits)
            or self._unplaceable()
            or self._shortfalls(np.isfinite(self.limits))
            or self._shortfalls(overloaded)
            or self._priced_out(watch, seconds)
        )

    def places(self, cells: Cells) -> str:
        """The marked cells in words, such as "Fitters in weeks 3 to 5"."""
        return "; ".join(
            f"{self.model.resource_names[r]} in {self._periods(row)}" for r, row in _by_resource(cells)
        )

    def _periods(self, row: Cells) -> str:
        return self.wording.periods((np.flatnonzero(row) + 1).tolist())

    def culprits(self, prices: Floats, options: Ints | None) -> str:
        """Who puts most work in the priced cells: in a plan, or with None in any plan."""
        return self._largest(_core.priced_loads(self.problem, prices, options))

    def _largest(self, priced_loads: Floats) -> str:
        order = np.argsort(-priced_loads, kind="stable")[: np.count_nonzero(priced_loads > 0)]
        return listed([self.model.machine_names[m] for m in order]) if len(order) else "the base load"

    def _shortfalls(self, cells: Cells) -> list[str]:
        """Resources whose unavoidable work in these periods is more than their capacity there."""
        sentences = []
        for r, row in _by_resource(cells):
            prices = np.zeros(cells.shape)
            prices[r, row] = 1
            priced_loads = _core.priced_loads(self.problem, prices, None)
            base, capacity = self.model.base[r, row].sum(), self.model.capacity[r, row].sum()
            need = base + priced_loads.sum()
            if need * (1 - 1e-11) <= self.limits[r, row].sum():
                continue
            name = self.model.resource_names[r]
            unit, digits = self.wording.unit_of(name), digits_to_tell_apart(capacity, need)
            sentences.append(
                f"Every plan needs at least {self.wording.work(figure(need, math.floor, digits), name)} in "
                f"{self._periods(row)}, "
                f"against a capacity of {figure(capacity, digits=digits)}{unit}"
                f"{' in all' if row.sum() > 1 else ''}. That work comes from {self._largest(priced_loads)}"
                f"{f', on a base load of {figure(base)}{unit}' if base and priced_loads.any() else ''}."
            )
        return sentences

    def _unplaceable(self) -> list[str]:
        machines = _core.unplaceable(self.problem)
        sentences = [self._no_room_for(machine) for machine in machines[:_UNPLACEABLE_TOLD]]
        if others := [self.model.machine_names[machine] for machine in machines[_UNPLACEABLE_TOLD:]]:
            sentences.append(f"Nor is there room for {listed(others)}.")
        return sentences

    def _no_room_for(self, machine: int) -> str:
        model = self.model

        def load_at(option: int) -> Floats:
            load: Floats = self.fixed + model.scales[machine] * model.option_load(
                model.patterns[machine], option
            )
            return load

        options = model.allowed_options(machine)[:_OPTIONS_STUDIED].tolist()
        load = load_at(min(options, key=lambda option: (load_at(option) - self.limits).clip(0).sum()))
        r, t = np.unravel_index((load - self.limits).argmax(), load.shape)
        name = model.resource_names[r]
        unit, digits = self.wording.unit_of(name), digits_to_tell_apart(model.capacity[r, t], load[r, t])
        return (
            f"{model.machine_names[machine]} fits at none of its allowed starts, even alone with the work "
            f"that cannot move: at best {name} reaches {figure(load[r, t], digits=digits)}{unit} in "
            f"{self.wording.periods([int(t) + 1])}, against a capacity of "
            f"{figure(model.capacity[r, t], digits=digits)}{unit}."
        )

    def _priced_out(self, watch: Watch, seconds: float | None) -> list[str]:
        """Prices under which even the cheapest plan costs more than all the capacity is worth."""
        excess, prices = _core.relax(
            self.problem, limits_only=True, known=0, work=seconds, seconds=None, report=watch.quietly
        )
        if excess <= 0:
            return []
        dear = (prices > 0) & (prices >= 0.05 * prices.max(axis=1, keepdims=True))
        return self._shortfalls(dear) or [
            f"These limits cannot be met together, even if work could be split between starts: "
            f"{self.places(prices > 0)}. "
            f"The work that cannot avoid them comes from {self.culprits(prices, None)}."
        ]


def _by_resource(cells: Cells) -> Iterator[tuple[int, Cells]]:
    return ((r, row) for r, row in enumerate(cells) if row.any())
