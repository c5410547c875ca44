"""The options of `read_jobs`, from flags, an options file or Python, checked and typed."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from pmsp.base.checks import require_choice
from pmsp.jobs.rules import Rules
from pmsp.jobs.rules_in_force import RULE_CONVERTERS
from pmsp.readers.answer_keys import Reach, plain_key
from pmsp.readers.tables.fields import ALL_LABELS, LABELS
from pmsp.values import dates
from pmsp.values.cells import UnclearError
from pmsp.values.intervals import Meter
from pmsp.values.options import Converter, converted, of_type, one_of, pairs, several
from pmsp.values.rates import parse_usage

HORIZON_OPTIONS = ("start", "period", "periods")


@dataclass(frozen=True, kw_only=True)
class ReadingOptions:
    """What the user has said about how to read the table."""

    column: Mapping[str, str] = field(default_factory=dict)  # header by field
    unit: Mapping[str, str] = field(default_factory=dict)  # of bare numbers, by field
    means: Mapping[str, str] = field(default_factory=dict)  # replacement by `plain_key`
    sheet: tuple[str, ...] = ()
    encoding: str = ""
    date_order: str = ""
    decimal: str = ""  # the mark itself
    usage: Meter | None = None
    default: Mapping[str, str] = field(default_factory=dict)  # the cell of a row that has none, by field
    critical: tuple[str, ...] = ()  # the criticality classes that count as the highest
    assets: str = ""  # the path of a register
    reach: Reach = field(default_factory=Reach)  # filled in while reading


def _as_path(value: Any) -> str:
    if not isinstance(value, str | os.PathLike):
        raise UnclearError("is not the path of a file")
    return str(os.fspath(value))


def _by_field(value: Any, known: Iterable[str], example: str) -> dict[str, str]:
    named = {re.sub("[- ]", "_", name.lower()): str(each) for name, each in pairs(value, example)}
    for name in named:
        require_choice("field", name, list(known))
    return named


_CONVERTERS: dict[str, Converter] = {
    "column": lambda value: _by_field(value, ALL_LABELS, "FIELD=HEADER"),
    "default": lambda value: _by_field(value, LABELS, "FIELD=VALUE"),
    "critical": lambda value: tuple(map(str, several(value))),
    "assets": _as_path,
    "mapping": _as_path,
    "save_mapping": _as_path,
    "unit": lambda value: _by_field(value, ("interval", "hours", "tolerance", "usage"), "FIELD=UNIT"),
    "means": lambda value: {plain_key(text): str(meant) for text, meant in pairs(value, "TEXT=MEANING")},
    "sheet": lambda value: tuple(map(str, several(value))),
    "encoding": of_type(str, "an encoding such as cp1252"),
    "date_order": one_of("date-order", *dates.ORDERS),
    "decimal": lambda value: {"point": ".", "comma": ","}[one_of("decimal", "point", "comma")(value)],
    "usage": lambda value: parse_usage(str(value), ".", ""),
}


def checked(options: Mapping[str, Any]) -> dict[str, Any]:
    """The options that are not None: those for reading converted, and the rules checked but as given."""
    rules = {name: value for name, value in options.items() if name in RULE_CONVERTERS and value is not None}
    return converted(options, RULE_CONVERTERS | _CONVERTERS) | rules


def rules_of(values: Mapping[str, Any]) -> Rules:
    """The rules among `checked` options."""
    return Rules(**_fields_of(Rules, values))


def reading_of(values: Mapping[str, Any]) -> ReadingOptions:
    """What `checked` options say about how to read."""
    return ReadingOptions(**_fields_of(ReadingOptions, values))


def _fields_of(kind: type[Rules | ReadingOptions], values: Mapping[str, Any]) -> dict[str, Any]:
    return {each.name: values[each.name] for each in fields(kind) if each.name in values}
