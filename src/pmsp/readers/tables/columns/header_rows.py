"""Finding a sheet's header, which may have a second row."""

import re
from collections.abc import Mapping, Sequence
from itertools import zip_longest

from pmsp.readers.formats.book import Sheet
from pmsp.readers.tables.header_scores import header_score, likeliest_header
from pmsp.readers.tables.headers import is_hinted, is_unit_word, read_header
from pmsp.readers.tables.layout import Layout
from pmsp.readers.tables.tick_headers import interval_columns, year_columns
from pmsp.values.cells import Cell, folded, says_nothing, text_of

_VALUE = set("value every no. valor wert valeur".split())
_CURRENCY = re.compile("[$€£]|R[$]|EUR|USD|GBP|CHF")


def find_header(sheet: Sheet, chosen: Mapping[str, str]) -> Layout:
    """A layout with its header found, and no columns picked."""
    (complete, known), at = likeliest_header(sheet.rows, chosen)
    if not complete and known < 2:
        # A title has fewer cells than the header under it.
        top = next(index for index, row in enumerate(sheet.rows) if _width(row))
        widest = max(range(top, min(at + 10, len(sheet.rows))), key=lambda index: _width(sheet.rows[index]))
        at = at if known and _width(sheet.rows[at]) >= _width(sheet.rows[widest]) - 1 > 0 else widest
    titles = [text_of(cell) for cell in sheet.rows[at]]
    below = sheet.rows[at + 1] if at + 1 < len(sheet.rows) else []
    joined = _with_ticks_below(titles, list(map(text_of, below))) or _with_second_row(titles, below)
    return Layout(sheet, at, at + 1 + bool(joined), joined or titles, {})


def _width(row: Sequence[Cell]) -> int:
    return sum(cell != "" for cell in row)


def _with_ticks_below(titles: Sequence[str], parts: Sequence[str]) -> list[str] | None:
    """The header joined with the row below, if that parts one title into intervals or months."""
    pairs = list(zip_longest(titles, parts, fillvalue=""))
    ticks = year_columns(parts).keys() or set(interval_columns(parts))
    others = [(title, part) for at, (title, part) in enumerate(pairs) if at not in ticks and part != title]
    if len(ticks) < 2 or any(
        title and part and not is_unit_word(folded(part).strip("()[]")) for title, part in others
    ):
        return None
    # Where each has a title of its own, this is the first row of jobs.
    if len({pairs[at][0] for at in ticks} - {""}) == len(ticks):
        return None
    return [
        part
        if at in ticks or not title
        else title
        if part in ("", title)
        else f"{title} ({part.strip('()[]')})"
        for at, (title, part) in enumerate(pairs)
    ]


def _with_second_row(titles: Sequence[str], row: Sequence[Cell]) -> list[str] | None:
    """The header joined with the row below, if that only holds units or parts: "[min]", "Value", "Unit"."""
    joined, above = list(titles), ""
    for column, (title, cell) in enumerate(zip(titles, row, strict=False)):
        part, above = text_of(cell).strip("()[]").removeprefix("in "), title or above
        if says_nothing(part) or folded(part) in _VALUE:
            continue
        if "asset" in read_header(title).ranks:
            return None
        if is_unit_word(folded(part)) or _CURRENCY.fullmatch(part):
            joined[column] = f"{above} ({part})"
        elif read_header(part).ranks and not is_hinted(part) and not re.search(r"\d", part):
            joined[column] = part
        else:
            return None
    return joined if joined != titles and header_score(joined, {})[0] else None
