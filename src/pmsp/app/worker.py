"""What runs in a worker process: one task, with reports on the way."""

import gc
import os
import signal
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from time import monotonic
from typing import Any

import pmsp
from pmsp.app import files
from pmsp.app.store.lists import Options
from pmsp.app.store.scenarios import Made, NewPlan

_SECONDS_BETWEEN_REPORTS = 0.1


@dataclass(frozen=True)
class Task:
    """A list to level. `initial` is the plan before, packed. It and the rest go to `solve`."""

    path: Path
    reading: Options
    rules: Options
    initial: bytes | None = None
    keep_dates: bool | None = None
    max_moves: int | None = None
    seconds: float | None = None


def work(server: Connection) -> None:
    """Take one `Task`, and send dicts of news and then a `NewPlan` or the text of an error.

    Any further message stops the search. The process ends at once if the server does.
    """
    # Ctrl-C in the terminal is meant for the server.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # A large list makes millions of lasting objects, which the collector would keep going over.
    gc.set_threshold(500_000)
    _load_the_library()
    with suppress(EOFError, ConnectionError):
        task, stop = server.recv(), threading.Event()
        threading.Thread(target=_listen, args=[server, stop], daemon=True).start()
        try:
            with files.hiding(task.path.parent):
                server.send(_level(task, server.send, stop))
        except (pmsp.InputError, pmsp.NoPlanError) as error:
            server.send(str(error))
        except MemoryError:
            server.send("There is not enough memory to level this list.")


def _load_the_library() -> None:
    """It loads its parts on first use, which is better now, while the planner is busy with the rules."""
    job = pmsp.Job(asset="Pump", name="Inspect", interval="1 year", hours=1)
    _ = pmsp.read_jobs, pmsp.solve(pmsp.JobList.from_jobs([job], pmsp.Rules(schedule="fixed")), iterations=0)


def _listen(server: Connection, stop: threading.Event) -> None:
    with suppress(EOFError, OSError):
        while server.recv():
            stop.set()
    os._exit(0)


def _level(task: Task, report: Callable[[dict[str, Any]], None], stop: threading.Event) -> NewPlan:
    jobs = pmsp.read_jobs(task.path, **task.reading, **task.rules)
    initial = files.unpacked(task.initial) if task.initial else None
    today = pmsp.solve(jobs, iterations=0).schedule
    before = {craft.name: craft.before for craft in today.resources if craft.unit != "cost"}
    report(
        {
            "stage": "levelling",
            "weeks": today.period_starts,
            "unit": today.resources[0].unit,
            "before": before,
        }
    )
    del today
    reported = 0.0

    def on_progress(progress: pmsp.Progress) -> bool:
        nonlocal reported
        if monotonic() - reported > _SECONDS_BETWEEN_REPORTS:
            reported = monotonic()
            report({"done": progress.done} | ({"loads": progress.loads} if progress.loads else {}))
        return stop.is_set()

    plan = pmsp.solve(
        jobs,
        initial=initial,
        progress=on_progress,
        time=task.seconds,
        max_moves=task.max_moves,
        keep_dates=task.keep_dates,
    )
    limited = stop.is_set() or task.seconds is not None
    made: Made = (
        "stopped" if limited else "replanned" if initial or task.max_moves is not None else "levelled"
    )
    report({"stage": "saving", "done": 1.0})
    return NewPlan(made, task.reading, files.packed(plan))
