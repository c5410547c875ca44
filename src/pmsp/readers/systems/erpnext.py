"""ERPNext: Asset Maintenance with its tasks. A task is next due one period after it was completed."""

from pmsp.base.findings import Finding
from pmsp.readers.systems.system import System
from pmsp.readers.tables.job_cells import JobCells
from pmsp.readers.tables.layout import Row
from pmsp.values.cells import folded


def _adjust_rows(rows: list[Row], cells: JobCells) -> list[Row]:
    kept = []
    for row in rows:
        if folded(row.text("status")) == "completed":
            cells.doubts.note(row, "a completed log is history, and is left out")
            continue
        if not row.text("next_due"):
            counted_from = [day for field in ("cycle_start", "last_done") if (day := cells.read(row, field))]
            row.cells.update(last_done=max(counted_from, default=""), cycle_start="")
        kept.append(row)
    if "schedule" not in {*cells.layout.columns, *cells.reading.default, *cells.reading.column}:
        for row in kept:
            row.cells["schedule"] = "floating"
        cells.doubts.remark(Finding("erpnext-floating"))
    return kept


SYSTEM = System(
    key="erpnext",
    name="ERPNext",
    signs=(
        (
            "periodicity",
            "maintenance task, task name",
            "asset name",
            "maintenance status, maintenance team, last completion date, assign to",
        ),
    ),
    names={
        "asset": "asset name",
        "job": "maintenance task, task name",
        "interval": "periodicity",
        "cycle_start": "start date",
        "ends_on": "end date",
        "status": "maintenance status",
        "record_id": "id maintenance tasks, id asset maintenance tasks, id asset maintenance task",
    },
    passed_over="id, item name, item code, description",
    fills_down=True,
    adjust_rows=_adjust_rows,
)
