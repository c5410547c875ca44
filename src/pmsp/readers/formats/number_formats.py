"""The number formats that change what a number says."""

import re
from functools import lru_cache

from pmsp.values.cells import Cell, InPercent

# The two of Excel's built-in formats that do.
BUILT_IN = {"9": "0%", "10": "0.00%"}

_LITERAL = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]')


@lru_cache(maxsize=2**10)
def telling_part(code: str) -> str:
    """Of a format, "%" if it multiplies by 100, "\\%" if it only shows the sign, or its padding zeros."""
    bare = _LITERAL.sub(lambda found: "\0" * ("%" in found[0] and found[0][0] != "_"), code).partition(";")[0]
    if "%" in bare:
        return "%"
    return "\\%" if "\0" in bare else code if re.fullmatch("00+", code) else ""


def as_shown(cell: Cell, code: str) -> Cell:
    """417 formatted as 00000 is asset 00417, and 0.1 formatted as a percentage is 10%."""
    telling = telling_part(code)
    if not telling or isinstance(cell, bool) or not isinstance(cell, int | float):
        return cell
    if telling == "\\%":
        return InPercent(cell)
    if telling == "%":
        return f"{100 * cell:g}%"
    return f"{cell:0{len(telling)}.0f}" if float(cell).is_integer() else cell
