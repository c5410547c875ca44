"""Putting the old dates back from the journal."""

import json
from contextlib import closing
from datetime import date

import pytest

from pmsp import ConnectorError, InputError, Odoo, push_plan, undo_push
from pmsp.connectors import sending
from pmsp.connectors.web import place_of
from tests.connectors.gateway import HANG_UP
from tests.connectors.levelling import as_it_stands, reasons, with_visits, yearly_jobs
from tests.connectors.office import Office
from tests.connectors.stand_in import StandIn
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
    assert "earlier push" in undo_push(odoo, journal=journal, apply=True).notes[-1]
    assert office.dates() == between
    undo_push(odoo, journal=journal, apply=True)
    assert office.dates() == before


def test_each_run_of_one_plan_is_undone_by_itself(office, odoo, journal):
    ids = [office.add(asset, asset, "2027-03-10", "6 month") for asset in "AB"]
    plan = with_visits(as_it_stands(odoo), A="2027-03-01 2027-09-06", B="2027-03-02 2027-09-07")
    push_plan(odoo, plan, journal=journal, apply=True)
    later = office.complete(ids[0])
    push_plan(odoo, plan, journal=journal, apply=True)
    undo_push(odoo, journal=journal, apply=True)
    assert (office.day(later), office.day(ids[1])) == (date(2027, 9, 1), date(2027, 3, 2))
    undo_push(odoo, journal=journal, apply=True)
    assert office.day(ids[1]) == date(2027, 3, 10)


@pytest.mark.parametrize("previewed", [False, True])
def test_a_push_whose_requests_are_all_done_is_passed_over(office, odoo, journal, previewed):
    ids, plan = yearly_jobs(office, odoo, 2)
    push_plan(odoo, plan, journal=journal, apply=True)
    push_plan(odoo, with_visits(plan, J0="2027-04-01"), journal=journal, apply=True)
    office.complete(ids[0])
    if previewed:
        assert [move.job for move in undo_push(odoo, journal=journal).moves] == ["J1"]
    report = undo_push(odoo, journal=journal, apply=True)
    assert "Nothing is left to take back of 1 later push." in report.notes
    assert office.day(ids[1]) == date(2027, 6, 1)
    assert "Every push" in undo_push(odoo, journal=journal).notes[0]


def test_an_undo_takes_back_only_the_push_that_was_shown(office, odoo, journal):
    _, plan = yearly_jobs(office, odoo, 2)
    push_plan(odoo, plan, journal=journal, apply=True)
    undo_push(odoo, journal=journal)
    push_plan(odoo, with_visits(plan, J0="2027-04-01"), journal=journal, apply=True)
    before = office.dates()
    with pytest.raises(InputError, match="no longer the one that was previewed"):
        undo_push(odoo, journal=journal, apply=True)
    assert office.dates() == before


def test_an_undo_that_lacked_only_its_last_answer_stops_at_its_own_push(office, gateway, odoo, journal):
    ids, plan = yearly_jobs(office, odoo, 2)
    push_plan(odoo, plan, journal=journal, apply=True)
    push_plan(odoo, with_visits(plan, J0="2027-04-01"), journal=journal, apply=True)
    gateway.rule = lambda method, _, forward: forward() and HANG_UP if method == "load" else forward()
    with pytest.raises(ConnectorError, match="do the same again"):
        undo_push(odoo, journal=journal, apply=True)
    gateway.mend()
    assert not undo_push(odoo, journal=journal, apply=True).moves
    assert list(map(office.day, ids)) == [date(2027, 5, 10), date(2027, 5, 11)]


@pytest.mark.parametrize("typed", ["http://LOCALHOST:{}/", "http://127.0.0.1:{}/odoo/maintenance"])
def test_the_journal_is_found_under_another_spelling_of_the_address(office, gateway, odoo, tmp_path, typed):
    ids, plan = yearly_jobs(office, odoo, 1)
    push_plan(odoo, plan, journal=tmp_path / "as-an-older-release-named-it.json", apply=True)
    with Odoo(typed.format(gateway.url.rpartition(":")[2]), gateway.database, gateway.key) as same:
        assert same.journal_in(tmp_path / "empty") == odoo.journal_in(tmp_path / "empty")
        undo_push(same, journal=same.journal_in(tmp_path), apply=True)
    assert office.day(ids[0]) == date(2027, 6, 1)


def test_addresses_are_one_place_only_if_they_name_one_server():
    same = ["https://odoo.invalid", "http://Odoo.Invalid./", "https://odoo.invalid:443"]
    others = ["https://odoo.invalid:8069", "https://test.odoo.invalid", "https://odoo.invalid/test"]
    assert len(set(map(place_of, same))) == 1
    assert len(set(map(place_of, same + others))) == 4


def test_an_undo_that_is_cut_off_can_be_finished(office, gateway, odoo, journal, monkeypatch):
    monkeypatch.setattr(sending, "BATCH", 1)
    _, plan = yearly_jobs(office, odoo)
    before = office.dates()
    push_plan(odoo, plan, journal=journal, apply=True)
    gateway.rule = lambda _, __, forward: (
        forward() if gateway.calls.count("load") < 6 else forward() and HANG_UP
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


def test_a_journal_that_the_last_release_wrote_is_added_to_and_undone(journal):
    """It holds two runs of one plan: the first moved both requests, the second the one made from A."""
    with (
        StandIn() as server,
        closing(Office(server)) as office,
        Odoo(server.url, "plant", server.key) as odoo,
    ):
        office.set_zone("Europe/Berlin")
        first, other = (
            office.add("A", "A", "2027-03-01", "6 month"),
            office.add("B", "B", "2027-03-02", "6 month"),
        )
        later = office.complete(first)
        office.edit(later, **office.times("2027-09-06 09:00"))
        sample = json.loads((DATA / "odoo" / "journal-v1-two-runs.json").read_text())
        for write in sample["pushes"][0]["writes"]:
            changed = office.requests()[int(write["move"]["record_id"])]["write_date"]
            write["new_version"] = changed + write["new_version"][len(changed) :]
        journal.write_text(json.dumps(sample | {"url": server.url}))

        push_plan(odoo, with_visits(as_it_stands(odoo), B="2027-02-15"), journal=journal, apply=True)
        assert json.loads(journal.read_text())["version"] == 2
        assert [move.new for move in undo_push(odoo, journal=journal, apply=True).moves] == [date(2027, 3, 2)]
        assert list(reasons(undo_push(odoo, journal=journal, apply=True).skipped)) == [first]
        assert (office.day(other), office.day(later)) == (date(2027, 3, 10), date(2027, 9, 1))
