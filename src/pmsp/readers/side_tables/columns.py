"""Finding a side table's header row in a sheet, and which column holds what."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib import resources
from itertools import islice
from typing import Any, Literal, NamedTuple

from pmsp.readers.formats.book import Sheet
from pmsp.readers.tables.headers import is_hinted, read_header
from pmsp.values.cells import folded, text_of

Kind = Literal["crew", "production", "readings", "failures", "people", "tasks", "done", "backlog"]
# Lists of work orders, which share their headers.
ORDER_KINDS: tuple[Kind, ...] = ("done", "backlog")


class Shape(NamedTuple):
    """The columns of one kind of table, by field.

    Attributes:
        titles: The headers that the manual gives.
        needed: Without these it cannot be read. Of "a|b" either will do.
        telling: Under their usual names, these mark the table whatever its sheet is called.
    """

    titles: dict[str, str]
    needed: tuple[str, ...]
    telling: tuple[str, ...]


_SPAN = {"first_day": "From", "last_day": "To"}
SHAPES: dict[Kind, Shape] = {
    "crew": Shape(
        {"craft": "Craft", "people": "People", "hours_per_day": "Hours per day", "days": "Days"} | _SPAN,
        ("people",),
        ("craft", "people", "hours_per_day"),
    ),
    "production": Shape(
        {"line": "Line"} | _SPAN | {"cost_per_hour": "Cost per hour"},
        ("line", "cost_per_hour"),
        ("line", "cost_per_hour"),
    ),
    "readings": Shape(
        {"asset": "Asset", "date": "Date", "value": "Reading", "meter": "Meter"},
        ("asset", "date", "value"),
        ("date", "value"),
    ),
    "failures": Shape(
        {"type": "Type", "age": "Age", "failed": "Failed", "entry_age": "Entry age"},
        ("age",),
        ("age", "failed"),
    ),
    "people": Shape(
        {"name": "Name", "skills": "Skills", "people": "People", "days": "Days", "shift": "Shift"} | _SPAN,
        ("name", "skills"),
        ("name", "skills"),
    ),
    "tasks": Shape(
        {"order": "Order", "job": "Job", "craft": "Craft", "hours": "Hours", "crew": "Crew", "after": "After"}
        | {"asset": "Asset", "certificates": "Certificate", "earliest": "Earliest"},
        ("order", "craft"),
        ("order", "craft", "after"),
    ),
    "done": Shape(
        {"order": "ID", "asset": "Asset", "job": "Job", "done": "Done", "hours": "Hours", "status": "Status"},
        ("done|changed|date", "order|number|visit|pm|record_id|job|operation"),
        ("done",),
    ),
    "backlog": Shape(
        {"order": "Order", "asset": "Asset", "job": "Job", "hours": "Hours", "craft": "Craft", "crew": "Crew"}
        | {"priority": "Priority", "status": "Status", "earliest": "Earliest", "latest": "Latest"},
        ("order|number", "job|asset"),
        ("order", "hours", "priority"),
    ),
}
# Fields that are headed as in a job list, with their names there.
_AS_IN_A_JOB_LIST: dict[Kind, dict[str, str]] = {
    "readings": {"asset": "asset"},
    "tasks": {field: field for field in ("asset", "job", "craft", "crew", "earliest")}
    | {"hours": "man_hours", "certificates": "certificate", "technicians": "technician"},
    **dict.fromkeys(
        ORDER_KINDS,
        {
            field: field
            for field in "asset location site job craft crew earliest certificate technician".split()
        }
        | {"downtime": "downtime", "shutdown": "shutdown", "hours": "man_hours"},
    ),
}
_AFTER_OWN_NAMES = 100

_LINKS = set("of the per a al por pro je par de del da do du des d l la le el eur usd gbp chf brl".split())
_HEADER_SEARCH_ROWS = 60


class _Name(NamedTuple):
    field: str
    rank: int
    language: str


@dataclass(frozen=True)
class Columns:
    """A sheet's likeliest header for one kind of table.

    Attributes:
        kind: What it was read as.
        sheet: Where it stands.
        header_row: An index into the sheet's rows.
        titles: The header's cells.
        candidates: For each field, the columns that may hold it, the best first.
        usual: The fields that are headed by their usual name.
        english: Whether all known headers are.
    """

    kind: Kind
    sheet: Sheet
    header_row: int
    titles: list[str]
    candidates: dict[str, list[int]]
    usual: set[str]
    english: bool

    @property
    def missing(self) -> list[str]:
        """The usual headers of the needed columns that were not found."""
        shape = SHAPES[self.kind]
        needed = [each.split("|") for each in shape.needed]
        return [shape.titles[fields[0]] for fields in needed if self.candidates.keys().isdisjoint(fields)]

    @property
    def unused(self) -> list[int]:
        """The headed columns that are not read."""
        used = {columns[0] for columns in self.candidates.values()}
        return [column for column, title in enumerate(self.titles) if title and column not in used]

    @property
    def is_blank(self) -> bool:
        """Whether nothing stands below the header, as in a template that was not filled in."""
        return all(cell == "" for row in self.sheet.rows[self.header_row + 1 :] for cell in row)

    @property
    def named_as_such(self) -> bool:
        """Whether the sheet's name says what it holds, as "Crew" and "Readings 2026" do."""
        found = _names(self.kind).get(_key(re.sub(r"\d", "", self.sheet.name)), ())
        return any(name.field == "sheet" for name in found)

    @property
    def unmistakable(self) -> bool:
        """Whether the headers alone show that this is such a table."""
        return not self.missing and self.usual.issuperset(SHAPES[self.kind].telling)


