"""Tables in text files: separated values, and the HTML that some systems save as ".xls"."""

import csv
import io
import re
from collections.abc import Iterator, Mapping
from html.parser import HTMLParser
from itertools import islice

from pmsp.base import limits
from pmsp.base.errors import InputError
from pmsp.readers.formats.book import MOST_PARTS, Book, Sheet, require_table_size
from pmsp.readers.formats.encodings import Decoded
from pmsp.readers.tables.layout import HEADER_SEARCH_ROWS, likeliest_header
from pmsp.values.cells import Cell

_SEPARATORS = ",;\t|"
_LINE_END = re.compile(r"\r\n|\n|\r")
_HEAD = 2**17
_LONGEST_LINE = 2**20


def read_text_table(decoded: Decoded, chosen: Mapping[str, str]) -> Book:
    text = decoded.text.rstrip("\x1a\0")
    notes = [f"The text was read as {decoded.encoding}; if letters look wrong, set --encoding."]
    notes = notes if decoded.guessed else []
    if text.lstrip().startswith("<") and re.search("<table", text[:_HEAD], re.I):
        return Book(kind="other workbook", sheets=[_html_sheet(text)], notes=notes)
    # Excel saves rows that were only ever formatted, up to a million of them.
    if last := _LINE_END.search(text, len(text.rstrip(_SEPARATORS + " \r\n"))):
        text = text[: last.end()]
    limits.require_at_most("lines", max(text.count("\n"), text.count("\r")), MOST_PARTS)
    separator = _separator(text[:_HEAD], chosen)
    rows: list[list[Cell]] = []
    lines, cells = [], 0
    for line, row in _rows(text, separator):
        cells += len(row)
        require_table_size(len(rows), len(row), cells)
        rows.append(list(row))
        lines.append(line)
    line_end = _LINE_END.search(text)
    return Book(
        kind="text",
        sheets=[Sheet("", rows, lines)],
        encoding=decoded.encoding,
        byte_order_mark=decoded.byte_order_mark,
        separator=separator,
        line_end=line_end[0] if line_end else "\n",
        notes=notes,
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
    """The one that gives the best header."""
    if declared := re.match(r'"?sep=([,;\t|])', head, re.I):
        return declared[1]

    def fit(separator: str) -> tuple[tuple[bool, int], int]:
        lines = islice(filter(str.strip, head.splitlines()), HEADER_SEARCH_ROWS)
        rows = [line.replace('"', "").split(separator, limits.COLUMNS)[: limits.COLUMNS] for line in lines]
        return likeliest_header(rows, chosen)[0], head.count(separator)

    return max(_SEPARATORS, key=fit)


class _TableParser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[Cell]] = []
        self._in_cell = False
        self._cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr":
            self.rows.append([])
            self._in_cell = False
        elif tag in ("td", "th") and self.rows:
            self.rows[-1].append("")
            self._in_cell = True
            self._cells += 1
            require_table_size(len(self.rows), len(self.rows[-1]), self._cells)
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        self._in_cell &= tag not in ("td", "th", "tr")

    def handle_data(self, data: str) -> None:
        if self._in_cell:
            self.rows[-1][-1] = f"{self.rows[-1][-1]}{data}"


def _html_sheet(text: str) -> Sheet:
    parser = _TableParser()
    parser.feed(text)
    return Sheet("Jobs", parser.rows)
