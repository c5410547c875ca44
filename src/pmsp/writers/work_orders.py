"""work-orders.csv"""

import csv
from functools import cache
from pathlib import Path

from pmsp.results.schedule import Schedule
from pmsp.writers.safe_text import as_csv_text

COLUMNS = ("asset", "job", "date", "period", "craft", "hours", "cost", "overdue")


def write_work_orders(schedule: Schedule, path: Path) -> None:
    text, number = cache(as_csv_text), cache("{:.15g}".format)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(COLUMNS)
        writer.writerows(
            (text(o.asset), text(o.job), o.date, o.period, text(o.craft), number(o.hours), number(o.cost),
             "yes" if o.overdue else "")
            for o in schedule.work_orders
        )  # fmt: skip
