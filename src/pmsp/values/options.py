"""Converters for options, which come as text from a flag, or as values from an options file or Python.

Each raises `UnclearError` with the end of a sentence about the value.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from typing import Any, TypeVar

from pmsp.base.checks import require_choice
from pmsp.base.errors import InputError, did_you_mean
from pmsp.base.findings import Finding, finding_of
from pmsp.calendars.tolerance import Tolerance
from pmsp.values import dates
from pmsp.values.cells import UnclearError
from pmsp.values.numbers import parse_number
from pmsp.values.rates import parse_tolerance

T = TypeVar("T")

_EQUALS = re.compile(r"(?<!\\)=")

Converter = Callable[[Any], Any]
# One number for every period, or one for each.
Limit = float | tuple[float, ...]
# The first and the last day.
Span = tuple[date, date]


def converted(options: Mapping[str, Any], converters: Mapping[str, Converter]) -> dict[str, Any]:
    """Each option through its converter, less those that are None. Raises `InputError` with the name."""
    values = {}
    for name, value in options.items():
        if name not in converters:
            raise InputError(f"unknown option '{name}'{did_you_mean(name, converters)}")
        try:
            if value is not None:
                values[name] = converters[name](value)
        except UnclearError as error:
            shown = ", ".join(map(str, several(value)))
            title = f"{name.replace('_', '-')}:"
            raise InputError(Finding("bad_cell", title=title, value=shown, cause=finding_of(error))) from None
    return values


def several(value: Any) -> list[Any]:
    """The items of a list, or one value as a list."""
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str | Mapping) else [value]


def pairs(value: Any, example: str) -> list[tuple[str, Any]]:
    """A table, or NAME=VALUE texts. An equals sign in a name has a backslash before it."""
    found = []
    for item in several(value):
        if isinstance(item, Mapping):
            found += [(str(key), each) for key, each in item.items()]
        elif isinstance(item, str) and _EQUALS.search(item):
            name, each = _EQUALS.split(item, 1)
            found.append((name.strip().replace("\\=", "="), re.sub('^"(.*)"$', r"\1", each.strip())))
        else:
            raise UnclearError(f"is not of the form {example}")
    return found


def one_of(name: str, *known: str) -> Callable[[Any], str]:
    """A converter that lets only the `known` words pass."""

    def check(value: Any) -> str:
        require_choice(name, value, known)
        return str(value)

    return check


def of_type(kind: type[T], noun: str) -> Callable[[Any], T]:
    """A converter that lets only one type pass. `noun` names it in the refusal."""

    def check(value: Any) -> T:
        if not isinstance(value, kind):
            raise UnclearError(f"is not {noun}")
        return value

    return check


def as_date(value: Any) -> date:
    """A date, or text that can be read as one in only one way."""
    try:
        day = dates.parse_date(value if isinstance(value, date) else str(value), "")
    except UnclearError:
        day = None
    if day is None:
        raise UnclearError("is not a date such as 2027-01-04")
    return day


def as_spans(value: Any) -> tuple[Span, ...]:
    """FROM..TO texts, pairs of dates or single days, as first and last days."""
    spans = []
    for item in several(value):
        ends = (
            re.split(r"\.\.+| to |(?<=-\d\d)[:/](?=\d{4}-)", item) if isinstance(item, str) else several(item)
        )
        if not 1 <= len(ends) <= 2 or as_date(ends[0]) > as_date(ends[-1]):
            raise UnclearError("is not a first and a last day, as in 2027-08-02..2027-08-15")
        spans.append((as_date(ends[0]), as_date(ends[-1])))
    return tuple(spans)


def as_limit(value: Any) -> Limit:
    """One amount, or a list of them."""
    items = value.split(",") if isinstance(value, str) else several(value)
    amounts = tuple(parse_number(item, ".") for item in items)
    return amounts[0] if len(amounts) == 1 else amounts


def as_tolerance(value: Any) -> Tolerance:
    """Such as 10% or '7 days'."""
    if isinstance(value, Tolerance):
        return value
    try:
        return parse_tolerance(str(value), ".", "")
    except UnclearError:
        raise UnclearError("is not a tolerance such as 10% (up to 100%) or '7 days'") from None


def as_share(value: Any) -> float:
    """A share from 0 to 1, as 0.25 or as "25%"."""
    text = str(value).strip()
    share = parse_number(text.removesuffix("%"), ".") / (100 if text.endswith("%") else 1)
    if share > 1:
        raise UnclearError("is not a share such as 25% or 0.25")
    return share
