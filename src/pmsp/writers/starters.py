"""Filled-in files to start from."""

import csv
import re
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from pathlib import Path

from pmsp.base.errors import InputError
from pmsp.base.files import staged
from pmsp.base.findings import Finding
from pmsp.calendars.horizon import Horizon
from pmsp.examples import SHUTDOWN_FILES, list_examples
from pmsp.writers.spreadsheet import add_table, new_workbook, width_for

# The examples' due dates are for a plan that starts on this day.
EXAMPLE_START: str = list_examples()["plant-500"].options["start"]
SHUTDOWN_TIMES = {"start": "2027-08-09 06:00", "end": "2027-08-14 18:00"}

Rows = Sequence[Sequence[object]]

_JOB_COLUMNS = (
    "Asset", "Job", "Frequency", "Hours", "Crew size", "Cost", "Craft", "Next due", "Locked",
    "Tolerance late", "Active months", "Running hours per week", "Line", "Downtime", "Limit",
)  # fmt: skip
# A date is written as its distance from the plan's default start.
_JOBS: Rows = [
    ("Pump 1", "Inspect", "4 weeks", 1, 1, 20, "Mechanical", timedelta(15)),
    ("Pump 1", "Overhaul", "52 weeks", 8, 2, 900, "Mechanical", timedelta(183), *[None] * 4, "Line 1", 8),
    ("Pump 2", "Inspect", "4 weeks", 1, 1, 20, "Mechanical", timedelta(15)),
    ("Pump 2", "Overhaul", "52 weeks", 8, 2, 900, "Mechanical", timedelta(183), *[None] * 4, "Line 1", 8),
    ("Conveyor", "Align belt", "Quarterly", 3, 2, 120, "Mechanical", timedelta(43), *[None] * 4, "Line 1", 3),
    ("Compressor", "Change oil", "2000 h", 2, 1, 260, "Mechanical", timedelta(43), None, None, None, 120),
    ("Chiller", "Clean coils", "Monthly", "90 min", 1, 40, "Mechanical", None, None, None, "Apr-Oct"),
    ("Boiler", "Statutory test", "Annual", 6, 1, 700, "Mechanical", timedelta(183), "yes"),
    ("Switchboard", "Thermal scan", "6 months", 4, 1, 150, "Electrical", timedelta(71), None, "7 days"),
    ("Motor 1", "Insulation test", "6 months", 3, 1, 60, "Electrical", timedelta(71)),
    ("Generator", "Load test", "First Wednesday", 2, 1, 80, "Electrical"),
]
_SIDE_TABLES: dict[str, Rows] = {
    "crew": [
        ("Craft", "People", "Hours per day", "From", "To"),
        ("Mechanical", 3, 8),
        ("Electrical", 1, 8),
        ("Mechanical", -1, 8, timedelta(56), timedelta(67)),
    ],
    "production": [
        ("Line", "From", "To", "Cost per hour"),
        ("Line 1", None, None, 2000),
        ("Line 1", timedelta(119), timedelta(123), 0),
        ("Line 1", timedelta(175), timedelta(193), "blocked"),
    ],
    "readings": [
        ("Asset", "Date", "Reading", "Meter"),
        *[("Compressor", timedelta(28 * n - 63), 12_400 + 470 * n, "Run hours") for n in range(3)],
    ],
    "failures": [
        ("Type", "Age", "Failed", "Entry age"),
        *[("Pump seal", age, "yes") for age in (2100, 3300, 3900, 4400, 4800, 5300, 5900, 6400, 7600)],
        ("Pump seal", 5100, "yes", 2000),
        ("Pump seal", 3000, "no"),
        ("Pump seal", 6000, "no", 1500),
    ],
}
_PUMP = [("Overhaul", 40, 1500), *[("Inspect", 2, 40), ("Inspect", 2, 40), ("Service", 9, 220)] * 4][:12]
_PLANT: dict[str, Rows] = {
    "Cycles": [
        ("Cycle", "Period", "Operation", "Hours", "Cost"),
        *[("Pump", period, *step) for period, step in enumerate(_PUMP, 1)],
        ("Fan", 1, "Balance", 12, 300),
        ("Fan", 2, "idle"),
        ("Fan", 3, "Grease", 1, 15),
        ("Fan", 4, "idle"),
    ],
    "Machines": [
        ("Machine", "Cycle", "Complexity", "Starts", "Current"),
        ("P1", "Pump", 1, None, 1),
        ("P2", "Pump", 1.5, None, 1),
        ("P3", "Pump", 0.8, "1-6, 12", 1),
        ("P4", "Pump", 1.2, None, 2),
        ("F1", "Fan", 1, None, 1),
        ("F2", "Fan", 2, None, 1),
    ],
    "Limits": [
        ("Resource", "Period", "Weight", "Capacity", "Base"),
        ("Hours", None, 0.5, 100, 5),
        ("Hours", 8, None, 60),
        ("Cost", None, 0.5),
    ],
}


