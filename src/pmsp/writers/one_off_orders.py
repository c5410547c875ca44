"""The visits of fixed and floating jobs as one-off work orders, which any system can import."""

import re
from collections.abc import Callable, Sequence
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from pathlib import Path

from pmsp.jobs.job_list import JobList
from pmsp.jobs.rules import in_force
from pmsp.readers.tables.job_file import JobFile
from pmsp.results.schedule import JobDates, Schedule, WorkOrder
from pmsp.values.cells import text_of
from pmsp.writers.due_dates import moment_of
from pmsp.writers.safe_text import as_csv_text
from pmsp.writers.visit_ids import visits_by_job

ONE_OFF_ORDERS = "one-off-orders.csv"

_HEADER = "Order ID,Title,Asset,Craft,Job record,Start date,Due date,Estimated hours,Cost"
_ODOO_HEADER = (
    "id,name,equipment_id,maintenance_team_id,maintenance_type,recurring_maintenance,"
    "schedule_date,schedule_end"
)
_NEEDS_QUOTES = re.compile(r'[,"\r\n]')
_MORNING = time(8)

# The cells that a job's orders share, and a function that gives the rest of an order's line.
_Form = tuple[list[str], Callable[[WorkOrder], str]]


def has_single_visits(source: JobList) -> bool:
    """Whether any job is fixed or floating, so that the file is wanted."""
    usual = in_force(source.rules).schedule
    return any((job.schedule or usual) != "rigid" for job in source.jobs)


def write_one_off_orders(source: JobList, chosen: Sequence[JobDates], schedule: Schedule, path: Path) -> None:
    """A row for each work order of a job that is not rigid: UTF-8 CSV, by job, with ISO dates.

    `chosen` are the dates of each of the source's jobs. An Odoo export gets Odoo's own fields.
    """
    rows: dict[tuple[str, ...], int] = {}
    for row, (job, planned) in enumerate(zip(source.jobs, chosen, strict=True)):
        if planned.schedule != "rigid":
            rows[job.asset, job.name] = rows[job.asset, job.name, job.craft] = row
    orders = schedule.work_orders
    if any(planned.schedule == "rigid" for planned in chosen):
        orders = [order for order in orders if (order.asset, order.job) in rows]
    odoo = isinstance(source, JobFile) and all(layout.system == "odoo" for layout in source.layouts)
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(f"{_ODOO_HEADER if odoo else _HEADER}\n")
        for visits in visits_by_job(schedule, orders):
            first = visits.orders[0]
            row = rows.get((first.asset, first.job, first.craft), rows[first.asset, first.job])
            cells, rest = (
                _for_odoo(source, row) if odoo and isinstance(source, JobFile) else _plain(source, row)
            )
            shared, stem = ",".join(map(_quoted, cells)), f"pmsp_{visits.stem}_"
            file.writelines(
                [
                    f"{stem}{n},{shared},{rest(o)}\n"
                    for n, o in zip(visits.numbers(), visits.orders, strict=True)
                ]
            )


def _plain(source: JobList, row: int) -> _Form:
    job = source.jobs[row]
    return [job.name, job.asset, job.craft, job.record_id], lambda o: _figures(o.date, o.end, o.hours, o.cost)


def _for_odoo(source: JobFile, row: int) -> _Form:
    """Odoo finds equipment by its name as exported, and takes the duration from the end."""
    job, was = source.jobs[row], moment_of(source.cell(row, "next_due"))
    clock = was.time() if was else _MORNING
    cells = [job.name, text_of(source.cell(row, "asset")), text_of(source.cell(row, "craft"))]
    return [*cells, "preventive", "False"], lambda order: _moments(order.date, clock, job.hours / job.crew)


@lru_cache(maxsize=2**16)
def _figures(first: date, last: date | None, hours: float, cost: float) -> str:
    return f"{first},{last or first},{hours:.15g},{cost:.15g}"


def _moments(day: date | None, clock: time, hours: float) -> str:
    assert day is not None
    start = datetime.combine(day, clock)
    return f"{start},{start + timedelta(seconds=round(3600 * min(hours, 10**6)))}"


def _quoted(text: str) -> str:
    text = as_csv_text(text)
    return '"{}"'.format(text.replace('"', '""')) if _NEEDS_QUOTES.search(text) else text
