"""A schedule as pandas tables."""

from typing import TYPE_CHECKING

import msgspec

from pmsp.base.checks import require_choice
from pmsp.results.schedule import Change, Schedule, WorkOrder

if TYPE_CHECKING:
    from pandas import DataFrame

_TABLES = ("work_orders", "loads", "changes")


def frame(schedule: Schedule, table: str) -> "DataFrame":
    require_choice("table", table, _TABLES)
    try:
        import pandas as pd
    except ImportError:
        raise ImportError("to_frame() needs pandas: pip install pandas") from None

    if table == "changes":
        changes = pd.DataFrame(
            map(msgspec.structs.astuple, schedule.changes), columns=Change.__struct_fields__
        )
        dated = schedule.period_starts and not any(isinstance(c.new, int) for c in schedule.changes)
        return changes.astype({"old": "datetime64[s]", "new": "datetime64[s]"}) if dated else changes
    if table == "work_orders":
        orders = map(msgspec.structs.astuple, schedule.work_orders)
        return pd.DataFrame(orders, columns=WorkOrder.__struct_fields__).astype({"date": "datetime64[s]"})
    starts = schedule.period_starts
    rows = [
        (resource.name, resource.unit, index + 1, starts[index] if starts else None, *values)
        for resource in schedule.resources
        for index, values in enumerate(zip(resource.before, resource.after, resource.capacity, strict=True))
    ]
    columns = ["resource", "unit", "period", "date", "before", "after", "capacity"]
    return pd.DataFrame(rows, columns=columns).astype({"date": "datetime64[s]", "capacity": float})
