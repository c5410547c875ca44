"""Numbers, dates and periods as a planner reads them."""

import datetime

from pmsp.base.wording import amount, day
from pmsp.results.schedule import ResourceLoad, Schedule


def title_of(resource: ResourceLoad) -> str:
    """A craft's name stands as the user typed it."""
    return resource.name.capitalize() if resource.name == resource.unit else resource.name


def work_of(value: float, resource: ResourceLoad) -> str:
    """Such as "50 h for Mechanical". A resource that is named after its unit is not named again."""
    size = amount(value, resource.unit)
    if resource.name.casefold() != resource.unit:
        return f"{size} for {resource.name}"
    return f"{size} in cost" if resource.unit == "cost" else size


def weekday(date: datetime.date) -> str:
    """Such as "Mon 4 Jan 2027"."""
    return f"{date:%a} {day(date)}"


def days_named(first: datetime.date, last: datetime.date) -> str:
    """One day, or such as "4 Jan to 8 Jan 2027"."""
    if first == last:
        return weekday(first)
    return f"{day(first).removesuffix(f' {last.year}')} to {day(last)}"


def period_name(schedule: Schedule, period: int) -> str:
    """`period` counts from 1, as in the work orders."""
    name = f"{schedule.period.capitalize()} {period}"
    if not schedule.period_starts:
        return name
    start = schedule.period_starts[period - 1]
    return f"{name} ({f'{start:%b %Y}' if schedule.period == 'month' else day(start)})"
