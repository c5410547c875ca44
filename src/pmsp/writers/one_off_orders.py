"""The visits of fixed and floating jobs as one-off work orders, which any system can import."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, time, timedelta
from functools import cache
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
    exported = source if isinstance(source, JobFile) and source.layouts[0].system == "odoo" else None
    quoted, iso, number = cache(_quoted), cache(str), cache("{:.15g}".format)
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(f"{_ODOO_HEADER if exported else _HEADER}\n")
        for visits in visits_by_job(schedule, orders):
            first, stem = visits.orders[0], f"pmsp_{visits.stem}_"
            row = rows.get((first.asset, first.job, first.craft))
            row = rows[first.asset, first.job] if row is None else row
            numbered = zip(visits.numbers(), visits.orders, strict=True)
            if exported:
                file.writelines(_for_odoo(exported, row, stem, numbered))
                continue
            job = source.jobs[row]
            names = f"{quoted(job.name)},{quoted(job.asset)},{quoted(job.craft)},{quoted(job.record_id)}"
            lines = [
                f"{stem}{n},{names},{iso(o.date)},{iso(o.end or o.date)},{number(o.hours)},{number(o.cost)}\n"
                for n, o in numbered
            ]
            file.write("".join(lines))


def _for_odoo(source: JobFile, row: int, stem: str, orders: Iterable[tuple[int, WorkOrder]]) -> Iterator[str]:
    """Odoo finds equipment by its name as exported, and takes the duration from the end."""
    job, was = source.jobs[row], moment_of(source.cell(row, "next_due"))
    cells = [job.name, text_of(source.cell(row, "asset")), text_of(source.cell(row, "craft"))]
    names, lasts = (
        ",".join(map(_quoted, cells)),
        timedelta(seconds=round(3600 * min(job.hours / job.crew, 1e6))),
    )
    for number, order in orders:
        assert order.date is not None
        start = datetime.combine(order.date, was.time() if was else _MORNING)
        yield f"{stem}{number},{names},preventive,False,{start},{start + lasts}\n"


def _quoted(text: str) -> str:
    text = as_csv_text(text)
    return '"{}"'.format(text.replace('"', '""')) if _NEEDS_QUOTES.search(text) else text
