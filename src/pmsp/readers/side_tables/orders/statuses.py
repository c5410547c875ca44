"""What an order's status says of it."""

import re
from enum import IntEnum
from functools import cache

from pmsp.readers.side_tables.columns import word_lists
from pmsp.values.cells import Cell, folded

# "30 - Approved", and "WMATL (Waiting on material)".
_PARTS = re.compile(r" [-/] |[:(),;]|(?<=\d)[-. ]")


class Status(IntEnum):
    """Where an order has several, the greatest holds."""

    READY = 1
    OPEN = 2
    REOPENED = 3
    UNFINISHED = 4
    WAITING = 5
    DONE = 6
    SKIPPED = 7
    CANCELLED = 8


def phrase(cell: Cell) -> str:
    """The cell's words, as the lists of words are searched."""
    return " ".join(re.findall(r"[^\W_]+", folded(cell)))


@cache
def meanings(group: str) -> dict[str, str]:
    """What each `phrase` of a group in words.toml stands for."""
    lists = word_lists("orders/words.toml")[group]
    return {phrase(word): meaning for meaning, words in lists.items() for word in words.split(",")}


def status_of(cell: Cell) -> Status | None:
    """What the text says, or None if that is not certain."""
    if found := _worded(phrase(cell)):
        return found
    codes = phrase(cell).split()
    if (of_sap := [meanings("sap")[code] for code in codes if code in meanings("sap")]) and all(
        len(code) <= 4 for code in codes
    ):
        return max(Status[each.upper()] for each in of_sap)
    parts = {
        _worded(text) for part in _PARTS.split(folded(cell)) if (text := phrase(part)).strip("0123456789")
    }
    if None in parts or not parts:
        # Whatever follows "On hold" only says why.
        return Status.WAITING if _worded(phrase(_PARTS.split(folded(cell))[0])) == Status.WAITING else None
    known = sorted(filter(None, parts))
    return known[-1] if known[0] >= Status.DONE or known[-1] < Status.DONE else None


def _worded(text: str) -> Status | None:
    if meaning := meanings("status").get(text):
        return Status[meaning.upper()]
    waits, words = word_lists("orders/words.toml")["waits"], set(text.split())
    if all(words.intersection(waits[part].split()) for part in ("verb", "cause")) and words.isdisjoint(
        _DENIALS
    ):
        return Status.WAITING
    return None


_DENIALS = {"no", "not", "nicht", "kein", "keine", "sin", "sans", "pas", "nao", "sem"}
