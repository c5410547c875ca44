"""The options of `read_jobs`, from flags, an options file or Python, checked and typed."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields
from datetime import date
from typing import Any, TypeVar

from pmsp.errors import InputError, did_you_mean
from pmsp.jobs.horizon import Horizon
from pmsp.jobs.job import Tolerance
from pmsp.jobs.rules import EVERY_CRAFT, Limit, Rules, Span
from pmsp.readers import dates, headers
from pmsp.readers.cells import UnclearError, folded
from pmsp.readers.intervals import Meter
from pmsp.readers.named_days import parse_weekdays
from pmsp.readers.numbers import parse_number
from pmsp.readers.rates import parse_tolerance, parse_usage
from pmsp.request import require_choice

T = TypeVar("T")

HORIZON_OPTIONS = ("start", "period", "periods")


@dataclass(frozen=True, kw_only=True)
class Reading:
    """What the user has said about how to read the table."""

    column: Mapping[str, str] = field(default_factory=dict)  # header by field
    unit: Mapping[str, str] = field(default_factory=dict)  # of bare numbers, by field
    means: Mapping[str, str] = field(default_factory=dict)  # replacement by folded cell text
    sheet: tuple[str, ...] = ()
    encoding: str = ""
    date_order: str = ""
    decimal: str = ""  # the mark itself
    usage: Meter | None = None


def _several(value: Any) -> list[Any]:
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str | Mapping) else [value]


def _pairs(value: Any, example: str) -> list[tuple[str, Any]]:
    """A table, or NAME=VALUE texts."""
    pairs = []
    for item in _several(value):
        if isinstance(item, Mapping):
            pairs += [(str(key), each) for key, each in item.items()]
        elif isinstance(item, str) and "=" in item:
            name, _, each = item.partition("=")
            pairs.append((name.strip(), each.strip().strip('"')))
        else:
            raise UnclearError(f"is not of the form {example}")
    return pairs


def _by_field(value: Any, known: Iterable[str], example: str) -> dict[str, str]:
    named = {re.sub("[- ]", "_", name.lower()): str(each) for name, each in _pairs(value, example)}
    for name in named:
        require_choice("field", name, list(known))
    return named


def _choice(name: str, *known: str) -> Callable[[Any], str]:
    def check(value: Any) -> str:
        require_choice(name, value, known)
        return str(value)

    return check


def _typed(kind: type[T], noun: str) -> Callable[[Any], T]:
    def check(value: Any) -> T:
        if not isinstance(value, kind):
            raise UnclearError(f"is not {noun}")
        return value

    return check


def _date(value: Any) -> date:
    try:
        day = dates.parse_date(value if isinstance(value, date) else str(value), "")
    except UnclearError:
        day = None
    if day is None:
        raise UnclearError("is not a date such as 2027-01-04")
    return day


def _spans(value: Any) -> tuple[Span, ...]:
    spans = []
    for item in _several(value):
        ends = (
            re.split(r"\.\.+| to |(?<=-\d\d)[:/](?=\d{4}-)", item)
            if isinstance(item, str)
            else _several(item)
        )
        if not 1 <= len(ends) <= 2 or _date(ends[0]) > _date(ends[-1]):
            raise UnclearError("is not a first and a last day, as in 2027-08-02..2027-08-15")
        spans.append((_date(ends[0]), _date(ends[-1])))
    return tuple(spans)


def _limit(value: Any) -> Limit:
    items = value.split(",") if isinstance(value, str) else _several(value)
    amounts = tuple(parse_number(item, ".") for item in items)
    return amounts[0] if len(amounts) == 1 else amounts


def _capacity(value: Any) -> dict[str, Limit]:
    items = _several(value)
    if not any(isinstance(item, str | Mapping) for item in items):
        return {EVERY_CRAFT: _limit(value)}
    named = [f"={item}" if isinstance(item, str) and "=" not in item else item for item in items]
    return {craft: _limit(limit) for craft, limit in _pairs(named, "CRAFT=HOURS")}


def _tolerance(value: Any) -> Tolerance:
    try:
        return parse_tolerance(str(value), ".", "")
    except UnclearError:
        raise UnclearError("is not a tolerance such as 10% (up to 100%) or '7 days'") from None


def _as_given(value: Any) -> Any:
    """For options that `Horizon` and `Rules` check themselves."""
    return value


_CONVERTERS: dict[str, Callable[[Any], Any]] = {
    "start": _date,
    "period": _as_given,
    "periods": _as_given,
    "alpha": _as_given,
    "nesting": _as_given,
    "move_alone": _typed(bool, "true or false"),
    "tolerance_early": _tolerance,
    "tolerance_late": _tolerance,
    "capacity": _capacity,
    "budget": _limit,
    "shutdown": _spans,
    "no_work": _spans,
    "working_days": lambda value: parse_weekdays(",".join(map(str, _several(value)))),
    "holidays": _typed(str, "a country code such as US or DE-BY"),
    "column": lambda value: _by_field(value, [f for f in headers.fields() if f != "item"], "FIELD=HEADER"),
    "unit": lambda value: _by_field(value, ("interval", "hours", "tolerance", "usage"), "FIELD=UNIT"),
    "means": lambda value: {folded(text): str(meant) for text, meant in _pairs(value, "TEXT=MEANING")},
    "sheet": lambda value: tuple(map(str, _several(value))),
    "encoding": _typed(str, "an encoding such as cp1252"),
    "date_order": _choice("date-order", *dates.ORDERS),
    "decimal": lambda value: {"point": ".", "comma": ","}[_choice("decimal", "point", "comma")(value)],
    "usage": lambda value: parse_usage(str(value), ".", ""),
}


def checked(options: Mapping[str, Any]) -> dict[str, Any]:
    """None stands for the default."""
    values = {}
    for name, value in options.items():
        if name not in _CONVERTERS:
            raise InputError(f"unknown option '{name}'{did_you_mean(name, _CONVERTERS)}")
        try:
            if value is not None:
                values[name] = _CONVERTERS[name](value)
        except UnclearError as error:
            shown = ", ".join(map(str, _several(value)))
            raise InputError(f"{name.replace('_', '-')}: '{shown}' {error}") from None
    return values


def horizon_of(values: Mapping[str, Any]) -> Horizon:
    return Horizon.of(*(values.get(name) for name in HORIZON_OPTIONS))


def rules_of(values: Mapping[str, Any]) -> Rules:
    return Rules(horizon=horizon_of(values), **_fields_of(Rules, values))


def reading_of(values: Mapping[str, Any]) -> Reading:
    return Reading(**_fields_of(Reading, values))


def _fields_of(kind: type[Rules | Reading], values: Mapping[str, Any]) -> dict[str, Any]:
    return {each.name: values[each.name] for each in fields(kind) if each.name in values}
