"""Putting the old dates back from the journal."""

import json
from datetime import date

import pytest

from pmsp import ConnectorError, InputError, Odoo, push_plan, undo_push
from tests.connectors.gateway import HANG_UP
from tests.connectors.levelling import reasons, with_visits, yearly_jobs
from tests.support import DATA


def test_an_undo_is_shown_then_made_and_the_plan_can_be_pushed_again(office, odoo, journal):
    _, plan = yearly_jobs(office, odoo)
    before = office.dates()
    push_plan(odoo, plan, journal=journal, apply=True)
    pushed = office.dates()
    assert len(undo_push(odoo, journal=journal).moves) == 4
    assert office.dates() == pushed != before
    undo_push(odoo, journal=journal, apply=True)
    assert office.dates() == before
    assert undo_push(odoo, journal=journal, apply=True).notes == [
        "Every push in the journal has been undone."
    ]
    push_plan(odoo, plan, journal=journal, apply=True)
    assert office.dates() == pushed


def test_what_others_changed_since_the_push_stays(office, odoo, journal):
    ids, plan = yearly_jobs(office, odoo)
    push_plan(odoo, plan, journal=journal, apply=True)
    office.edit(ids[0], **office.times("2027-04-01"))
    office.edit(ids[1], name="Renamed")
    office.complete(ids[2])
    report = undo_push(odoo, journal=journal, apply=True)
    assert [reason.split()[1] for reason in reasons(report.skipped).values()] == [
        "changed",
        "changed",
        "done",
    ]
    assert [f"{office.day(number):%d %b}" for number in ids] == ["01 Apr", "11 May", "12 May", "01 Jun"]


def test_two_plans_of_one_pull_are_undone_in_turn(office, odoo, journal):
    ids, plan = yearly_jobs(office, odoo)
    before = office.dates()
    push_plan(odoo, plan, journal=journal, apply=True)
    between = office.dates()
    push_plan(odoo, with_visits(plan, J0="2027-04-01"), journal=journal, apply=True)
    assert office.day(ids[0]) == date(2027, 4, 1)
    assert "earlier push" in undo_push(odoo, journal=journal, apply=True).notes[0]
    assert office.dates() == between
    undo_push(odoo, journal=journal, apply=True)
    assert office.dates() == before


def test_an_undo_that_is_cut_off_can_be_finished(office, gateway, odoo, journal):
    _, plan = yearly_jobs(office, odoo)
    before = office.dates()
    push_plan(odoo, plan, journal=journal, apply=True)
    gateway.rule = lambda _, __, forward: (
        forward() if gateway.calls.count("write") < 6 else forward() and HANG_UP
    )
    with pytest.raises(ConnectorError, match="Stopped after 1 of 4"):
        undo_push(odoo, journal=journal, apply=True)
    gateway.mend()
    assert undo_push(odoo, journal=journal, apply=True).in_place == 2
    assert office.dates() == before
    assert len(push_plan(odoo, plan, journal=journal).moves) == 4


def test_a_journal_that_is_missing_newer_or_of_another_server_is_refused(server, office, odoo, journal):
    with pytest.raises(InputError, match="no such journal"):
        undo_push(odoo, journal=journal, apply=True)
    push_plan(odoo, yearly_jobs(office, odoo, 1)[1], journal=journal, apply=True)
    with (
        Odoo(server.url, server.database, server.key) as other,
        pytest.raises(InputError, match="this journal is of"),
    ):
        undo_push(other, journal=journal, apply=True)
    journal.write_text(json.dumps(json.loads(journal.read_text()) | {"version": 99}))
    with pytest.raises(InputError, match="upgrade pmsp-fast"):
        undo_push(odoo, journal=journal, apply=True)


def test_a_journal_of_version_1_still_undoes(office, odoo, journal):
    """The sample is of a push that was cut off before it could note the request's new version."""
    number = office.add("Pump 0", "J0", "2027-05-10", "1 year", 3)
    sample = (DATA / "odoo" / "journal-v1.json").read_text()
    journal.write_text(sample.replace("https://odoo.example.com", odoo.url).replace('"41"', f'"{number}"'))
    undo_push(odoo, journal=journal, apply=True)
    assert office.dates()[number] == ("2027-06-01 06:00:00", "2027-06-01 09:00:00")
