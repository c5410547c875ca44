"""work-orders.csv"""

import csv
import datetime
import io
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from pmsp.model.problem import Ints
from pmsp.results.views.order_table import NO_DAY, OrderTable
from pmsp.writers.safe_text import as_csv_text

COLUMNS = ("asset", "job", "date", "period", "craft", "hours", "cost", "overdue", "end", "due")
_NEEDS_QUOTES = re.compile(r'[,"\r\n]')
_ROWS_AT_ONCE = 10_000


def write_work_orders(orders: OrderTable, path: Path) -> None:
    """A row for each work order, in UTF-8 with ISO dates. Each distinct piece of text is made only once."""
    text = cache(_cell)
    names = [f"{text(asset)},{text(job)}," for asset, job, *_ in orders.tasks]
    sizes = [
        f"{text(craft)},{hours:.15g},{cost:.15g},{'yes' * overdue},"
        for _, _, craft, hours, cost, overdue in orders.tasks
    ]
    pieces = [
        np.array(names, object)[orders.task],
        _written(orders.day, lambda day: f"{_iso(day)},"),
        _written(orders.period, "{},".format),
        np.array(sizes, object)[orders.task],
        _written(orders.end, lambda day: f"{_iso(day)},"),
        _written(orders.due, lambda day: f"{_iso(day)}\n"),
    ]
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(",".join(COLUMNS) + "\n")
        for first in range(0, len(orders.task), _ROWS_AT_ONCE):
            rows = np.column_stack([piece[first : first + _ROWS_AT_ONCE] for piece in pieces])
            file.write("".join(rows.ravel().tolist()))


def _cell(text: str) -> str:
    safe = as_csv_text(text)
    if not _NEEDS_QUOTES.search(safe):
        return safe
    csv.writer(cell := io.StringIO(), quoting=csv.QUOTE_ALL, lineterminator="").writerow([safe])
    return cell.getvalue()


def _iso(day: int) -> str:
    return "" if day == NO_DAY else datetime.date.fromordinal(day).isoformat()


def _written(values: Ints, write: Callable[[int], str]) -> NDArray[np.object_]:
    texts = np.empty(values.max(initial=0) + 1, object)
    for value in np.flatnonzero(np.bincount(values)).tolist():
        texts[value] = write(value)
    return texts[values]
