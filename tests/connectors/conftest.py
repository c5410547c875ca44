"""These tests run against the stand-in, or against a real Odoo under `make test-odoo`."""

import json
import os
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace

import pytest

from pmsp.connectors import Odoo, web
from tests.connectors.gateway import Gateway
from tests.connectors.office import Office
from tests.connectors.stand_in import StandIn


@pytest.fixture
def edition():
    """Odoo 19.0 is "plant", or with OCA's maintenance_plan "plans". Only the stand-in can be "newer"."""
    return "plant"


@pytest.fixture
def server(edition):
    """An Odoo with no requests in it."""
    if (ready := os.environ.get("PMSP_TEST_ODOO")) and edition != "newer":
        real = SimpleNamespace(**json.loads(Path(ready).read_text())[edition])
        real.key = real.keys["planner"]
        with closing(Office(real)) as office:
            office.empty()
        yield real
    else:
        with StandIn(edition) as stand_in:
            yield stand_in


@pytest.fixture
def office(server):
    with closing(Office(server)) as office:
        office.set_zone("Europe/Berlin")
        yield office


@pytest.fixture
def gateway(server):
    with Gateway(server) as gateway:
        yield gateway


@pytest.fixture
def odoo(gateway, office):
    """The connector, which reaches the server through `gateway`."""
    with Odoo(gateway.url, gateway.database, gateway.key, timeout=120) as odoo:
        yield odoo


@pytest.fixture
def journal(tmp_path):
    return tmp_path / "journal.json"


@pytest.fixture(autouse=True)
def _no_pauses(monkeypatch):
    monkeypatch.setattr(web, "PAUSES", (0, 0, 0))
