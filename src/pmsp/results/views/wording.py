"""Numbers, dates and periods as a planner reads them."""

import datetime
from collections.abc import Iterable

from pmsp.base.wording import amount, day, week, week_number
from pmsp.results.schedule import DailyLoads, ResourceLoad, Schedule


def title_of(resource: ResourceLoad) -> str:
    """A craft's name stands as the user typed it."""
    return resource.name.capitalize() if resource.name == resource.unit else resource.name


def craft_name(name: str) -> str:
    """A craft as the subject of a sentence. The only one of a list may have no name but its unit."""
    return "The crew" if name in ("hours", "jobs") else name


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


def spells_named(days: Iterable[datetime.date], daily: DailyLoads) -> list[str]:
    """Days in rising order, with those drawn together that only closed days part."""
    spells: list[list[datetime.date]] = []
    for date in days:
        if spells and not worked_between(daily, spells[-1][1], date):
            spells[-1][1] = date
        else:
            spells.append([date, date])
    return [days_named(first, last) for first, last in spells]


def worked_between(daily: DailyLoads | None, earlier: datetime.date, later: datetime.date) -> bool:
    """Whether a working day lies between the two."""
    if daily is None:
        return (later - earlier).days > 1
    first, last = ((date - daily.first_day).days for date in (earlier, later))
    return any(daily.working[first + 1 : last])


def period_numbers(schedule: Schedule) -> list[int]:
    """What heads each period's column: a dated week's number in the calendar, and else its place."""
    if schedule.period == "week" and schedule.period_starts:
        return list(map(week_number, schedule.period_starts))
    return list(range(1, len(schedule.resources[0].after) + 1))


def period_name(schedule: Schedule, period: int) -> str:
    """Such as "week 9 (1 Mar 2027)" or "Mar 2027". `period` counts from 1, as in the work orders."""
    if not schedule.period_starts:
        return f"{schedule.period} {period}"
    start = schedule.period_starts[period - 1]
    return (
        f"{start:%b %Y}"
        if schedule.period == "month"
        else (weekday if schedule.period == "day" else week)(start)
    )


def period_title(schedule: Schedule, period: int) -> str:
    """The same, to stand alone."""
    name = period_name(schedule, period)
    return name[0].upper() + name[1:]
