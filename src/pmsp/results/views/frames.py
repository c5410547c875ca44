"""A schedule as pandas tables."""

import datetime
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from msgspec.structs import astuple

from pmsp.base.checks import require_choice
from pmsp.results.schedule import Change, ResourceLoad, Schedule, Shortfall, WorkOrder
from pmsp.results.views import loads

if TYPE_CHECKING:
    from pandas import DataFrame

_TABLES = ("work_orders", "loads", "changes", "days", "shortfalls", "stops")
_DATE = "datetime64[s]"
_TYPES = dict.fromkeys(("date", "end", "due", "earliest", "latest"), _DATE) | {"capacity": "float"}
_LOADS = ("before", "after", "capacity")


def frame(schedule: Schedule, table: str) -> "DataFrame":
    """One of the schedule's tables. It has its columns even where it has no rows.

    Raises:
        InputError: There is no table of that name.
        ImportError: pandas is not installed.
    """
    require_choice("table", table, _TABLES)
    try:
        import pandas as pd
    except ImportError:
        raise ImportError("to_frame() needs pandas: pip install pandas") from None

    columns, rows = _table(schedule, table)
    result = pd.DataFrame(rows, columns=list(columns))
    types = {name: kind for name, kind in _TYPES.items() if name in columns}
    if (
        table == "changes"
        and schedule.period_starts
        and not any(type(c.new) is int for c in schedule.changes)
    ):
        types = {"old": _DATE, "new": _DATE}
    result = result.astype(types)
    return result.assign(end=result["end"].fillna(result["date"])) if table == "work_orders" else result


def _table(schedule: Schedule, table: str) -> tuple[Sequence[str], Iterable[Sequence[object]]]:
    if table == "work_orders":
        return WorkOrder.__struct_fields__, map(astuple, schedule.work_orders)
    if table == "changes":
        return Change.__struct_fields__, map(astuple, schedule.changes)
    if table == "shortfalls":
        return Shortfall.__struct_fields__, map(astuple, schedule.shortfalls)
    if table == "stops":
        return ("line", "plan", "date", "hours", "cost", "visits"), (
            (line.line, when, *astuple(stop))
            for line in schedule.lines
            for when in ("before", "after")
            for stop in getattr(line, when)
        )
    if table == "days":
        daily = schedule.daily
        days = (
            _load_rows(daily.crafts, [*zip(loads.dates_of(daily), daily.working, strict=True)])
            if daily
            else []
        )
        return ("resource", "unit", "date", "working", *_LOADS), days
    starts: Sequence[datetime.date | None] = schedule.period_starts or [None] * loads.period_count(schedule)
    return ("resource", "unit", "period", "date", *_LOADS), _load_rows(
        schedule.resources, [*enumerate(starts, 1)]
    )


def _load_rows(
    resources: Sequence[ResourceLoad], labels: Sequence[Sequence[object]]
) -> list[Sequence[object]]:
    return [
        (resource.name, resource.unit, *label, *values)
        for resource in resources
        for label, *values in zip(labels, resource.before, resource.after, resource.capacity, strict=True)
    ]
