"""The command, and the description of its routes."""

import re
import socket
from pathlib import Path

import pytest

from pmsp.app import launch
from tests.app.running import App
from tests.support import command, posix_only

ROOT = Path(__file__).parents[2]
# Each route and each key that has been released. Add to it, and never take away.
RELEASED = Path(__file__).parent / "data" / "routes.txt"


def routes_and_keys(description):
    for path, methods in description["paths"].items():
        for method, route in methods.items():
            yield f"{method.upper()} {path}"
            yield from (
                f"{method.upper()} {path} ?{each['name']}"
                for each in route.get("parameters", [])
                if each["in"] == "query"
            )
    for name, schema in description["components"]["schemas"].items():
        yield from (f"{re.sub('-(In|Out)put', '', name)}.{key}" for key in schema.get("properties", []))


@posix_only
def test_it_prints_one_line_and_ends_quietly_on_ctrl_c(app, tmp_path):
    with App(tmp_path / "new" / "folder") as other:
        assert other.get("/lists")["lists"] == []
        assert other.token != app.token
        assert len(other.token) >= 32
        assert other.interrupt() == ""
        assert other.process.returncode == 0


def test_it_listens_on_loopback_and_takes_another_port_if_its_usual_one_is_taken(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        monkeypatch.setattr(launch, "DEFAULT_PORT", taken.getsockname()[1])
        with launch._listening(None) as listener:
            assert listener.getsockname()[0] == "127.0.0.1"
            assert listener.getsockname() != taken.getsockname()


@pytest.mark.parametrize(("port", "message"), [(None, "choose another with --port"), (70000, "port")])
def test_a_port_that_cannot_be_used_is_named(app, tmp_path, port, message):
    result = command("serve", "--no-browser", "--port", port or app.port, "--data", tmp_path, timeout=120)
    assert result.returncode == 2
    assert message in result.stderr
    assert "Traceback" not in result.stderr


def test_every_released_route_and_key_is_still_there(app):
    assert set(RELEASED.read_text().splitlines()) - set(routes_and_keys(app.get("/openapi.json"))) == set()


def test_the_manual_names_every_route(app):
    page = (ROOT / "docs" / "reference" / "routes.md").read_text(encoding="utf-8")
    routes = {each for each in routes_and_keys(app.get("/openapi.json")) if " /" in each and "?" not in each}
    short = {re.sub(r"{(list|scenario)_id}", "{id}", route).replace(" /api", " ") for route in routes}
    assert short == set(re.findall(r"^\| `([A-Z]+ /\S+)`", page, re.MULTILINE))
