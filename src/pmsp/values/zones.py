"""Time zones, and the day on which a stamp falls in one."""

import re
import zoneinfo
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from functools import cache, lru_cache

from pmsp.values.cells import Cell, UnclearError, folded

_OFFSET = r"([+-])(0?\d|1[0-4])(?::?([0-5]\d))?"
_FIXED = re.compile(rf"\(?(?:z|utc|gmt)? ?(?:{_OFFSET})?(?:\).*)?")
_CLOCK = re.compile(
    rf"(?<![\d:+-])([01]?\d|2[0-3]):([0-5]\d)(?::\d\d(?:[.,]\d+)?)? ?(?:([ap])\.? ?m\.?)? ?"
    rf"((?:z|utc|gmt)? ?(?:{_OFFSET})?)(?: \([a-z ]+\))?$"
)
_UNIX = re.compile(r"(?:/date\()?(\d{10})(?:\d{3}|\.\d+)?(?:\)/)?", re.A)


@cache
def _names() -> dict[str, str]:
    return {name.lower(): name for name in zoneinfo.available_timezones()}


def parse_zone(cell: Cell) -> tzinfo:
    """A zone such as Europe/Berlin or UTC+10. Raises `UnclearError`."""
    text = folded(cell)
    if text and (fixed := _FIXED.fullmatch(text)):
        ahead = timedelta(hours=int(fixed[2] or 0), minutes=int(fixed[3] or 0))
        return timezone(-ahead if fixed[1] == "-" else ahead)
    if name := _names().get(text.replace(" ", "_")):
        return zoneinfo.ZoneInfo(name)
    raise UnclearError("is not a time zone such as Europe/Berlin or UTC+10")


@lru_cache(maxsize=2**12, typed=True)
def clock_of(cell: Cell, in_utc: bool = False) -> time | None:
    """The time of a stamp that states its zone, with that zone. With `in_utc`, any time states UTC."""
    if isinstance(cell, datetime):
        offset = cell.utcoffset()
        if offset is None:
            return cell.time().replace(tzinfo=UTC) if in_utc and cell.time() != time() else None
        return cell.time().replace(tzinfo=timezone(offset))
    if unix := _UNIX.fullmatch(text := folded(cell)):
        return datetime.fromtimestamp(int(unix[1]), UTC).timetz()
    if not (found := _CLOCK.search(text)) or not (found[4].strip() or in_utc):
        return None
    hour = int(found[1]) % 12 + 12 * (found[3] == "p") if found[3] else int(found[1])
    return time(hour, int(found[2]), tzinfo=parse_zone(found[4].strip() or "utc"))


def day_in_zone(day: date, clock: time, zone: tzinfo) -> date:
    """The day in `zone` at that `clock` of `day`."""
    return datetime.combine(day, clock).astimezone(zone).date()
