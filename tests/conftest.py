import signal
from pathlib import Path

import pytest
from hypothesis import settings

pytest_plugins = ["pytester", "tests.left_out"]

ENGINE = Path(__file__).parent / "engine"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_configure():
    # A shell ignores Ctrl-C for its background jobs, and the tests of Ctrl-C would inherit that.
    signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_itemcollected(item):
    # A file's tests share a worker, so that its browser, server or study is set up once. The manual's pages
    # share nothing, and spread over the workers at the end.
    if item.path.name != "test_docs.py":
        item.add_marker(pytest.mark.xdist_group(f"{item.path.parent.name}/{item.path.stem}"))
    if item.path.is_relative_to(ENGINE) and not item.get_closest_marker("long_search"):
        item.add_marker(pytest.mark.sanitize)
