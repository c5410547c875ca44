"""Numbers that may be negative or carry a unit, as readings, ages and absences do."""

import re

from pmsp.values import words
from pmsp.values.cells import Cell, UnclearError, folded
from pmsp.values.numbers import NUMBER, parse_number

_MEASURE = re.compile(rf"({NUMBER}) ?((?:[^\W\d]|[%°])[^\d ]*(?:(?<=/s)2|(?<=m)[23](?:/\w+)?)?)?")
_NEGATIVE = re.compile(r"- ?(.+)|\((.+)\)|(.+)-")


def parse_measure(cell: Cell, decimal: str) -> tuple[float, str]:
    """A number of either sign, and the unit after it, if any. Raises `UnclearError`."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return parse_number(abs(cell), decimal) * (-1 if cell < 0 else 1), ""
    text, sign = folded(cell).removeprefix("+"), 1
    if negative := _NEGATIVE.fullmatch(text):
        text, sign = next(filter(None, negative.groups())), -1
    found = _MEASURE.fullmatch(text)
    # A letter that touches the digits may be a slip for one, as in 12O0 or 45l, or stand for thousands.
    if not found or found[2] in ("o", "k") or text.endswith(tuple(f"{n}l" for n in range(10))):
        return parse_number(cell, decimal), ""
    unit = (found[2] or "").rstrip(".")
    return sign * parse_number(found[1], decimal), words.METERS.get(unit, unit)


def parse_signed(cell: Cell, decimal: str) -> float:
    """A bare number of either sign. Raises `UnclearError`."""
    value, unit = parse_measure(cell, decimal)
    if unit:
        raise UnclearError("is not a number")
    return value


def unit_in(title: str) -> str:
    """The unit of time in a header's brackets, if any."""
    remarks = re.findall(r"[a-z]+", "".join(re.findall(r"[(\[].*", folded(title))))
    return next(
        (word for word in remarks if word in {*words.HOURS, *words.MINUTES, *words.UNITS, "shifts"}), ""
    )
