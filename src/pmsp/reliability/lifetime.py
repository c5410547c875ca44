"""One row of a table of failures."""

import msgspec

from pmsp.base import limits
from pmsp.base.checks import require_range
from pmsp.base.errors import InputError


class Lifetime(msgspec.Struct, frozen=True):
    """How long a unit has lasted.

    Attributes:
        type: The kind of part or machine. Each type gets a fit of its own.
        age: At its failure or replacement, or today. In any one unit for the type, such as running hours.
        failed: False for a unit that still runs or was replaced in time.
        entry_age: Its age when watching began, if failures before that would have gone unrecorded.
        count: How many units the row stands for.

    Raises:
        InputError: A number is out of range, or a unit failed before it was watched.
    """

    type: str
    age: float
    failed: bool = True
    entry_age: float = 0.0
    count: int = 1

    def __post_init__(self) -> None:
        require_range("age", self.age, 0, limits.MAGNITUDE, optional=False)
        require_range("entry age", self.entry_age, 0, limits.MAGNITUDE, optional=False)
        require_range("count", self.count, 1, 10**9, whole=True, optional=False)
        if self.failed not in (True, False):
            raise InputError(f"failed: expected true or false, found {self.failed!r}")
        if self.entry_age > self.age:
            raise InputError(f"the entry age, {self.entry_age:g}, is above the age, {self.age:g}")
        if self.failed and self.age == self.entry_age:
            raise InputError(f"a failure needs an age above {'its entry age' if self.age else '0'}")
