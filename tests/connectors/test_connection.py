"""Reaching Odoo, failing to, and keeping the key to ourselves."""

import logging
import threading
import traceback
from contextlib import closing
from types import SimpleNamespace

import httpx
import pytest

from pmsp import InputError
from pmsp.connectors import ConnectorError, Odoo, pull_jobs, web
from tests.connectors.gateway import HANG_UP, Gateway, fault


def failure(url, database, key, **options):
    """All that a user could be shown when a pull fails, which must not hold the key."""
    with pytest.raises(InputError) as caught, Odoo(url, database, key, **options) as odoo:
        pull_jobs(odoo)
    assert key not in "".join(traceback.format_exception(caught.value))
    return str(caught.value)


def test_a_wrong_key_or_database_is_not_tried_again(gateway):
    assert "does not accept the key" in failure(gateway.url, gateway.database, "f" * 40)
    assert "found no database 'other'" in failure(gateway.url, "other", gateway.key)
    assert len(gateway.calls) == 2


def test_a_missing_right_is_named(server):
    assert "lacks a right" in failure(server.url, server.database, server.keys["customer"])


def test_a_missing_app_is_named(gateway):
    missing = fault(404, "werkzeug.exceptions.NotFound", "the model 'maintenance.request' does not exist")
    gateway.rule = lambda method, _, forward: missing if method == "fields_get" else forward()
    assert "Maintenance app" in failure(gateway.url, gateway.database, gateway.key)


@pytest.mark.parametrize("content", [b"<html>Welcome</html>", b"[]", b""])
def test_another_kind_of_server_is_noticed(gateway, content):
    gateway.rule = lambda *_: (200, {}, content)
    assert "as Odoo 19 does" in failure(gateway.url, gateway.database, gateway.key)


def test_a_passing_fault_is_waited_out(office, gateway, odoo, monkeypatch):
    office.add("Pump", "Grease", "2027-02-01")
    faults, pauses = [HANG_UP, (503, {}, b""), (429, {"Retry-After": "7"}, b"")], []
    monkeypatch.setattr(web.time, "sleep", pauses.append)
    gateway.rule = lambda method, _, forward: faults.pop(0) if faults else forward()
    assert pull_jobs(odoo).count == 1
    assert pauses == [0, 0, 7]


def test_calls_are_paced_unless_the_server_is_this_computer(office, gateway, monkeypatch):
    office.add("Pump", "Grease", "2027-02-01")
    clock = [0.0]
    waiting = SimpleNamespace(monotonic=lambda: sum(clock), sleep=clock.append)
    monkeypatch.setattr(web, "time", waiting)
    with Odoo(gateway.url, gateway.database, gateway.key, pace=1.5) as odoo:
        pull_jobs(odoo)
    assert clock[1:] == [1.5] * (len(gateway.calls) - 1)
    # This opens no connection.
    for url, pace in (("https://odoo.invalid", 1), (gateway.url, 0)):
        with closing(web.KeyedClient(httpx.URL(url), "key", {}, 1, None)) as client:
            assert client.pace == pace


def test_a_lasting_fault_ends_the_tries(gateway):
    gateway.rule = lambda *_: (502, {}, b"<html>")
    assert "answered 502 Bad Gateway" in failure(gateway.url, gateway.database, gateway.key)
    gateway.rule = lambda *_: HANG_UP
    assert "cannot reach" in failure(gateway.url, gateway.database, gateway.key)
    assert len(gateway.calls) == 8


def test_a_silent_server_is_given_up(gateway):
    over = threading.Event()
    gateway.rule = lambda *_: over.wait(60) and HANG_UP
    message = failure(gateway.url, gateway.database, gateway.key, timeout=0.02)
    over.set()
    assert "did not answer within 0.02 s (tried 4 times)" in message


def test_the_key_does_not_follow_a_redirect(server, gateway):
    with Gateway(server) as elsewhere:
        gateway.rule = lambda *_: (
            307,
            {"Location": f"{elsewhere.url}/json/2/maintenance.request/fields_get"},
            b"",
        )
        assert f"redirects to {elsewhere.url}," in failure(gateway.url, gateway.database, gateway.key)
        assert not elsewhere.calls


def test_a_local_server_is_reached_without_a_proxy(server, office, gateway, monkeypatch):
    office.add("Pump", "Grease", "2027-02-01")
    for name in ("no_proxy", "NO_PROXY"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("http_proxy", gateway.url)
    with Odoo(server.url, server.database, server.key) as odoo:
        assert pull_jobs(odoo).count == 1
    assert not gateway.calls


def test_the_key_is_in_no_message_or_log(office, gateway, odoo, caplog):
    office.add("Pump", "Grease", "2027-02-01")
    with caplog.at_level(logging.DEBUG):
        pulled = pull_jobs(odoo)
    assert "/json/2/" in caplog.text
    assert gateway.key not in f"{caplog.text} {odoo!r} {vars(odoo)} {pulled} {pulled.csv}"
    gateway.rule = lambda *_: fault(400, "proxy.Error", f"bad header: bearer {gateway.key}")
    assert failure(gateway.url, gateway.database, gateway.key).endswith("bearer [key]")
    assert "no key has" in failure(gateway.url, gateway.database, f"{gateway.key}\nX: y")
    assert "address alone" in failure(f"{gateway.url}?key={gateway.key}", gateway.database, gateway.key)


@pytest.mark.parametrize("page", ["/", "/odoo", "/odoo/maintenance/3", "/web#action=7"])
def test_an_address_from_the_browser_will_do(server, office, page):
    office.add("Pump", "Grease", "2027-02-01")
    with Odoo(server.url + page, server.database, f" {server.key}\n") as odoo:
        assert (odoo.url, pull_jobs(odoo).count) == (server.url, 1)


# These only parse an address, and open no connection.
@pytest.mark.parametrize("host", ["odoo.invalid", "localhost.invalid", "127.0.0.1.invalid"])
def test_plain_http_is_for_this_machine_alone(host):
    with pytest.raises(InputError, match="--allow-http"):
        web.server_address(f"http://{host}", allow_http=False)
    assert web.server_address(f"http://{host}", allow_http=True).host == host
    assert web.server_address(f"https://{host}", allow_http=False).host == host


@pytest.mark.parametrize(
    "url", ["", "odoo.invalid", "ftp://odoo.invalid", "https://", "https://[", "https://a:b@odoo.invalid"]
)
def test_what_is_no_address_is_refused(url):
    with pytest.raises(InputError, match=r"^url: ") as caught:
        web.server_address(url, allow_http=True)
    assert not isinstance(caught.value, ConnectorError)


def test_a_missing_certificate_file_is_named(server, monkeypatch, tmp_path):
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "missing.pem"))
    assert "check SSL_CERT_FILE" in failure(server.url, server.database, server.key)
