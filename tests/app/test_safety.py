"""Who may ask, and what a request may name."""

import http.client
import re

import httpx
import pytest

from pmsp.app.files import safe_name
from pmsp.base import limits
from tests.app.running import job_list


def every_route(app):
    paths = app.get("/openapi.json")["paths"]
    routes = [(method, re.sub(r"{\w+}", "1", path)) for path, methods in paths.items() for method in methods]
    return [*routes, ("get", "/api/docs"), ("get", "/api/openapi.json")]


@pytest.mark.parametrize("headers", [{}, {"Authorization": "Bearer wrong"}, {"Authorization": "Bearer"}])
def test_no_route_answers_without_the_token(app, headers):
    with httpx.Client(base_url=app.base, headers=headers, trust_env=False) as client:
        assert {client.request(*route).status_code for route in every_route(app)} == {401}
        assert client.get("/api/lists", params={"token": "wröng"}).status_code == 401
        assert app.token not in client.get("/").text


@pytest.mark.parametrize(
    "header",
    [
        {"Host": "plant.example"},
        {"Host": "plant.example:PORT"},
        {"Host": "127.0.0.1.plant.example:PORT"},
        {"Origin": "https://plant.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ],
)
def test_a_foreign_host_or_origin_is_refused_even_with_the_token(app, header):
    headers = {name: value.replace("PORT", str(app.port)) for name, value in header.items()}
    for address in (f"{app.base}/api/lists", app.address):
        assert app.client.get(address, headers=headers).status_code == 403


def test_its_own_names_are_let_in(app):
    for host in (f"127.0.0.1:{app.port}", f"localhost:{app.port}"):
        assert app.client.get("/lists", headers={"Host": host, "Origin": f"http://{host}"}).status_code == 200


@pytest.mark.parametrize(
    ("header", "status"),
    [({"Content-Length": str(limits.FILE_BYTES + 1)}, 413), ({"Transfer-Encoding": "chunked"}, 411)],
)
def test_an_upload_past_the_limit_is_refused_before_any_of_it_is_sent(app, header, status):
    assert app.get("/lists")["upload_limit"] == limits.FILE_BYTES
    connection = http.client.HTTPConnection("127.0.0.1", app.port, timeout=60)
    connection.putrequest("POST", f"/api/lists?name=huge.csv&token={app.token}")
    connection.putheader(*next(iter(header.items())))
    connection.endheaders()
    assert connection.getresponse().status == status
    connection.close()


def test_no_request_names_a_path_on_the_server(app, scenario, tmp_path):
    crew = tmp_path / "crew.csv"
    crew.write_text("Craft,People\nMechanical,3\n")
    stored = app.upload(job_list(), name=str(tmp_path / "written.csv"))
    assert stored["file_name"] == "written.csv"
    assert list(tmp_path.iterdir()) == [crew]
    for table in ("crew", "production", "readings"):
        assert scenario.attempt("PATCH", "/rules", {table: str(crew)}).status_code == 422
        answer = app.client.put(f"/lists/{stored['id']}/reading?revision=1", json={table: str(crew)})
        assert answer.status_code == 422
    assert app.client.get(f"{app.base}/static/%2e%2e/server.py").status_code == 404


@pytest.mark.parametrize(
    ("name", "kept"),
    [
        ("Wartung März.xlsx", "Wartung März.xlsx"),
        ("../../jobs.csv", "jobs.csv"),
        ("C:\\plans\\jobs.csv", "jobs.csv"),
        ("..", "jobs"),
        ("--out.csv", "out.csv"),
        ("a\0<b>.csv", "a__b_.csv"),
        ("NUL.csv", "_NUL.csv"),
        ("ä" * 300 + ".csv", "ä" * 73 + ".csv"),
    ],
)
def test_an_uploads_name_is_only_a_name(name, kept):
    assert safe_name(name) == kept


def test_a_refused_file_is_named_without_a_folder_and_not_kept(app):
    before = app.get("/lists")["lists"]
    answer = app.client.post("/lists?name=broken.xlsx", content=b"PK\x03\x04 not a workbook")
    assert answer.status_code == 422
    assert answer.json()["detail"].startswith("broken.xlsx: ")
    assert app.get("/lists")["lists"] == before


def test_the_page_may_run_only_its_own_scripts(app):
    policy = app.client.get(app.address).headers["Content-Security-Policy"]
    assert "default-src 'none'; script-src 'self';" in policy
    assert "unsafe" not in policy


def test_a_change_from_an_older_revision_is_refused(app, scenario):
    seen = scenario.get()["revision"]
    scenario.change("PATCH", "/rules", {"holidays": "DE"})
    visit = {"asset": "PUMP-01", "job": "Inspect", "visit": 1}
    for method, path, body in [
        ("PATCH", "/rules", {"holidays": "US"}),
        ("PUT", "/name", {"name": "Other"}),
        ("POST", "/undo", None),
        ("POST", "/run", None),
        ("POST", "/plan/moves", visit | {"to": "2027-01-07"}),
        ("PUT", "/plan/locks", visit),
        ("DELETE", "", None),
    ]:
        answer = scenario.attempt(method, path, body, revision=seen)
        assert (answer.status_code, answer.json()["stale"]) == (409, True), path
    assert scenario.get()["rules"]["holidays"] == "DE"
    stored = app.upload(job_list())
    assert app.client.delete(f"/lists/{stored['id']}?revision={stored['revision'] - 1}").status_code == 409
