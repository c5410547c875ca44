"""The visits of fixed and floating jobs as one-off work orders, which any system can import."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time, timedelta
from functools import cache
from pathlib import Path

import numpy as np

from pmsp.jobs.job_list import JobList
from pmsp.jobs.rules import in_force
from pmsp.readers.tables.job_file import JobFile
from pmsp.results.schedule import JobDates
from pmsp.results.views.order_table import OrderTable
from pmsp.values.cells import text_of
from pmsp.writers.due_dates import moment_of, single_visit_jobs
from pmsp.writers.safe_text import as_csv_text
from pmsp.writers.visit_ids import VisitIds

ONE_OFF_ORDERS = "one-off-orders.csv"

_HEADER = "Order ID,Title,Asset,Craft,Job record,Start date,Due date,Estimated hours,Cost"
_ODOO_HEADER = (
    "id,name,equipment_id,maintenance_team_id,maintenance_type,recurring_maintenance,"
    "schedule_date,schedule_end"
)
_NEEDS_QUOTES = re.compile(r'[,"\r\n]')
_MORNING = time(8)

# For each order: its job and number among the identifiers, its task, and its first and last day.
_Values = Iterable[tuple[int, ...]]


def has_single_visits(source: JobList) -> bool:
    """Whether any job is fixed or floating, so that the file is wanted."""
    usual = in_force(source.rules).schedule
    return any((job.schedule or usual) != "rigid" for job in source.jobs)


def write_one_off_orders(source: JobList, chosen: Sequence[JobDates], orders: OrderTable, path: Path) -> None:
    """A row for each work order of a job that is not rigid: UTF-8 CSV, by date, with ISO dates.

    `chosen` are the dates of each of the source's jobs. An Odoo export gets Odoo's own fields.
    """
    rows = _rows_of_tasks(source, chosen, orders)
    ids, wanted = VisitIds(orders), np.flatnonzero(np.array(rows, np.int64)[orders.task] >= 0)
    # An identifier that passed to a later visit would make an import overwrite a finished order.
    columns = (ids.job, ids.lasting_numbers(), orders.task, orders.day, orders.end)
    values = zip(*(column[wanted].tolist() for column in columns), strict=True)
    with path.open("w", encoding="utf-8", newline="") as file:
        if isinstance(source, JobFile) and source.layouts[0].system == "odoo":
            file.writelines(_for_odoo(source, rows, ids.stems, values))
        else:
            file.writelines(_for_any_system(source, orders, rows, ids.stems, values))


def _rows_of_tasks(source: JobList, chosen: Sequence[JobDates], orders: OrderTable) -> list[int]:
    """Each task's job in the list, or -1 if that is rigid. Orders may give a blank craft a name."""
    rows = {
        (job.asset, job.name, job.craft): row
        for row, (job, single) in enumerate(zip(source.jobs, single_visit_jobs(source, chosen), strict=True))
        if single
    }
    return [rows.get(task[:3], rows.get((*task[:2], ""), -1)) for task in orders.tasks]


def _for_any_system(
    source: JobList, orders: OrderTable, rows: list[int], stems: list[str], values: _Values
) -> Iterator[str]:
    quoted, iso = cache(_quoted), cache(lambda day: date.fromordinal(day).isoformat())
    jobs = map(source.jobs.__getitem__, rows)
    names = [f"{quoted(j.name)},{quoted(j.asset)},{quoted(j.craft)},{quoted(j.record_id)}" for j in jobs]
    loads = [f"{task[3]:.15g},{task[4]:.15g}" for task in orders.tasks]
    yield f"{_HEADER}\n"
    for job, number, task, first, last in values:
        yield f"pmsp_{stems[job]}_{number},{names[task]},{iso(first)},{iso(last)},{loads[task]}\n"


def _for_odoo(source: JobFile, rows: list[int], stems: list[str], values: _Values) -> Iterator[str]:
    """Odoo finds equipment by its name as exported, and takes the duration from the end."""

    @cache
    def shared(row: int) -> tuple[str, time, timedelta]:
        job, was = source.jobs[row], moment_of(source.cell(row, "next_due"))
        cells = [job.name, text_of(source.cell(row, "asset")), text_of(source.cell(row, "craft"))]
        lasts = timedelta(seconds=round(3600 * min(job.hours / job.crew, 1e6)))
        return ",".join(map(_quoted, cells)), was.time() if was else _MORNING, lasts

    yield f"\ufeff{_ODOO_HEADER}\n"  # without the mark, Odoo guesses the encoding
    for job, number, task, first, _ in values:
        names, clock, lasts = shared(rows[task])
        start = datetime.combine(date.fromordinal(first), clock)
        yield f"pmsp_{stems[job]}_{number},{names},preventive,False,{start},{start + lasts}\n"


def _quoted(text: str) -> str:
    text = as_csv_text(text)
    return '"{}"'.format(text.replace('"', '""')) if _NEEDS_QUOTES.search(text) else text
