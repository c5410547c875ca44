"""Helpers for the tests of `study`, `tune` and `batch`."""

import csv
import os
import subprocess
import sys
import time
from contextlib import contextmanager

import psutil

from pmsp.cli.main import main


def read_csv(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def objectives(folder):
    """Every run of a study, without what depends on the clock."""
    keys = ("design", "replicate", "method", "run", "seed", "objective")
    return [tuple(row[key] for key in keys) for row in read_csv(folder / "runs.csv")]


def call(*args):
    return main([str(arg) for arg in args])


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited too long"
        time.sleep(0.02)
    return value


@contextmanager
def started(module, *args, **options):
    """A Python module in its own process, which is ended with its children on leaving."""
    argv = [sys.executable, "-m", module, *map(str, args)]
    with psutil.Popen(argv, stderr=subprocess.PIPE, encoding="utf-8", **options) as process:
        try:
            yield process
        finally:
            if process.poll() is None:
                for member in (*process.children(recursive=True), process):
                    member.kill()


def with_site(folder, code):
    """An environment in which `code` runs first in every Python process."""
    folder.mkdir()
    (folder / "sitecustomize.py").write_text(code)
    paths = [str(folder), *filter(None, [os.environ.get("PYTHONPATH")])]
    return os.environ | {"PYTHONPATH": os.pathsep.join(paths)}
