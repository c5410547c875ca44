"""Numbers, dates and names as a planner reads them."""

import datetime
import math
from collections.abc import Callable, Sequence


def figure(value: float, rounding: Callable[[float], int] = round, digits: int = 3) -> str:
    """`value` with at least `digits` significant digits. Round a bound down and a need up, to stay true."""
    if not value or not math.isfinite(value):
        return f"{abs(value):g}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    if decimals > 15:
        return f"{value:.{digits}g}"
    text = f"{rounding(round(value * 10**decimals, 6)) / 10**decimals:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def digits_to_tell_apart(low: float, high: float) -> int:
    """The significant digits with which `figure` shows two close amounts as different."""
    return 3 if not 0 < low < high else min(10, max(3, 2 + math.ceil(math.log10(high / (high - low)))))


def rounded_up(value: float) -> float:
    """To the digits that `figure` shows, for a positive amount that must be enough."""
    scale = 10.0 ** max(0, 2 - math.floor(math.log10(value)))
    return math.ceil(value * scale - 1e-9) / scale


def amount(value: float, unit: str) -> str:
    """Cost is in the user's own currency, which we are not told, so it stands bare."""
    return figure(value) + {"hours": " h", "jobs": " job" if value == 1 else " jobs", "cost": ""}[unit]


def percent(share: float) -> str:
    """Whole percents, except where rounding would claim none or all."""
    for decimals in (0, 1, 2):
        rounded = round(100 * share, decimals)
        if rounded not in (0, 100) or share in (0, 1):
            return f"{rounded:,.{decimals}f}%"
    return "under 0.01%" if share < 0.5 else "over 99.99%" if share < 1 else "100%"


def counted(number: int, noun: str, plural: str = "") -> str:
    """Such as "1 job" or "1,200 jobs"."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def day(date: datetime.date) -> str:
    """Such as "4 Jan 2027"."""
    return f"{date.day} {date:%b %Y}"


def moment(time: datetime.datetime) -> str:
    """Such as "Mon 4 Jan 2027 06:00"."""
    return f"{time:%a} {day(time)} {time:%H:%M}"


def hours_and_minutes(hours: float) -> str:
    """Such as "26 h", "1 h 30 min" or "20 min"."""
    whole, minutes = divmod(round(60 * hours), 60)
    return " ".join([f"{whole:,} h"] * bool(whole or not minutes) + [f"{minutes} min"] * bool(minutes))


def week_number(first: datetime.date) -> int:
    """The calendar week (ISO 8601) that has most of the seven days from `first`."""
    return (first + datetime.timedelta(3)).isocalendar().week


def week(first: datetime.date) -> str:
    """The seven days from `first`, such as "week 9 (1 Mar 2027)"."""
    return f"week {week_number(first)} ({day(first)})"


def shortened(name: str, length: int = 40) -> str:
    """`name` in at most `length` characters, ending in an ellipsis if it was cut."""
    return name if len(name) <= length else f"{name[: length - 1]}…"


def listed(names: Sequence[str], most: int = 6) -> str:
    """Such as "A, B and C", or "A, B and 12 more" when there are over `most` names."""
    shown = list(names[:most])
    if len(names) > len(shown):
        shown.append(f"{len(names) - len(shown):,} more")
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))
