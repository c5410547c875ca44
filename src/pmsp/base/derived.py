"""Values worked out from a public object, kept without becoming members of it."""

import weakref
from collections.abc import Callable
from functools import update_wrapper
from typing import Generic, TypeVar

Owner = TypeVar("Owner")
Value = TypeVar("Value")


class Derived(Generic[Owner, Value]):
    """Decorates a function of one unchanging object, so that it runs once for as long as the object lives.

    The value must not refer to the object, or neither is ever freed. It is not pickled with the object.
    """

    def __init__(self, derive: Callable[[Owner], Value]) -> None:
        self._derive = derive
        self._values: dict[int, Value] = {}
        update_wrapper(self, derive)

    def __call__(self, owner: Owner) -> Value:
        """The value for `owner`, worked out on the first call."""
        if id(owner) not in self._values:
            self._values[id(owner)] = self._derive(owner)
            weakref.finalize(owner, self._values.pop, id(owner), None)
        return self._values[id(owner)]
