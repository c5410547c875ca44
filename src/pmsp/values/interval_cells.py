"""An interval with its tolerance or its season: "Monthly +/- 4 days", "weekly (Apr-Oct)"."""

import re
from typing import Any, NamedTuple

from pmsp.calendars.recurrence import Recurrence
from pmsp.calendars.tolerance import Tolerance
from pmsp.values import words
from pmsp.values.cells import Cell, UnclearError, folded, require_value
from pmsp.values.intervals import Meter, parse_interval
from pmsp.values.named_days import parse_months
from pmsp.values.numbers import NUMBER, parse_number
from pmsp.values.rates import parse_tolerance

_WINDOW = re.compile(
    rf"(?P<interval>.*?[^ ,(])[ ,(]*(?P<sign>±|\+ ?/? ?-|-/\+|[+-](?=[^/]+/ ?[+-])) ?(?P<amount>{NUMBER}) ?"
    rf"(?P<unit>%|[a-z]*)\.?"
    rf"(?: ?/ ?(?P<other_sign>[+-]) ?(?P<other>{NUMBER}) ?(?P<other_unit>%|[a-z]*)\.?)?\)?",
    re.A,
)
_SEASON = re.compile(r"(.+) \(([a-z]+\.?(?: ?- ?| \w+ )[a-z]+\.?)\)")


class Intervals(NamedTuple):
    """The intervals, of which the first to pass applies, and by field of `Job` what else the cell gives."""

    each: list[Recurrence | Meter]
    traits: dict[str, Any]


def parse_intervals(cell: Cell, language: str) -> Intervals:
    """As `parse_interval`, with what else the cell says. Raises `UnclearError`."""
    require_value(cell)
    text, early, late = _split_window(folded(cell))
    traits: dict[str, Any] = {}
    try:
        each = parse_interval(text, language)
    except UnclearError as error:
        if not (season := _SEASON.fullmatch(text)):
            raise
        try:
            each, traits = parse_interval(season[1], language), {"active_months": parse_months(season[2])}
        except UnclearError:
            raise error from None
    sides = {"tolerance_early": early, "tolerance_late": late}
    return Intervals(each, traits | {field: _tolerance(side, each) for field, side in sides.items() if side})


def _tolerance(text: str, intervals: list[Recurrence | Meter]) -> Tolerance:
    amount, _, unit = text.rpartition(" ")
    for each in intervals:
        if isinstance(each, Meter) and words.METERS.get(unit or each.unit) == each.unit:
            return Tolerance(share=min(1.0, parse_number(amount, ".") / each.amount))
    try:
        return parse_tolerance(text.strip(), ".", "")
    except UnclearError:
        raise UnclearError("has a tolerance that is not such as 10% or 4 days") from None


def _split_window(text: str) -> tuple[str, str, str]:
    """ "Monthly +/- 4 days" or "1M (-3/+5 d)" as its interval, and how early and late. Those may be empty."""
    if len(text) > 200 or not (found := _WINDOW.fullmatch(text)):
        return text, "", ""
    interval, unit = found["interval"], found["unit"]
    if re.fullmatch(NUMBER, interval) and unit != "%":  # 30 ± 3 days
        interval += f" {unit}"
    sides = {found["sign"]: f"{found['amount']} {unit}"}
    if found["other_sign"]:
        first = f"{found['amount']} {unit or found['other_unit']}"
        sides = {found["sign"]: first, found["other_sign"]: f"{found['other']} {found['other_unit'] or unit}"}
    if sides.keys() <= {"+", "-"}:
        return interval, sides.get("-", ""), sides.get("+", "")
    return interval, sides[found["sign"]], sides[found["sign"]]
