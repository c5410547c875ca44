"""One clock and one Ctrl-C for all the stages of a solve."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from time import perf_counter
from typing import Any

from pmsp.solving.request import Progress, Request


class Watch:
    """The time limit, the progress callback and the request to stop, for one solve.

    `began` is the `perf_counter` reading from which the time limit counts. `limit` is in seconds, or None.
    """

    def __init__(self, request: Request, began: float) -> None:
        self.request = request
        self.began = began
        self.limit = request.time
        self.interrupted = False
        # A proof has several stages, so only the clock can say how far along it is.
        self.clocked = False

    @property
    def elapsed(self) -> float:
        """Seconds since the solve began."""
        return perf_counter() - self.began

    @property
    def remaining(self) -> float | None:
        """Seconds left, never below 0, or None if there is no time limit."""
        return None if self.limit is None else max(0.0, self.limit - self.elapsed)

    @property
    def over(self) -> bool:
        """Whether time is up or the solve was interrupted."""
        return self.interrupted or self.remaining == 0

    def share(self, fraction: float) -> float | None:
        """A share of the time limit, if there is one."""
        return None if self.limit is None else fraction * self.limit

    def stage(self, **changes: Any) -> Request:
        """The request for a search that runs within this solve."""
        return replace(replace(self.request, time=self.remaining, progress=self.tell), **changes)

    def tell(self, progress: Progress) -> bool:
        """Pass progress on to the caller. True means stop."""
        callback = self.request.progress
        if callback is not None and not self.interrupted:
            done = min(1.0, self.elapsed / self.limit) if self.clocked and self.limit else progress.done
            try:
                # Not `|=`, which would undo a Ctrl-C that comes during the callback.
                if callback(replace(progress, done=done, seconds=self.elapsed)) is True:
                    self.interrupted = True
            except KeyboardInterrupt:
                self.interrupted = True
        return self.interrupted

    def report(self, done: float, seconds: float, objective: float, feasible: bool) -> bool:
        """`tell`, as the compiled core calls it."""
        return self.tell(Progress(done, seconds, objective, feasible))

    def quietly(self, *_: object) -> bool:
        """A progress callback that tells the caller nothing, and only answers whether to stop."""
        return self.interrupted


@contextmanager
def watching(request: Request, began: float) -> Iterator[Watch]:
    """Turn Ctrl-C into a flag that every stage polls, so that it never loses the plan in hand."""
    watch = Watch(request, began)

    def interrupt(*_: object) -> None:
        watch.interrupted = True

    ours = (
        threading.current_thread() is threading.main_thread()
        and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    )
    if ours:
        signal.signal(signal.SIGINT, interrupt)
    try:
        yield watch
    finally:
        if ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)
