"""Time a job list from file to written plan: the 500-asset example, and 100,000 rows."""

import argparse
import csv
import json
import random
import resource
import sys
from collections.abc import Iterator
from datetime import date, timedelta
from importlib import resources
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from bench.markdown import table
from bench.measure import hardware, run_command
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
LARGE_SECONDS, LARGE_BYTES = 60, 2 * 10**9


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
    if path.suffix == ".xlsx":
        with new_workbook(path) as workbook:
            add_table(workbook, "Jobs", dict.fromkeys(HEADER, 14), job_rows(count, seed))
    else:
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([HEADER, *job_rows(count, seed)])


def children_cpu() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def measure(path: Path, out: Path, flags: list[str]) -> dict[str, float]:
    began = children_cpu()
    process = run_command(path, "--start", START, "--out", out, *flags)
    schedule = json.loads((out / "plan.json").read_bytes())["schedule"]
    crafts = [load for load in schedule["resources"] if load["unit"] == "hours"]
    before, after = (np.sum([load[when] for load in crafts], axis=0) for when in ("before", "after"))
    if not np.isclose(before.sum(), after.sum()):
        raise RuntimeError(f"{path.name}: total hours went from {before.sum()} to {after.sum()}")
    return {
        "work orders": len(schedule["work_orders"]),
        "seconds": process.seconds,
        "CPU seconds": children_cpu() - began,
        "MB": process.peak_bytes / 1e6,
        "sd before": before.std(),
        "sd after": after.std(),
        "peak before": before.max(),
        "peak after": after.max(),
    }


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m bench.job_list_scale", description=__doc__)
    parser.add_argument("--rows", type=int, default=100_000)
    parser.add_argument("--format", choices=("csv", "xlsx"), default="csv")
    parser.add_argument("--seed", type=int, default=1)
    args, flags = parser.parse_known_args()
    with TemporaryDirectory() as name:
        folder = Path(name)
        example = Path(str(resources.files("pmsp") / "examples" / "plant-500.csv"))
        small = measure(example, folder / "small", flags)
        write_list(path := folder / f"{args.rows}-rows.{args.format}", args.rows, args.seed)
        large = measure(path, folder / "large", flags)
    flat = small["sd after"] <= EXAMPLE_SPREAD and small["peak after"] <= EXAMPLE_PEAK
    met = [
        bool(flat and small["seconds"] < EXAMPLE_SECONDS),
        large["seconds"] < LARGE_SECONDS and 1e6 * large["MB"] < LARGE_BYTES,
    ]
    rows = [[example.name, *small.values(), met[0]], [path.name, *large.values(), met[1]]]
    print(hardware(), "", table(["list", *small, "target"], rows), sep="\n")
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
