"""COBie workbooks: a row of the Job sheet is for a Type, and each Component of that type gets it."""

import re
from collections.abc import Sequence

from pmsp.readers.systems.system import System
from pmsp.readers.tables.columns.contents import is_written_date
from pmsp.readers.tables.headers import name_key
from pmsp.readers.tables.job_cells import JobCells
from pmsp.readers.tables.layout import Layout, Row
from pmsp.values.cells import folded, says_nothing

_ON_DEMAND = re.compile(r"0(\.0+)?|(as|when|if) (required|needed|necessary)|on demand")
# The headers by which the Component sheet is read.
COMPONENT_COLUMNS = {"asset": "Name", "asset_type": "TypeName", "location": "Space"}


def components(jobs: Sequence[Layout], others: Sequence[Layout]) -> list[Layout]:
    """The Component sheet among `others`, if `jobs` are those of a COBie workbook."""
    if not any(layout.system == SYSTEM.key for layout in jobs):
        return []
    return [layout for layout in others if name_key(layout.sheet.name) in ("component", "components")]


def _adjust_rows(rows: list[Row], cells: JobCells) -> list[Row]:
    """The rows of one name and type are the steps of one job."""
    jobs: dict[tuple[object, ...], list[Row]] = {}
    for row in rows:
        if not says_nothing(start := row.cells.get("starts_on", "")) and not is_written_date(start):
            row.cells["starts_on"] = ""
            if folded(start) != "0":
                cells.doubts.note(row, f"'{row.layout.title('starts_on')}' is no date, and is not used")
        numbered = not says_nothing(row.cells.get("task_number", ""))
        key = (row.text("job"), row.text("asset"), row.text("asset_type"), numbered or row.index)
        jobs.setdefault(key, []).append(row)
    kept = []
    for steps in jobs.values():
        by_interval: dict[tuple[str, str], list[Row]] = {}
        for row in filter(lambda step: _repeats(step, cells), steps):
            by_interval.setdefault((row.text("interval"), folded(row.text("interval_unit"))), []).append(row)
        unrepeated = [row for row in steps if not _repeats(row, cells)]
        if not by_interval:
            for row in unrepeated:
                cells.doubts.note(row, "has no frequency, so it is not periodic work and is left out")
        for number, own in enumerate(by_interval.values()):
            kept.append(_as_one_job([*own, *unrepeated * (number == 0)], cells))
    return kept


def _repeats(row: Row, cells: JobCells) -> bool:
    given = [cells.meant(row.cells.get(field, ""), field) for field in ("interval", "interval_unit")]
    return not says_nothing(given[0]) and not any(_ON_DEMAND.fullmatch(folded(cell)) for cell in given)


def _as_one_job(steps: Sequence[Row], cells: JobCells) -> Row:
    """Step 0 describes the whole job. Where it gives no duration, that is the sum of the steps'."""
    job = steps[0]
    if len(steps) > 1:
        whole = next((cells.read(row, "hours") for row in steps if row.text("task_number") == "0"), None)
        parts = [cells.read(row, "hours") or 0.0 for row in steps]
        job.cells.update(hours=whole or sum(parts) or "", hours_unit="h")
        for row in steps[1:]:
            cells.doubts.note(row, "a step of an earlier row's job, and is planned with it")
    return job


SYSTEM = System(
    key="cobie",
    name="COBie",
    signs=(("type name", "name", "frequency, interval", "frequency unit, interval unit"),),
    names={
        "job": "name",
        "asset_type": "type name",
        "interval": "frequency, interval",
        "interval_unit": "frequency unit, interval unit",
        "hours": "duration",
        "hours_unit": "duration unit",
        "starts_on": "start",
        "task_number": "task number",
    },
    passed_over="status, category, description, created by, created on, task start unit, priors, "
    "resource names, ext system, ext object, ext identifier, external system, external object, "
    "external identifier",
    adjust_rows=_adjust_rows,
)
