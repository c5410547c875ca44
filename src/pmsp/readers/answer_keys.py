"""The keys of `means`: TEXT, COLUMN:TEXT for one column, and COLUMN@ROW:TEXT for one cell.

A text may hold any sign, so a key is never taken apart: a cell's own keys are made, and looked up.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from pmsp.values.cells import Cell, fault_of, folded, text_of

SKIP, BLANK = "skip", "blank"

_STANDS_IN = re.compile(r"t\.?b\.?[acd]\.?|\?+|unknown|varies|variable|various|see .*|ask .*|to be \w+")


def key_of(text: Cell, column: str = "", row: str = "") -> str:
    """The key as a planner writes it."""
    return f"{column}{'@' * bool(row)}{row}{':' * bool(column)}{text_of(text)}"


@lru_cache(maxsize=2**12, typed=True)
def plain_key(key: Cell) -> str:
    """The key in the form that is the same for all its spellings."""
    return re.sub(r" ?([:@]) ?", r"\1", folded(key))


def for_column(means: Mapping[str, str], text: Cell, names: Iterable[str], row: str = "") -> str | None:
    """What the text is said to mean in a column that has any of these `names`, or in that `row` of it."""
    keys = (plain_key(key_of(text, name, row)) for name in names if name)
    return next((means[key] for key in keys if key in means), None)


def stands_in(cell: Cell) -> bool:
    """Whether it only stands for a value that is missing, which is another one in each row."""
    return bool(fault_of(cell) or _STANDS_IN.fullmatch(folded(cell)))


@dataclass
class Reach:
    """Where the answers that name no column have gone, in one reading of a list and its side tables.

    Attributes:
        claimed: The texts that are in doubt in the list. Their answers leave cells alone that can be read.
        keys: By text, the keys that name just the columns and rows that took its answer.
    """

    claimed: set[str] = field(default_factory=set)
    keys: dict[str, dict[str, None]] = field(default_factory=dict)

    def add(self, text: Cell, key: str) -> None:
        """Records that the text's answer went to the cells that `key` names."""
        self.keys.setdefault(plain_key(text), {})[plain_key(key)] = None

    def narrowed(self, means: Mapping[str, str]) -> dict[str, str]:
        """The same answers, each for no more than it was used for."""
        return {key: meant for text, meant in means.items() for key in self.keys.get(text, [text])}
