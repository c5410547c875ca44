"""The one model that every method sees, as flat arrays.

A *pattern* is a table of options, each a load per resource and period. A machine is a pattern, a
scale and its allowed options. Options count from 0 here; a user's *start* is the option plus 1.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from pmsp.base.errors import InputError, did_you_mean

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]
Offsets = NDArray[np.int64]
Objective = Literal["variance", "peak"]
Unit = Literal["hours", "cost", "jobs"]

NO_OPTION = -1
# Machines are summed in batches, to bound the memory that their loads take.
_CELLS_PER_BATCH = 2**17


def _no_offsets() -> Offsets:
    return np.zeros(1, np.int64)


def _no_ints() -> Ints:
    return np.zeros(0, np.int32)


def offsets_of(lengths: list[int] | NDArray[np.integer]) -> Offsets:
    """Where each of several runs begins in their concatenation, and where the last one ends."""
    return np.concatenate([_no_offsets(), np.cumsum(lengths, dtype=np.int64)])


def runs(starts: Offsets, lengths: Offsets) -> Offsets:
    """The numbers start, start + 1, ... for each start, as many as its length, end to end."""
    return np.repeat(starts - offsets_of(lengths)[:-1], lengths) + np.arange(lengths.sum())


@dataclass(frozen=True, eq=False)
class Cycles:
    """Patterns whose option s is the cycle read from position s."""

    operation_loads: Floats = field(default_factory=lambda: np.zeros((0, 0)))  # (operations, resources)
    steps: Ints = field(default_factory=_no_ints)  # rows of operation_loads, cycle after cycle
    offsets: Offsets = field(default_factory=_no_offsets)  # into steps

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def steps_of(self, cycle: int) -> Ints:
        """The rows of `operation_loads` that make up the cycle."""
        return self.steps[self.offsets[cycle] : self.offsets[cycle + 1]]

    def add_to(self, load: Floats, cycles: Ints, options: Ints, scales: Floats) -> None:
        """Add these cycles, from these options and at these scales, to `load`."""
        first, end = self.offsets[cycles, None], self.offsets[cycles + 1, None]
        positions = (np.arange(load.shape[1]) + options[:, None]) % (end - first)
        amounts = self.operation_loads.take(self.steps.take(first + positions), axis=0)
        load += np.einsum("m,mtr->tr", scales, amounts).T


@dataclass(frozen=True, eq=False)
class Calendars:
    """Patterns whose options are explicit and sparse. Entries of one cell add up."""

    offsets: Offsets = field(default_factory=_no_offsets)  # per calendar, into row_offsets
    row_offsets: Offsets = field(default_factory=_no_offsets)  # per option, into cells and amounts
    cells: Ints = field(default_factory=_no_ints)  # resource * periods + period
    amounts: Floats = field(default_factory=lambda: np.zeros(0))

    def add_to(self, load: Floats, calendars: Ints, options: Ints, scales: Floats) -> None:
        """Add these calendars, in these options and at these scales, to `load`."""
        rows = self.offsets[calendars] + options
        first = self.row_offsets[rows]
        lengths = self.row_offsets[rows + 1] - first
        entries = runs(first, lengths)
        amounts = self.amounts[entries] * np.repeat(scales, lengths)
        load += np.bincount(self.cells[entries], amounts, load.size).reshape(load.shape)


@dataclass(frozen=True, eq=False, kw_only=True)
class Model:
    """Resources with weights and limits, and machines that each take one option of a pattern."""

    resource_names: tuple[str, ...]
    units: tuple[Unit, ...]  # what each resource counts
    period: str = "period"  # the word for one, such as "week"
    weights: Floats  # (resources,)
    base: Floats  # (resources, periods)
    capacity: Floats  # (resources, periods), infinite where there is no limit

    cycles: Cycles = field(default_factory=Cycles)
    calendars: Calendars = field(default_factory=Calendars)

    machine_names: tuple[str, ...]
    patterns: Ints  # per machine; cycles are numbered first, then calendars
    scales: Floats
    allowed: Ints  # sorted options, machine after machine; an empty run allows all
    allowed_offsets: Offsets
    current: Ints  # today's option, which need not be allowed, or NO_OPTION

    peak_weights: Floats | None = None  # where the peak objective weighs resources differently

    objective: Objective = "variance"
    max_moves: int | None = None  # machines that may leave their current option

    @property
    def periods(self) -> int:
        """The number of periods."""
        return int(self.base.shape[1])

    @property
    def machines(self) -> int:
        """The number of machines."""
        return len(self.machine_names)

    def aiming_at(self, objective: Objective, max_moves: int | None = None) -> "Model":
        """The same model under this objective and limit on moves."""
        own_weights = self.peak_weights if objective == "peak" else None
        weights = self.weights if own_weights is None else own_weights
        return replace(self, objective=objective, weights=weights, max_moves=max_moves)

    def option_count(self, pattern: int) -> int:
        """How many options the pattern has, allowed or not."""
        if pattern < len(self.cycles):
            return len(self.cycles.steps_of(pattern))
        calendar = pattern - len(self.cycles)
        return int(self.calendars.offsets[calendar + 1] - self.calendars.offsets[calendar])

    def allowed_options(self, machine: int) -> Ints:
        """The options that the machine may take, in rising order."""
        listed = self.allowed[self.allowed_offsets[machine] : self.allowed_offsets[machine + 1]]
        return listed if len(listed) else np.arange(self.option_count(self.patterns[machine]), dtype=np.int32)

    def option_load(self, pattern: int, option: int) -> Floats:
        """One option of a pattern at scale 1, as (resources, periods)."""
        if pattern < len(self.cycles):
            steps = self.cycles.steps_of(pattern)
            return self.cycles.operation_loads[steps[(np.arange(self.periods) + option) % len(steps)]].T
        row = self.calendars.offsets[pattern - len(self.cycles)] + option
        entries = slice(*self.calendars.row_offsets[row : row + 2])
        flat = np.bincount(self.calendars.cells[entries], self.calendars.amounts[entries], self.base.size)
        return flat.astype(np.float64, copy=False).reshape(self.base.shape)

    def loads(self, options: Ints) -> Floats:
        """The plan's load as (resources, periods)."""
        total = self.base.copy()
        batch = max(1, _CELLS_PER_BATCH // self.base.size)
        is_cycle = self.patterns < len(self.cycles)
        for table, machines, first_pattern in (
            (self.cycles, np.flatnonzero(is_cycle), 0),
            (self.calendars, np.flatnonzero(~is_cycle), len(self.cycles)),
        ):
            for first in range(0, len(machines), batch):
                some = machines[first : first + batch]
                table.add_to(total, self.patterns[some] - first_pattern, options[some], self.scales[some])
        return total

    def options_before(self) -> Ints:
        """The plan to compare with: current options, else all machines aligned."""
        return np.maximum(self.current, 0)

    def starts_of(self, options: Ints) -> dict[str, int]:
        """An option for each machine, as starts by name."""
        return dict(zip(self.machine_names, (options + 1).tolist(), strict=True))

    def options_of(self, starts: Mapping[str, int]) -> Ints:
        """Starts by name as options, with NO_OPTION for machines that are not named."""
        index = {name: machine for machine, name in enumerate(self.machine_names)}
        options = np.full(self.machines, NO_OPTION, np.int32)
        for name, start in starts.items():
            if name not in index:
                raise InputError(f"starts: the plant has no machine '{name}'{did_you_mean(name, index)}")
            count = self.option_count(self.patterns[index[name]])
            if not isinstance(start, int | np.integer) or not 1 <= start <= count:
                raise InputError(f"starts: machine '{name}' has start {start!r}, outside 1 to {count}")
            options[index[name]] = start - 1
        return options
