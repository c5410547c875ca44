"""Numbers, dates and periods as a planner reads them."""

import datetime
import math

from pmsp.schedule import ResourceLoad, Schedule


def figure(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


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
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def title_of(resource: ResourceLoad) -> str:
    """A craft's name stands as the user typed it."""
    return resource.name.capitalize() if resource.name == resource.unit else resource.name


def day(date: datetime.date) -> str:
    return f"{date.day} {date:%b %Y}"


def period_name(schedule: Schedule, period: int) -> str:
    """`period` counts from 1, as in the work orders."""
    name = f"{schedule.period.capitalize()} {period}"
    if not schedule.period_starts:
        return name
    start = schedule.period_starts[period - 1]
    return f"{name} ({f'{start:%b %Y}' if schedule.period == 'month' else day(start)})"
