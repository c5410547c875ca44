"""The paper's random plants."""

import random

from pmsp.base import limits
from pmsp.base.checks import require_range
from pmsp.base.errors import InputError
from pmsp.plants.file_format import Machine, Resource
from pmsp.plants.plant import Plant

# Ranges of (hours, cost) for the nine kinds of operation. The first is the overhaul.
KINDS = (
    ((1500, 1600), (1400, 1500)),
    ((45, 55), (40, 50)),
    ((75, 85), (70, 80)),
    ((85, 100), (80, 95)),
    ((100, 120), (95, 115)),
    ((120, 140), (115, 135)),
    ((150, 180), (145, 170)),
    ((180, 200), (170, 200)),
    ((700, 800), (600, 700)),
)


class _Draws:
    """Built on `random()` alone, the one method whose stream Python keeps the same across versions."""

    def __init__(self, seed: int) -> None:
        self.unit = random.Random(seed).random

    def real(self, low: float, high: float) -> float:
        return low + (high - low) * self.unit()

    def whole(self, low: int, high: int) -> int:
        return low + int((high - low + 1) * self.unit())

    def shuffled(self, items: list[int]) -> list[int]:
        return sorted(items, key=lambda _: self.unit())


def generate(machines: int, periods: int, operations: int, *, types: int = 1, seed: int = 0) -> Plant:
    """A random plant, drawn as in the paper. The same arguments give the same plant on every platform.

    Args:
        machines: How many. Their complexities are uniform from 0.5 to 2, and one of them has 1.
        periods: The length of the horizon, and of each cycle.
        operations: The kinds of operation in a cycle, from 2 to 9: one overhaul, which comes first,
            and the others at least once each, in random order.
        types: How many different cycles there are. They are dealt to the machines in turn.
        seed: Chooses the plant.

    Returns:
        A plant with the resources "hours" and "cost", each of weight 0.5, and no limits.

    Raises:
        InputError: A number is out of range, or there are more kinds of operation than periods.
    """
    require_range("machines", machines, 1, limits.MACHINES, whole=True, optional=False)
    require_range("periods", periods, 2, limits.PERIODS, whole=True, optional=False)
    require_range("operations", operations, 2, len(KINDS), whole=True, optional=False)
    require_range("types", types, 1, machines, whole=True, optional=False)
    require_range("seed", seed, 0, 2**63 - 1, whole=True, optional=False)
    if operations > periods:
        raise InputError(f"operations: {operations} kinds do not fit in a cycle of {periods} periods")
    limits.require_plant_size(machines, 2, periods)
    limits.require_at_most("cycle steps x resources", 2 * types * periods, limits.PATTERN_CELLS)

    draws = _Draws(int(seed))
    loads: dict[str, dict[str, float]] = {}
    cycles = {}
    for cycle in range(1, types + 1):
        others = sorted(draws.shuffled(list(range(1, len(KINDS))))[: operations - 1])
        names = {kind: f"O{kind + 1}" + (f"k{cycle}" if types > 1 else "") for kind in [0, *others]}
        for kind, name in names.items():
            hours, cost = KINDS[kind]
            loads[name] = {"hours": draws.whole(*hours), "cost": round(draws.real(*cost), 2)}
        repeats = [others[draws.whole(0, len(others) - 1)] for _ in range(periods - operations)]
        cycles[f"K{cycle}"] = tuple(names[kind] for kind in [0, *draws.shuffled(others + repeats)])
    complexities = [round(draws.real(0.5, 2), 4) for _ in range(machines)]
    complexities[draws.whole(0, machines - 1)] = 1.0
    return Plant(
        name=f"generated-{machines}x{periods}",
        periods=periods,
        resources=[Resource("hours", 0.5), Resource("cost", 0.5)],
        operations=loads,
        cycles=cycles,
        machines=[Machine(f"M{i + 1}", f"K{i % types + 1}", c) for i, c in enumerate(complexities)],
    )
