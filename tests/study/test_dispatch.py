import os
import time
from contextlib import contextmanager
from types import SimpleNamespace

import pytest

from pmsp import InputError
from pmsp.cli.many_runs import Pace
from pmsp.study import dispatch as dispatching
from pmsp.study.dispatch import Where, Work, dispatch
from pmsp.study.processes import local_processes


def square_or_die(number):
    if number == 13:
        os._exit(1)
    return number * number


def results_of(execute, count, start):
    saved = []
    work = Work(iter(range(count)), count, execute, "lost", saved.extend)
    usage = dispatch(work, SimpleNamespace(start=start), lambda *_: None)
    return sorted(saved), usage


class Inline:
    """Workers that answer at once, in this process."""

    cores = slots = 2

    def __init__(self):
        self.answers = []

    def submit(self, ticket, call):
        self.answers.append((ticket, call()))

    def finished(self):
        answers, self.answers = self.answers, []
        return answers


@contextmanager
def inline(_):
    yield Inline()


def test_cheap_tasks_go_in_large_batches():
    saved, usage = results_of(abs, 50_000, inline)
    assert saved == [(number, number) for number in range(50_000)]
    assert usage.batches < 100


def test_a_batch_that_runs_over_hands_its_rest_back(monkeypatch):
    def sometimes_slow(number):
        time.sleep(0.01 * (number % 100 == 50))
        return number

    monkeypatch.setattr(dispatching, "SLICE_SECONDS", 0.002)
    monkeypatch.setattr(dispatching, "_BATCHES_PER_SECOND", 10**6)
    assert dispatching._run_slice(sometimes_slow, [50, 51], 0.002, dispatching._release())[0] == [50]
    assert results_of(sometimes_slow, 1000, inline)[0] == [(number, number) for number in range(1000)]


def test_an_interrupted_task_is_run_again_and_never_saved_half_done():
    tried = set()

    def interrupted_once(number):
        if number not in tried:
            tried.add(number)
            raise InterruptedError
        return number

    assert results_of(interrupted_once, 20, inline)[0] == [(number, number) for number in range(20)]


def test_a_task_that_kills_its_workers_takes_no_other_with_it():
    saved, _ = results_of(square_or_die, 30, lambda _: local_processes(2))
    assert saved == [(number, "lost" if number == 13 else number * number) for number in range(30)]


def test_a_worker_of_another_release_is_refused():
    with pytest.raises(InputError, match=r"a worker has pmsp-fast .* and this is 0\.0\.0"):
        dispatching._run_slice(abs, [1], 1, "0.0.0")


def test_without_dask_it_uses_every_core_and_refuses_a_scheduler(monkeypatch):
    monkeypatch.setattr(dispatching, "find_spec", lambda _: None)
    monkeypatch.setattr(dispatching, "available_threads", lambda: 7)
    monkeypatch.setattr(dispatching, "local_processes", lambda count: f"{count} processes")
    assert Where().start(1000) == "7 processes"
    with pytest.raises(InputError, match=r"pmsp-fast\[dask\]"):
        Where("tcp://127.0.0.1:8786")


def test_time_left_comes_from_this_sitting_alone():
    pace = Pace("runs")
    assert pace.describe(100, 5000, 9000, 0) == "5,000 of 9,000 runs, waiting for workers"
    assert pace.describe(200, 5100, 9000, 2) == "5,100 of 9,000 runs, about 1:05:00 left"
