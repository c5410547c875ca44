"""What the two GA libraries share: a gene per machine, flip mutation and a vectorised fitness."""

import numpy as np

from bench.arrays import Arrays
from bench.markdown import NO_PLAN
from bench.recorder import Recorder
from pmsp.model.problem import Floats, Ints

POPULATION = 100


class Genome:
    """A gene is an index into its machine's allowed starts, so every genome respects the windows."""

    def __init__(self, arrays: Arrays, seed: int, recorder: Recorder) -> None:
        self.arrays = arrays
        self.choices = np.diff(arrays.offsets)
        self._rows = arrays.windows().reshape(-1, arrays.base.size)
        self._rng = np.random.default_rng(seed)
        self._recorder = recorder
        self._best = NO_PLAN

    def random(self, count: int) -> Ints:
        return self._rng.integers(self.choices, size=(count, self.arrays.machines), dtype=np.int32)

    def mutated(self, genes: Ints) -> Ints:
        """One gene of each child, on average, gets a new random start."""
        genes = genes.copy()
        child, machine = np.nonzero(self._rng.random(genes.shape) < 1 / self.arrays.machines)
        genes[child, machine] = self._rng.integers(self.choices[machine])
        return genes

    def evaluate(self, genes: Ints) -> tuple[Floats, Floats]:
        """Overloads and objectives of a whole generation, by one matrix product."""
        arrays, count, options = self.arrays, len(genes), len(self._rows)
        starts = arrays.allowed[arrays.offsets[:-1] + genes]
        slots = starts + arrays.cycle_of * arrays.periods + options * np.arange(count)[:, None]
        shares = np.bincount(slots.ravel(), np.tile(arrays.scales, count), count * options)
        loads = (shares.reshape(count, options) @ self._rows).reshape(count, *arrays.base.shape) + arrays.base
        overloads = np.maximum(loads - arrays.capacity, 0).sum(axis=(1, 2))
        objectives = loads.var(axis=2) @ arrays.weights
        best = np.lexsort((objectives, overloads))[0]
        if (overloads[best], objectives[best]) < self._best:
            self._best = overloads[best], objectives[best]
            self._recorder.note(starts[best])
        return overloads, objectives
