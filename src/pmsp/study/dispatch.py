"""Spreading many small tasks over workers, in batches that make scheduling cheap.

Costs are not known in advance, and differ ten thousandfold. So a worker stops a batch after a slice of
time and hands the rest back, and batches are sized by the mean cost so far.
"""

import itertools
import math
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cache, partial
from importlib.util import find_spec
from time import perf_counter
from typing import Generic, TypeVar

import pmsp
from pmsp.base import limits
from pmsp.base.checks import require_range
from pmsp.base.errors import InputError
from pmsp.base.findings import Finding
from pmsp.base.threads import available_threads
from pmsp.study.processes import local_processes
from pmsp.study.workers import Workers

T = TypeVar("T")
R = TypeVar("R")

SLICE_SECONDS = 1.0
# Slices grow on a large cluster, so that no more batches than this come back in a second.
_BATCHES_PER_SECOND = 20
_LARGEST_BATCH = 20_000
# A task is given up once it has been alone on this many workers that died.
_DEATHS = 2

# Called with the tasks done, the tasks in all, and the cores at work.
Watcher = Callable[[int, int, int], None]


@dataclass(frozen=True)
class Where:
    """A Dask scheduler's address, or how many workers to start here (default: one per core)."""

    scheduler: str | None = None
    workers: int | None = None

    def __post_init__(self) -> None:
        require_range("workers", self.workers, 1, limits.THREADS, whole=True)
        if self.scheduler is None:
            return
        if not self.scheduler.strip():
            raise InputError("scheduler: the address is empty")
        if self.workers is not None:
            raise InputError(Finding("workers_and_scheduler"))
        if not find_spec("distributed"):
            raise InputError('scheduler: this needs Dask: pip install "pmsp-fast[dask]"')

    def start(self, tasks: int) -> AbstractContextManager[Workers]:
        """A context that gives the workers, and ends those it started: at most one for each task."""
        count = min(tasks, self.workers or available_threads())
        if self.scheduler is None and (count == 1 or not find_spec("distributed")):
            return local_processes(count)
        from pmsp.study.cluster import local_cluster, remote_cluster

        return local_cluster(count) if self.scheduler is None else remote_cluster(self.scheduler)


@dataclass
class Usage:
    """Where the time went, from the first batch sent to the last one saved."""

    tasks: int = 0
    batches: int = 0
    seconds: float = 0.0
    core_seconds: float = 0.0
    busy_seconds: float = 0.0

    @property
    def overhead(self) -> float:
        """The share of the workers' time outside tasks: scheduling, saving, and idling at the end."""
        return max(0.0, 1 - self.busy_seconds / self.core_seconds) if self.core_seconds else 0.0


@dataclass(frozen=True)
class Work(Generic[T, R]):
    """Tasks, and what to do with them.

    Attributes:
        tasks: Each must pickle.
        count: How many `tasks` will give.
        execute: Runs one task, on a worker.
        lost: The result of a task that keeps killing its workers.
        save: Is called in this process with tasks and their results, as they arrive.
    """

    tasks: Iterator[T]
    count: int
    execute: Callable[[T], R]
    lost: R
    save: Callable[[list[tuple[T, R]]], None]


@dataclass(frozen=True)
class _Batch(Generic[T]):
    tasks: list[T]
    deaths: int = 0


def dispatch(work: Work[T, R], where: Where, watch: Watcher) -> Usage:
    """Do all the work, and save each task's result once."""
    if not work.count:
        return Usage()
    with where.start(work.count) as workers:
        return _Dispatcher(work, workers).run(watch)


class _Dispatcher(Generic[T, R]):
    def __init__(self, work: Work[T, R], workers: Workers) -> None:
        self.work, self.workers = work, workers
        self.usage = Usage()
        self.tickets = itertools.count()
        self.running: dict[int, _Batch[T]] = {}
        self.handed_back: deque[T] = deque()
        self.suspects: deque[_Batch[T]] = deque()

    def run(self, watch: Watcher) -> Usage:
        usage, began = self.usage, perf_counter()
        self.fill_slots()
        while self.running:
            watch(usage.tasks, self.work.count, self.workers.cores)
            done = [pair for answer in self.workers.finished() for pair in self.take(*answer)]
            if done:
                self.work.save(done)
            self.fill_slots()
            step = perf_counter() - began - usage.seconds
            usage.seconds += step
            usage.core_seconds += step * self.workers.cores
        watch(usage.tasks, self.work.count, self.workers.cores)
        return usage

    def fill_slots(self) -> None:
        seconds = max(SLICE_SECONDS, self.workers.cores / _BATCHES_PER_SECOND)
        while len(self.running) < self.workers.slots:
            batch = self.suspects.popleft() if self.suspects else self.next_batch(seconds)
            if not batch.tasks:
                return
            ticket = next(self.tickets)
            self.running[ticket] = batch
            self.workers.submit(
                ticket, partial(_run_slice, self.work.execute, batch.tasks, seconds, _release())
            )

    def next_batch(self, seconds: float) -> _Batch[T]:
        usage = self.usage
        fitting = seconds * usage.tasks / usage.busy_seconds if usage.busy_seconds else 1
        # Smaller towards the end, so that all workers finish together.
        fair = (self.work.count - usage.tasks) / (2 * self.workers.slots)
        size = max(1, math.ceil(min(fitting, fair, _LARGEST_BATCH)))
        tasks = [self.handed_back.popleft() for _ in range(min(size, len(self.handed_back)))]
        return _Batch([*tasks, *itertools.islice(self.work.tasks, size - len(tasks))])

    def take(self, ticket: int, answer: tuple[list[R], float] | None) -> list[tuple[T, R]]:
        batch = self.running.pop(ticket)
        if answer is None:
            answer = self.after_death(batch), 0.0
        else:
            self.handed_back.extend(batch.tasks[len(answer[0]) :])
        results, seconds = answer
        self.usage.tasks += len(results)
        self.usage.batches += 1
        self.usage.busy_seconds += seconds
        return list(zip(batch.tasks, results, strict=False))

    def after_death(self, batch: _Batch[T]) -> list[R]:
        """Try its tasks one by one, so that one which kills workers takes no other with it."""
        deaths = batch.deaths + (len(batch.tasks) == 1)
        if deaths == _DEATHS:
            return [self.work.lost]
        self.suspects.extend(_Batch([task], deaths) for task in batch.tasks)
        return []


@cache
def _release() -> str:
    return str(pmsp.__version__)


def _run_slice(
    execute: Callable[[T], R], tasks: list[T], seconds: float, release: str
) -> tuple[list[R], float]:
    """On a worker: the results of the first tasks, and how long they took."""
    if release != _release():
        raise InputError(f"scheduler: a worker has pmsp-fast {_release()}, and this is {release}")
    began = perf_counter()
    results = []
    for task in tasks:
        try:
            results.append(execute(task))
        except InterruptedError:
            break
        if perf_counter() - began >= seconds:
            break
    return results, perf_counter() - began
