"""The visits of fixed and floating jobs as one-off work orders, which any system can import."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from pmsp.jobs.job_list import JobList
from pmsp.jobs.rules import in_force
from pmsp.readers.tables.job_file import JobFile
from pmsp.results.plan import Plan
from pmsp.results.schedule import JobDates
from pmsp.results.views.order_table import OrderTable, orders_of
from pmsp.writers.csv_columns import Column, column_of, quoted, write_columns
from pmsp.writers.due_dates import moment_of, single_visit_jobs
from pmsp.writers.odoo_links import links_of
from pmsp.writers.order_names import stems_of

ONE_OFF_ORDERS = "one-off-orders.csv"

_HEADER = "Order ID,Title,Asset,Craft,Job record,Start date,Due date,Estimated hours,Cost,Visit ID"
# Without the byte order mark, Odoo guesses the encoding.
# Odoo 17 and 18 import the duration, and later ones the end.
_ODOO_HEADER = "\ufeffid,name,{}maintenance_type,recurring_maintenance,schedule_date,schedule_end,duration"
_MORNING = time(8)


def has_single_visits(source: JobList) -> bool:
    """Whether any job is fixed or floating, so that the file is wanted."""
    usual = in_force(source.rules).schedule
    return any((job.schedule or usual) != "rigid" for job in source.jobs)


def write_one_off_orders(source: JobList, chosen: Sequence[JobDates], plan: Plan, path: Path) -> None:
    """A row for each work order of a job that is not rigid: UTF-8 CSV, by date, with ISO dates.

    `chosen` are the dates of each of the source's jobs. An Odoo export gets Odoo's own fields.
    """
    orders = orders_of(plan)
    rows = _rows_of_tasks(source, chosen, orders)
    wanted = np.array(rows, np.int64)[orders.task] >= 0
    stems = np.array([f"pmsp_{stem}_" for stem in stems_of(plan)], object)
    numbers = [f"{name.rpartition('_')[2]}," for name in orders.ids[wanted].tolist()]
    identifiers = [stems[orders.task[wanted]], np.array(numbers, object)]
    if isinstance(source, JobFile) and source.layouts[0].system == "odoo":
        links = links_of(source).columns
        header = _ODOO_HEADER.format("".join(f"{name}," for name in links))
        columns = _for_odoo(source, [*links.values()], orders, rows, wanted)
    else:
        header, columns = _HEADER, _for_any_system(source, orders, rows, wanted)
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(f"{header}\n")
        write_columns(file, [*identifiers, *columns])


def _rows_of_tasks(source: JobList, chosen: Sequence[JobDates], orders: OrderTable) -> list[int]:
    """Each task's job in the list, or -1 if that is rigid. Orders may give a blank craft a name."""
    rows = {
        (job.asset, job.name, job.craft): row
        for row, (job, single) in enumerate(zip(source.jobs, single_visit_jobs(source, chosen), strict=True))
        if single
    }
    return [
        rows.get((asset, job, ""), -1) if (row := rows.get((asset, job, craft))) is None else row
        for asset, job, craft, _, _, _ in orders.tasks
    ]


def _for_any_system(
    source: JobList, orders: OrderTable, rows: list[int], wanted: NDArray[np.bool_]
) -> list[Column]:
    def iso(day: int) -> str:
        return f"{date.fromordinal(day)},"

    cell = cache(quoted)
    jobs, tasks = map(source.jobs.__getitem__, rows), orders.task[wanted]
    names = [f"{cell(job.name)},{cell(job.asset)},{cell(job.craft)},{cell(job.record_id)}," for job in jobs]
    loads = [f"{hours:.15g},{cost:.15g}," for _, _, _, hours, cost, _ in orders.tasks]
    return [
        np.array(names, object)[tasks],
        column_of(orders.day[wanted], iso),
        column_of(orders.end[wanted], iso),
        np.array(loads, object)[tasks],
        orders.ids[wanted] + "\n",
    ]


def _for_odoo(
    source: JobFile, links: list[list[str]], orders: OrderTable, rows: list[int], wanted: NDArray[np.bool_]
) -> list[Column]:
    @cache
    def shared(row: int) -> tuple[str, time, timedelta]:
        job, was = source.jobs[row], moment_of(source.cell(row, "next_due"))
        cells = [job.name, *(column[row] for column in links)]
        lasts = timedelta(seconds=round(3600 * min(job.hours / job.crew, 1e6)))
        return ",".join(map(quoted, cells)), was.time() if was else _MORNING, lasts

    def request(task: int, day: int) -> str:
        names, clock, lasts = shared(rows[task])
        start = datetime.combine(date.fromordinal(day), clock)
        return f"{names},preventive,False,{start},{start + lasts},{lasts / timedelta(hours=1):.6g}\n"

    return [np.array(list(map(request, orders.task[wanted].tolist(), orders.day[wanted].tolist())), object)]
