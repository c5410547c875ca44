"""The offset from UTC of a date that is written back, which may change with summer time."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta, tzinfo
from functools import cache, lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo, available_timezones

from pmsp.values.cells import Cell, UnclearError, text_of
from pmsp.values.dates import parse_date

_TIME = r"(?P<hour>\d\d?):(?P<minute>\d\d)(?::\d\d(?:[.,]\d+)?)?(?: ?(?P<half>[AaPp])\.? ?[Mm]\.?)? ?"
_CLOCK = re.compile(
    rf"{_TIME}"
    r"(?:(?:GMT|UTC)? ?(?P<offset>[+-]\d\d(?::?\d\d)?)(?P<in_words> \([A-Za-z ]+\))?|(?P<name>[A-Z]{2,3}T)\b)"
)


class _Stamp(NamedTuple):
    moment: datetime  # by the local clock
    mark: timedelta | str  # its offset, or a name such as "CET"

    def mark_in(self, zone: tzinfo) -> timedelta | str:
        local = self.moment.replace(tzinfo=zone)
        return (local.tzname() or "") if isinstance(self.mark, str) else (local.utcoffset() or timedelta())


class SummerTime:
    """Where no zone is stated, works it out from the offsets of a table's dates, as far as they tell it.

    Attributes:
        unsure: Some new date's offset depends on which of the possible zones is meant.
    """

    def __init__(self, cells: Iterable[Cell], order: str) -> None:
        self._order, self.unsure = order, False
        stamps = set(filter(None, map(self._stamp, cells)))
        # Dates that are all in UTC say nothing of a zone.
        self._is_local = any(stamp.mark not in (timedelta(), "GMT") for stamp in stamps)
        self._zones = _zones_with(stamps) if self._is_local else ()

    def moved(self, old: Cell, clock: time, day: date, zone: tzinfo) -> datetime | None:
        """The moment on `day` of a stamp at `clock`. None if it is in the `zone`'s own time, not UTC."""
        with suppress(UnclearError):
            if (was := parse_date(old, self._order)) and not self._is_in(old, zone):
                local = datetime.combine(was, clock).astimezone(zone)
                return datetime.combine(day, local.time(), zone).astimezone(clock.tzinfo)
        return None

    def mended(self, new: Cell, old: Cell, zone: tzinfo | None) -> Cell:
        """`new`, which is `old` with another day, with the offset or zone name that holds then."""
        if not ((zone or self._is_local) and isinstance(new, str) and (found := _CLOCK.search(new))):
            return new
        was, now = self._stamp(old), self._stamp(new)
        stated = [zone] if zone and self._is_in(old, zone) else []
        # A table of several sites fits no one zone.
        if not (was and now and (zones := stated or self._zones or _zones_of_one(was))):
            return new
        marks = set(map(now.mark_in, zones))
        self.unsure |= len(marks) > 1
        if isinstance(now.mark, str):
            name = str(marks.pop()) if len(marks) == 1 else now.mark
            return new[: found.start("name")] + name + new[found.end() :]
        offsets = [mark for mark in marks if isinstance(mark, timedelta)]

        def doubt(offset: timedelta) -> tuple[int, bool, timedelta]:
            """First of all it must be on the right day, whichever zone is meant."""
            days = [(now.moment - offset + other).date() for other in offsets]
            return len(days) - days.count(now.moment.date()), offset != now.mark, offset

        if (best := min(offsets, key=doubt)) == now.mark:
            return new
        return new[: found.start("offset")] + _spelt(best, found["offset"]) + new[found.end() :]

    def _is_in(self, cell: Cell, zone: tzinfo) -> bool:
        return bool((stamp := self._stamp(cell)) and stamp.mark_in(zone) == stamp.mark)

    def _stamp(self, cell: Cell) -> _Stamp | None:
        if not isinstance(cell, str) or not (found := _CLOCK.search(cell)):
            return None
        hour, mark = int(found["hour"]), found["name"] or _offset(found["offset"])
        hour = hour % 12 + 12 * (found["half"] in "Pp") if found["half"] else hour
        with suppress(UnclearError, ValueError):
            if day := parse_date(cell, self._order):
                return _Stamp(datetime.combine(day, time(hour, int(found["minute"]))), mark)
        return None


def at_clock(stamp: Cell, moment: datetime) -> Cell:
    """A stamp on the day of `moment`, with its hour and minute too."""
    if isinstance(stamp, date):
        return stamp.replace(hour=moment.hour, minute=moment.minute) if isinstance(stamp, datetime) else stamp
    if not (found := re.search(_TIME, text := text_of(stamp))):
        # Unix time, in seconds or thousandths.
        text = re.sub(r"\d{10}", lambda old: str(int(moment.timestamp()) + int(old[0]) % 60), text, count=1)
        return text if isinstance(stamp, str) else type(stamp)(float(text))  # type: ignore[arg-type]
    hour = moment.hour
    if half := found["half"]:
        hour, letter = hour % 12 or 12, "ap"[hour // 12]
        text = (
            text[: found.start("half")]
            + (letter.upper() if half.isupper() else letter)
            + text[found.end("half") :]
        )
    clock = f"{hour:0{len(found['hour'])}}:{moment.minute:02}"
    return text[: found.start()] + clock + text[found.end("minute") :]


@cache
def _all_zones() -> list[ZoneInfo]:
    return [ZoneInfo(name) for name in sorted(available_timezones()) if "/" in name]


def _zones_with(stamps: Iterable[_Stamp]) -> tuple[ZoneInfo, ...]:
    zones = _all_zones()
    for stamp in stamps:
        zones = [zone for zone in zones if stamp.mark_in(zone) == stamp.mark]
    return tuple(zones)


@lru_cache(maxsize=2**12)
def _zones_of_one(stamp: _Stamp) -> tuple[ZoneInfo, ...]:
    return _zones_with([stamp])


def _offset(text: str) -> timedelta:
    length = timedelta(hours=int(text[1:3]), minutes=int(text[3:].lstrip(":") or 0))
    return -length if text[0] == "-" else length


def _spelt(offset: timedelta, like: str) -> str:
    hours, minutes = divmod(abs(offset) // timedelta(minutes=1), 60)
    rest = f"{':' * (len(like) != 5)}{minutes:02}" if len(like) > 3 or minutes else ""
    return f"{'-' if offset < timedelta() else '+'}{hours:02}{rest}"
