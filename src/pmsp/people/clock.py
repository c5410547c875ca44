"""Times of day, shifts and weekdays, as a roster writes them."""

import datetime
import re
from functools import lru_cache

from pmsp.values import dates, words
from pmsp.values.cells import Cell, UnclearError, folded, require_value, text_of
from pmsp.values.named_days import parse_named_days, parse_weekdays

DAY = 24 * 60
OFF = "off"
ALL_WEEK = frozenset(range(7))

_WEEKDAY_NAMES = "Mon Tue Wed Thu Fri Sat Sun".split()
_TIME = r"(\d\d?)(?:[:.h]?([0-5]\d)(?::[0-5]\d(?:\.\d+)?)?)? ?(?:([ap])\.? ?m\.?|h|hrs?|uhr)?"
_SHIFT = re.compile(rf"(?:[a-z ]+[ :(]+)?{_TIME} ?(?:{'|'.join(words.THROUGH)}|until) ?{_TIME}\)?")
# A date, and then a time with its minutes or its half of the day.
_MOMENT = re.compile(r"(.*?\d)(?:t|,? (?:at |um )?)(\d\d?(?:[:h]\d\d[\d:.]*(?: ?[a-z. ]+)?| ?[ap]\.? ?m\.?))")
_SERIAL = re.compile(r"\d{5}[.,](\d+)")
_AWAY = {"day off", "annual leave", "sick leave", "on leave"} | set(
    "off leave holiday vacation sick absent away training libre vacaciones baja descanso frei urlaub krank "
    "abwesend conge conges repos malade folga ferias".split()
)
_EVERY_DAY = {"all", "daily", "every day", "all days", "todos", "taglich", "alle", "tous les jours"}


def parse_time(cell: Cell) -> int:
    """The minutes after midnight of "06:00", "6 am" or a spreadsheet's time. Raises `UnclearError`."""
    require_value(cell)
    if isinstance(cell, datetime.datetime | datetime.time):
        return 60 * cell.hour + cell.minute
    if isinstance(cell, datetime.timedelta) and cell <= datetime.timedelta(1):
        return round(cell.total_seconds() / 60)
    if not isinstance(cell, float) or cell.is_integer():
        found = re.fullmatch(_TIME, folded(cell))
        if found and (minutes := _minutes(*found.groups())) is not None:
            return minutes
    raise UnclearError("is not a time such as 06:00")


def parse_moment(cell: Cell, order: str = "", *, ends_day: bool = False) -> datetime.datetime:
    """A local date and time, to the minute. `order` is as `dates.parse_date` takes it.

    A bare date means the midnight before it, or with `ends_day` the one after it.

    Raises:
        UnclearError: It is no date, or names a time zone.
    """
    day, minutes = cell, None
    if isinstance(cell, datetime.datetime):
        if cell.tzinfo:
            raise UnclearError("has a time zone: give the local time alone")
        minutes = parse_time(cell)
    elif found := _MOMENT.fullmatch(folded(cell)):
        day, minutes = found[1], parse_time(found[2])
    elif found := _SERIAL.fullmatch(folded(cell)):
        minutes = round(float(f"0.{found[1]}") * DAY)
    elif re.search(r":|\d[ -]\d\d\.\d\d\.\d\d", folded(cell)) and dates.is_date(cell):
        raise UnclearError("is not a local date and time such as 2027-08-09 06:00")
    if (date := dates.parse_date(day, order)) is None:
        raise UnclearError("is not a date and time such as 2027-08-09 06:00")
    minutes = DAY * ends_day if minutes is None else minutes
    return datetime.datetime.combine(date, datetime.time()) + datetime.timedelta(minutes=minutes)


@lru_cache(maxsize=2**10)
def parse_shift(cell: Cell) -> tuple[int, int] | None:
    """A shift's begin and end in minutes after its day's midnight, or None for "off".

    Raises:
        UnclearError: It is no shift, or may end in the afternoon or at night, as "8-4" may.
    """
    require_value(cell)
    if (text := folded(cell)) in _AWAY:
        return None
    found = _SHIFT.fullmatch(text)
    begins, ends = (_minutes(*found.groups()[at : at + 3]) if found else None for at in (0, 3))
    if not found or begins is None or ends is None:
        raise UnclearError("is not a shift such as 06:00-14:00, or 'off'")
    has_twelve_hours = bool(found[3]) != bool(found[6]) or (
        not found[6] and ends <= begins < 13 * 60 and len(found[4]) == 1 and found[4] != "0"
    )
    if has_twelve_hours:
        raise UnclearError("may mean the morning or the afternoon: write it as 08:00-16:00")
    begins %= DAY
    return begins, ends + DAY * (ends <= begins)


def shift_text(begins: int, ends: int) -> str:
    """Such as "22:00-06:00"."""
    return "-".join(f"{m // 60:02}:{m % 60:02}" for m in (begins, ends - DAY * (ends > DAY)))


@lru_cache(maxsize=2**10)
def parse_days(cell: Cell) -> frozenset[int]:
    """The weekdays of "Mon-Fri" or "weekends"; Monday is 0, and blank is all. Raises `UnclearError`."""
    require_value(cell)
    if not text_of(cell) or folded(cell) in _EVERY_DAY:
        return ALL_WEEK
    if folded(cell) in ("weekdays", "weekends", "m-f", "mwf", "l-v") and (
        named := parse_named_days(folded(cell))
    ):
        return frozenset(named.weekdays)
    return parse_weekdays(cell)


def days_text(days: frozenset[int]) -> str:
    """Such as "Mon-Fri" or "Mon, Thu"; empty for every day."""
    if days == ALL_WEEK:
        return ""
    runs = []
    for first in sorted(day for day in days if (day - 1) % 7 not in days):
        length = next(n for n in range(1, 7 + 1) if (first + n) % 7 not in days)
        ends = dict.fromkeys([first, (first + length - 1) % 7])
        runs.append("-".join(_WEEKDAY_NAMES[day] for day in ends))
    return ", ".join(runs)


def _minutes(hour: str, minute: str | None, half: str | None) -> int | None:
    if half and not 1 <= int(hour) <= 12:
        return None
    minutes = 60 * (int(hour) % 12 + 12 * (half == "p") if half else int(hour)) + int(minute or 0)
    return minutes if minutes <= DAY else None
