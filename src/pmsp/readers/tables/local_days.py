"""Dates that are stamps in another time zone than the site's."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date, time, tzinfo
from functools import lru_cache
from itertools import filterfalse

from pmsp.base.findings import Finding
from pmsp.readers.tables.fields import ALL_DATES
from pmsp.readers.tables.headers import header_words
from pmsp.readers.tables.job_cells import JobCells
from pmsp.readers.tables.layout import Layout, Row
from pmsp.readers.tables.questions import Question
from pmsp.values.cells import Cell, UnclearError, text_of
from pmsp.values.zones import clock_of, day_in_zone, parse_zone

_ASKED = "Some dates are in UTC. Which is the site's time zone? For example, Europe/Berlin."
# At these hours of UTC, it is the same day almost everywhere.
_SAME_DAY = range(8, 12)
_SHORTEST_STAMP = len("1800000000")


def to_local_days(rows: Sequence[Row], cells: JobCells) -> None:
    """Puts the day in the row's time zone in the place of each stamp. With no zone, a note asks for one."""
    layout = cells.layout
    for field in (each for each in ALL_DATES if each in layout.columns):
        written = filterfalse(_is_plain, layout.values(field))
        clocks = {cell: clock for cell in written if (clock := clock_in(layout, field, cell))}
        for row in rows if clocks else ():
            if not (clock := clocks.get(row.cells.get(field, ""))):
                continue
            zone = cells.read(row, "timezone")
            if zone and (day := cells.read(row, field)):
                row.cells[field] = day_in_zone(day, clock, zone)
            elif not clock.utcoffset() and clock.hour not in _SAME_DAY and (clock.hour or clock.minute):
                cells.doubts.offer(Question(_ASKED, blocking=False, typed=("default", "timezone")))
                cells.doubts.remark(_in_utc(layout.title(field)))


def zone_of_row(layout: Layout, row: int, usual: str) -> tzinfo | None:
    """The time zone that the row states, or else the `usual` one, if any."""
    own = text_of(layout.sheet.cell(row, layout.columns["timezone"])) if "timezone" in layout.columns else ""
    with suppress(UnclearError):
        return parse_zone(own or usual) if own or usual else None
    return None


def _is_plain(cell: Cell) -> bool:
    return type(cell) is date or (
        isinstance(cell, str) and len(cell) <= _SHORTEST_STAMP and not cell.isdigit()
    )


def clock_in(layout: Layout, field: str, cell: Cell) -> time | None:
    """The time and offset of a stamp in that field's column, if it or its header states the offset."""
    return clock_of(cell, _says_utc(layout.title(field)))


@lru_cache(maxsize=2**6)
def _says_utc(title: str) -> bool:
    return not {"utc", "gmt"}.isdisjoint(header_words(title))


@lru_cache(maxsize=2**6)
def _in_utc(title: str) -> str:
    return Finding("days_in_utc", title=title)
