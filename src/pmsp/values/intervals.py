"""Intervals: words, codes, named days and meter readings."""

import re
from collections.abc import Callable
from typing import NamedTuple

from pmsp.calendars.recurrence import EveryDays, EveryMonths, Interval, Recurrence
from pmsp.values import words
from pmsp.values.cells import Cell, UnclearError, folded, require_value
from pmsp.values.named_days import parse_named_days
from pmsp.values.numbers import NUMBER, parse_number

DAYS_IN = {"days": 1.0, "months": 365.25 / 12}
LONGEST_DAYS = 36_525

_LONGEST_TEXT = 200
_TOKEN = re.compile(rf"{NUMBER}|[a-z]+|[^ .()-]", re.A)
_FILLERS = set(
    "every each ev once cada todos todas los las os as alle jede jeden jedes aller tous toutes les chaque "
    "de calendar running run operating operation engine of uso marcha funcionamiento operacion operacao "
    "fonctionnement marche pm service inspection check maintenance".split()
)
_TIMES = set("x times time veces vez mal fois vezes".split())
_PER = set("/ per a an al por pro im par ao the la in".split())
_SPANS = "|".join(words.UNITS)
_ORDINALS = "|".join(word for word, position in words.POSITIONS.items() if position > 1)
# Spellings rewritten, in this order, as a count and a unit or as named days.
_REWRITES: dict[str, str | Callable[[re.Match[str]], str]] = {
    r"(jahr|monat|wochent|tag)l\b\.?": r"\1lich",
    r"^(?:1/2|half an?)[ -]?(?=(?:year|yr|yearly|jahr|jahrlich|ano|an|month)$)": "half ",
    r"^1/4[ -]?(?:year|yearly|jahr|jahrlich)$": "3 months",
    r"\b(semi|bi|tri|half)[- ](?=annu|year|anu|mens)": r"\1",
    r"\b(semi|bi|tri)[- ](?=month|week)": r"\1",
    r"\bsemi(month|week)ly\b": r"2 x \1",
    r"\bhalbmonatlich\b": "2 x month",
    rf"^({'|'.join(words.COUNTS)})(?=(?:monat|woch|jahr|tag)(?:ig|lich|entlich)$)": r"\1 ",
    r"\b(twice|zweimal)\b": "2 x",
    r"\b(thrice|dreimal)\b": "3 x",
    r"\bviermal\b": "4 x",
    r"\b(once|einmal)\b(?! every| in)": "1 x",
    r"\btwenty[- ](four|six)\b": lambda found: f"{20 + words.COUNTS[found[1]]:g}",
    r"^p(?=(\d+[dwmy])+$)|^a (?=cada)|\(s\)|,? ?\(?whichever.*|;$": "",
    r"^q(?=\d+[dwmy]$)|^de (\d+) em (?=\1 )": "",
    r"\bp\. ?a\.?$": "per year",
    r"^everyday$": "daily",
    r"^([dwmy])(\d{1,3})$": r"\2\1",
    r"^(\d\d?) ?y[a-z]*,? ?(?:and )?(\d\d?) ?m(?:o[a-z]*)?$": lambda f: (
        f"{12 * int(f[1]) + int(f[2])} months"
    ),
    # "Every third month" counts months, and "every third day of the month" names a day.
    rf"^(?:every|each|jede[nrs]?) (?:(\d+)(?:st|nd|rd|th|\.)|({_ORDINALS})) "
    rf"(?=(?:{_SPANS})(?:$| on | am ))": lambda found: f"every {found[1] or words.POSITIONS[found[2]]} ",
}
_SEASONS = set("spring summer autumn fall winter verano invierno sommer ete hiver verao inverno".split())
_NOT_KNOWN = "is not an interval such as monthly, 3 months, 4W, first Wednesday or 500 h"


class Meter(NamedTuple):
    amount: float
    unit: str


def parse_interval(cell: Cell, language: str) -> list[Recurrence | Meter]:
    """One interval, or several of which the shortest applies: "500 h or 6 months"."""
    require_value(cell)
    text = folded(cell)
    if re.match(r"- ?\d", text):
        raise UnclearError("is negative")
    if len(text) > _LONGEST_TEXT:
        raise UnclearError(_NOT_KNOWN)
    return _intervals(text, language)


def _intervals(text: str, language: str) -> list[Recurrence | Meter]:
    for pattern, plain in _REWRITES.items():
        text = re.sub(pattern, plain, text)
    if named := parse_named_days(text):
        return [named]
    if twice := re.fullmatch(r"(.*[a-z].*?)(?:\((?!(?:or|o|oder|ou) )(.*)\)| [-=] (.*))", text):
        return _said_twice(twice[1].strip(), twice[2] or twice[3] or "", language)
    choices = re.split(r"[ (](?:or|o|oder|ou) |(?<=[a-z]) ?/ ?(?=\d)", text)
    return [_one_interval(choice, language) for choice in choices]


