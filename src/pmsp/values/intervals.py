"""Intervals: words, codes, named days and meter readings."""

import re
from typing import NamedTuple

from pmsp.base.findings import Finding
from pmsp.calendars.recurrence import (
    EveryDays,
    EveryMonths,
    EveryWorkingDays,
    Interval,
    Once,
    OnDays,
    Recurrence,
)
from pmsp.calendars.steps import exactly
from pmsp.values import words
from pmsp.values.cells import Cell, UnclearError, folded, require_value
from pmsp.values.named_dates import parse_named_dates
from pmsp.values.named_days import parse_named_days
from pmsp.values.numbers import NUMBER, parse_number
from pmsp.values.rule_text import parse_rule
from pmsp.values.spellings import plainly, without_time_of_day

DAYS_IN = {"days": 1.0, "months": 365.25 / 12}
LONGEST_DAYS = 36_525

_LONGEST_TEXT = 200
_TOKEN = re.compile(rf"{NUMBER}|[a-z]+|[^ .()-]", re.A)
_FILLERS = set(
    "every each ev once cada todos todas los las os as alle jede jeden jedes aller tous toutes les chaque "
    "de calendar running run operating operation engine of uso marcha funcionamiento operacion operacao "
    "flight flying flt airframe vuelo vol voo fonctionnement marche runtime "
    "odometer pm service inspection check maintenance".split()
)
_TIMES = set("x times time veces vez mal fois vezes".split())
_PER = set("/ per a an al por pro im par ao the la in".split())
_SEASONS = set("spring summer autumn fall winter verano invierno sommer ete hiver verao inverno".split())
_UNIT_WORDS = {*words.UNITS, *words.ADVERBS, *words.METERS, words.WORKDAY, *"ajts"}
_NOT_KNOWN = "is not an interval such as monthly, 3 months, 4W, first Wednesday or 500 h"


class Meter(NamedTuple):
    """An amount of use, in "h", "km", "miles" or "cycles". Its `str` reads back as itself."""

    amount: float
    unit: str

    def __str__(self) -> str:
        return f"{exactly(self.amount)} {self.unit}".strip()


def parse_interval(cell: Cell, language: str) -> list[Recurrence | Meter]:
    """One interval, or several of which the shortest applies: "500 h or 6 months".

    `language` is that of the headers, and settles what a lone letter means. Raises `UnclearError`.
    """
    require_value(cell)
    text = folded(cell)
    if re.match(r"- ?\d", text):
        raise UnclearError("is negative")
    if len(text) > _LONGEST_TEXT:
        raise UnclearError(_NOT_KNOWN)
    if rule := parse_rule(text):
        return [rule]
    if re.sub("[ _-]", "", text) in words.ONCE:
        return [Once()]
    return _intervals(without_time_of_day(text), language)


def _intervals(text: str, language: str) -> list[Recurrence | Meter]:
    text = plainly(text)
    if re.search(r"\b(?:third|fourth|\d+(?:rd|th))[- ](?:to[- ])?last\b", text):
        raise UnclearError(
            "counts further back than the last but one: write it as a rule, such as FREQ=MONTHLY;BYDAY=-3FR"
        )
    if named := parse_rule(text) or parse_named_dates(text) or parse_named_days(text):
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
    if also and isinstance(also[0], OnDays) and also[0].months:
        also = []  # it would have been read with the name, if the two agreed
    if also and name in words.TWO_WAYS:
        return also
    found = _intervals(name, language)
    lengths = [each.length for each in (*found, *also) if not isinstance(each, Meter)]
    if lengths and max(lengths) > 1.1 * min(lengths):
        raise UnclearError("gives two different intervals", name, remark)
    tokens = set() if also else set(re.findall(r"[a-z]+", remark))
    if tokens & (_SEASONS | words.MONTHS.keys()):
        raise UnclearError("names a time of year, which belongs in a column 'Active months'")
    if tokens & words.WEEKDAYS.keys():
        raise UnclearError(_NOT_KNOWN)
    return found


def _one_interval(text: str, language: str) -> Interval | Meter:
    tokens = [token for token in _TOKEN.findall(text) if token not in _FILLERS]
    if both := next((words.TWO_WAYS[token] for token in tokens if token in words.TWO_WAYS), None):
        raise UnclearError(f"may mean {both[0]} or {both[1]}", *both)
    counted = bool(tokens) and (tokens[0] in words.COUNTS or bool(re.fullmatch(NUMBER, tokens[0], re.A)))
    if counted and len(tokens) == 1:
        raise UnclearError(Finding("cell_interval_unit"))
    if not tokens:
        raise UnclearError(_NOT_KNOWN)
    written, (*between, unit) = (tokens[0], tokens[1:]) if counted else ("1", tokens)
    if unit in words.METERS and counted and not between:
        # Nobody services a machine every 1.000 hours and means one.
        grouped = re.fullmatch(r"[1-9]\d{0,2}([.,]\d{3})+", written)
        amount = _count(re.sub("[.,]", "", written) if grouped else written)
        return Meter(amount, words.METERS[unit])
    count = _count(written)
    if unit == words.WORKDAY and not between:
        if count % 1 or count > LONGEST_DAYS / 7:
            raise UnclearError(f"is not a whole number of working days up to {LONGEST_DAYS // 7:,}")
        return EveryWorkingDays(int(count))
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
            raise UnclearError(
                "may count years (Jahre) or days (jours)", f"{count:g} days", f"{count:g} years"
            )
        return words.DAY if language == "fr" else words.YEAR
    if unit == "t":
        if language == "en" and (count or 1) < 5:
            raise UnclearError(
                "may count days (Tage) or quarters (trimestres)",
                f"{count or 1:g} days",
                f"{count or 1:g} quarters",
            )
        return words.DAY if language in ("de", "en") else (3, "months")
    if unit == "s":
        if count is None:
            raise UnclearError("may mean a week (semana) or six months (semestre)", "1 week", "6 months")
        return words.WEEK
    raise UnclearError(_NOT_KNOWN)


def interval_of(amount: float, kind: str) -> Interval:
    """So many "days" or "months". Raises `UnclearError` unless that is from an hour to 100 years."""
    days = amount * DAYS_IN[kind]
    if not 1 / 24 <= days <= LONGEST_DAYS:
        raise UnclearError("is not between an hour and 100 years")
    if kind == "months" and abs(amount - round(amount)) < 1e-6:
        return EveryMonths(round(amount))
    return EveryDays(round(days, 9))


def is_unit(cell: Cell) -> bool:
    """Whether the cell could complete a bare number: "MONTHS", "Week(s)", "km", "OPERATING_HOURS"."""
    word = folded(cell).replace("(s)", "").rstrip(".")
    if word in _UNIT_WORDS or len(word) > 30 or re.search(r"\d", word):
        return word in _UNIT_WORDS
    named = [token for token in plainly(word).split() if token not in _FILLERS]
    return len(named) == 1 and named[0] in _UNIT_WORDS and not {"every", "each", "pm"} & set(word.split())
