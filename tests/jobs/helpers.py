"""Running job lists as a user would, in this process."""

import csv
from collections import defaultdict
from datetime import date
from importlib import resources

from pmsp.readers import read_jobs
from pmsp.solving.solve import solve

EXAMPLE = resources.files("pmsp") / "examples" / "plant-500.csv"
QUICK = {"iterations": 20, "threads": 1}
YEAR_OF_WEEKS = {"start": "2027-01-04"}
YEAR_OF_MONTHS = {"start": "2027-01-01", "period": "month"}


def job_list(folder, text, name="jobs.csv", **options):
    """Lines may be indented."""
    path = folder / name
    path.write_text("\n".join(line.strip() for line in text.strip().splitlines()) + "\n", encoding="utf-8")
    return read_jobs(path, **YEAR_OF_WEEKS | options)


def levelled(folder, text, **options):
    return solve(job_list(folder, text, **options), **QUICK)


def dates_by_job(plan):
    found = defaultdict(list)
    for order in plan.work_orders:
        found[f"{order.asset}/{order.job}"].append(order.date)
    return found


def rows_of(path, **dialect):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, **dialect))


def day(text):
    return date.fromisoformat(text)
