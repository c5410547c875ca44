"""Columns that name a job's weekday, day or month, beside a plain interval."""

from contextlib import suppress
from datetime import date

from msgspec.structs import replace

from pmsp.calendars.recurrence import EveryDays, EveryMonths, InMonths, OnDays, Recurrence, falls_on
from pmsp.readers.tables.job_cells import JobCells
from pmsp.readers.tables.layout import Row
from pmsp.readers.tables.timing import Timing
from pmsp.values.cells import UnclearError, says_nothing
from pmsp.values.intervals import DAYS_IN, Meter, parse_interval

NAMING_FIELDS = ("weekdays", "day_of_month", "month")


def on_named_days(row: Row, timing: Timing, due: date | None, cells: JobCells) -> Timing:
    """The timing on the days that the row names. Where they do not fit it, a note says so."""
    given = [field for field in NAMING_FIELDS if not says_nothing(row.cells.get(field, ""))]
    interval = timing.interval
    if not given or row.layout.system:
        return timing
    if isinstance(interval, OnDays) and given == ["weekdays"] and interval.weekdays:
        return timing
    named = (
        _named(row, interval, cells)
        if isinstance(interval, EveryDays | EveryMonths) and not timing.meter
        else None
    )
    titles = " and ".join(f"'{row.layout.title(field)}'" for field in given)
    if named is None:
        cells.doubts.note(row, f"the days of {titles} do not fit the interval, and are not used")
    elif due and given != ["weekdays"] and _is_as_often(named, interval) and not _has_visit_on(named, due):
        cells.doubts.note(row, f"the due date is not a day of {titles}, so the due date sets the days")
    else:
        return timing._replace(interval=named, calendar=named)
    return timing


def _is_as_often(named: Recurrence, interval: Recurrence | Meter) -> bool:
    return not isinstance(interval, Meter) and abs(named.length / interval.length - 1) < 0.1


def _has_visit_on(named: Recurrence, day: date) -> bool:
    ordinal = day.toordinal()
    return bool(named.span(ordinal)) if isinstance(named, InMonths) else falls_on(named, ordinal, ordinal)


def _as_ticked(text: str, interval: EveryDays | EveryMonths) -> Recurrence | None:
    with suppress(UnclearError):
        (ticked,) = parse_interval(text, "en")
        if not isinstance(ticked, Meter) and _is_as_often(ticked, interval):
            return ticked if isinstance(ticked, OnDays) else interval
    return None


def _named(row: Row, interval: EveryDays | EveryMonths, cells: JobCells) -> Recurrence | None:
    if row.layout.ticked == "month" and row.text("month"):
        return _as_ticked(row.text("month"), interval)
    days, months = cells.read(row, "day_of_month"), sorted(cells.read(row, "month") or ())
    by_week = isinstance(interval, EveryDays) and (interval.length == 1 or interval.length % 7 == 0)
    if by_week and row.text("weekdays") and not days:
        weekdays = tuple(sorted(cells.read(row, "weekdays") or ()))
        return OnDays(weekdays, (), max(1, int(interval.length) // 7)) if weekdays else interval
    every = (
        interval.months if isinstance(interval, EveryMonths) else round(interval.length / DAYS_IN["months"])
    )
    if (row.text("weekdays") and not days) or abs(every * DAYS_IN["months"] / interval.length - 1) > 0.02:
        return None
    if not months or (every == 1 and len(months) == 1):
        return replace(days, every=every) if days else interval
    if len(months) == 1 and 12 % every == 0:  # the month of one visit gives those of the others
        months = sorted((months[0] - 1 + step) % 12 + 1 for step in range(0, 12, every))
    if len(months) * every != 12 and (every % 12 or len(months) > 1):
        return None
    years = max(1, every // 12)
    return (
        replace(days, every=years, months=tuple(months))
        if days
        else InMonths(every=years, months=tuple(months))
    )
