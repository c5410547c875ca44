"""What a cell looks like."""

import datetime
import re
from collections.abc import Callable
from contextlib import suppress

from pmsp.readers.tables.fields import READING_FIELDS
from pmsp.readers.tables.header_hints import word_list
from pmsp.readers.tables.job_traits import parse_flag, parse_schedule
from pmsp.values import dates, words
from pmsp.values.cells import Cell, UnclearError, folded, text_of
from pmsp.values.interval_cells import parse_intervals
from pmsp.values.intervals import Meter, is_unit
from pmsp.values.named_days import parse_days_of_month, parse_months, parse_weekdays

Test = Callable[[Cell], bool]

_BARE_NUMBER = re.compile(r"[\d.,]+|\d{1,3}([ '’]\d{3})+")
_TRADE = re.compile(
    r"\b(mech?an|ele[ck]?tr|instrument|fitter|weld|plumb|hvac|hydraul|lubric|millwright|schlosser|soldad|soud)"
)
_MEASURE = re.compile(r"-?[\d.,' ]*\d ?([^\d ]{0,10})")


def is_bare_number(cell: Cell) -> bool:
    """Whether it is a number with no unit."""
    return bool(_BARE_NUMBER.fullmatch(text_of(cell)))


def is_quantity(cell: Cell) -> bool:
    """Whether it begins as a number, a duration or an amount of money does."""
    if isinstance(cell, str):
        return bool(re.match(r"(\W*|[a-z]{1,3}\W? ?)\d", folded(cell)))
    return not isinstance(cell, datetime.date)


def is_reading(cell: Cell) -> bool:
    """Whether it is a number, bare or with a meter's unit."""
    found = _MEASURE.fullmatch(folded(cell))
    return bool(found and (found[1] in words.METERS or not found[1]) and folded(cell).count(".") < 3) and (
        not is_written_date(cell) or bool(re.fullmatch(r"\d+[.,]\d+", text_of(cell)))
    )


def is_time_unit(cell: Cell) -> bool:
    """Whether it is a word for hours or minutes."""
    return folded(cell) in words.HOURS or folded(cell) in words.MINUTES


def is_written_date(cell: Cell) -> bool:
    """Whether it is a date, and not just a number that could count days."""
    return dates.is_date(cell) and not text_of(cell).isdigit()


def is_full_date(cell: Cell) -> bool:
    """Whether it is a date that no code could be mistaken for."""
    text = text_of(cell)
    in_full = re.search(r"\d{4}|\d/\d+/\d|[^\W\d]{3}", text) and len(re.findall(r"\d+|[^\W\d]+", text)) > 2
    return bool(in_full) and dates.is_date(cell)


def is_flag(cell: Cell) -> bool:
    """Whether it says yes or no."""
    return folded(cell) in words.YES or folded(cell) in words.NO


def is_interval(cell: Cell) -> bool:
    """Whether it is an interval, or a number that a unit could make one."""
    return is_bare_number(cell) or is_worded_interval(cell)


def is_worded_interval(cell: Cell) -> bool:
    """Whether it is an interval that needs no unit."""
    with suppress(UnclearError):
        return bool(parse_intervals(cell, "en"))
    return False


def is_weekday(cell: Cell) -> bool:
    """Whether it names days of the week."""
    with suppress(UnclearError):
        return bool(parse_weekdays(cell))
    return False


def is_day_of_month(cell: Cell) -> bool:
    """Whether it is such as 10, "10th", "last" or "first Monday"."""
    with suppress(UnclearError):
        return bool(parse_days_of_month(cell))
    return False


def names_months(cell: Cell) -> bool:
    """Whether it gives months by their names."""
    with suppress(UnclearError):
        return not re.search(r"\d", text_of(cell)) and bool(parse_months(cell))
    return False


def is_zone(cell: Cell) -> bool:
    """Whether it could name a time zone."""
    return is_name(cell) or is_bare_number(text_of(cell).lstrip("+-"))


def is_meter_interval(cell: Cell) -> bool:
    """Whether it is an interval in running hours, distance or cycles."""
    with suppress(UnclearError):
        return any(isinstance(each, Meter) for each in parse_intervals(cell, "en").each)
    return False


def is_name(cell: Cell) -> bool:
    """Whether it is text that is no number, date or answer."""
    plain = isinstance(cell, str) and not is_bare_number(cell) and not dates.is_date(cell)
    return plain and (len(text_of(cell)) == 1 or not is_flag(cell))


def _is_schedule(cell: Cell) -> bool:
    with suppress(UnclearError):
        return bool(parse_schedule(cell, ""))
    return False


def _is_statutory(cell: Cell) -> bool:
    with suppress(UnclearError):
        return parse_flag(cell, "statutory") in (True, False)
    return False


def is_trade(cell: Cell) -> bool:
    """Whether it is one word for a trade, such as "Fitter"."""
    return bool(_TRADE.match(folded(cell))) and " " not in text_of(cell)


def is_team(cell: Cell) -> bool:
    """Whether it names a trade or a team, and not a person."""
    return bool(_TRADE.search(folded(cell))) or not word_list("team").isdisjoint(
        re.findall(r"\w+", folded(cell))
    )


def _is_count(cell: Cell) -> bool:
    return is_quantity(cell) and not re.match(r"[a-z]|\d+(st|nd|rd|th)\b", folded(cell))


def _is_label(cell: Cell) -> bool:
    return not is_flag(cell) or (len(text_of(cell)) == 1 and folded(cell) not in "ynx")


# Headers such as "Unit", "Crew" and "Work" mean what their cells show.
FITS: dict[str, Test] = {
    "interval": is_interval,
    "interval_unit": is_unit,
    "meter_unit": is_unit,
    "hours_unit": is_time_unit,
    "man_hours": _is_count,
    "hours": _is_count,
    "crew": _is_count,
    "quantity": _is_count,
    "craft": lambda cell: not is_bare_number(cell),
    "job": lambda cell: not is_bare_number(cell),
    "cost": is_quantity,
    "parts_cost": lambda cell: not re.search("[a-z]{4}", folded(cell)) and _is_count(cell),
    "usage": _is_count,
    "next_due": is_written_date,
    "last_done": is_written_date,
    "shutdown": is_flag,
    "schedule": _is_schedule,
    "ends_on": dates.is_date,
    "reading_date": dates.is_date,
    "downtime": lambda cell: _is_count(cell) and not isinstance(cell, bool),
    "limit": lambda cell: bool(_MEASURE.fullmatch(folded(cell))) and not is_written_date(cell),
    "meter": lambda cell: not is_reading(cell) and _is_label(cell),
    "statutory": _is_statutory,
    "earliest": dates.is_date,
    "call_out_cost": lambda cell: is_quantity(cell) and not isinstance(cell, bool),
    # A calibration's certificate has a number, and a person's has a name.
    "certificate": lambda cell: is_name(cell) and _is_label(cell) and not re.search(r"\d{3}", text_of(cell)),
    "technician": lambda cell: is_name(cell) and not is_team(cell),
    "vendor": _is_label,
    "line": _is_label,
    "route": _is_label,
    "standby_group": lambda cell: _is_label(cell) and folded(cell) not in ("duty", "standby"),
    **dict.fromkeys(READING_FIELDS, is_reading),
}
