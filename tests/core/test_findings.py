import datetime
import json
import pickle
import re

import pytest

from pmsp import InputError
from pmsp.base import findings
from pmsp.base.files import naming
from pmsp.base.findings import Finding, as_json, from_json, templates, worded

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


def test_a_finding_survives_a_file_and_a_pickle(late):
    nested = Finding("sentences", parts=[late, "Plain --text."])
    for copy in from_json(json.loads(json.dumps(as_json(nested)))), pickle.loads(pickle.dumps(nested)):
        assert (copy, worded(copy, "page")) == (nested, f"{worded(late, 'page')} Plain --text.")


def test_no_wording_for_the_page_names_a_flag():
    assert [code for code, voices in templates().items() if FLAG.search(voices["page"])] == []