def write_starter(kind: str, path: Path) -> dict[str, Path]:
    """Write a file to start from.

    Args:
        kind: "jobs", "plant", "example", "bottling", "shutdown", "people", or a side table that fits the
            jobs: "crew", "production", "readings" or "failures".
        path: Ends in .xlsx or .csv. A CSV file holds one table, so the others go beside it, with their
            kind before the ending.

    Returns:
        The files written, by the kind of their first table.

    Raises:
        InputError: The ending is another, or a file is there already. Nothing is written then.
    """
    suffixes = (".xlsx",) if kind == "plant" else (".xlsx", ".csv")
    if path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: the name must end in {' or '.join(suffixes)}")
    as_workbook, tables = path.suffix.lower() == ".xlsx", _tables(kind)
    first, *others = (name for name, rows in tables.items() if len(rows) > 1)
    paths = {first: path} | {
        name: path.with_suffix(f".{name}{path.suffix}") for name in others if not as_workbook
    }
    _require_free(paths.values())
    with staged() as staging:
        if as_workbook:
            _write_workbook(staging.path(path), tables)
        else:
            for name, each in paths.items():
                _write_csv(staging.path(each), tables[name])
    return paths


def write_site(folder: Path) -> tuple[Path, Path, date]:
    """Write the example site's workbook and its last plan. Returns those, and the start of its next week.

    Raises:
        InputError: One of the files is there already.
    """
    from pmsp.examples.dairy import lived_weeks

    workbook, last = folder / "dairy.xlsx", folder / "last-week.json"
    _require_free([workbook, last])
    plan, start, tables = lived_weeks()
    with staged() as staging:
        _write_workbook(staging.path(workbook), tables)
        with staging.path(last).open("wb") as file:
            plan.save(file)
    return workbook, last, start


def _require_free(paths: Iterable[Path]) -> None:
    for each in paths:
        if each.exists():
            raise InputError(Finding("template_exists", path=str(each)))


def _tables(kind: str) -> dict[str, Rows]:
    if kind == "plant":
        return _PLANT
    if kind in _SIDE_TABLES:
        return {kind: _dated(_SIDE_TABLES[kind])}
    if kind == "jobs":
        # Only headers: rows left over from the sample would otherwise limit the user's own jobs.
        return {"jobs": _dated([_JOB_COLUMNS, *_JOBS])} | {
            name: rows[:1] for name, rows in _SIDE_TABLES.items()
        }
    if kind in ("shutdown", "people"):
        files = {name: file for name, file in SHUTDOWN_FILES.items() if kind in ("shutdown", name)}
    else:
        example = list_examples()["plant-500" if kind == "example" else kind]
        files = {"jobs": example.jobs, **example.tables}
    return {name: list(csv.reader(file.read_text("utf-8").splitlines())) for name, file in files.items()}


def _dated(rows: Rows) -> Rows:
    start = Horizon.of().start
    return [[start + cell if isinstance(cell, timedelta) else cell for cell in row] for row in rows]


def _write_csv(path: Path, rows: Rows) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        padded = ([*row, *[None] * (len(rows[0]) - len(row))] for row in rows)
        csv.writer(file, lineterminator="\n").writerows(padded)


def _write_workbook(path: Path, tables: dict[str, Rows]) -> None:
    with new_workbook(path) as workbook:
        for name, (header, *rows) in tables.items():
            columns = ([str(row[n]) for row in (header, *rows) if n < len(row)] for n in range(len(header)))
            widths = {column[0]: width_for(column) + 2 for column in columns}
            add_table(workbook, name.capitalize(), widths, ([*map(_typed, row)] for row in rows))


def _typed(cell: object) -> object:
    """An example's text as the number or date that a spreadsheet can work with."""
    if not isinstance(cell, str):
        return cell
    if re.fullmatch(r"\d{4}-\d\d-\d\d", cell):
        return date.fromisoformat(cell)
    return float(cell) if re.fullmatch(r"-?\d+(\.\d+)?", cell) else cell or None
