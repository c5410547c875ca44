"""Numbers, dates and periods as a planner reads them."""

from pmsp.base.wording import day
from pmsp.results.schedule import ResourceLoad, Schedule


def title_of(resource: ResourceLoad) -> str:
    """A craft's name stands as the user typed it."""
    return resource.name.capitalize() if resource.name == resource.unit else resource.name


def period_name(schedule: Schedule, period: int) -> str:
    """`period` counts from 1, as in the work orders."""
    name = f"{schedule.period.capitalize()} {period}"
    if not schedule.period_starts:
        return name
    start = schedule.period_starts[period - 1]
    return f"{name} ({f'{start:%b %Y}' if schedule.period == 'month' else day(start)})"
