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
from typing import Any, NamedTuple

import msgspec

import pmsp
from pmsp.app import files
from pmsp.app.models.runs import RunRequest
from pmsp.app.store.scenarios import Made, NewPlan
from pmsp.app.store.sites import Contents, Options
from pmsp.app.wording import for_the_page
from pmsp.base.findings import speaking

_SECONDS_BETWEEN_REPORTS = 0.1
_SECONDS_TO_MEND = 1.0


@dataclass(frozen=True)
class Task:
    """A list to level.

    Attributes:
        path: The list, which is read with `options`: the answers and the rules.
        source: What the plan is stored as being made from.
        before: The scenario's plan, packed.
        continues: The new plan goes on from that one, and keeps its history.
        is_current: That one was made from this very list under these rules.
    """

    path: Path
    options: Options
    source: Contents
    asked: RunRequest
    before: bytes | None = None
    continues: bool = False
    is_current: bool = False


class Levelled(NamedTuple):
    """A plan, and the locks that still hold a visit of it."""

    plan: NewPlan
    pins: list[Options]


def work(server: Connection) -> None:
    """Take one `Task`, and send dicts of news and then `Levelled`, None or an error's text.

    None says that the plan before stays. Any further message stops the search.
    The process ends at once if the server does.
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
            with speaking("page"), files.hiding(task.path.parent):
                server.send(_level(task, server.send, stop))
        except (pmsp.InputError, pmsp.NoPlanError) as error:
            server.send(for_the_page(error))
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


def _level(task: Task, report: Callable[[dict[str, Any]], None], stop: threading.Event) -> Levelled | None:
    jobs, asked = pmsp.read_jobs(task.path, **task.options), task.asked
    initial = files.unpacked(task.before) if task.before and task.continues else None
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
        time=asked.seconds,
        max_moves=asked.max_moves,
        keep_dates=asked.few_moves,
    )
    report({"stage": "saving", "done": 1.0})
    made: Made = "replanned" if asked.few_moves or asked.max_moves is not None else "levelled"
    if stop.is_set() or asked.seconds is not None:
        made = "stopped"
    elif initial and not asked.few_moves:
        made = "relevelled"
    if stop.is_set() and (rival := _plan_before(task, jobs)) and _faults(rival) <= _faults(plan):
        if task.is_current:
            return None
        plan, initial, made = rival, rival, "replanned"
    pins = msgspec.to_builtins(list(plan.rules.pins)) if plan.rules else []
    return Levelled(NewPlan(made, task.source, files.packed(plan), continues=initial is not None), pins)


def _plan_before(task: Task, jobs: pmsp.JobList) -> pmsp.Plan | None:
    """What a stopped search must beat. An outdated plan is first brought up to date with few moves."""
    if not task.before or (task.asked.few_moves and not task.is_current):
        return None
    before = files.unpacked(task.before)
    with suppress(pmsp.InputError):
        if not task.is_current:
            return pmsp.solve(jobs, initial=before, keep_dates=True, time=_SECONDS_TO_MEND)
    return before if task.is_current else None


def _faults(plan: pmsp.Plan) -> tuple[float, ...]:
    """Less is better, in the order in which the search weighs them."""
    stops_come_first = plan.rules is not None and plan.rules.downtime_weight is None
    lost = pmsp.key_figures(plan).lost_production_after if stops_come_first else 0
    return len(plan.broken_rules), sum(over.amount for over in plan.overloads), lost or 0, plan.objective