def find_columns(sheet: Sheet, kind: Kind) -> Columns:
    """The row among the first of `sheet` that looks most like a header of that kind."""
    filled = (index for index, row in enumerate(sheet.rows) if any(cell != "" for cell in row))
    headers = [_as_header(sheet, index, kind) for index in islice(filled, _HEADER_SEARCH_ROWS)]
    return max(
        headers,
        key=lambda each: (-len(each.missing), len(each.candidates), len(each.titles) * (not each.candidates)),
        default=Columns(kind, sheet, 0, [], {}, set(), True),
    )


def columns_of_any_kind(sheet: Sheet) -> list[Columns]:
    """The sheet's header for each kind of table that it may be. A crew table and a roster look alike."""
    found = {kind: find_columns(sheet, kind) for kind in SHAPES}
    del found["crew" if found["people"].unmistakable else "people"]
    if not found["tasks"].unmistakable:  # a job list and a backlog have orders and crafts too
        del found["tasks"]
    for kind in ORDER_KINDS:
        if "tasks" in found or not (found[kind].named_as_such or found[kind].unmistakable):
            del found[kind]
    return list(found.values())


def _as_header(sheet: Sheet, row: int, kind: Kind) -> Columns:
    titles = [text_of(cell) for cell in sheet.rows[row]]
    while titles and not titles[-1]:
        titles.pop()
    found = sorted(
        (name.rank, column, name)
        for column, title in enumerate(titles)
        if (name := _meaning(title[:200], kind))
    )
    candidates: dict[str, list[int]] = {}
    for _, column, name in found:
        candidates.setdefault(name.field, []).append(column)
    usual = {name.field for rank, _, name in found if not rank}
    return Columns(kind, sheet, row, titles, candidates, usual, all(n.language == "en" for *_, n in found))


@lru_cache(maxsize=4096)
def _meaning(title: str, kind: Kind) -> _Name | None:
    for text in (title, re.sub(r"[(\[].*?[)\]]|^[A-Z]+\.(?=[A-Z]{4})", " ", title)):
        if names := [name for name in _names(kind).get(_key(text), ()) if name.field != "sheet"]:
            return names[0]
    # Among the hundred columns of an export of orders, a telling word is not enough.
    if kind in ORDER_KINDS and is_hinted(title):
        return None
    for field, there in _AS_IN_A_JOB_LIST.get(kind, {}).items():
        if there in (header := read_header(title)).ranks:
            after = _AFTER_OWN_NAMES * (kind in ORDER_KINDS)
            return _Name(field, header.ranks[there] + after, header.language or "en")
    return None


def _key(text: str) -> str:
    tokens = re.findall(r"[^\W_]+", folded(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text)))
    return "".join([token for token in tokens if token not in _LINKS] or tokens)


@cache
def word_lists(name: str) -> dict[str, Any]:
    """A TOML file of this package."""
    return tomllib.loads(resources.files(__package__).joinpath(name).read_text("utf-8"))


@cache
def _names(kind: Kind) -> dict[str, list[_Name]]:
    if kind in ORDER_KINDS:
        known = word_lists("orders/column_names.toml")
        fields = {**known, "sheet": known["sheet"][kind]}
    else:
        known = word_lists("column_names.toml")
        fields = known[kind] | (known["span"] if "first_day" in SHAPES[kind].titles else {})
    names: dict[str, list[_Name]] = {}
    for field, languages in fields.items():
        for language, listed in languages.items():
            for rank, name in enumerate(listed.split(",")):
                for spelling in {name, name.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue")}:
                    names.setdefault(_key(spelling), []).append(_Name(field, rank, language))
    return names
