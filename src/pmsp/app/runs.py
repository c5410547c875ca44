"""Levelling in worker processes, so that the server keeps answering and a run can be cancelled."""

import multiprocessing
import signal
import sqlite3
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker

from pmsp.app.models.runs import RunState
from pmsp.app.refusals import ConflictError, NotFoundError, RefusedError
from pmsp.app.worker import Levelled, Task, work

MOST_AT_ONCE = 4


class Run:
    """One worker process, which loads the library at once and then waits for its one task."""

    def __init__(self) -> None:
        self.state = RunState()
        # A fork would copy the server's threads and locks, and can hang once OpenMP has run.
        context = multiprocessing.get_context("spawn")
        self._worker, theirs = context.Pipe()
        self._process = context.Process(target=work, args=[theirs], name="pmsp-fast worker")
        with _deaf_to_ctrl_c():
            self._process.start()
        theirs.close()
        self._sending, self._handed_over = threading.Lock(), threading.Event()

    @property
    def alive(self) -> bool:
        """Whether its process is still there."""
        return self._process.is_alive()

    def begin(self, task: Task, keep: Callable[[Levelled], object], then: Callable[[], None]) -> None:
        """Hand over the task. The run is finished once `keep` has the plan; `then` follows any ending."""

        def see_through() -> None:
            self._send(task)
            self._handed_over.set()
            self._follow(keep)
            then()

        threading.Thread(target=see_through, daemon=True).start()

    def stop(self) -> None:
        """End the search early, and keep its best plan."""
        self._update(stopping=True)
        self._handed_over.wait()
        self._send("stop")

    def cancel(self) -> None:
        """End the process at once. A plan that it has not yet handed over is lost."""
        if self.state.status == "running":
            self._update(status="cancelled")
        self._process.kill()

    def _send(self, message: object) -> None:
        # A worker that has gone is noticed by `_follow`.
        with self._sending, suppress(OSError):
            self._worker.send(message)

    def _update(self, **news: object) -> None:
        for name, value in news.items():
            setattr(self.state, name, value)

    def _follow(self, keep: Callable[[Levelled], object]) -> None:
        try:
            while isinstance(message := self._worker.recv(), dict):
                self._update(**message)
            if isinstance(message, str):
                self._update(error=message, status="failed")
            elif self.state.status == "running":
                if message:
                    keep(message)
                self._update(kept=not message, status="finished")
        except (RefusedError, sqlite3.Error) as error:
            self._update(error=f"The plan could not be saved: {error}", status="failed")
        except (EOFError, OSError):
            if self.state.status == "running":
                self._update(
                    error="Levelling ended without a plan. Memory may have run out.", status="failed"
                )
        finally:
            with self._sending:
                self._worker.close()
            self._process.join()


class Runs:
    """The last run of each scenario, and one worker in reserve so that the next starts at once."""

    def __init__(self) -> None:
        self._runs: dict[int, Run] = {}
        self._spare: Run | None = None
        self._lock, self._closed = threading.RLock(), False

    def prepare(self) -> None:
        """Have a worker ready."""
        with self._lock:
            if not self._closed and not (self._spare and self._spare.alive):
                self._spare = Run()

    def begin(self, scenario_id: int, task: Task, keep: Callable[[Levelled], object]) -> Run:
        """Start a run. Raises `ConflictError` if the scenario has one going, or too many others have."""
        with self._lock:
            self.require_idle(scenario_id)
            if sum(map(self.is_running, self._runs)) >= MOST_AT_ONCE:
                raise ConflictError(f"{MOST_AT_ONCE} scenarios are being levelled. Wait for one, or stop it.")
            run = self._runs[scenario_id] = self._spare if self._spare and self._spare.alive else Run()
            self._spare = None
            run.begin(task, keep, then=self.prepare)
            return run

    def last(self, scenario_id: int) -> Run:
        """The scenario's latest run. Raises `NotFoundError` if it has had none since the app started."""
        if scenario_id not in self._runs:
            raise NotFoundError("This scenario has not been levelled since the app started.")
        return self._runs[scenario_id]

    def is_running(self, scenario_id: int) -> bool:
        """Whether the scenario is being levelled."""
        return scenario_id in self._runs and self._runs[scenario_id].state.status == "running"

    def require_idle(self, scenario_id: int) -> None:
        """Raise `ConflictError` while the scenario is being levelled."""
        if self.is_running(scenario_id):
            raise ConflictError("This scenario is being levelled. Wait for that, or stop it first.")

    def close(self) -> None:
        """End every worker."""
        with self._lock:
            self._closed = True
            for run in filter(None, [self._spare, *self._runs.values()]):
                run.cancel()


@contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    """A process started inside cannot be interrupted while it loads, which would print a traceback."""
    if sys.platform == "win32":
        yield
        return
    # Starting this helper unblocks the signal, so it must come first.
    resource_tracker.ensure_running()
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
