"""The binary variables of a SCIP model: what each means, the load it brings, and how many there are."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from pmsp.base.errors import InputError
from pmsp.base.findings import Finding
from pmsp.model.problem import Floats, Model
from pmsp.solving.exact.branching import option_counts

# "compact" is the nonlinear model with one binary for each start, not for each step and period.
Form = Literal["minlp", "milp", "compact"]

_MOST_BINARIES = 500_000
_MOST_COEFFICIENTS = 5_000_000


@dataclass(frozen=True, slots=True)
class Binary:
    """In period `slot`, the machine is at `position` of its cycle. In slot 0 that is its option."""

    machine: int
    position: int
    slot: int
    option: int  # the option that it implies
    loads: list[tuple[int, float]]  # (resource * periods + period, amount above the machine's floor)


def is_time_indexed(model: Model, form: Form) -> bool:
    """A calendar is no sequence of steps, so it has one binary for each option in any form."""
    return form != "compact" and bool(model.patterns.max() < len(model.cycles))


def floor_of(model: Model, machine: int) -> Floats:
    """Per resource, the load that the machine has in every period. Rows are sparse without it."""
    pattern = model.patterns[machine]
    if pattern >= len(model.cycles):
        return np.zeros(len(model.weights))
    floor: Floats = model.scales[machine] * model.cycles.operation_loads[model.cycles.steps_of(pattern)].min(
        axis=0
    )
    return floor


def above_floor(model: Model, machine: int, option: int) -> Floats:
    """The machine's load at an option less its floor, as (resources, periods)."""
    load: Floats = model.scales[machine] * model.option_load(model.patterns[machine], option)
    return load - floor_of(model, machine)[:, None]


def binaries_of(model: Model, machine: int, time_indexed: bool) -> Iterator[Binary]:
    """The machine's variables: one per position and period if `time_indexed`, else one per option."""
    if not time_indexed:
        for option in model.allowed_options(machine).tolist():
            load = above_floor(model, machine, option).ravel()
            cells = np.flatnonzero(load)
            yield Binary(
                machine, option, 0, option, list(zip(cells.tolist(), load[cells].tolist(), strict=True))
            )
        return
    steps = model.cycles.operation_loads[model.cycles.steps_of(model.patterns[machine])]
    amounts = (model.scales[machine] * steps - floor_of(model, machine)).tolist()
    for period in range(model.periods):
        for position, step in enumerate(amounts):
            loads = [(r * model.periods + period, amount) for r, amount in enumerate(step) if amount]
            yield Binary(machine, position, period, (position - period) % len(steps), loads)


def size_of(model: Model, form: Form) -> tuple[float, float]:
    """The binaries and coefficients that the model has at most, without building it."""
    resources, periods = model.base.shape
    if is_time_indexed(model, form):
        widths, slots = np.diff(model.cycles.offsets)[model.patterns].astype(float), periods
        coefficients = widths.sum() * periods * (3 + 2 * resources)
    else:
        widths, slots = option_counts(model).astype(float), 1
        calendars = model.calendars
        entries = np.diff(calendars.row_offsets[calendars.offsets]) / np.diff(calendars.offsets)
        entries = np.concatenate([np.full(len(model.cycles), model.base.size), entries])
        coefficients = np.sum(widths * (1 + 2 * entries[model.patterns]))
    products = 0.0
    if form == "milp" and model.objective == "variance":
        products = slots * (widths.sum() ** 2 - np.sum(widths**2)) / 2
        coefficients += widths.sum() * model.base.size
    return float(widths.sum() * slots + products), float(coefficients + 6 * products + 4 * model.base.size)


def fits(model: Model, form: Form) -> bool:
    """Whether the model is small enough to build in this form."""
    binaries, coefficients = size_of(model, form)
    return binaries <= _MOST_BINARIES and coefficients <= _MOST_COEFFICIENTS


def require_fits(model: Model, form: Form) -> None:
    """Raise `InputError`, naming the size and what to use instead, unless the model `fits`."""
    if fits(model, form):
        return
    binaries, coefficients = size_of(model, form)
    smaller = Finding("smaller_model") if form == "milp" and fits(model, "minlp") else ""
    raise InputError(
        Finding(
            "model_too_big",
            form=form,
            binaries=binaries,
            coefficients=coefficients,
            most_binaries=_MOST_BINARIES,
            most_coefficients=_MOST_COEFFICIENTS,
            smaller=smaller,
        )
    )
