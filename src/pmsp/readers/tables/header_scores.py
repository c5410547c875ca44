"""Which fields a row names, and so which row is the header."""

from collections.abc import Mapping, Sequence
from itertools import islice

from pmsp.readers.tables.columns.contents import is_worded_interval
from pmsp.readers.tables.headers import is_hinted, read_header
from pmsp.readers.tables.tick_headers import year_columns
from pmsp.values.cells import Cell, folded, text_of

HEADER_SEARCH_ROWS = 60
# What names the thing that is worked on, or the work itself.
_SUBJECTS = ("asset", "location", "item", "asset_type", "job")


def named_columns(row: Sequence[Cell], chosen: Mapping[str, str]) -> dict[str, list[int]]:
    """For each field, the columns whose header may stand for it, the best first.

    `chosen` holds the user's own choice of header by field. An empty one leaves the field unread.
    """
    titles = [text_of(cell) for cell in row]
    forced = {field: columns_headed(wanted, titles) for field, wanted in chosen.items()}
    taken = {column for columns in forced.values() for column in columns}
    ranked = sorted(
        (rank, column, field)
        for column, title in enumerate(titles)
        if title and column not in taken
        for field, rank in read_header(title).ranks.items()
        if chosen.get(field) != ""
    )
    found: dict[str, list[int]] = {}
    for _, column, name in ranked:
        found.setdefault(name, []).append(column)
    return found | {field: columns for field, columns in forced.items() if columns}


def columns_headed(wanted: str, titles: Sequence[str]) -> list[int]:
    """The first column with that header. "A + B" names two columns, unless one is headed so."""
    names = [folded(title) for title in titles]
    for parts in ([folded(wanted)], [folded(part) for part in wanted.split(" + ")]):
        if all(part and part in names for part in parts):
            return [names.index(part) for part in parts]
    return []


def header_score(row: Sequence[Cell], chosen: Mapping[str, str]) -> tuple[bool, int]:
    """Whether the row names an interval and what it is for, and how many of its cells are known names."""
    named = named_columns(row, chosen)
    columns = {column for columns in named.values() for column in columns}
    repeats = any(not is_worded_interval(row[column]) for column in named.get("interval", ()))
    if not repeats and (year := year_columns([text_of(cell) for cell in row])):
        return any(field in named for field in _SUBJECTS), 1 + len(columns - year.keys())
    complete = len(columns) > 1 and repeats and any(field in named for field in _SUBJECTS)
    return complete, sum(not is_hinted(text_of(row[column])) for column in columns)


def likeliest_header(
    rows: Sequence[Sequence[Cell]], chosen: Mapping[str, str]
) -> tuple[tuple[bool, int], int]:
    """The best `header_score` among the first rows, and the index of the row that has it."""
    filled = (index for index, row in enumerate(rows) if any(cell != "" for cell in row))
    scores = {index: header_score(rows[index], chosen) for index in islice(filled, HEADER_SEARCH_ROWS)}
    best = max(scores, key=scores.__getitem__, default=0)
    return scores.get(best, (False, 0)), best
