"""A plant: machines that each repeat a maintenance cycle."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from types import NoneType
from typing import Any, Self, TypeVar

import msgspec
import numpy as np
from numpy.typing import ArrayLike

from pmsp.base import documents, limits
from pmsp.base.derived import Derived
from pmsp.base.errors import InputError
from pmsp.base.files import PathLike, naming, read_bytes, write_bytes
from pmsp.model.problem import Model
from pmsp.plants import file_format
from pmsp.plants.cycle_model import build_model
from pmsp.plants.file_format import Amount, Amounts, Machine, Resource, Steps, kind_of

T = TypeVar("T")


class Plant:
    """Machines that each repeat a cycle of operations: the paper's form of the problem.

    The arguments are the keys of the plant file, and become attributes. NumPy and pandas values may stand
    for numbers and lists. Treat a plant as read-only.

    Args:
        periods: The length of the horizon.
        resources: What is levelled or limited.
        operations: By name, the amount of each resource that an operation takes. Those left out are 0.
        cycles: By name, one operation for each period, or None for an idle one. A cycle may be shorter
            or longer than the horizon.
        machines: Each names its cycle.
        name: The title of its report.

    Raises:
        InputError: A value is of the wrong kind or out of range, or a name is repeated or unknown.
            The message names the field.
    """

    def __init__(
        self,
        *,
        periods: int,
        resources: Sequence[Resource],
        operations: Mapping[str, Mapping[str, float]],
        cycles: Mapping[str, Sequence[str | None]],
        machines: Sequence[Machine],
        name: str = "",
    ) -> None:
        given = {"name": name, "periods": periods, "resources": resources, "machines": machines}
        fields = documents.convert(given | {"operations": {}, "cycles": {}}, file_format.Fields)
        self.name = fields.name
        self.periods = fields.periods
        self.resources = fields.resources
        self.machines = fields.machines
        self.operations = _checked_operations(operations)
        self.cycles = {key: _checked_steps(key, steps) for key, steps in _by_name("cycles", cycles)}
        plant_model(self)  # making it checks the fields against each other

    @classmethod
    def from_arrays(
        cls,
        cycles: ArrayLike,
        complexity: ArrayLike,
        *,
        cycle_of: ArrayLike | None = None,
        resources: Sequence[Resource] | None = None,
        periods: int | None = None,
    ) -> Self:
        """A plant of machines M1, M2, ... from arrays of loads.

        Args:
            cycles: Loads shaped (resources, length) for one cycle, or (cycles, resources, length).
            complexity: One factor for each machine.
            cycle_of: Each machine's cycle, from 0. It is required if there are several.
            resources: By default R1, R2, ... of equal weight.
            periods: The length of the horizon. The default is one cycle.

        Raises:
            InputError: The shapes do not fit together, or a number is negative or not finite.
        """
        try:
            loads, scales = np.array(cycles, float, ndmin=3), np.array(complexity, float, ndmin=1)
        except (TypeError, ValueError) as error:
            raise InputError(f"cycles and complexity must be regular arrays of numbers: {error}") from None
        if loads.ndim != 3 or scales.ndim != 1:
            raise InputError("cycles must be ([cycles,] resources, length), and complexity one per machine")
        if not loads.size:
            raise InputError("cycles: the array is empty")
        for field, values in (("cycles", loads), ("complexity", scales)):
            if (wrong := values[~((values >= 0) & (values <= limits.MAGNITUDE))]).size:
                raise InputError(f"{field}: {documents.AMOUNT_EXPECTED}, found {wrong[0]}")
        if cycle_of is None and len(loads) > 1:
            raise InputError("cycle_of: with several cycles, give each machine's cycle")
        which = np.zeros(len(scales), int) if cycle_of is None else np.asarray(cycle_of)
        if which.shape != scales.shape or not np.isin(which, range(len(loads))).all():
            raise InputError(f"cycle_of: give each machine a whole number from 0 to {len(loads) - 1}")
        count = loads.shape[1]
        resources = resources or [Resource(f"R{r + 1}", 1 / count) for r in range(count)]
        if len(resources) != count:
            raise InputError(f"resources: {len(resources)} given, but the cycles have {count}")
        names = [resource.name for resource in resources]
        operations: dict[tuple[float, ...], str] = {}
        steps = {
            f"K{k}": [
                operations.setdefault(step, f"O{len(operations) + 1}") if any(step) else None
                for step in map(tuple, cycle.T.tolist())
            ]
            for k, cycle in enumerate(loads, 1)
        }
        return cls(
            periods=loads.shape[2] if periods is None else periods,
            resources=resources,
            operations={name: dict(zip(names, step, strict=True)) for step, name in operations.items()},
            cycles=steps,
            machines=[Machine(f"M{i + 1}", f"K{int(which[i]) + 1}", scale) for i, scale in enumerate(scales)],
        )

    @classmethod
    def load(cls, path: PathLike) -> Self:
        """The plant in a JSON plant file.

        Raises:
            InputError: The file cannot be read, is of a newer version, or is not a valid plant.
                The message names the file and the field.
        """
        content = read_bytes(path)
        with naming(path):
            return cls(**file_format.read(content))

    def save(self, path: PathLike) -> None:
        """Write the plant file, whole or not at all. Raises `OSError` if it cannot be written."""
        write_bytes(path, documents.encode(self.to_dict()))

    def to_dict(self) -> dict[str, Any]:
        """The plant file's content, as JSON values."""
        header = {"format": file_format.FORMAT, "version": file_format.VERSION}
        listed = {"resources": self.resources, "machines": self.machines}
        return header | _fields_of(self) | {key: msgspec.to_builtins(part) for key, part in listed.items()}

    def with_alpha(self, alpha: float) -> Self:
        """A copy of the plant with labour weighted by `alpha` and cost by 1 - alpha.

        With several crafts or costs, their weights keep their proportions and 0.5 changes nothing.
        Of two weighted resources of which neither is a cost, the second takes 1 - alpha.

        Raises:
            InputError: `alpha` is not from 0 to 1, or there is no cost to set against labour.
        """
        if not 0 <= alpha <= 1:
            raise InputError(f"alpha: {alpha} is not between 0 and 1")
        pair = len(self.resources) == 2
        costs = [kind_of(resource) == "cost" for resource in self.resources]
        if pair and not any(costs) and all(resource.weight for resource in self.resources):
            costs = [False, True]
        if all(costs) or not any(costs):
            raise InputError(
                "alpha: the plant needs a resource named 'cost' or of that kind, and one of hours to weigh"
            )
        pair = pair or sum(resource.weight > 0 for resource in self.resources) == 2
        resources = []
        for resource, cost in zip(self.resources, costs, strict=True):
            share = 1 - alpha if cost else alpha
            outright = pair and (resource.weight > 0 or len(self.resources) == 2)
            weight = share if outright else 2 * share * resource.weight
            resources.append(msgspec.structs.replace(resource, weight=weight))
        fields = _fields_of(self)
        fields["resources"] = resources
        return type(self)(**fields)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Plant) and _fields_of(self) == _fields_of(other)

    def __repr__(self) -> str:
        return f"Plant({self.name!r}, {len(self.machines)} machines, {self.periods} periods)"


