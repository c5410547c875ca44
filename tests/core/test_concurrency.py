"""Solving in threads and processes, and counting the cores."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest

from pmsp import generate, solve
from pmsp.base.threads import available_threads, quota_cores

PLANT = generate(300, 52, 5)
SEEDS = range(4)
# Large enough for the engine to wake its threads.
SETTINGS = {"method": "ga", "iterations": 20, "threads": 2}


def plans_from(pool):
    futures = [pool.submit(solve, PLANT, seed=seed, **SETTINGS) for seed in SEEDS]
    return [future.result(timeout=120).starts for future in futures]


@pytest.fixture(scope="module")
def one_at_a_time():
    return [solve(PLANT, seed=seed, **SETTINGS).starts for seed in SEEDS]


@pytest.mark.sanitize
def test_python_threads_share_a_plant(one_at_a_time):
    with ThreadPoolExecutor(len(SEEDS)) as pool:
        assert plans_from(pool) == one_at_a_time


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("start", sorted({"fork", "spawn"} & set(multiprocessing.get_all_start_methods())))
def test_a_process_pool_works_after_the_parent_has_solved(one_at_a_time, start):
    with ProcessPoolExecutor(2, multiprocessing.get_context(start)) as pool:
        assert plans_from(pool) == one_at_a_time


@pytest.mark.parametrize(
    ("files", "cores"),
    [
        ({}, None),
        ({"cpu.max": "max 100000\n"}, None),
        ({"cpu.max": "150000 100000\n"}, 2),
        ({"cpu/cpu.cfs_quota_us": "300000\n", "cpu/cpu.cfs_period_us": "100000\n"}, 3),
        ({"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, None),
    ],
)
def test_a_containers_quota_is_read(tmp_path, files, cores):
    (tmp_path / "cpu").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert quota_cores(tmp_path) == cores


def test_omp_num_threads_is_respected(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    assert available_threads() == 1
