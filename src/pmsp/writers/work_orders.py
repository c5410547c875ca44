"""work-orders.csv"""

import datetime
from functools import cache
from pathlib import Path

import numpy as np

from pmsp.results.views.order_table import NO_DAY, OrderTable
from pmsp.writers.csv_columns import column_of, quoted, write_columns

COLUMNS = ("asset", "job", "date", "period", "craft", "hours", "cost", "overdue", "end", "due", "id")


def write_work_orders(orders: OrderTable, path: Path) -> None:
    """A row for each work order, in UTF-8 with ISO dates."""
    text = cache(quoted)
    names = [f"{text(asset)},{text(job)}," for asset, job, _, _, _, _ in orders.tasks]
    sizes = [
        f"{text(craft)},{hours:.15g},{cost:.15g},{'yes' * overdue},"
        for _, _, craft, hours, cost, overdue in orders.tasks
    ]
    columns = [
        np.array(names, object)[orders.task],
        column_of(orders.day, lambda day: f"{_iso(day)},"),
        column_of(orders.period, "{},".format),
        np.array(sizes, object)[orders.task],
        column_of(orders.end, lambda day: f"{_iso(day)},"),
        column_of(orders.due, lambda day: f"{_iso(day)},"),
        orders.ids,
        np.full(len(orders.ids), "\n", object),
    ]
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(",".join(COLUMNS) + "\n")
        write_columns(file, columns)


def _iso(day: int) -> str:
    return "" if day == NO_DAY else datetime.date.fromordinal(day).isoformat()
