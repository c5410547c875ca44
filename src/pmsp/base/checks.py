"""Checks on arguments, with messages that name them."""

import numbers
from collections.abc import Sequence

from pmsp.base.errors import InputError, did_you_mean


def require_choice(name: str, value: str, known: Sequence[str]) -> None:
    """Raise `InputError` unless `value` is one of the `known` words."""
    if value not in known:
        raise InputError(
            f"{name}: '{value}' is not one of {', '.join(known)}{did_you_mean(str(value), known)}"
        )


def require_range(
    name: str, value: float | None, low: float, high: float, *, whole: bool = False, optional: bool = True
) -> None:
    """Raise `InputError` unless `value` is a number from `low` to `high`, or None and optional."""
    kind = numbers.Integral if whole else numbers.Real
    if value is None and optional:
        return
    if not (isinstance(value, kind) and low <= value <= high):
        noun = "a whole number" if whole else "a number"
        raise InputError(f"{name}: expected {noun} from {low:,} to {high:,}, found {value!r}")
