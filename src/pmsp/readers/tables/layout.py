"""Finding a sheet's header row, and which column holds what."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from pmsp.base.errors import InputError
from pmsp.readers.formats.book import Sheet
from pmsp.readers.tables.headers import HINTED, Header, fields, is_unit_word, read_header
from pmsp.readers.tables.job_traits import parse_schedule
from pmsp.values import dates, words
from pmsp.values.cells import Cell, UnclearError, folded, says_nothing, text_of
from pmsp.values.intervals import is_unit, parse_interval

HEADER_SEARCH_ROWS = 60
_SAMPLE_ROWS = 300
_FEWEST_TICKS = 3
_STAND_INS = ("location", "item")
_VALUE = set("value every no. valor wert valeur".split())
_CURRENCY = re.compile("[$€£]|R[$]|EUR|USD|GBP|CHF")
_IDENTIFIER = re.compile(r"\b(tag|id|code|codigo|no|nr|number)\b|nummer")


def is_bare_number(cell: Cell) -> bool:
    return bool(re.fullmatch(r"[\d.,]+", text_of(cell)))


def _is_quantity(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(re.match(r"\W*\d", folded(cell)))


def _is_time_unit(cell: Cell) -> bool:
    return folded(cell) in words.HOURS | words.MINUTES


def _is_written_date(cell: Cell) -> bool:
    return dates.is_date(cell) and not text_of(cell).isdigit()


def _is_schedule(cell: Cell) -> bool:
    try:
        return bool(parse_schedule(cell, "start"))
    except UnclearError:
        return False


def _is_interval(cell: Cell) -> bool:
    try:
        return is_bare_number(cell) or bool(parse_interval(cell, "en"))
    except UnclearError:
        return False


# Names such as "Unit", "Crew" and "Work" mean what their cells show.
_FITS: dict[str, Callable[[Cell], bool]] = {
    "interval_unit": is_unit,
    "hours_unit": _is_time_unit,
    "man_hours": _is_quantity,
    "hours": _is_quantity,
    "crew": _is_quantity,
    "quantity": _is_quantity,
    "craft": lambda cell: not is_bare_number(cell),
    "job": lambda cell: not is_bare_number(cell),
    "interval": _is_interval,
    "cost": _is_quantity,
    "parts_cost": lambda cell: not re.search("[a-z]{4}", folded(cell)) and _is_quantity(cell),
    "usage": _is_quantity,
    "next_due": _is_written_date,
    "last_done": _is_written_date,
    "shutdown": lambda cell: folded(cell) in words.YES | words.NO,
    "schedule": _is_schedule,
    "ends_on": dates.is_date,
    "downtime": lambda cell: _is_quantity(cell) and not isinstance(cell, bool),
    "limit": lambda cell: bool(re.fullmatch(r"-?[\d.,]+ ?[^\d ]{0,6}", folded(cell))),
    "meter": lambda cell: not is_bare_number(cell),
}
# Common words, which many lists use for something else.
_BY_CONTENT = ("schedule", "ends_on", "downtime", "limit", "meter")


@dataclass
class Layout:
    sheet: Sheet
    header_row: int
    first_row: int  # after the header, which may have a second row
    titles: list[str]
    columns: dict[str, int]  # by field
    language: str
    ticks: list[int]  # columns headed "Weekly", "Monthly" and so on, where no column holds the interval

    def title(self, field: str) -> str:
        if field == "interval" and self.ticks:
            return " | ".join(self.titles[column] for column in self.ticks)
        return self.titles[self.columns[field]] or f"column {self.columns[field] + 1}"

    def header(self, field: str) -> Header:
        return read_header(self.title(field))

    def values(self, field: str) -> set[Cell]:
        column, rows = self.columns.get(field), self.sheet.rows[self.first_row :]
        return set() if column is None else {row[column] for row in rows if column < len(row)}


def named_columns(row: Sequence[Cell], chosen: Mapping[str, str]) -> dict[str, list[int]]:
    """For each field, the columns whose header may stand for it, the best first."""
    titles = [text_of(cell) for cell in row]
    forced = {
        field: [column for column, title in enumerate(titles) if title and folded(title) == folded(wanted)]
        for field, wanted in chosen.items()
    }
    taken = {column for columns in forced.values() for column in columns}
    ranked = sorted(
        (rank, column, field)
        for column, title in enumerate(titles)
        if title and column not in taken
        for field, rank in read_header(title).ranks.items()
    )
    found: dict[str, list[int]] = {}
    for _, column, field in ranked:
        found.setdefault(field, []).append(column)
    return {field: columns for field, columns in (found | forced).items() if columns}


def header_score(row: Sequence[Cell], chosen: Mapping[str, str]) -> tuple[bool, int]:
    """Whether the row names an asset and an interval, and how many of its cells are known names."""
    named = named_columns(row, chosen)
    columns = {column for columns in named.values() for column in columns}
    complete = len(columns) > 1 and "interval" in named and any(f in named for f in ("asset", *_STAND_INS))
    return complete, sum(not _is_hinted(text_of(row[column])) for column in columns)


def _is_hinted(title: str) -> bool:
    return HINTED in read_header(title).ranks.values()


def likeliest_header(
    rows: Sequence[Sequence[Cell]], chosen: Mapping[str, str]
) -> tuple[tuple[bool, int], int]:
    """The best score among the first rows, and the row that has it."""
    filled = (index for index, row in enumerate(rows) if any(cell != "" for cell in row))
    scores = {index: header_score(rows[index], chosen) for index in islice(filled, HEADER_SEARCH_ROWS)}
    best = max(scores, key=scores.__getitem__, default=0)
    return scores.get(best, (False, 0)), best


def find_layout(sheet: Sheet, chosen: Mapping[str, str]) -> Layout | None:
    (complete, _), header_row = likeliest_header(sheet.rows, chosen)
    titles = [text_of(cell) for cell in sheet.rows[header_row]]
    ticks = [] if complete or "interval" in chosen else _tick_columns(titles)
    if ticks:
        chosen = {**chosen, "interval": titles[ticks[0]]}
    elif not complete:
        return None
    first_row = header_row + 1
    if joined := _with_second_row(titles, sheet.rows[first_row] if first_row < len(sheet.rows) else []):
        titles, first_row = joined, first_row + 1
    named = named_columns(titles, chosen)
    sample = sheet.rows[first_row : first_row + _SAMPLE_ROWS]

    def share(column: int, fits: Callable[[Cell], bool]) -> float | None:
        cells = [row[column] for row in sample if column < len(row) and not says_nothing(row[column])]
        return sum(map(fits, cells)) / len(cells) if cells else None

    columns = {field: named[field][0] for field in chosen if field in named}

    def assign(field: str, candidates: Sequence[int], fits: Callable[[Cell], bool] | None = None) -> None:
        free = [column for column in candidates if column not in columns.values()]
        free = [c for c in free if not _is_hinted(titles[c]) or (share(c, _FITS.get(field, bool)) or 0) > 0.5]
        if fits:
            free = [column for column in free if share(column, fits) != 0]
        # An empty column gives way to a filled one.
        free.sort(key=lambda column: share(column, bool) is None)
        if free and field not in columns:
            columns[field] = free[0]

    # "Interval 3" beside "Frequency MONTHLY" is a value and its unit.
    repeats = named.get("interval", [])
    metered = [column for column in repeats if read_header(titles[column]).unit in words.METERS]
    if len(metered) < len(repeats) and "interval" not in chosen:
        assign("meter_interval", metered, is_bare_number)
    if any(share(column, is_unit) == 1 for column in repeats + named.get("interval_unit", [])):
        assign("interval", [column for column in repeats if share(column, is_bare_number) == 1])
    assign("interval", repeats, _is_interval)
    assign("interval", repeats)
    if "interval" not in columns:
        return None
    if share(columns["interval"], is_bare_number):
        beside = [c for c in (columns["interval"] + 1,) if c < len(titles) and share(c, is_unit) == 1]
        # SAP calls both the cycle's unit and the work's "Unit".
        assign("interval_unit", [*beside, *named.get("interval_unit", []), *repeats], is_unit)
    assets = [c for field in ("asset", *_STAND_INS) for c in named.get(field, [])]
    assign("asset", _finer_identifiers(named.get("asset", []), titles, sample))
    assign("asset", assets)
    if "asset" not in columns:
        return None
    for field in fields():
        ambiguous = any(len(read_header(titles[c]).ranks) > 1 for c in named.get(field, []))
        if field not in ("item", "interval_unit") and not (field == "man_hours" and "hours" in chosen):
            if field in _BY_CONTENT:
                named[field] = [c for c in named.get(field, []) if (share(c, _FITS[field]) or 0) > 0.5]
            doubtful = ambiguous or field in ("hours_unit", "parts_cost")
            assign(field, named.get(field, []), _FITS.get(field) if doubtful else None)
    if (work := columns.get("man_hours", columns.get("hours"))) is not None and work + 1 < len(titles):
        assign("hours_unit", [work + 1] if share(work + 1, _is_time_unit) == 1 else [])
    if _hours_are_the_crews(columns, titles) and "hours" not in chosen:
        columns["man_hours"] = columns.pop("hours")
    _drop_superseded(columns)
    _require_one_of_each(columns, titles, sample)
    spoken = Counter(read_header(titles[column]).language for column in columns.values())
    language = max(spoken.keys() - {""}, key=lambda each: (spoken[each], each), default="en")
    return Layout(sheet, header_row, first_row, titles, columns, language, ticks)


def _tick_columns(titles: Sequence[str]) -> list[int]:
    found = [
        column
        for column, title in enumerate(titles)
        if (_is_interval(title) or folded(title).replace("-", "") in words.TWO_WAYS)
        and not (is_bare_number(title) or read_header(title).ranks or folded(title) in words.WEEKDAYS)
    ]
    return found if len(found) >= _FEWEST_TICKS else []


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
        elif read_header(part).ranks and not _is_hinted(part) and not re.search(r"\d", part):
            joined[column] = part
        else:
            return None
    return joined if joined != titles and header_score(joined, {})[0] else None


def _finer_identifiers(assets: Sequence[int], titles: Sequence[str], sample: list[list[Cell]]) -> list[int]:
    """Two pumps may both be called "Pump": a tag that tells more assets apart comes before the name."""
    counts = [len({row[column] for row in sample if column < len(row)}) for column in assets]
    return [
        column
        for column, count in zip(assets, counts, strict=True)
        if count > counts[0] and _IDENTIFIER.search(folded(titles[column])) and not _is_hinted(titles[column])
    ]


def _hours_are_the_crews(columns: Mapping[str, int], titles: Sequence[str]) -> bool:
    """Our own pair of headers, "Hours" and "Crew", gives man-hours and the people who share them."""
    pair = [folded(titles[columns[field]]) for field in ("hours", "crew") if field in columns]
    return pair == ["hours", "crew"] and "man_hours" not in columns


def _drop_superseded(columns: dict[str, int]) -> None:
    for field, needless in (("man_hours", ("hours",)), ("cost", ("labour_cost", "parts_cost"))):
        for other in needless if field in columns else ():
            columns.pop(other, None)


def _require_one_of_each(columns: Mapping[str, int], titles: Sequence[str], sample: list[list[Cell]]) -> None:
    for field, column in columns.items():
        twins = [c for c, title in enumerate(titles) if title and folded(title) == folded(titles[column])]
        rivals = [c for c in twins if c not in columns.values()]
        differ = any(
            row[c] not in ("", row[column]) for c in rivals for row in sample if max(twins) < len(row)
        )
        if differ and field not in ("job", "interval_unit", "hours_unit", "record_id"):
            raise InputError(
                f"columns {column + 1} and {rivals[0] + 1} are both headed '{titles[column]}': "
                "rename the one that should not be read"
            )
