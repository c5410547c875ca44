"""Odoo after 19.2, where a request's state says whether it is done or cancelled."""

import json
from datetime import date

import pytest

from pmsp import ConnectorError, pull_jobs, push_plan, undo_push
from tests.connectors.levelling import as_it_stands, pulled_list, reasons, with_visits
from tests.connectors.office import REPAIRED


@pytest.fixture
def edition():
    return "newer"


def test_the_state_says_what_is_open(office, odoo):
    following = office.complete(office.add("Pump", "Grease", "2027-02-01"))
    office.add("Pump", "Belt", "2027-02-01", state="cancelled")
    approved = office.add("Pump", "Oil", "2027-02-01", state="approved", stage_id=REPAIRED)
    assert [int(job.record_id) for job in pulled_list(odoo).jobs] == [following, approved]


def test_a_series_is_followed_and_put_back(office, odoo, journal):
    kept, cancelled = (office.add(name, name, "2027-03-10", "6 month") for name in "AB")
    plan = with_visits(as_it_stands(odoo), A="2027-03-01 2027-09-06", B="2027-03-02 2027-09-07")
    office.edit(cancelled, state="cancelled")
    assert "cancelled" in reasons(push_plan(odoo, plan, journal=journal, apply=True).skipped)[cancelled]
    later = office.complete(kept)
    push_plan(odoo, plan, journal=journal, apply=True)
    assert office.day(later) == date(2027, 9, 6)
    undo_push(odoo, journal=journal, apply=True)
    assert office.day(later) == date(2027, 9, 1)


def test_a_server_with_neither_field_is_refused(gateway, odoo):
    fields = (200, {}, json.dumps({"id": {}, "name": {}}).encode())
    gateway.rule = lambda method, _, forward: fields if method == "fields_get" else forward()
    with pytest.raises(ConnectorError, match="neither the field 'done' nor 'state'"):
        pull_jobs(odoo)
