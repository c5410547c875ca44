"""From a sheet's rows to jobs."""

import re
from collections.abc import Collection, Iterable, Iterator
from typing import Any

from pmsp.base import limits
from pmsp.base.errors import InputError
from pmsp.base.findings import finding_of
from pmsp.jobs.condition.history import histories_of
from pmsp.jobs.job import Job
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.readers.tables.fields import COST_FIELDS, NAME_FIELDS, PLAIN, READING_FIELDS, WORK_FIELDS
from pmsp.readers.tables.job_cells import JobCells
from pmsp.readers.tables.layout import Row
from pmsp.readers.tables.meter_dates import (
    due_by_meter,
    move_readings,
    rate_from_readings,
    rate_since_last_done,
)
from pmsp.readers.tables.named_columns import NAMING_FIELDS, on_named_days
from pmsp.readers.tables.row_dates import RowDates
from pmsp.readers.tables.timing import Timing, Timings, days_after
from pmsp.values.cells import Cell, UnclearError, fault_of, folded, text_of
from pmsp.values.intervals import Meter

# These go into the `Job` field of the same name as they are.
_AS_READ = (
    "next_due",
    "last_done",
    "starts_on",
    "ends_on",
    "locked",
    "active_months",
    "schedule",
    "downtime",
    "limit",
    *PLAIN,
)
_TEXTS = {*NAME_FIELDS, "craft", "criticality"}
_PASSED_ON = {
    field: field for field in (*_AS_READ, *NAME_FIELDS, "craft", "tolerance_early", "tolerance_late")
}
_PASSED_ON["shutdown"] = "needs_shutdown"
_READ = {
    *_TEXTS,
    *_AS_READ,
    *WORK_FIELDS,
    *COST_FIELDS,
    *"crew quantity complexity tolerance tolerance_early tolerance_late shutdown cycle_start".split(),
}
_WORKED_OUT = frozenset(("crew", "quantity", "complexity", "labour_cost", "parts_cost"))
_METER_FIELDS = (*READING_FIELDS, "reading_date")
_PLAIN_ID = re.compile(r"(?=.*\d)\w[\w./-]*", re.A)
_SMALLEST_CREW = 0.01


