"""The plant file's fields, their types and their ranges."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Annotated, Any, Literal

import msgspec

from pmsp.base import documents, limits
from pmsp.base.errors import InputError
from pmsp.base.files import naming

FORMAT = "pmsp-plant"
VERSION = 1

_MONEY = re.compile(
    r"(?<![a-z])(costs?|budget|spend|kosten|costes?|costos?|custos?|co[uû]ts?)(?![a-z])", re.I
)

Name = Annotated[str, msgspec.Meta(min_length=1)]
Amount = Annotated[float, msgspec.Meta(ge=0, le=limits.MAGNITUDE)]
Start = Annotated[int, msgspec.Meta(ge=1)]
Steps = tuple[str | None, ...]
Amounts = dict[str, Amount]


class Resource(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """Something to level or limit, such as a craft's hours or the cost.

    Attributes:
        name: What the operations call it.
        weight: Its share of the objective; 0 makes it a pure limit.
        capacity: The most that a period may hold: one number, or one per period.
        base: The load that is there whatever the plan: one number, or one per period.
        kind: Whether it counts "hours" or "cost". With None, a name such as "cost", "budget" or "spend"
            stands for a cost, and any other for hours.
    """

    name: Name
    weight: Amount
    capacity: Amount | Sequence[Amount] | None = None
    base: Amount | Sequence[Amount] | None = None
    kind: Literal["hours", "cost"] | None = None


def kind_of(resource: Resource) -> Literal["hours", "cost"]:
    """The resource's own kind. Version 1 of the file lets a name such as "cost" or "budget" stand for one."""
    return resource.kind or ("cost" if _MONEY.search(resource.name) else "hours")


class Machine(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """One machine of a plant, which repeats a cycle of operations.

    Attributes:
        name: Distinct within the plant.
        cycle: The name of one of the plant's cycles.
        complexity: Multiplies every amount of its operations.
        starts: The positions of the cycle, from 1, that may fall in period 1. None allows all of them,
            and a single one locks the machine.
        current: Today's start. The search begins there, and "before" in a report means it.
    """

    name: Name
    cycle: Name
    complexity: Amount = 1.0
    starts: Sequence[Start] | None = None
    current: Start | None = None


class Fields(msgspec.Struct, forbid_unknown_fields=True, kw_only=True):
    """The top level of a plant file. `Plant` checks its arguments against the same types."""

    format: str = FORMAT
    version: int = VERSION
    name: str = ""
    periods: Annotated[int, msgspec.Meta(ge=1)]
    resources: tuple[Resource, ...]
    # Checked one at a time, so that an error can name the operation or cycle.
    operations: dict[str, msgspec.Raw]
    cycles: dict[str, msgspec.Raw]
    machines: tuple[Machine, ...]


def read(content: bytes) -> dict[str, Any]:
    """The arguments of `Plant`, from a file's content. Raises `InputError`, naming the field at fault."""
    content = documents.as_utf8(content)
    documents.require_format(content, FORMAT, VERSION)
    # Counted in the text, since decoded they take many times its size.
    objects = content.count(b"{")
    limits.require_at_most("machines", min(objects, content.count(b'"cycle"')), limits.MACHINES)
    documents.require_distinct_keys(content)
    fields = documents.decode(content, Fields)
    step_names: dict[str | None, str | None] = {name: name for name in fields.operations}
    return {key: getattr(fields, key) for key in ("name", "periods", "resources", "machines")} | {
        "operations": {name: _amounts(name, raw) for name, raw in fields.operations.items()},
        "cycles": {name: _steps(name, bytes(raw), step_names) for name, raw in fields.cycles.items()},
    }


def _amounts(operation: str, raw: msgspec.Raw) -> dict[str, float]:
    with suppress(InputError):
        return documents.decode(raw, Amounts)
    # Again, one at a time, to name the resource at fault.
    with naming(f"operations.{operation}"):
        listed = documents.decode(raw, dict[str, msgspec.Raw])
    amounts = {}
    for resource, amount in listed.items():
        with naming(f"operations.{operation}.{resource}"):
            amounts[resource] = documents.decode(amount, Amount)
    return amounts


def _steps(cycle: str, text: bytes, names: dict[str | None, str | None]) -> Steps:
    if len(text) > limits.CYCLE_LENGTH:
        count = min(text.count(b",") + 1, text.count(b'"') // 2 + text.count(b"null"))
        limits.require_at_most(f"steps in cycles.{cycle}", count, limits.CYCLE_LENGTH)
    with naming(f"cycles.{cycle}"):
        steps = documents.decode(text, Steps)
    # A large plant's millions of steps share the operations' own strings.
    return tuple(map(names.get, steps, steps))
