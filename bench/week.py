"""The week's targets: `python -m bench.week [WEEKS]`. Each week is a whole command, as a planner runs it."""

import csv
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, timedelta
from pathlib import Path

import numpy as np

import pmsp

START, WEEK = date(2027, 1, 4), timedelta(7)
JOBS = pmsp.list_examples()["plant-500"].jobs
RULES = ["--schedule", "fixed", "--working-days", "Mon-Fri", "--alpha", "1"]
# In a rough week, the shares of visits that are missed, and that are done on its Friday.
MISSED, PUT_OFF = 0.08, 0.12


def command(*words: object) -> float:
    """The seconds that it takes."""
    began = time.perf_counter()
    subprocess.run([sys.executable, "-m", "pmsp", *map(str, words)], check=True, capture_output=True)
    return time.perf_counter() - began


def write(path: Path, rows: Iterable[Sequence[object]]) -> Path:
    """A CSV file."""
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return path


def spread(plan: pmsp.Plan) -> float:
    """The crafts' weekly standard deviations in one figure, each weighed against its own mean."""
    crafts = [np.array(each.after) for each in plan.schedule.resources if each.unit == "hours"]
    return float(np.sqrt(sum(own.mean() for own in crafts) * sum(own.var() / own.mean() for own in crafts)))


def faults(before: pmsp.Plan, after: pmsp.Plan, start: date, done: dict[str, date]) -> int:
    """Visits that are lost or doubled, or that moved though all of their asset's work went as planned."""
    upset = {o.asset for o in before.work_orders if o.date and o.date < start and done.get(o.id) != o.date}
    now = {order.id: order.date for order in after.work_orders}
    ahead = [order for order in before.work_orders if order.date and order.date >= start]
    wrong = sum(o.id not in now or (now[o.id] != o.date and o.asset not in upset) for o in ahead)
    repeats = Counter((order.asset, order.job, order.date) for order in after.work_orders)
    return wrong + len(now.keys() & done.keys()) + repeats.total() - len(repeats)


def rolling(weeks: int, folder: Path, *, is_rough: bool) -> str:
    """A row of the table, for a first year and that many weeks."""
    luck, done, seconds, wrong, saved = random.Random(1), dict[str, date](), [], 0, folder / "plan.json"
    command("run", JOBS, "--start", START, *RULES, "--out", folder)
    first = plan = pmsp.Plan.load(saved)
    for start in (START + n * WEEK for n in range(1, weeks + 1)):
        for order in plan.work_orders:
            if order.date and order.date < start and (chance := luck.random() if is_rough else 1) >= MISSED:
                done[order.id] = start - timedelta(3) if chance < MISSED + PUT_OFF else order.date
        rows = write(folder / "done.csv", [("ID", "Done"), *done.items()])
        seconds.append(
            command("week", JOBS, "--plan", saved, "--start", start, "--done", rows, "--out", folder)
        )
        before, plan = plan, pmsp.Plan.load(saved)
        wrong += faults(before, plan, start, done)
    name = f"{weeks} {'rough' if is_rough else 'calm'} weeks"
    spreads = f"{spread(first):.1f} to {spread(plan):.1f}"
    return f"| {name} | {wrong} | {spreads} | {statistics.median(seconds):.2f} s |"


def after_five_years(folder: Path) -> str:
    """One week, with every completion since the first plan given again."""
    plan, done = None, dict[str, date]()
    starts = [START + 26 * n * WEEK for n in range(11)]
    for start in (*starts, starts[-1] + WEEK):
        done |= {o.id: o.date for o in (plan.work_orders if plan else ()) if o.date and o.date < start}
        if start in starts:
            rows = [pmsp.Completion(id=name, done=day) for name, day in done.items()]
            plan = pmsp.plan_week(pmsp.read_jobs(JOBS, start=start, alpha=1), plan, done=rows, iterations=100)
    assert plan is not None
    plan.save(saved := folder / "five-years.json")
    flags = [
        "--plan",
        saved,
        "--start",
        start,
        "--done",
        write(folder / "done.csv", [("ID", "Done"), *done.items()]),
    ]
    seconds = statistics.median(command("week", JOBS, *flags, "--out", folder / "later") for _ in range(3))
    return f"After five years, with {len(done):,} completions: {seconds:.2f} s."


def backlogs(folder: Path) -> Iterator[str]:
    """2,000 ready orders for 50 people, of small and of awkward sizes."""
    crew = write(
        folder / "crew.csv", [("Craft", "People"), ("Fitter", 25), ("Electrician", 15), ("Welder", 10)]
    )
    jobs = write(
        folder / "one.csv",
        [("Asset", "Job", "Frequency", "Hours", "Craft"), ("A0", "Oil", "Weekly", 1, "Fitter")],
    )
    for sizes in ([0.5, 1, 2, 3, 4, 6, 8, 12, 16], [5.3, 6.1, 7.7, 7.9]):
        pick = random.Random(1).choice
        orders = [
            (
                f"W{n}",
                f"A{n % 400}",
                "Repair",
                pick(sizes),
                pick(["Fitter", "Electrician", "Welder"]),
                pick(range(1, 6)),
            )
            for n in range(2000)
        ]
        backlog = write(
            folder / "backlog.csv", [("Order", "Asset", "Job", "Hours", "Craft", "Priority"), *orders]
        )
        flags = ["--start", START, "--crew", crew, "--backlog", backlog, "--out", folder / "filled"]
        seconds = statistics.median(command("week", jobs, *flags) for _ in range(3))
        week = pmsp.Plan.load(folder / "filled/plan.json").week
        assert week is not None
        share = sum(order.hours for order in week.orders) / (50 * 40)
        yield f"2,000 orders of {min(sizes)} to {max(sizes)} h: {share:.1%} full in {seconds:.2f} s."


def main() -> None:
    """Print the table of docs/results/week.md."""
    weeks = int(sys.argv[1]) if sys.argv[1:] else 26
    with tempfile.TemporaryDirectory() as name:
        print("| 500 assets | Lost, doubled or moved without cause | Spread | One week |\n|---|---|---|---|")
        for is_rough in (False, True):
            print(rolling(weeks, Path(name), is_rough=is_rough), flush=True)
        print("", after_five_years(Path(name)), *backlogs(Path(name)), sep="\n")


if __name__ == "__main__":
    main()
