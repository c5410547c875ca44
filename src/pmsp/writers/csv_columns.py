"""A long CSV file from columns of ready text, in which each distinct piece is made only once."""

import re
from collections.abc import Callable, Sequence
from typing import Any, TextIO

import numpy as np
from numpy.typing import NDArray

from pmsp.writers.safe_text import as_csv_text

# For each row, one or more of its cells, with the comma or the line end that follows.
Column = NDArray[np.object_]

_NEEDS_QUOTES = re.compile(r'[,"\r\n]')
_ROWS_AT_ONCE = 10_000


def quoted(text: str) -> str:
    """A user's text as one cell, which stays text in a spreadsheet."""
    text = as_csv_text(text)
    return '"{}"'.format(text.replace('"', '""')) if _NEEDS_QUOTES.search(text) else text


def column_of(values: NDArray[np.integer[Any]], write: Callable[[int], str]) -> Column:
    """The text of each value. `write` is called once for each distinct one."""
    distinct, places = np.unique(values, return_inverse=True)
    return np.array(list(map(write, distinct.tolist())), object)[places]


def write_columns(file: TextIO, columns: Sequence[Column]) -> None:
    """Write the columns side by side, with nothing between them."""
    for first in range(0, len(columns[0]), _ROWS_AT_ONCE):
        rows = np.column_stack([column[first : first + _ROWS_AT_ONCE] for column in columns])
        file.write("".join(rows.ravel().tolist()))
