"""When a meter's readings in a job's own row make it due."""

import math
from datetime import date, timedelta
from typing import Any

from pmsp.calendars.recurrence import EveryDays
from pmsp.jobs.condition.history import Meters
from pmsp.jobs.condition.usage import Usage
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.readers.tables.columns.contents import is_reading, is_written_date
from pmsp.readers.tables.columns.meters import is_likely_day
from pmsp.readers.tables.fields import READING_FIELDS
from pmsp.readers.tables.job_cells import JobCells
from pmsp.readers.tables.layout import Row
from pmsp.readers.tables.timing import Timing, days_after
from pmsp.values.cells import folded
from pmsp.values.intervals import LONGEST_DAYS, Meter

# Less use than this gives no rate that could be trusted.
_FEWEST_DAYS = 14


def move_readings(row: Row) -> None:
    """A column of due dates may hold a reading in the row of a job that goes by a meter."""
    cells = row.cells
    # A number could also be a spreadsheet's count of days, but not where the row spells its dates out.
    spelt = any(is_written_date(cells.get(field, "")) for field in ("next_due", "last_done"))
    no_days = spelt or not cells.keys().isdisjoint(READING_FIELDS)
    for dated, field in (("next_due", "next_reading"), ("last_done", "last_reading")):
        cell = cells.get(dated, "")
        if cells.get(field, "") == "" and is_reading(cell) and (no_days or not is_likely_day(cell)):
            cells[field], cells[dated] = cell, ""


def rate_since_last_done(row: Row, cells: JobCells, today: date) -> Meter | None:
    """The use per day between the last service and the current reading, if the row gives both."""
    last, current = cells.read(row, "last_reading"), cells.read(row, "current_reading")
    if last is None or current is None or current <= last or not (since := cells.read(row, "last_done")):
        return None
    days = ((cells.read(row, "reading_date") or today) - since).days
    return Meter((current - last) / days, "") if days >= _FEWEST_DAYS else None


def rate_from_readings(meters: Meters, meter: Meter, values: dict[str, Any]) -> float | None:
    """The use per day by the asset's table of readings, whose latest becomes the current one in `values`.

    None if no one meter there is the job's, or it gives no rate.
    """
    counting = [each for each in meters.values() if not each.is_sensor]
    named = [each for each in counting if folded(each.meter) == folded(values.get("meter", ""))]
    own = named or [each for each in counting if each.counts_in(meter.unit)] or counting
    if len(own) != 1 or not (usage := Usage.of(own[0], meter.unit)):
        return None
    if own[0].values[-1] >= (values.get("current_reading") or 0):
        values.update(current_reading=own[0].values[-1], reading_date=date.fromordinal(own[0].days[-1]))
    return usage.per_day or None


def due_by_meter(
    row: Row, timing: Timing, values: dict[str, Any], cells: JobCells, rules: RulesInForce
) -> date | None:
    """The job's next due date, given the row's `values` by field: when its meter or its date comes first.

    A due date in the row stands unless the meter passes its mark earlier than the late tolerance allows,
    so that a levelled list reads back as it was planned.
    """
    written: date | None = values.get("next_due")
    if timing.meter is None or timing.per_day is None:
        return written
    reached = _reached(row, timing.meter.amount, timing.per_day, values, cells, rules.horizon.start)
    if reached is None:
        return written
    if reached < rules.horizon.start:
        cells.doubts.note(
            row, "the meter has passed the reading at which the job was due, so it is due at once"
        )
        reached = rules.horizon.start
    if written:
        late = values.get("tolerance_late") or values.get("tolerance") or rules.tolerance_late
        if (written - reached).days <= late.days_for(EveryDays(timing.meter.amount / timing.per_day)):
            return written
        cells.doubts.note(row, "the meter makes the job due before its due date")
    elif timing.calendar and values.get("last_done"):
        return min(reached, days_after(timing.calendar, values["last_done"], 1, rules))
    elif timing.calendar:  # with no date, it is due within one interval at the latest
        return min(reached, days_after(timing.calendar, rules.horizon.start, 1, rules))
    return reached


def _reached(
    row: Row, interval: float, per_day: float, values: dict[str, Any], cells: JobCells, start: date
) -> date | None:
    last, current, target, used, left = (values.get(field) for field in READING_FIELDS)
    if left is not None or used is not None:
        last, current, target = None, 0.0, interval - (used or 0.0) if left is None else left
    if last is not None and current is not None and current < last:
        title = row.home_of("current_reading").layout.title("current_reading")
        problem = f"{title} is below the reading at the last service: correct one of them, or empty both"
        cells.doubts.refuse(row, problem, "current_reading")
        return None
    if target is None and last is not None:
        target = last + interval
    if target is not None and current is not None:
        known, day = current, values.get("reading_date") or start
    elif target is not None and values.get("last_done"):
        known, day = target - interval if last is None else last, values["last_done"]
    else:
        if (target, current) != (None, None) and not values.get("next_due") and not values.get("last_done"):
            missing = "current reading" if current is None else "reading at the last service"
            cells.doubts.note(row, f"there is no {missing}, so the readings do not say when the job is due")
        return None
    days = max(-LONGEST_DAYS, min((target - known) / per_day, LONGEST_DAYS))
    return day + timedelta(math.floor(days + 1e-9))
