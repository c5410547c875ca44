"""The errors that users are meant to read."""

import difflib
from collections.abc import Iterable
from typing import Any


class InputError(ValueError):
    """Bad input or usage. The message names the place and the cause.

    Attributes:
        questions: Where a table was in doubt, each `Question` whose answer would help to settle it.
    """

    questions: tuple[Any, ...] = ()


class NoPlanError(RuntimeError):
    """The method stopped without any plan, not even an overloaded one."""


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A hint to append to a message, or nothing when no known word is close."""
    by_lower_case = {name.lower(): name for name in known}
    close = difflib.get_close_matches(word.lower(), by_lower_case, n=1)
    return f" (did you mean '{by_lower_case[close[0]]}'?)" if close else ""
