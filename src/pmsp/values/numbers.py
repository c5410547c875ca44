"""Numbers, with either decimal mark, and durations as people type them."""

import datetime
import re
from collections.abc import Iterable

from pmsp.base import limits
from pmsp.base.findings import Finding
from pmsp.values import words
from pmsp.values.cells import Cell, UnclearError, folded, require_value

NUMBER = r"(?:\d+(?:[.,']\d+| \d{3}(?!\d))*\.?|[.,]\d+)(?:e[+-]?\d{1,3})?"

_NUMBER = re.compile(NUMBER, re.A)
_PLAIN = re.compile(r"\d+(\.\d\d?)?", re.A)  # most numbers, which are spared the rest
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"\d{1,3}(?:[., ']\d{2,3})*[., ']\d{3}")
_CURRENCY = re.compile(
    r"(?:[a-z]{1,2})?[$€£¥฿₠-₿]|(?<![a-z])(?!nan|inf)(?:[a-z]{3}|euros?|kr|z[lł]|kc|ft)(?![a-z])\.?|[.,]-$"
    # Rand, naira, pula, ringgit and the like. After the amount, a letter may count thousands.
    r"|^(?:[rnpklq]|r[msp]|fr|bs|sr|tk|gs|s/)\.?(?= ?\d)"
)
_CLOCK = re.compile(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)? ?([a-z]*)\.?", re.A)
_FRACTION = re.compile(r"(?:(\d{1,6})[ -])?(\d{1,2})/([1-9]\d?)", re.A)
_AMOUNT = re.compile(rf"({_FRACTION.pattern}|{NUMBER}) ?([a-z']*)\.? ?(?:(?:and|y|und|et|e|,) )?", re.A)
_PADDING = re.compile(
    r"^(?:~|approx\.?|about|ca\.?|aprox\.?|env\.?|p(?:0d)?t(?=\d)|0 days (?=\d+:)) ?"
    r"|(?:man|person|labou?r)[- ](?=h)"
)


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks that these cells prove to be in use."""
    texts = (found for cell in cells if isinstance(cell, str) for found in _NUMBER.findall(folded(cell)))
    return {mark for text in texts if (mark := _mark_in(text))}


def _mark_in(text: str) -> str:
    marks = re.findall(r"[.,]", text.rstrip("."))
    if not marks or _EITHER_WAY.fullmatch(text):
        return ""
    last: str = marks[-1]
    return last if marks.count(last) == 1 else {".": ",", ",": "."}[last]


def parse_number(cell: Cell, decimal: str) -> float:
    """A number of 0 or more. `decimal` settles 1,234 and 1.234; if empty, they raise `UnclearError`."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return _checked(cell)
    text = folded(cell).removeprefix("+")
    if _PLAIN.fullmatch(text):
        return _checked(float(text))
    require_value(cell)
    if re.match(r"[-(] ?\d", text) or re.search(r"\d-$", text):
        raise UnclearError("is negative")
    if not _NUMBER.fullmatch(text):
        raise UnclearError("is not a number")
    if _EITHER_WAY.fullmatch(text) and not decimal:
        raise UnclearError(Finding("cell_decimal"))
    mark = _mark_in(text) or (decimal if _EITHER_WAY.fullmatch(text) else ".")
    whole, _, fraction = text.partition(mark)
    if re.search("[., ']", whole) and not _GROUPED.fullmatch(whole):
        raise UnclearError("is not a number")
    try:
        return _checked(float(re.sub("[., ']", "", whole) + (f".{fraction}" if fraction else "")))
    except ValueError as error:
        raise error if isinstance(error, UnclearError) else UnclearError("is not a number") from None


def _checked(value: float) -> float:
    if value < 0:
        raise UnclearError("is negative")
    if not value <= limits.MAGNITUDE:
        raise UnclearError(f"is not a number up to {limits.MAGNITUDE:g}")
    return float(value)


def parse_money(cell: Cell, decimal: str) -> float:
    """An amount, less any currency sign or code. Raises `UnclearError` as `parse_number` does."""
    if not isinstance(cell, str) or _PLAIN.fullmatch(cell):
        return parse_number(cell, decimal)
    require_value(cell)
    text = folded(cell)
    amount = _CURRENCY.sub("", text).strip()
    # An accounting format shows zero as a dash.
    return 0.0 if amount == "-" else parse_number(amount, decimal or "." * bool(re.match("[$£].*,", text)))


def parse_hours(cell: Cell, decimal: str, unit: str) -> float:
    """A duration such as 1.5, "1:30" or "90 min" in hours. A bare number counts `unit`, or else hours."""
    if isinstance(cell, datetime.time):
        cell = datetime.timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second)
    if isinstance(cell, datetime.timedelta):
        return _checked(cell.total_seconds() / 3600)
    if isinstance(cell, int | float):
        return _in_hours(parse_number(cell, decimal), unit or "h")
    require_value(cell)
    text = _PADDING.sub("", folded(cell))
    text = re.sub(r"^(half an?|(eine )?halbe|(une )?demie?)[ -]", "half ", text)
    text = re.sub(r"^an? |^(?=(hora|heure) )", "1 ", text)
    text = re.sub(r" (and a half|y media|e meia|et demie)$", " 30", text)
    text = re.sub(r"^[a-z]+(?= )", lambda word: str(words.COUNTS.get(word[0], word[0])), text)
    if (clock := _CLOCK.fullmatch(text)) and clock[4] in {"", "am", "pm", *words.HOURS}:
        # Excel shows a duration in a time format as 12:30 AM.
        hours = int(clock[1]) % 12 + 12 * (clock[4] == "pm") if clock[4] in ("am", "pm") else int(clock[1])
        return hours + int(clock[2]) / 60 + int(clock[3] or 0) / 3600
    total, position = 0.0, 0
    while part := _AMOUNT.match(text, position):
        if part[3]:
            amount = int(part[2] or 0) + int(part[3]) / int(part[4])
        else:
            amount = parse_number(part[1], decimal)
        # In 1h30 the bare number is minutes.
        total += _in_hours(amount, part[5] or ("min" if position else unit or "h"))
        position = part.end()
        if not part[5]:
            break
    if text.startswith("-"):
        raise UnclearError("is negative")
    if position < len(text) or not position:
        raise UnclearError("is not a duration such as 1.5, 1:30, 1h30 or 90 min")
    return total


def _in_hours(amount: float, unit: str) -> float:
    if unit in words.HOURS:
        return amount
    if unit in words.MINUTES or unit in ("m", "'"):
        return amount / 60
    if unit in words.SECONDS:
        return amount / 3600
    if unit in words.UNITS or unit in ("j", "shift", "shifts"):
        days = words.UNITS.get(unit, words.DAY) == words.DAY
        raise UnclearError(
            "does not say how many hours are worked in that time", *[f"{8 * amount:g} h"] * days
        )
    raise UnclearError("is not a duration such as 1.5, 1:30, 1h30 or 90 min")
