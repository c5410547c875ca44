"""The days on which work can be done."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from datetime import date

from pmsp.errors import InputError
from pmsp.jobs.rules import Rules, Span


class Workdays:
    def __init__(self, rules: Rules) -> None:
        days = rules.horizon.days
        self.no_work = _days_in(rules.no_work, days)
        closed = self.no_work | _public_holidays(rules.holidays, days)
        usual = {day for day in days if date.fromordinal(day).weekday() in rules.working_days} - closed
        # A shutdown is often put on a weekend or a holiday on purpose, so its own jobs may use all of it.
        self.shutdown = sorted(_days_in(rules.shutdown, days) - self.no_work)
        self.open = sorted(usual)
        if not usual:
            raise InputError("no day is left for work: check --working-days, --holidays and --no-work")


def holds(days: Sequence[int], day: int) -> bool:
    index = bisect_left(days, day)
    return index < len(days) and days[index] == day


def nearest_within(days: Sequence[int], day: int, early: int, late: int) -> int | None:
    """`day` if it is one of the sorted `days`; else the one before, which is safe; else the one after."""
    index = bisect_left(days, day + 1)
    if index and day - days[index - 1] <= early:
        return days[index - 1]
    return days[index] if index < len(days) and days[index] - day <= late else None


def nearest(days: Sequence[int], day: int, early: int, late: int) -> int:
    """As `nearest_within`, but past the tolerance where it must be."""
    index = bisect_left(days, day)
    neighbours = days[max(0, index - 1) : index + 1]
    return nearest_within(days, day, early, late) or min(neighbours, key=lambda other: abs(other - day))


def _days_in(spans: Iterable[Span], days: range) -> set[int]:
    return {
        day
        for first, last in spans
        for day in range(max(first.toordinal(), days.start), min(last.toordinal() + 1, days.stop))
    }


def _public_holidays(place: str, days: range) -> set[int]:
    if not place:
        return set()
    import holidays

    country, _, region = place.upper().replace("_", "-").partition("-")
    years = range(date.fromordinal(days[0]).year, date.fromordinal(days[-1]).year + 1)
    try:
        found = holidays.country_holidays(country, subdiv=region or None, years=years)
    except NotImplementedError:
        regions = holidays.list_supported_countries().get(country)
        known = f"the regions of {country} are {', '.join(regions)}" if regions else "try US, DE or DE-BY"
        raise InputError(f"holidays: '{place}' is not a known country or region; {known}") from None
    return {day.toordinal() for day in found}
