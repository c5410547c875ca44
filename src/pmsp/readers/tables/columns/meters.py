"""Picking the columns that hold a meter's readings."""

import datetime
import re

from pmsp.readers.tables.columns.contents import (
    is_bare_number,
    is_meter_interval,
    is_reading,
    is_written_date,
)
from pmsp.readers.tables.columns.lookalikes import is_too_long_for_a_job
from pmsp.readers.tables.columns.picks import Picks
from pmsp.readers.tables.fields import READING_FIELDS
from pmsp.readers.tables.headers import read_header
from pmsp.values import dates, words
from pmsp.values.cells import Cell, folded

_READING_OF = {"next_due": "next_reading", "last_done": "last_reading"}
# The years in which a bare number is more likely a spreadsheet's day than a reading.
_LIKELY_YEARS = range(2015, 2046)


def pick_readings(picks: Picks, *, register: bool) -> None:
    """Picks the last, current and next reading, if any job goes by a meter or the sheet is a register."""
    if not register and not _has_meter_intervals(picks):
        return
    contents, columns = picks.contents, picks.layout.columns
    for field in READING_FIELDS:
        picks.assign(field, [at for at in picks.candidates(field) if contents.share(at, is_reading) != 0])
    # "Engine hours" with no "per week" may be what the meter shows, and so may "Meter" and "Hours".
    totals = [at for at in picks.candidates("usage") if not read_header(picks.layout.titles[at]).per]
    totals = [at for at in totals if contents.share(at, is_bare_number) == 1]
    if not register and columns.keys().isdisjoint(READING_FIELDS):
        dated = [at for field in _READING_OF for at in picks.named.get(field, [])]
        totals = [at for at in totals if any(_are_alike(picks, at, other) for other in dated)]
    meters = [at for at in picks.free() if "meter" in read_header(picks.layout.titles[at]).ranks]
    picks.assign("current_reading", [at for at in (*totals, *meters) if contents.mostly(at, is_reading)])
    picks.assign("current_reading", [at for at in picks.candidates("hours") if _are_meter_hours(picks, at)])
    for date_field, field in _READING_OF.items():
        numbers = picks.free(picks.named.get(date_field, []))
        numbers = [at for at in numbers if contents.share(at, is_reading) == 1]
        spelt = (at for name in _READING_OF for at in picks.named.get(name, []) if at not in numbers)
        if columns.keys().isdisjoint(READING_FIELDS) and not any(
            contents.mostly(at, is_written_date) for at in spelt
        ):
            numbers = [at for at in numbers if contents.share(at, is_likely_day) != 1]
        picks.assign(field, numbers)
    if "current_reading" in columns:
        picks.assign("reading_date", picks.candidates("reading_date"), dates.is_date)


def is_likely_day(cell: Cell) -> bool:
    """Whether a number, taken as a spreadsheet's count of days, is a date of our time."""
    found: list[datetime.date] = list(dates.readings(cell).values()) if dates.is_date(cell) else []
    return any(day.year in _LIKELY_YEARS for day in found)


def _has_meter_intervals(picks: Picks) -> bool:
    layout = picks.layout
    if layout.header("interval").unit in words.METERS or "meter_interval" in {*layout.columns, *picks.named}:
        return True
    if "interval_unit" in layout.columns:
        return any(is_meter_interval(f"500 {folded(unit)}") for unit in layout.values("interval_unit"))
    return any(not is_bare_number(cell) and is_meter_interval(cell) for cell in layout.values("interval"))


def _are_meter_hours(picks: Picks, column: int) -> bool:
    in_hours = read_header(picks.layout.titles[column]).unit in words.HOURS
    return in_hours and picks.contents.share(column, is_too_long_for_a_job) == 1


def _are_alike(picks: Picks, column: int, other: int) -> bool:
    """Whether the two hold numbers of as many digits in some row, as readings of one meter do."""
    pairs = [pair for pair in picks.contents.side_by_side(column, other) if all(map(is_reading, pair))]
    return any(len({len(re.sub(r"\D", "", folded(cell))) for cell in pair}) == 1 for pair in pairs)