def _said_twice(name: str, remark: str, language: str) -> list[Recurrence | Meter]:
    """As in "Quarterly (3M)". A remark may settle the name, but one that changes it is not passed over."""
    try:
        also = _intervals(remark, language)
    except UnclearError:
        also = []
    if also and name in words.TWO_WAYS:
        return also
    found = _intervals(name, language)
    lengths = [each.length for each in (*found, *also) if not isinstance(each, Meter)]
    if lengths and max(lengths) > 1.1 * min(lengths):
        raise UnclearError("gives two different intervals", name)
    tokens = set() if also else set(re.findall(r"[a-z]+", remark))
    if tokens & (_SEASONS | words.MONTHS.keys()):
        raise UnclearError("names a time of year, which belongs in a column 'Active months'", name)
    if tokens & words.WEEKDAYS.keys():
        raise UnclearError(_NOT_KNOWN, name)
    return found


def _one_interval(text: str, language: str) -> Interval | Meter:
    tokens = [token for token in _TOKEN.findall(text) if token not in _FILLERS]
    if both := next((words.TWO_WAYS[token] for token in tokens if token in words.TWO_WAYS), None):
        raise UnclearError(f"may mean {both[0]} or {both[1]}", both[0])
    counted = bool(tokens) and (tokens[0] in words.COUNTS or bool(re.fullmatch(NUMBER, tokens[0], re.A)))
    if counted and len(tokens) == 1:
        raise UnclearError("has no unit: add --unit interval=days (or weeks, months, years, hours)")
    if not tokens:
        raise UnclearError(_NOT_KNOWN)
    written, (*between, unit) = (tokens[0], tokens[1:]) if counted else ("1", tokens)
    if unit in words.METERS and counted and not between:
        # Nobody services a machine every 1.000 hours and means one.
        grouped = re.fullmatch(r"[1-9]\d{0,2}([.,]\d{3})+", written)
        amount = _count(re.sub("[.,]", "", written) if grouped else written)
        return Meter(amount, words.METERS[unit])
    count = _count(written)
    size, kind = _span(unit, count if counted else None, language)
    if not between:
        return interval_of(count * size, kind)
    if set(between) <= _TIMES | _PER:
        weeks_in_a_year = (size, kind) == words.YEAR and count in (13, 26, 52)
        return interval_of(364 / count, "days") if weeks_in_a_year else interval_of(size / count, kind)
    if len(between) == 2 and between[0] in _TIMES and between[1].isdigit():
        return interval_of(_count(between[1]) * size / count, kind)
    raise UnclearError(_NOT_KNOWN)


def _count(text: str) -> float:
    count = words.COUNTS.get(text) or parse_number(text, "")
    if not count:
        raise UnclearError("is zero, so the job never repeats")
    return count


def _span(unit: str, count: float | None, language: str) -> words.Span:
    """One letter means different things in different languages; the headers tell which is meant."""
    if span := words.UNITS.get(unit) or words.ADVERBS.get(unit):
        return span
    if unit == "a":
        return words.YEAR
    if unit == "j":
        if language not in ("fr", "de") and (count or 1) > 6:
            raise UnclearError("may count years (Jahre) or days (jours)", f"{count:g} days")
        return words.DAY if language == "fr" else words.YEAR
    if unit == "t":
        if language == "en" and (count or 1) < 5:
            raise UnclearError("may count days (Tage) or quarters (trimestres)", f"{count or 1:g} days")
        return words.DAY if language in ("de", "en") else (3, "months")
    if unit == "s":
        if count is None:
            raise UnclearError("may mean a week (semana) or six months (semestre)", "1 week")
        return words.WEEK
    raise UnclearError(_NOT_KNOWN)


def interval_of(amount: float, kind: str) -> Interval:
    days = amount * DAYS_IN[kind]
    if not 1 / 24 <= days <= LONGEST_DAYS:
        raise UnclearError("is not between an hour and 100 years")
    if kind == "months" and abs(amount - round(amount)) < 1e-6:
        return EveryMonths(round(amount))
    return EveryDays(round(days, 9))


def is_unit(cell: Cell) -> bool:
    """Whether the cell could complete a bare number: "MONTHS", "Week(s)", "WEEKLY", "km"."""
    word = folded(cell).replace("(s)", "").rstrip(".")
    return word in words.UNITS or word in words.ADVERBS or word in words.METERS or word in tuple("ajts")
