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
    if item.path.is_relative_to(ENGINE) and not item.get_closest_marker("long_search"):
        item.add_marker(pytest.mark.sanitize)
