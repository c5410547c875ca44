"""How a row's job repeats: by the calendar, by a meter, or by whichever comes first."""

from collections.abc import Mapping
from datetime import date
from itertools import islice
from typing import Any, NamedTuple

from pmsp.base.findings import Finding
from pmsp.calendars.recurrence import Once, Recurrence, on_calendar
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.readers.answer_keys import BLANK, SKIP
from pmsp.readers.tables.job_cells import JobCells
from pmsp.readers.tables.layout import Row
from pmsp.readers.tables.questions import Question, meaning_choices
from pmsp.values.cells import Cell, UnclearError, text_of
from pmsp.values.intervals import Meter
from pmsp.values.rates import time_to_reach


class Timing(NamedTuple):
    """A row's intervals.

    Attributes:
        interval: The shortest, in time. It is the meter's own where only readings can give its rate.
        written: That interval as the row has it.
        calendar: The row's interval in time, if it has one.
        meter: Its interval on a meter, if it has one.
        per_day: The meter's rate of use, unless readings are to give it.
        traits: By field, the tolerance or the season that stands with the interval.
    """

    interval: Recurrence | Meter
    written: str
    calendar: Recurrence | None
    meter: Meter | None
    per_day: float | None
    traits: Mapping[str, Any]


class _Fault(NamedTuple):
    field: str
    cell: Cell
    error: UnclearError
    unit: Cell = ""


def days_after(recurrence: Recurrence, day: date, visits: int, rules: RulesInForce) -> date:
    """The date that many visits after `day`. A one-off job stays on `day`."""
    if not visits or isinstance(recurrence, Once):
        return day
    days = on_calendar(recurrence, rules.working_days, rules.holidays).days
    later = islice(days(day.toordinal(), day.toordinal() + 1), visits - 1, None)
    return date.fromordinal(min(next(later), date.max.toordinal()))


class Timings:
    """Reads the timing of one sheet's rows, each distinct one once."""

    def __init__(self, cells: JobCells) -> None:
        self._cells = cells
        self._known: dict[tuple[Cell | Meter | None, ...], Timing | _Fault] = {}

    def of(self, row: Row, *, has_readings: bool, rate: Meter | None = None) -> Timing | None:
        """The row's timing, or None if it is refused.

        Args:
            row: It may have a rate of use of its own.
            has_readings: A table of readings covers its asset, and gives the rate in place of any other.
            rate: The use per day to take if nothing else gives one.
        """
        get = row.cells.get
        given = get("interval", "")
        if text_of(given) == "":
            if self._cells.meant(BLANK) == BLANK:
                self._refuse_blank(row)
                return None
            given = BLANK
        cells = (
            given,
            get("interval_unit", ""),
            get("weekdays", ""),
            get("meter_interval", ""),
            get("usage", ""),
            get("timezone", ""),
            row.interval_from,
        )
        key = (*cells, has_readings, rate)
        if (found := self._known.get(key)) is None:
            found = self._known[key] = self._read(cells, has_readings, rate)
        if isinstance(found, Timing):
            return found
        self._cells.doubts.refuse_cell(row, found.field, found.cell, found.error, found.unit)
        return None

    def _refuse_blank(self, row: Row) -> None:
        title, doubts = self._cells.layout.title("interval"), self._cells.doubts
        doubts.refuse(row, Finding("no_interval", title=title), "interval")
        choices = meaning_choices(BLANK, {"Every year": "1 year", "Leave them out": SKIP})
        doubts.offer(
            Question(f"How often are jobs done whose '{title}' is empty?", choices, typed=("means", BLANK))
        )

    def _read(self, cells: tuple[Cell, ...], has_readings: bool, rate: Meter | None) -> Timing | _Fault:
        given, given_unit, weekdays, by_meter, usage, zone, source = cells
        timed: list[tuple[Recurrence, str]] = []
        traits: dict[str, Any] = {}
        calendar = meter = per_day = None
        parts = [(str(source), given, given_unit, weekdays), ("meter_interval", by_meter, "", "")]
        for field, cell, unit, days in parts[: 1 + (self._cells.meant(by_meter, "meter_interval") != "")]:
            written = f"{text_of(cell)} {text_of(unit) * (unit != cell)}".strip()
            try:
                found = self._cells.intervals(field, cell, unit, days, zone)
                traits = found.traits | traits
                for each in found.each:
                    if not isinstance(each, Meter):
                        timed.append((each, written))
                        calendar = each if calendar is None or each.length < calendar.length else calendar
                    elif has_readings and meter is None:
                        meter = each
                    else:
                        if isinstance(used := self._usage(usage) or rate, _Fault):
                            return used
                        timed.append((time_to_reach(each, used), written))
                        meter, per_day = meter or each, (used and not has_readings and used.amount) or None
            except UnclearError as error:
                return _Fault(field, cell, error, "" if unit == cell else unit)
        if meter and not timed:
            return Timing(meter, written, None, meter, None, traits)
        return Timing(*min(timed, key=lambda choice: choice[0].length), calendar, meter, per_day, traits)

    def _usage(self, cell: Cell) -> Meter | _Fault | None:
        try:
            own: Meter | None = self._cells.value("usage", cell)
        except UnclearError as error:
            return _Fault("usage", cell, error)
        return own or self._cells.reading.usage
