"""Dates in any usual spelling, and new dates spelt the same way."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from pmsp.base.findings import Finding
from pmsp.calendars.horizon import YEARS
from pmsp.values import words
from pmsp.values.cells import Cell, UnclearError, folded, require_value, says_nothing, text_of

DAY_FIRST, MONTH_FIRST, YEAR_FIRST = ORDERS = ("dmy", "mdy", "ymd")

_TIME = re.compile(
    r"(?:(?:T|,?(?: at| à| às| um| a las)? )\d{1,2}[:h]\d\d(?::\d\d(?:[.,]\d+)?)?"
    r"|(?<=\d\d)[ -]\d\d\.\d\d\.\d\d(?:\.\d+)?)"  # as Oracle and Db2 write it
    r"(?: ?[ap]\.? ?m\.?| Uhr)?(?: ?(?:Z|UTC|GMT|[A-Z]{2,3}T)\b)?(?: ?[+-]\d\d(?::?\d\d)?)?(?: \([a-z ]+\))?",
    re.I,
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[ T][\d:]+)?")  # most dates, which are spared the rest
_STAMP = re.compile(r"(\d[\d./-]{5,9})[ T]\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[AP]M)?(?:Z|[+-]\d\d:?\d\d)?")
_TOKEN = re.compile(r"[0-9]+|[^\W\d_]+")
_FILLERS = set("de del of the st nd rd th er o le el den am feira".split())
_ISO_WEEK = re.compile(r"(\d{4})[- ]?w(\d\d?)|(?:kw|cw|wk?|week|semana|semaine|s) ?(\d\d?)[-/., ]+(\d{4})")
_NO_DATE = re.compile(r"[0./-]+|never|nunca|nie|jamais|false|tbd|tba")
_SHORT_YEARS = range(1970, 2070)  # what two digits can mean
_SHEET_ZERO, _UNIX_ZERO = date(1899, 12, 30), date(1970, 1, 1)


class _Spelling(NamedTuple):
    text: str
    # Where the day, month and year stand in the text, for each order in which it can be read.
    fields: dict[str, dict[str, re.Match[str]]]
    weekday: list[re.Match[str]]


@lru_cache(maxsize=2**14, typed=True)
def readings(cell: Cell) -> dict[str, date]:
    """What the cell may mean: by order of day and month, or under "" where the order does not matter."""
    require_value(cell)
    if isinstance(cell, date):
        found = {"": cell.date() if isinstance(cell, datetime) else cell}
    elif says_nothing(cell) or _NO_DATE.fullmatch(folded(cell)):
        return {}
    elif counted := _counted(folded(cell)):
        found = {"": counted[0]}
    else:
        found = _written(cell)
    sensible = {order: day for order, day in found.items() if day.year in YEARS}
    if not sensible:
        raise UnclearError(f"is not a date from {YEARS[0]} to {YEARS[-1]}" if found else "is not a date")
    return sensible


def without_times(cells: Iterable[Cell]) -> list[Cell]:
    """Each cell less its time of day, which is quicker than reading it and leaves few that differ."""
    usual = _STAMP.fullmatch
    return [
        (cell if len(cell) <= 10 else found[1] if (found := usual(cell)) else _TIME.sub("", cell) or cell)
        if isinstance(cell, str)
        else cell.date()
        if isinstance(cell, datetime)
        else cell
        for cell in cells
    ]


def is_date(cell: Cell) -> bool:
    """Whether the cell can be read as a date in any order."""
    try:
        return bool(readings(cell))
    except UnclearError:
        return False


def orders_proven(cells: Iterable[Cell]) -> set[str]:
    """The orders of day and month that some cell needs, as 19/05/2027 needs the day first."""
    proven = set()
    for cell in cells:
        with suppress(UnclearError):
            if len(found := readings(cell).keys() - {"", YEAR_FIRST}) == 1:
                proven |= found
    return proven


def may_be_year_first(cells: Iterable[Cell]) -> bool:
    """Whether dates such as 27-03-15 lie close together with the year first, and far apart otherwise."""
    first: set[int] = set()
    last: set[int] = set()
    for cell in cells:
        with suppress(UnclearError):
            found = readings(cell)
            if found and YEAR_FIRST not in found:
                return False
            for order, day in found.items():
                (first if order == YEAR_FIRST else last).add(day.year)
    return bool(last) and max(first) - min(first) + 5 < max(last) - min(last)


def parse_date(cell: Cell, order: str) -> date | None:
    """The date, or None for a blank. `order` is one of ORDERS, or empty. Raises `UnclearError`."""
    found = readings(cell)
    if not found or "" in found:
        return found.get("")
    if order in found:
        return found[order]
    usual = {found[each] for each in (DAY_FIRST, MONTH_FIRST) if each in found}
    if order or not usual:
        raise UnclearError(Finding("cell_other_order", order=order or "dmy or mdy"))
    if len(usual) == 1:
        return usual.pop()
    # No country writes the month first with dots.
    if re.search(r"\d\. ?\d+\. ?\d", text_of(cell)):
        return found[DAY_FIRST]
    raise UnclearError(Finding("cell_date_order"))


def respell(day: date, like: Cell, order: str, *, padded: bool, language: str) -> Cell:
    """`day` as a cell of the same kind and spelling as `like`."""
    if isinstance(like, date):
        return datetime.combine(day, like.time()) if isinstance(like, datetime) else day
    if isinstance(like, str) and _ISO.fullmatch(like):
        return day.isoformat() + like[10:]
    if counted := _counted(folded(like)):
        old, per_day = counted
        if isinstance(like, str) and "(" in like:
            return re.sub(r"\d+", lambda ms: str(int(ms[0]) + (day - old).days * per_day), like)
        number = float(text_of(like).replace(",", ".")) + (day - old).days * per_day
        number = number if per_day else float(f"{day:%Y%m%d}")
        return text_of(number) if isinstance(like, str) else type(like)(number)  # type: ignore[arg-type]
    text, fields, weekday = _spelling(like)
    spans = fields.get("") or fields.get(order) or fields.get(DAY_FIRST)
    if not spans or "d" not in spans:
        return day.isoformat()
    width = 2 if padded or spans["y"].start() < spans["d"].start() else 1
    month = spans["m"][0]
    values = {
        "d": f"{day.day:0{width}}",
        "m": f"{day.month:0{width}}" if month.isdigit() else _month_like(day.month, month, language),
        "y": str(day.year)[-len(spans["y"][0]) if day.year in _SHORT_YEARS else 0 :],
    }
    edits = [(*spans[key].span(), value) for key, value in values.items()]
    # The old weekday and the old day's "st" or "nd" would be wrong.
    edits += [(m.start(), m.end() + len(re.split(r"\w", text[m.end() :])[0]), "") for m in weekday]
    if suffix := re.compile("st|nd|rd|th|er").match(text, spans["d"].end()):
        edits.append((*suffix.span(), ""))
    for begin, end, value in sorted(edits, reverse=True):
        text = text[:begin] + value + text[end:]
    return text


def is_padded(cells: Iterable[Cell]) -> bool:
    """Whether a column writes 05 rather than 5."""
    texts = (_TIME.sub("", cell) for cell in cells if isinstance(cell, str))
    return not any(re.search(r"(?<!\d)[1-9](?!\d)", text) for text in texts)


def _counted(text: str) -> tuple[date, int] | None:
    """A date written as one number, and how much that number grows in a day (0 for 20270105)."""
    text = re.sub(r"^/date\((\d{13})\)/$", r"\1", text)  # OData
    if not re.fullmatch(r"\d{5}([.,]\d+)?|\d{8}|\d{10}(\.\d+)?|\d{13}", text, re.A):
        return None
    whole = re.split("[.,]", text)[0]
    if len(whole) == 8:
        with suppress(ValueError):
            return date.fromisoformat(whole), 0
        return None
    zero, per_day = {5: (_SHEET_ZERO, 1), 10: (_UNIX_ZERO, 86_400), 13: (_UNIX_ZERO, 86_400_000)}[len(whole)]
    return zero + timedelta(int(whole) // per_day), per_day


def _written(cell: Cell) -> dict[str, date]:
    found = {}
    if week := _ISO_WEEK.fullmatch(folded(cell)):
        with suppress(ValueError):
            found[""] = date.fromisocalendar(int(week[1] or week[4]), int(week[2] or week[3]), 1)
        return found
    for order, spans in _spelling(cell).fields.items():
        year, month = spans["y"][0], spans["m"][0]
        with suppress(ValueError):
            found[order] = date(
                int(year) if len(year) == 4 else _SHORT_YEARS[(int(year) - _SHORT_YEARS.start) % 100],
                int(month) if month.isdigit() else words.MONTHS[folded(month)],
                int(spans["d"][0]) if "d" in spans else 1,
            )
    return found


def _spelling(cell: Cell) -> _Spelling:
    text = text_of(cell)
    tokens = list(_TOKEN.finditer(_TIME.sub(lambda time: " " * len(time[0]), text)))
    numbers = [token for token in tokens if token[0].isascii() and token[0].isdigit()]
    names = [token for token in tokens if token not in numbers and folded(token[0]) not in _FILLERS]
    # In "mar. 5 janv." the first of two month-like words is a weekday.
    month = [name for name in names if folded(name[0]) in words.MONTHS][-1:] if len(numbers) < 3 else []
    weekday = [name for name in names if name not in month]
    if any(folded(name[0]) not in words.WEEKDAYS for name in weekday):
        return _Spelling(text, {}, [])
    shape = "".join("Y" if len(n[0]) == 4 else "n" if len(n[0]) <= 2 else "?" for n in numbers)
    orders = {
        "Ynn": {"": "ymd"},
        "nnY": {DAY_FIRST: DAY_FIRST, MONTH_FIRST: MONTH_FIRST},
        "nnn": dict(zip(ORDERS, ORDERS, strict=True)),
        "Yn": {"": "ydm" if month else "ym"},
        "nY": {"": "dym" if month else "my"},
        "nn": {"": "dym"} if month else {},
        "Y": {"": "ym"} if month else {},
    }.get(shape, {})
    fields = {order: dict(zip(keys, numbers + month, strict=True)) for order, keys in orders.items()}
    return _Spelling(text, {order: f for order, f in fields.items() if len(f["y"][0]) > 1}, weekday)


def _month_like(month: int, like: str, language: str) -> str:
    number, written = words.MONTHS[folded(like)], folded(like)
    spoken = [words.MONTH_NAMES[language], *words.MONTH_NAMES.values()]
    names = next((each for each in spoken if folded(each[number - 1]).startswith(written)), spoken[0])
    name = names[month - 1]
    if len(like) <= 3 or len(like) < len(names[number - 1]):
        name = name[: 4 if name.startswith("jui") else 3]
    return name.upper() if like.isupper() else name.lower() if like.islower() else name.capitalize()
