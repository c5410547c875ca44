import ast
import datetime
import pickle
import re
from pathlib import Path

import msgspec
import pytest

import pmsp
from pmsp import InputError
from pmsp.base import findings
from pmsp.base.files import naming
from pmsp.base.findings import Finding, speaking, templates, worded

FLAG = re.compile(r"(?<![\w'-])--[a-z]")


@pytest.fixture
def late(monkeypatch):
    text = "{names:listed 2} ({count:counted person/people}, {hours:figure} h) on {day}"
    known = templates() | {"late": {"command": text + ": add --crew", "page": text + ": add a crew"}}
    monkeypatch.setattr(findings, "templates", lambda: known)
    return Finding("late", names=list("ABC"), count=1200, hours=1.2345, day=datetime.date(2027, 1, 4))


def test_a_finding_reads_as_the_commands_text_and_has_a_wording_for_the_page(late):
    assert late == "A, B and 1 more (1,200 people, 1.23 h) on 2027-01-04: add --crew"
    assert worded(late, "page") == "A, B and 1 more (1,200 people, 1.23 h) on 2027-01-04: add a crew"


def test_an_error_keeps_its_finding_when_a_place_is_put_before_it(late):
    with pytest.raises(InputError) as caught, naming("jobs.csv"):
        raise InputError(late)
    assert str(caught.value) == f"jobs.csv: {late}"
    assert worded(caught.value, "page") == f"jobs.csv: {worded(late, 'page')}"


def test_a_finding_within_another_survives_a_pickle(late):
    copy = pickle.loads(pickle.dumps(Finding("sentences", parts=[late, "Plain --text."])))
    assert worded(copy, "page") == f"{worded(late, 'page')} Plain --text."


def test_the_page_gets_its_own_wording_as_plain_data():
    jobs = pmsp.JobList.from_jobs([pmsp.Job(asset="Pump", name="Read", interval="daily", hours=1)])
    with speaking("page"):
        on_the_page = msgspec.json.encode(pmsp.solve(jobs, iterations=0).schedule).decode()
    assert "Sundays" in on_the_page
    assert not FLAG.search(on_the_page)
    assert "--working-days" in pmsp.solve(jobs, iterations=0).schedule.warnings[0]


def test_no_wording_for_the_page_names_a_flag():
    assert [code for code, voices in templates().items() if FLAG.search(voices["page"])] == []


def texts_in(path):
    """The strings of a module, but for its docstrings."""
    nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    constants = (node.value for node in nodes if isinstance(node, ast.Constant) and node not in docstrings)
    return [value for value in constants if isinstance(value, str)]


def test_no_string_of_the_library_names_a_flag():
    package = Path(pmsp.__file__).parent
    modules = {path.relative_to(package).as_posix(): path for path in package.rglob("*.py")}
    assert len(modules) > 100
    assert [
        (name, text)
        for name, path in modules.items()
        if not name.startswith(("cli/", "app/command_line.py", "whatif/"))
        for text in texts_in(path)
        if FLAG.search(text)
    ] == []
