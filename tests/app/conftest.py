import pytest

from tests.app.running import App
from tests.report.browser import chromium


@pytest.fixture(scope="session")
def app(tmp_path_factory):
    with App(tmp_path_factory.mktemp("app")) as running:
        yield running
        assert running.kill() == "", "the app printed more than its address"


@pytest.fixture(scope="session")
def levelled(app):
    """Not to be changed: `scenario` is a copy for that."""
    return app.scenario().level()


@pytest.fixture
def scenario(levelled):
    return levelled.copy()


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running
