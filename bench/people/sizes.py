"""A shutdown and a week at real sizes, with the default budgets."""

import json
import os
import subprocess
import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path
from time import perf_counter

from bench.markdown import duration, table
from bench.people import generated
from pmsp.solving.people.week import staff_week
from pmsp.solving.request import Request
from tests.people import outside_check
from tests.people.judging import judge, write_tables

SHUTDOWN_SECONDS, SHUTDOWN_BYTES, WEEK_SECONDS = 10, 2**30, 2


def large_shutdown(seed: int) -> tuple[str, bool]:
    """The whole command, from reading the tables to the last file."""
    tasks, people = generated.turnaround(100 + seed)
    with tempfile.TemporaryDirectory() as folder:
        tables, out = write_tables(folder, tasks, people), Path(folder, "out")
        flags = ["--people", tables[1], "--start", generated.START, "--seed", str(seed), "--out", out]
        began = perf_counter()
        with subprocess.Popen(
            [sys.executable, "-m", "pmsp", "shutdown", tables[0], *flags], stdout=subprocess.DEVNULL
        ) as command:
            _, status, usage = os.wait4(command.pid, 0)
        seconds, size = perf_counter() - began, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        found = outside_check.check(*tables, out / "schedule.csv", generated.START)
        bound = datetime.fromisoformat(json.loads((out / "shutdown.json").read_text("utf-8"))["bound"])
    least = (bound - datetime.fromisoformat(generated.START)) / timedelta(hours=1)
    met = not status and not found["broken"] and seconds <= SHUTDOWN_SECONDS and size < SHUTDOWN_BYTES
    name = f"{len({task.order for task in tasks}):,} jobs, {len(people)} people"
    header = ["Shutdown", "Time", "Memory", "Hours", "Bound", "Broken rules", "Target"]
    return table(
        header,
        [
            [
                name,
                duration(seconds),
                f"{size / 2**20:.0f} MB",
                found["hours"],
                least,
                len(found["broken"]),
                met,
            ]
        ],
    ), met


def large_week(seed: int) -> tuple[str, bool]:
    """The library's call, from the rows to the timetable."""
    jobs, people = generated.week(100 + seed)
    began = perf_counter()
    timetable = staff_week(jobs, people, generated.MONDAY, Request(seed=seed))
    seconds = perf_counter() - began
    broken = judge(timetable, [task for job in jobs for task in job.tasks], people)["broken"]
    full = sum(each.hours for each in timetable.stretches) / (40 * len(people))
    missed = sum(each.required for each in timetable.unseated)
    met = not broken and seconds <= WEEK_SECONDS
    header = ["Week", "Time", "Hours filled", "Visits with no people", "Broken rules", "Target"]
    return table(
        header,
        [
            [
                f"{len(jobs):,} orders, {len(people)} people",
                duration(seconds),
                f"{full:.1%}",
                missed,
                len(broken),
                met,
            ]
        ],
    ), met
