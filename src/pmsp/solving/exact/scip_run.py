"""Runs SCIP in a process of its own.

Building, presolve and a long LP all overrun time limits and ignore Ctrl-C, but a process can be ended at
once. It also keeps solves in several threads apart, and gives SCIP's memory back.
"""

import contextlib
import math
import os
import pickle
import queue
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass, field
from typing import IO, Any

from pmsp import _core
from pmsp.model.problem import Ints, Model
from pmsp.solving.exact.layout import Form
from pmsp.solving.watch import Watch

_POLL_SECONDS = 0.05
# SCIP's own limit comes this much before ours, so that it can tell its last figures.
_SECONDS_TO_REPORT = 0.1
# SCIP's tolerances: its bounds are good to this share, and to this many of its objective's units.
_PRECISION = 1e-6


@dataclass(frozen=True, kw_only=True, eq=False)
class Task:
    """All that the worker process needs to build and solve one model."""

    model: Model
    form: Form
    deadline: float  # by the wall clock, which the processes share
    nodes: int | None = None
    seed: int = 0
    initial: Ints | None = None
    fixed_machine: int | None = None  # kept at its first start, where rotating a plan changes nothing


@dataclass(eq=False)
class ScipResult:
    """What SCIP has told so far. Plans are scored afresh, and only the best is kept."""

    problem: _core.Problem
    plan: Ints | None = None
    rank: tuple[float, float] = (math.inf, math.inf)  # (overload, objective)
    status: str = ""
    bound: float = 0.0
    unit: float = 0.0
    figures: dict[str, Any] = field(default_factory=dict)
    failure: str = ""

    def hear(self, message: dict[str, Any]) -> None:
        """Take in one of the worker's messages. Fields that it lacks keep their values."""
        if (plan := message.get("plan")) is not None and (rank := self.problem.score(plan)) < self.rank:
            self.plan, self.rank = plan, rank
        self.figures |= message.get("figures", {})
        self.bound = message.get("bound", self.bound)
        self.unit = message.get("unit", self.unit)
        self.status = message.get("status", self.status)

    @property
    def feasible(self) -> bool:
        """Whether there is a plan, and it is within every capacity."""
        return self.rank[0] == 0

    @property
    def optimal(self) -> bool:
        """SCIP's word counts only if its figure agrees with ours."""
        agrees = abs(self.rank[1] - self.bound) <= 100 * self._slack
        return self.status == "optimal" and self.feasible and agrees

    @property
    def lower_bound(self) -> float:
        """SCIP's bound less its tolerance, or 0 if no feasible plan bears it out."""
        if self.optimal:
            return self.rank[1]
        bound = self.bound - self._slack
        return bound if self.feasible and 0 < bound <= self.rank[1] else 0.0

    @property
    def _slack(self) -> float:
        return _PRECISION * (abs(self.bound) / 100 + self.unit)


def deadline_of(watch: Watch) -> float:
    """The `time.time()` at which SCIP must stop so that it can still report within the time limit."""
    return time.time() + (watch.remaining or 0.0) - _SECONDS_TO_REPORT


def run_scip(task: Task, problem: _core.Problem, watch: Watch) -> ScipResult:
    """Solve the task in a new process, which has ended when this returns. A crash is the status `failed`."""
    result = ScipResult(problem)
    result.hear({"plan": task.initial})
    if not watch.over:
        _listen(task, result, watch)
    result.status = result.status or ("userinterrupt" if watch.interrupted else "timelimit")
    return result


def _listen(task: Task, result: ScipResult, watch: Watch) -> None:
    command = [sys.executable, "-P", "-m", "pmsp.solving.exact.scip_worker"]
    paths = os.pathsep.join(map(os.path.abspath, sys.path))
    environment = os.environ | {"PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1"}
    messages: queue.SimpleQueue[dict[str, Any] | None] = queue.SimpleQueue()
    pipe = subprocess.PIPE
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=log, env=environment, start_new_session=True
        )
        relay = threading.Thread(
            target=_relay, args=(task, process.stdin, process.stdout, messages), daemon=True
        )
        relay.start()
        try:
            while not result.status and not watch.over:
                with contextlib.suppress(queue.Empty):
                    if (message := messages.get(timeout=_POLL_SECONDS)) is None:
                        log.seek(0)
                        last_line = log.read().decode(errors="replace").strip().rpartition("\n")[2]
                        result.status, result.failure = "failed", last_line or f"exit status {process.wait()}"
                        break
                    result.hear(message)
                watch.report(0, 0, result.rank[1], result.feasible)
        finally:
            process.kill()
            process.wait()
            relay.join()
    while not messages.empty():
        result.hear(messages.get() or {})


def _relay(
    task: Task, to_worker: IO[bytes], from_worker: IO[bytes], messages: queue.SimpleQueue[Any]
) -> None:
    """The pipe to the worker stays open, since its closing tells the worker that we are gone."""
    with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError), to_worker, from_worker:
        pickle.dump(task, to_worker)
        to_worker.flush()
        while True:
            messages.put(pickle.load(from_worker))
    messages.put(None)
