"""Real processes, killed as they work. Everything stays on loopback."""

import json
import os
import signal
import sqlite3
import subprocess
import sys
from contextlib import ExitStack, closing

import psutil
import pytest

from tests.study.tools import call, objectives, started, wait_until, with_site

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="uses POSIX signals")

STUDY = ("study", "--designs", "74,80,83", "--methods", "ga", "--replicates", 2, "--runs", 25)
ON_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")

# Refuses, before it happens, and notes any use of an address other than loopback.
LOOPBACK_ONLY = """
import pathlib, sys

def check(event, args):
    if event in ("socket.bind", "socket.connect", "socket.sendto") and isinstance(args[1], tuple):
        with pathlib.Path(__file__).with_name("hosts").open("a") as hosts:
            print(args[1][0], file=hosts)
        if args[1][0] not in ("127.0.0.1", "::1"):
            raise PermissionError(args[1][0])

sys.addaudithook(check)
"""
WITHOUT_DASK = "import sys; sys.modules['distributed'] = sys.modules['dask'] = None"


@pytest.fixture(scope="module")
def serial(tmp_path_factory):
    out = tmp_path_factory.mktemp("serial")
    assert call(*STUDY, "--workers", 1, "--out", out) == 0
    assert len(set(objectives(out))) == len(objectives(out)) == 150
    return objectives(out)


def hosts_used(site):
    return set((site / "hosts").read_text().split()) - {"::1"}


def test_a_worker_killed_mid_study_changes_no_objective(tmp_path, serial):
    distributed = pytest.importorskip("distributed")
    contact, out = tmp_path / "scheduler.json", tmp_path / "out"
    env = with_site(tmp_path / "site", LOOPBACK_ONLY)
    with ExitStack() as stack:

        def start(*args):
            return stack.enter_context(started(*args, env=env, cwd=tmp_path))

        start("distributed.cli.dask_scheduler", *ON_LOOPBACK, "--port", 0, "--scheduler-file", contact)
        wait_until(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        victim, _ = (
            start(
                "distributed.cli.dask_worker",
                address,
                *ON_LOOPBACK,
                "--no-nanny",
                "--nthreads",
                1,
                "--name",
                name,
            )
            for name in ("victim", "survivor")
        )
        client = stack.enter_context(distributed.Client(address, set_as_default=False))
        client.wait_for_workers(2, timeout=60)
        at = next(at for at, about in client.scheduler_info()["workers"].items() if about["name"] == "victim")
        study = start("pmsp", *STUDY, "--scheduler", address, "--out", out)

        # Once it has done some work, freeze it while it holds more, so that the study cannot end first.
        given = set()

        def caught_at_work():
            held = set(client.processing()[at])
            if held and len(given | held) > 4:
                victim.suspend()
                if client.processing()[at]:
                    return True
                victim.resume()
            given.update(held)
            return False

        wait_until(caught_at_work)
        assert not (out / "results.csv").exists()
        victim.kill()
        assert study.wait(120) == 0, study.stderr.read()
        assert len(client.nthreads()) == 1
    assert objectives(out) == serial
    assert hosts_used(tmp_path / "site") == {"127.0.0.1"}


def saved_runs(out):
    with closing(sqlite3.connect(out / "journal.sqlite")) as database:
        return dict(database.execute("SELECT task || run, json FROM results"))


def wait_for_saved_work(out):
    """The journal is locked while the study runs, but it grows."""
    journal = out / "journal.sqlite"
    wait_until(lambda: journal.exists() and journal.stat().st_size > 3 * 4096)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_study_resumes_after_a_kill_and_after_ctrl_c(tmp_path, serial):
    pytest.importorskip("distributed")
    out = tmp_path / "out"
    study = ("pmsp", *STUDY, "--workers", 2, "--out", out)
    with started(*study, env=with_site(tmp_path / "plain", WITHOUT_DASK)) as first:
        wait_for_saved_work(out)
        workers = first.children()
        first.kill()
        wait_until(lambda: all(map(has_ended, workers)))
    kept = saved_runs(out)
    assert kept
    assert not (out / "results.csv").exists()

    env = with_site(tmp_path / "site", LOOPBACK_ONLY)
    with started(*study, env=env, start_new_session=True, stdout=subprocess.DEVNULL) as second:
        assert second.stderr.readline().startswith(f"{len(kept)} of ")
        os.killpg(second.pid, signal.SIGINT)
        assert second.wait(60) == 130
        assert second.stderr.read().splitlines() == [
            "Finished work is saved: the same command resumes it.",
            "pmsp-fast: error: interrupted",
        ]
    assert hosts_used(tmp_path / "site") == {"127.0.0.1"}

    assert call(*STUDY, "--workers", 1, "--out", out) == 0
    assert objectives(out) == serial
    # The same CPU times: nothing that was saved ran again.
    assert kept.items() <= saved_runs(out).items()
