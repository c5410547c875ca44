"""What the two exact solvers' models share.

A binary per machine and allowed start; a *share* per cycle and start, which sums the complexities
placed there; and loads as sums of shares. The shares keep the matrix small when cycles are shared.
"""

from collections import defaultdict

import numpy as np

from bench.arrays import Arrays


def sharers(arrays: Arrays) -> dict[tuple[int, int], list[int]]:
    """The machines that may take each (cycle, start)."""
    machines = defaultdict(list)
    for machine, cycle in enumerate(arrays.cycle_of.tolist()):
        for start in arrays.allowed_starts(machine).tolist():
            machines[cycle, start].append(machine)
    return machines


def staggered(arrays: Arrays) -> list[int]:
    """A first plan for the solver to improve: the machines take their allowed starts in turn."""
    turns = np.arange(arrays.machines) % np.diff(arrays.offsets)
    return [int(start) for start in arrays.allowed[arrays.offsets[:-1] + turns]]
