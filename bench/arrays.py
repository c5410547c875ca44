"""A plant as the plain arrays that the baselines and the peers work from."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from pmsp import Plant
from pmsp.model.problem import Floats, Ints, Offsets, offsets_of
from pmsp.model.scoring import CAPACITY_TOLERANCE
from pmsp.results.sources import model_of


@dataclass(frozen=True)
class Arrays:
    cycles: Floats  # (cycles, resources, 2 x periods): written out twice, so a start is a window
    cycle_of: Ints
    scales: Floats
    allowed: Ints  # starts from 0, machine after machine
    offsets: Offsets  # into allowed
    weights: Floats
    base: Floats  # (resources, periods)
    capacity: Floats  # (resources, periods), with the scorer's tolerance added

    @classmethod
    def of(cls, plant: Plant) -> Self:
        model = model_of(plant)
        if (np.diff(model.cycles.offsets) != model.periods).any():
            raise ValueError(f"{plant.name}: the baselines and peers need cycles as long as the horizon")
        once = np.array([model.option_load(cycle, 0) for cycle in range(len(model.cycles))])
        allowed = [model.allowed_options(machine) for machine in range(model.machines)]
        return cls(
            cycles=np.ascontiguousarray(np.tile(once, 2)),
            cycle_of=model.patterns,
            scales=model.scales,
            allowed=np.concatenate(allowed),
            offsets=offsets_of([len(starts) for starts in allowed]),
            weights=model.weights,
            base=model.base,
            capacity=model.capacity + CAPACITY_TOLERANCE * np.maximum(1, model.capacity),
        )

    @property
    def periods(self) -> int:
        return int(self.base.shape[1])

    @property
    def machines(self) -> int:
        return len(self.scales)

    @property
    def limited(self) -> bool:
        return bool(np.isfinite(self.capacity).any())

    def allowed_starts(self, machine: int) -> Ints:
        return self.allowed[self.offsets[machine] : self.offsets[machine + 1]]

    def windows(self) -> Floats:
        """Every start's load at scale 1, as a view shaped (cycles, starts, resources, periods)."""
        view = np.lib.stride_tricks.sliding_window_view(self.cycles[..., :-1], self.periods, axis=2)
        return view.transpose(0, 2, 1, 3)

    def loads(self, starts: Ints) -> Floats:
        loads: Floats = np.einsum("m,mrt->rt", self.scales, self.windows()[self.cycle_of, starts])
        return loads + self.base

    def random_variance(self) -> Floats:
        """Each resource's expected variance under a random plan: the plant's natural scale."""
        variance: Floats = self.scales**2 @ self.cycles.var(axis=2)[self.cycle_of]
        return variance

    def overload_price(self) -> float:
        """A penalty per unit of overload, several times what that unit can gain in variance."""
        limited = np.isfinite(self.capacity).any(axis=1)
        if not limited.any():
            return 0.0
        variance = self.random_variance()
        spread = float(np.sqrt(variance[limited]).mean()) or 1
        return 18 * float(self.weights @ variance or 1) / (spread * self.periods)
