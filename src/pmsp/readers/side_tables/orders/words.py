"""The words of lists of work orders, which stand in words.toml."""

import re
from functools import cache

from pmsp.readers.side_tables.columns import word_lists
from pmsp.values.cells import Cell, folded


def phrase(cell: Cell) -> str:
    """The cell's words, as they are looked up."""
    return " ".join(re.findall(r"[^\W_]+", folded(cell)))


@cache
def meanings(group: str) -> dict[str, str]:
    """What each `phrase` of a group stands for."""
    lists = word_lists("orders/words.toml")[group]
    return {phrase(word): meaning for meaning, words in lists.items() for word in words.split(",")}
