"""Separated values in a text file."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import cast

from pmsp.base import limits
from pmsp.base.errors import InputError
from pmsp.readers.formats.book import MOST_PARTS, Book, Sheet, require_table_size
from pmsp.readers.formats.encodings import Decoded
from pmsp.readers.tables.header_scores import HEADER_SEARCH_ROWS, likeliest_header
from pmsp.values.cells import Cell

_SEPARATORS = ",;\t|"
_LINE_END = re.compile(r"\r\n|\n|\r")
_HEAD = 2**17
_LONGEST_LINE = 2**20


def read_text_table(decoded: Decoded, chosen: Mapping[str, str]) -> Book:
    """The rows as one sheet. `chosen` are the user's headers by field. Raises `InputError`."""
    text = decoded.text.rstrip("\x1a\0")
    # Excel saves rows that were only ever formatted, up to a million of them.
    if last := _LINE_END.search(text, len(text.rstrip(_SEPARATORS + " \r\n"))):
        text = text[: last.end()]
    limits.require_at_most("lines", max(text.count("\n"), text.count("\r")), MOST_PARTS)
    separator = _separator(text[:_HEAD], chosen)
    rows: list[list[Cell]] = []
    lines, cells = [], 0
    for line, row in _rows(text, separator):
        cells += len(row)
        if len(rows) > limits.ROWS or len(row) > limits.COLUMNS or cells > limits.TABLE_CELLS:
            require_table_size(len(rows), len(row), cells)
        rows.append(cast("list[Cell]", row))
        lines.append(line)
    line_end = _LINE_END.search(text)
    return Book(
        kind="text",
        sheets=[Sheet("", rows, lines)],
        encoding=decoded.encoding,
        byte_order_mark=decoded.byte_order_mark,
        separator=separator,
        line_end=line_end[0] if line_end else "\n",
    )


def _rows(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    ended = False

    def source() -> Iterator[str]:
        nonlocal ended
        for number, each in enumerate(io.StringIO(text, newline=""), 1):
            if len(each) > _LONGEST_LINE:
                raise InputError(f"line {number} is longer than the limit of {_LONGEST_LINE:,} characters")
            yield each
        ended = True

    reader = csv.reader(source(), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            # Such a quote would swallow every later row without a word.
            if ended:
                raise InputError(f'line {line}: a quote (") opens and is never closed')
            yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f'line {line}: {error}; look for a quote (") that is never closed') from None


def _separator(head: str, chosen: Mapping[str, str]) -> str:
    """The one that gives the best header; failing that, the most rows of one length."""
    if declared := re.match(r'"?sep=([,;\t|])', head, re.I):
        return declared[1]

    def fit(separator: str) -> tuple[tuple[bool, int], int, int]:
        lines = islice(filter(str.strip, head.splitlines()), HEADER_SEARCH_ROWS)
        rows = [line.replace('"', "").split(separator, limits.COLUMNS)[: limits.COLUMNS] for line in lines]
        alike = max(Counter(len(row) for row in rows if len(row) > 1).values(), default=0)
        return likeliest_header(rows, chosen)[0], alike, head.count(separator)

    return max(_SEPARATORS, key=fit)
