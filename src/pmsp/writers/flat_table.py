"""A job list with a row for each job, where the user's own rows are tasks for a whole type of asset."""

import csv
from collections.abc import Callable, Sequence
from datetime import date
from functools import lru_cache
from operator import attrgetter
from pathlib import Path
from typing import Any

from pmsp.calendars.horizon import YEARS
from pmsp.calendars.steps import exactly
from pmsp.jobs.job import Job
from pmsp.readers.tables.fields import PLAIN
from pmsp.results.schedule import JobDates
from pmsp.writers.due_dates import NEXT_VISIT
from pmsp.writers.safe_text import as_csv_text

# Each field under a header that the reader knows. One that no job sets is left out.
_HEADERS = {
    "asset": "Asset",
    "name": "Job",
    "interval": "Frequency",
    "hours": "Man-hours",
    "cost": "Cost",
    "craft": "Craft",
    "crew": "Crew",
    "last_done": "Last done",
    "ends_on": "Ends on",
    "locked": "Locked",
    "tolerance_early": "Tolerance early",
    "tolerance_late": "Tolerance late",
    "active_months": "Active months",
    "needs_shutdown": "Shutdown",
    "schedule": "Schedule",
    "critical": "Criticality",
    "line": "Line",
    "downtime": "Downtime",
    "meter": "Meter",
    "meter_interval": "Meter interval",
    "limit": "Limit",
    **{field: column.header for field, column in PLAIN.items()},
}
_USUAL = Job(asset="any", name="", interval="daily")
_WORDED: dict[str, Callable[[Any], str]] = {
    "critical": lambda critical: "High" if critical else "Low",
    "active_months": lambda months: ", ".join(f"{date(2000, month, 1):%m}" for month in sorted(months)),
}


def write_flat_table(jobs: Sequence[Job], chosen: Sequence[JobDates], path: Path) -> None:
    """The jobs with their new due dates, as UTF-8 CSV that reads back as the same jobs."""
    columns = {}
    for field, header in _HEADERS.items():
        values = list(map(attrgetter(field), jobs))
        if field == "interval" or values.count(getattr(_USUAL, field)) < len(values):
            columns[header] = list(map(_WORDED.get(field, _text), values))
    columns["Next due"] = [_text(each.next_due) for each in chosen]
    if any(each.schedule != "rigid" for each in chosen):
        columns[NEXT_VISIT] = [_text(min(each.visits, default=None)) for each in chosen]
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows([list(columns), *zip(*columns.values(), strict=True)])


@lru_cache(maxsize=2**12, typed=True)
def _text(value: Any) -> str:
    if value is None or (isinstance(value, date) and value.year not in YEARS):
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return exactly(value) if isinstance(value, float) else as_csv_text(str(value))
