"""Values measured against time: tolerances, and usage rates for meter intervals."""

import re

from pmsp.base.findings import Finding
from pmsp.calendars.recurrence import Interval
from pmsp.calendars.tolerance import Tolerance
from pmsp.values import words
from pmsp.values.cells import Cell, InPercent, UnclearError, folded, require_value
from pmsp.values.intervals import DAYS_IN, LONGEST_DAYS, Meter, interval_of
from pmsp.values.numbers import NUMBER, parse_number

_TOLERANCE = re.compile(rf"(?:±|\+/?-|[+-])? ?({NUMBER}) ?(%|[a-z]*)\.?", re.A)
_RATE = re.compile(
    rf"({NUMBER}) ?([a-z]*?)\.? ?(?:(?:/| (?:per|a|al|por|pro|par) |(?<=[a-z]) ) ?([a-z]+))?", re.A
)


def parse_tolerance(cell: Cell, decimal: str, unit: str) -> Tolerance:
    """`unit` is what a bare number counts, if anything says."""
    require_value(cell)
    found = _TOLERANCE.fullmatch(folded(cell))
    if not found:
        raise UnclearError("is not a tolerance such as 10% or 7 days")
    amount, unit = parse_number(found[1], decimal), found[2] or ("%" if isinstance(cell, InPercent) else unit)
    if not amount:
        return Tolerance()
    if unit in ("%", "percent", "pct"):
        if amount > 100:
            raise UnclearError("is more than 100%")
        return Tolerance(share=amount / 100)
    if unit not in words.UNITS:
        raise UnclearError(Finding("cell_tolerance_unit"))
    size, kind = words.UNITS[unit]
    return Tolerance(days=min(amount * size * (30 if kind == "months" else 1), LONGEST_DAYS))


def parse_usage(cell: Cell, decimal: str, unit: str) -> Meter:
    """Use per day. `unit` is the time in which a bare number is used, if anything says."""
    require_value(cell)
    found = _RATE.fullmatch(folded(cell).replace("24/7", "24 h/day"))
    if not found or (found[2] and found[2] not in words.METERS):
        raise UnclearError("is not a usage rate such as 40 h/week")
    span = words.UNITS.get(found[3] or unit) or words.ADVERBS.get(found[3] or unit)
    if span is None:
        raise UnclearError(Finding("cell_usage_unit"))
    amount = parse_number(found[1], decimal)
    if not amount:
        raise UnclearError("is zero, so the meter never reaches its interval")
    return Meter(amount / (span[0] * DAYS_IN[span[1]]), words.METERS.get(found[2], ""))


def time_to_reach(meter: Meter, per_day: Meter | None) -> Interval:
    """How long a meter takes to count its interval. Raises `UnclearError` if the rate does not fit."""
    if per_day is None:
        raise UnclearError(Finding("cell_no_usage", unit=meter.unit))
    if per_day.unit not in ("", meter.unit):
        raise UnclearError(f"counts {meter.unit}, but the usage rate counts {per_day.unit}")
    if meter.unit == "h" and per_day.amount > 24.5:
        raise UnclearError(Finding("cell_usage_too_high", hours=per_day.amount))
    return interval_of(meter.amount / per_day.amount, "days")
