"""Filled-in files to start from."""

import csv
import io
from collections.abc import Sequence
from datetime import timedelta
from importlib import resources
from pathlib import Path

from pmsp.base.errors import InputError
from pmsp.base.files import staged
from pmsp.calendars.horizon import Horizon
from pmsp.writers.spreadsheet import add_table, new_workbook, width_for

# The example's due dates are for a plan that starts on this day.
EXAMPLE_START = "2027-01-04"

Rows = Sequence[Sequence[object]]

_JOB_COLUMNS = (
    "Asset", "Job", "Frequency", "Hours", "Crew size", "Cost", "Craft", "Next due", "Locked",
    "Tolerance late", "Active months", "Running hours per week",
)  # fmt: skip
# "Next due" is in days from the plan's default start.
_JOBS: Rows = [
    ("Pump 1", "Inspect", "4 weeks", 1, 1, 20, "Mechanical", 15),
    ("Pump 1", "Overhaul", "52 weeks", 8, 2, 900, "Mechanical", 183),
    ("Pump 2", "Inspect", "4 weeks", 1, 1, 20, "Mechanical", 15),
    ("Pump 2", "Overhaul", "52 weeks", 8, 2, 900, "Mechanical", 183),
    ("Conveyor", "Align belt", "Quarterly", 3, 2, 120, "Mechanical", 43),
    ("Compressor", "Change oil", "2000 h", 2, 1, 260, "Mechanical", 43, None, None, None, 120),
    ("Chiller", "Clean coils", "Monthly", "90 min", 1, 40, "Mechanical", None, None, None, "Apr-Oct"),
    ("Boiler", "Statutory test", "Annual", 6, 1, 700, "Mechanical", 183, "yes"),
    ("Switchboard", "Thermal scan", "6 months", 4, 1, 150, "Electrical", 71, None, "7 days"),
    ("Motor 1", "Insulation test", "6 months", 3, 1, 60, "Electrical", 71),
    ("Generator", "Load test", "First Wednesday", 2, 1, 80, "Electrical"),
]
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


def write_starter(kind: str, path: Path) -> None:
    """`kind` is jobs, plant or example."""
    suffixes = (".xlsx",) if kind == "plant" else (".xlsx", ".csv")
    if path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: the name must end in {' or '.join(suffixes)}")
    if path.exists():
        raise InputError(f"{path} is there already, and may hold your work: choose another name with --out")
    sheets = _PLANT if kind == "plant" else {"Jobs": _job_rows() if kind == "jobs" else _example_rows()}
    with staged() as staging:
        if path.suffix.lower() == ".csv":
            header = sheets["Jobs"][0]
            with staging.path(path).open("w", encoding="utf-8", newline="") as file:
                padded = ([*row, *[None] * (len(header) - len(row))] for row in sheets["Jobs"])
                csv.writer(file, lineterminator="\n").writerows(padded)
            return
        with new_workbook(staging.path(path)) as workbook:
            for name, (header, *rows) in sheets.items():
                columns = (
                    [str(row[n]) for row in (header, *rows) if n < len(row)] for n in range(len(header))
                )
                widths = {column[0]: width_for(column) + 2 for column in columns}
                add_table(workbook, name, widths, rows)


def _job_rows() -> Rows:
    start, due = Horizon.of().start, _JOB_COLUMNS.index("Next due")
    dated = (
        [
            start + timedelta(cell) if at == due and isinstance(cell, int) else cell
            for at, cell in enumerate(row)
        ]
        for row in _JOBS
    )
    return [_JOB_COLUMNS, *dated]


def _example_rows() -> Rows:
    text = resources.files("pmsp").joinpath("examples/plant-500.csv").read_text("utf-8")
    return list(csv.reader(io.StringIO(text)))