class JobMaker:
    """Makes the jobs of one sheet. Every row becomes a job or a refusal.

    Args:
        cells: The sheet's.
        rules: They give the plan's start and the working days.
        metered: The folded names of the assets that a table of readings covers.
        critical: The criticality classes that count as the highest, as written.
    """

    def __init__(
        self, cells: JobCells, rules: RulesInForce, metered: Collection[str], critical: Collection[str]
    ) -> None:
        self._cells, self._doubts, self._rules = cells, cells.doubts, rules
        self._metered, self._critical = metered, critical
        self._histories = histories_of(rules.readings)
        self._timings = Timings(cells)
        self._names_days = not {*cells.layout.columns, *cells.reading.default}.isdisjoint(NAMING_FIELDS)
        self._dates = RowDates(cells, rules)
        self._columns: dict[tuple[str, ...], list[tuple[str, str, dict[Cell, Any]]]] = {}

    def jobs(self, rows: Iterable[Row]) -> Iterator[tuple[Row, Job]]:
        """Each row that is not refused, with its job."""
        for row in rows:
            asset = self._name(row, "asset")
            if not asset and not row.refused:
                title = row.layout.title("asset")
                self._doubts.refuse(row, f"'{title}' is empty, and no row above has an asset", "asset")
            has_readings = bool(self._metered) and folded(asset) in self._metered
            timing = self._timing(row, has_readings)
            if timing and timing.meter:
                move_readings(row)
            values = self._values(row, has_readings)
            if timing:
                timing = self._settle_dates(row, timing, values)
            try:
                if (
                    timing
                    and not row.refused
                    and (job := self._job(row, asset, timing, values))
                    and not row.refused
                ):
                    yield row, job
            except InputError as error:
                self._doubts.refuse(row, finding_of(error))

    def _name(self, row: Row, field: str) -> str:
        """A name stands as it is written: an asset may be called "NA", and a job "Annual"."""
        text = text_of(row.cells.get(field, ""))
        return self._cells.read_text(row, field) if text[:1] == "#" and fault_of(text) else text

    def _timing(self, row: Row, has_readings: bool) -> Timing | None:
        rate = None
        if "current_reading" in row.cells and not (
            row.text("usage") or self._cells.reading.usage or has_readings
        ):
            rate = rate_since_last_done(row, self._cells, self._rules.horizon.start)
        timing = self._timings.of(row, has_readings=has_readings, rate=rate)
        if rate and timing and timing.meter:
            self._doubts.note(row, "no rate of use is given, so it is that since the job was last done")
        return timing

    def _values(self, row: Row, has_readings: bool) -> dict[str, Any]:
        cells, keys = row.cells, tuple(row.cells)
        if (columns := self._columns.get(keys)) is None:
            parts = ((key, key.partition("+")[0]) for key in keys)
            columns = self._columns[keys] = [(key, field, {}) for key, field in parts if field in _READ]
        values: dict[str, Any] = {}
        for key, field, known in columns:
            value: Any
            if (cell := cells[key]) == "":
                continue
            # This loop runs for every cell of the list, so text that it has seen is only looked up.
            if field == "record_id" and isinstance(cell, str) and _PLAIN_ID.fullmatch(cell):
                value = cell.removesuffix(".0") if cell[:-2].isdigit() else cell  # no two are alike
            elif (value := known.get(cell)) is None:
                value = self._value(row, key, cell, has_readings)
                if isinstance(cell, str) and not (field in WORK_FIELDS and "hours_unit" in cells):
                    known[cell] = value
            if value is not None:
                values[field] = round(values[field] + value, 10) if field in values else value
        return values

    def _value(self, row: Row, key: str, cell: Cell, has_readings: bool) -> Any:
        field = key.partition("+")[0]
        unit = row.cells.get("hours_unit", "") if field in WORK_FIELDS else ""
        try:
            value = self._cells.value(field, cell, unit)
        except UnclearError as error:
            if _matters(row, field, has_readings):
                self._doubts.refuse_cell(row, key, cell, error, unit)
            else:
                kind = "name" if field in _TEXTS else "number"
                self._doubts.note(row, f"'{row.layout.title(field)}' is not a {kind}, and is not used")
            return None
        return round(value, 10) if field in WORK_FIELDS and value else value

    def _settle_dates(self, row: Row, timing: Timing, values: dict[str, Any]) -> Timing:
        cells = row.cells
        for field in timing.traits:  # a column wins over the interval's own cell
            if "tolerance" not in values or field == "active_months":
                values.setdefault(field, timing.traits[field])
        if by_meter := timing.meter and not cells.keys().isdisjoint(READING_FIELDS):
            values |= {field: self._cells.read(row, field) for field in _METER_FIELDS}
        if "first_interval" in cells:
            self._dates.begin(row, timing, values)
        if self._names_days:
            timing = on_named_days(row, timing, values.get("next_due"), self._cells)
        put_off = "extended_date" in cells and self._dates.put_off(row, timing.interval, values)
        if (
            "last_done" in values
            and "next_due" in values
            and timing.calendar
            and not (timing.meter or put_off)
        ):
            self._dates.compare(row, timing.calendar, values)
        if timing.meter and by_meter:
            # With the date of the last service, planning itself counts the use since then.
            if timing.per_day is None and not values.get("last_done"):
                meters = self._histories.get(folded(row.text("asset")), {})
                timing = timing._replace(per_day=rate_from_readings(meters, timing.meter, values))
            values["next_due"] = due_by_meter(row, timing, values, self._cells, self._rules)
        if (start := values.get("cycle_start")) and "starts_on" not in values:
            if isinstance(timing.interval, Meter):
                values.setdefault("last_done", start)
            elif start < self._rules.horizon.start:
                values["starts_on"] = start
            else:
                values["starts_on"] = days_after(timing.interval, start, 1, self._rules)
        if "ends_on" in values or "max_visits" in cells:
            self._dates.end(row, timing.interval, values)
        return timing

    def _job(self, row: Row, asset: str, timing: Timing, values: dict[str, Any]) -> Job:
        given = {_PASSED_ON[field]: value for field, value in values.items() if field in _PASSED_ON}
        given["hours"], given["cost"] = self._loads(row, values)
        if timing.per_day is None and timing.meter is not timing.interval:  # it goes by readings
            given["meter_interval"] = timing.meter
        if "tolerance" in values:
            given = dict.fromkeys(("tolerance_early", "tolerance_late"), values["tolerance"]) | given
        if values.get("crew"):
            given["crew"] = max(values["crew"], _SMALLEST_CREW)
        if values.get("criticality") in self._critical:
            given["critical"] = True
        return Job(
            asset=asset, name=self._name(row, "job") or timing.written, interval=timing.interval, **given
        )

    def _loads(self, row: Row, values: dict[str, Any]) -> tuple[float, float]:
        get = values.get
        work = "man_hours" if "man_hours" in row.cells else "hours" if "hours" in row.cells else ""
        if work and work not in values:
            self._doubts.note(row, f"'{row.layout.title(work)}' is empty, so the job counts no hours")
        if _WORKED_OUT.isdisjoint(values):
            return get(work, 0.0), get("cost", 0.0)
        units = get("quantity", 1.0) * get("complexity", 1.0)
        hours = get(work, 0.0) * (get("crew", 1.0) if work == "hours" else 1.0) * units
        cost = (get("cost", 0.0) + get("labour_cost", 0.0) + get("parts_cost", 0.0)) * units
        if max(hours, cost) > limits.MAGNITUDE:
            raise InputError(f"its hours or cost come to more than {limits.MAGNITUDE:g}")
        return round(hours, 10), round(cost, 10)


def _matters(row: Row, field: str, has_readings: bool) -> bool:
    """A limit counts only with readings, and a downtime only with a line or a standby group."""
    if field in ("area", "vendor", "technician"):
        return False
    if fault_of(row.cells.get(field, "")) or field not in ("limit", "downtime"):
        return True
    return has_readings if field == "limit" else bool(row.text("line") or row.text("standby_group"))