@Derived
def plant_model(plant: Plant) -> Model:
    """The plant as the searches see it."""
    return build_model(plant.periods, plant.resources, plant.operations, plant.cycles, plant.machines)


def changed_plant(plant: Plant, **changes: Any) -> Plant:
    """A copy with other arguments of `Plant`."""
    return Plant(**_fields_of(plant) | changes)


def _fields_of(plant: Plant) -> dict[str, Any]:
    keys = ("name", "periods", "resources", "operations", "cycles", "machines")
    return {key: getattr(plant, key) for key in keys}


def _by_name(field: str, table: Mapping[str, T]) -> list[tuple[str, T]]:
    if not isinstance(table, Mapping) or not all(isinstance(name, str) for name in table):
        raise InputError(f"{field}: expected a mapping whose keys are names")
    return [(str(name), value) for name, value in table.items()]


def _checked_steps(cycle: str, steps: Sequence[str | None]) -> Steps:
    if type(steps) is tuple and set(map(type, steps)) <= {str, NoneType}:
        return steps  # as read from a file; a copy would double a large plant's memory
    with naming(f"cycles.{cycle}"):
        return documents.convert(steps, Steps)


def _checked_operations(operations: Mapping[str, Mapping[str, float]]) -> dict[str, Amounts]:
    listed = _by_name("operations", operations)
    if all(type(amounts) is dict for _, amounts in listed):
        with suppress(msgspec.ValidationError):
            return msgspec.convert(dict(listed), dict[str, Amounts])
    # One at a time is slow, but takes NumPy's types and names the amount at fault.
    return {name: _checked_amounts(name, amounts) for name, amounts in listed}


def _checked_amounts(operation: str, amounts: Mapping[str, float]) -> dict[str, float]:
    checked = {}
    for resource, amount in _by_name(f"operations.{operation}", amounts):
        with naming(f"operations.{operation}.{resource}"):
            checked[resource] = documents.convert(amount, Amount)
    return checked
