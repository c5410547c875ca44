"""Time job lists from the file to every output: 10,000 to 100,000 rows, and the 500-asset example."""

import argparse
import csv
import os
import random
import subprocess
import sys
from collections.abc import Iterator
from datetime import date, timedelta
from importlib import resources
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import NamedTuple

import numpy as np

from bench.markdown import table
from bench.measure import hardware, say
from pmsp import Plan
from pmsp.writers.spreadsheet import add_table, new_workbook

START = date(2027, 1, 4)
HEADER = ("Asset", "Job", "Frequency", "Hours", "Cost", "Craft", "Next due")
CRAFTS = ("Mechanical", "Electrical", "Instruments", "Lubrication", "Building")
# An asset's intervals, each with its length in days.
PROGRAMMES = (
    {"Monthly": 30, "Quarterly": 90, "Annual": 365},
    {"4 weeks": 28, "13 weeks": 91, "52 weeks": 364},
    {"2 weeks": 14, "26 weeks": 182, "52 weeks": 364},
    {"Quarterly": 90, "Annual": 365},
    {"6 months": 180, "Annual": 365, "3 years": 1095},
    {"45 days": 45, "180 days": 180},
    {"Annual": 365},
)
EXAMPLE_SECONDS, EXAMPLE_SPREAD, EXAMPLE_PEAK = 10, 140, 700
# The seconds are those beyond the search time.
LARGE_SECONDS, LARGE_MB = 10, 2000
SCHEDULES = ("rigid", "fixed")


def job_rows(count: int, seed: int) -> Iterator[tuple[object, ...]]:
    """Half of the assets are bunched in the first week of a quarter; the rest are due on any day."""
    rng = random.Random(seed)
    asset = made = 0
    while made < count:
        asset += 1
        bunched, craft = rng.random() < 0.5, rng.choice(CRAFTS)
        visit = 91 * rng.randrange(4) + rng.randrange(5)
        for interval, days in list(rng.choice(PROGRAMMES).items())[: count - made]:
            hours = round(2 * rng.uniform(0.5, 2) * days**0.5) / 4
            due = START + timedelta(visit % days if bunched else rng.randrange(days))
            cost = round(hours * rng.uniform(20, 120), 2)
            yield f"A-{asset:06}", f"{interval} service", interval, hours, cost, craft, due
            made += 1


def write_list(path: Path, count: int, seed: int) -> None:
    """A list of `count` rows, as a workbook or as CSV by the path's ending."""
    if path.suffix == ".xlsx":
        with new_workbook(path) as workbook:
            add_table(workbook, "Jobs", dict.fromkeys(HEADER, 14), job_rows(count, seed))
    else:
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([HEADER, *job_rows(count, seed)])


class Run(NamedTuple):
    """One command, from its start to its exit."""

    out: Path
    seconds: float
    megabytes: float


def run(path: Path, out: Path, *flags: object) -> Run:
    """`pmsp-fast run` in its own process. Linux only.

    A child's peak memory starts from its parent's size, so read no plan until the last run has ended.
    """
    arguments = list(map(str, ("run", path, "--start", START, "--out", out, *flags)))
    say(" ".join(arguments))
    began = perf_counter()
    with subprocess.Popen([sys.executable, "-m", "pmsp", *arguments], stdout=subprocess.DEVNULL) as process:
        _, status, used = os.wait4(process.pid, 0)
    seconds = perf_counter() - began
    if status:
        raise RuntimeError(f"{path.name}: status {os.waitstatus_to_exitcode(status)}")
    return Run(out, seconds, 1024 * used.ru_maxrss / 1e6)


def figures(done: Run) -> dict[str, float]:
    """The run's memory, and its plan's size and weekly hours over all crafts."""
    schedule = Plan.load(done.out / "plan.json").schedule
    crafts = [load for load in schedule.resources if load.unit == "hours"]
    before = np.sum([load.before for load in crafts], axis=0)
    after = np.sum([load.after for load in crafts], axis=0)
    if not np.isclose(before.sum(), after.sum()):
        raise RuntimeError(f"{done.out.name}: total hours went from {before.sum()} to {after.sum()}")
    return {
        "MB": round(done.megabytes),
        "work orders": len(schedule.work_orders),
        "spread before": before.std(),
        "spread after": after.std(),
        "peak before": before.max(),
        "peak after": after.max(),
    }


def large_lists(runs: dict[tuple[str, int], Run], search_seconds: float) -> list[dict[str, object]]:
    """A row for each schedule and size. Growth is linear if no row costs more than in the smallest list."""
    beyond = {key: done.seconds - search_seconds for key, done in runs.items()}
    smallest = min(size for _, size in runs)
    rows: list[dict[str, object]] = []
    for (schedule, size), done in runs.items():
        seconds = beyond[schedule, size]
        linear = seconds / size <= beyond[schedule, smallest] / smallest
        rows.append(
            {
                "schedule": schedule,
                "rows": size,
                "seconds beyond the search": round(seconds, 1),
                "per 10,000 rows": round(10_000 * seconds / size, 2),
                **figures(done),
                "target": seconds <= LARGE_SECONDS and done.megabytes < LARGE_MB and linear,
            }
        )
    return rows


def example_list(name: str, done: Run) -> list[dict[str, object]]:
    """The row of the example, which runs with the defaults and is timed whole."""
    found = figures(done)
    level = found["spread after"] <= EXAMPLE_SPREAD and found["peak after"] <= EXAMPLE_PEAK
    met = bool(level and done.seconds < EXAMPLE_SECONDS)
    return [{"list": name, "seconds": round(done.seconds, 1), **found, "target": met}]


def main() -> int:
    """Print the tables. The status is 1 if a target is missed. Other flags go to every run."""
    parser = argparse.ArgumentParser(
        prog="python -m bench.job_list_scale", description=__doc__, allow_abbrev=False
    )
    parser.add_argument("--rows", type=int, nargs="+", default=[10_000, 30_000, 100_000])
    parser.add_argument("--time", type=float, default=3, help="seconds of search for each large list")
    parser.add_argument("--format", choices=("csv", "xlsx"), default="csv")
    parser.add_argument("--seed", type=int, default=1)
    args, flags = parser.parse_known_args()
    with TemporaryDirectory() as name:
        folder = Path(name)
        paths = {size: folder / f"{size}-rows.{args.format}" for size in sorted(args.rows)}
        for size, path in paths.items():
            write_list(path, size, args.seed)
        usual = ("--working-days", "Mon-Fri", "--time", args.time, *flags)
        runs = {
            (schedule, size): run(path, folder / f"{schedule}-{size}", "--schedule", schedule, *usual)
            for schedule in SCHEDULES
            for size, path in paths.items()
        }
        example = Path(str(resources.files("pmsp") / "examples" / "plant-500.csv"))
        small = run(example, folder / "example", *flags)
        tables = [large_lists(runs, args.time), example_list(example.name, small)]
    print(hardware())
    for rows in tables:
        print("", table(list(rows[0]), [list(row.values()) for row in rows]), sep="\n")
    return int(not all(row["target"] for rows in tables for row in rows))


if __name__ == "__main__":
    sys.exit(main())
