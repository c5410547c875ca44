from pathlib import Path

import pytest

ENGINE = Path(__file__).parent / "engine"


def pytest_itemcollected(item):
    if item.path.is_relative_to(ENGINE):
        item.add_marker(pytest.mark.sanitize)
