"""Writing a plan's dates, with what can go wrong on the way."""

import dataclasses
import json
from datetime import date

import msgspec
import pytest

from pmsp import ConnectorError, InputError, Job, JobList, push_plan, solve, undo_push
from pmsp.connectors import sending
from tests.connectors.gateway import HANG_UP, fault
from tests.connectors.levelling import as_it_stands, levelled, reasons, with_visits, yearly_jobs
from tests.connectors.stand_in import REQUEST

PLANNED = [date(2027, 5, day) for day in range(10, 14)]
DUE = date(2027, 6, 1)


@pytest.fixture
def _small_batches(monkeypatch):
    monkeypatch.setattr(sending, "BATCH", 1)


def with_records(plan, change):
    dates = {
        asset: {name: msgspec.structs.replace(job, **change(job)) for name, job in jobs.items()}
        for asset, jobs in plan.dates.items()
    }
    return dataclasses.replace(plan, dates=dates)


def test_nothing_is_written_unless_asked(office, gateway, odoo, journal):
    ids, plan = yearly_jobs(office, odoo)
    shown = push_plan(odoo, plan, journal=journal)
    assert [(int(m.record_id), m.old, m.new) for m in shown.moves] == list(
        zip(ids, [DUE] * 4, PLANNED, strict=True)
    )
    assert "load" not in gateway.calls
    assert not journal.exists()
    assert push_plan(odoo, plan, journal=journal, apply=True).moves == shown.moves
    assert list(map(office.day, ids)) == PLANNED


@pytest.mark.parametrize(
    ("zone", "at", "day", "stored"),
    [
        ("Europe/Berlin", "2027-02-01 00:30", "2027-07-01", ("2027-06-30 22:30:00", "2027-07-01 01:00:00")),
        ("Europe/Berlin", "2027-02-01 02:30", "2027-03-28", ("2027-03-28 01:30:00", "2027-03-28 04:00:00")),
        ("America/Nuuk", "2027-02-01 23:30", "2027-03-27", ("2027-03-28 00:30:00", "2027-03-28 03:00:00")),
        (
            "Pacific/Auckland",
            "2027-02-01 07:00",
            "2027-07-01",
            ("2027-06-30 19:00:00", "2027-06-30 21:30:00"),
        ),
    ],
)
def test_the_length_and_the_time_by_the_clock_are_kept(office, odoo, journal, zone, at, day, stored):
    office.set_zone(zone)
    number = office.add("Pump", "Oil", at, "1 year", 2.5)
    push_plan(odoo, with_visits(as_it_stands(odoo), Oil=day), journal=journal, apply=True)
    assert office.dates()[number] == stored
    assert str(office.day(number)) == day


def test_an_undated_request_gets_a_date_and_loses_it_again(office, odoo, journal):
    number, plan = office.add("Pump", "Oil", None), levelled(odoo)
    push_plan(odoo, plan, journal=journal, apply=True)
    assert office.dates()[number] == tuple(office.times(str(plan.work_orders[0].date), 1).values())
    undo_push(odoo, journal=journal, apply=True)
    assert office.dates()[number] == (False, False)


def test_what_others_changed_is_skipped_and_named(office, odoo, journal):
    ids, plan = yearly_jobs(office, odoo, 7)
    office.edit(ids[0], **office.times("2027-06-02"))
    office.edit(ids[1], repeat_interval=2)
    office.edit_later(ids[2], priority="3")
    office.edit(ids[3], archive=True)
    following = office.complete(ids[4])
    office.call(REQUEST, "unlink", ids=[ids[5]])
    before = office.dates()
    report = push_plan(odoo, plan, journal=journal, apply=True)
    assert [reason.split()[1] for reason in reasons(report.skipped).values()] == [
        *["changed"] * 3,
        "cancelled",
        "done",
        "deleted,",
    ]
    assert list(reasons(report.skipped)) == ids[:6]
    assert [number for number, dates in office.dates().items() if dates != before[number]] == [ids[6]]
    assert any(
        f"not in the plan, and left as they are: 1 request, J4 #{following}" in n for n in report.notes
    )


@pytest.mark.usefixtures("_small_batches")
def test_an_edit_during_the_push_is_kept(office, odoo, journal):
    ids, plan = yearly_jobs(office, odoo)

    def edit(done, _):
        if done == 1:
            office.edit(ids[2], **office.times("2027-06-02"))

    report = push_plan(odoo, plan, journal=journal, apply=True, progress=edit)
    assert list(reasons(report.skipped)) == [ids[2]]
    assert list(map(office.day, ids)) == [*PLANNED[:2], date(2027, 6, 2), PLANNED[3]]


@pytest.mark.usefixtures("_small_batches")
@pytest.mark.parametrize("then", ["finish", "undo"])
@pytest.mark.parametrize("cut", ["before the write", "after the write", "with no chance to save"])
def test_a_push_that_is_cut_off_loses_nothing(office, gateway, odoo, journal, cut, then):
    ids, plan = yearly_jobs(office, odoo)
    before, saved = office.dates(), []

    def fail_from_the_third(method, _, forward):
        if method == "load":
            saved.append(journal.read_bytes())
        if len(saved) < 3:
            return forward()
        if cut != "before the write":
            forward()
        return HANG_UP

    gateway.rule = fail_from_the_third
    with pytest.raises(ConnectorError, match="Stopped after 2 of 4"):
        push_plan(odoo, plan, journal=journal, apply=True)
    if cut == "with no chance to save":
        journal.write_bytes(saved[0])
    gateway.mend()
    if then == "finish":
        report = push_plan(odoo, plan, journal=journal, apply=True)
        assert (len(report.moves), report.skipped) == (2 if cut == "before the write" else 1, [])
        assert list(map(office.day, ids)) == PLANNED
        assert len(json.loads(journal.read_text())["pushes"][0]["writes"]) == 4
    assert not undo_push(odoo, journal=journal, apply=True).skipped
    assert office.dates() == before


def test_a_second_push_writes_nothing(office, gateway, odoo, journal):
    _, plan = yearly_jobs(office, odoo)
    push_plan(odoo, plan, journal=journal, apply=True)
    kept = journal.read_bytes()
    again = push_plan(odoo, plan, journal=journal, apply=True)
    assert (again.moves, again.in_place, again.skipped) == ([], 4, [])
    assert (gateway.calls.count("load"), journal.read_bytes()) == (1, kept)


def test_a_request_that_odoo_refuses_does_not_stop_the_rest(office, gateway, odoo, journal):
    ids, plan = yearly_jobs(office, odoo)
    gateway.spoil(ids[1], ids[3])
    refused = reasons(push_plan(odoo, plan, journal=journal, apply=True).refused)
    assert list(refused) == [ids[1], ids[3]]
    assert "was not written: Odoo says: " in refused[ids[1]]
    assert list(map(office.day, ids)) == [PLANNED[0], DUE, PLANNED[2], DUE]


@pytest.mark.parametrize(
    ("answer", "reason"),
    [
        (fault(403, "odoo.exceptions.AccessError", "No."), "lacks a right"),
        ((200, {}, b'{"ids": [], "messages": []}'), "did not keep its new date"),
    ],
)
def test_a_batch_that_is_turned_down_or_lost_is_named(office, gateway, odoo, journal, answer, reason):
    ids, plan = yearly_jobs(office, odoo)
    gateway.rule = lambda method, _, forward: answer if method == "load" else forward()
    refused = reasons(push_plan(odoo, plan, journal=journal, apply=True).refused)
    assert [number for number in refused if reason in refused[number]] == ids


def test_one_request_can_be_written_by_itself(office, odoo):
    number, times = office.add("Pump", "Oil", "2027-06-01"), office.times("2027-05-10")
    odoo.write(str(number), times)
    assert office.day(number) == PLANNED[0]
    with pytest.raises(ConnectorError, match="Odoo says"):
        odoo.write(str(number), times | {"schedule_end": "2020-01-01 00:00:00"})


def test_only_what_the_preview_showed_is_written(office, odoo, journal):
    ids = [office.add(asset, asset, "2027-03-10", "6 month") for asset in "AB"]
    plan = with_visits(as_it_stands(odoo), A="2027-03-10 2027-09-06", B="2027-03-01 2027-09-01")
    shown = push_plan(odoo, plan, journal=journal)
    later = office.complete(ids[0])
    report = push_plan(odoo, plan, journal=journal, apply=True)
    assert (report.moves, reasons(report.skipped)) == (shown.moves, {later: "was not in the preview"})
    assert office.day(later) == date(2027, 9, 10)
    push_plan(odoo, plan, journal=journal, apply=True)
    assert office.day(later) == date(2027, 9, 6)


def test_a_plan_that_changed_since_its_preview_is_not_written(office, gateway, odoo, journal):
    _, plan = yearly_jobs(office, odoo)
    push_plan(odoo, plan, journal=journal)
    other = with_visits(plan, J0="2027-04-01")
    with pytest.raises(InputError, match="not the plan that was last previewed"):
        push_plan(odoo, other, journal=journal, apply=True)
    assert "load" not in gateway.calls
    # A job that runs unattended is not held up for good by someone's look.
    assert len(push_plan(odoo, other, journal=journal, apply=True).moves) == 4


def test_nothing_is_written_without_a_journal(office, gateway, odoo, journal):
    _, plan = yearly_jobs(office, odoo)
    journal.write_text("a file, where a folder is needed")
    with pytest.raises(OSError, match=r"journal\.json"):
        push_plan(odoo, plan, journal=journal / "journal.json", apply=True)
    with pytest.raises(InputError, match=r"journal\.json: .*not valid JSON"):
        push_plan(odoo, plan, journal=journal, apply=True)
    assert "load" not in gateway.calls


def test_an_infeasible_plan_is_written_only_when_allowed(office, gateway, odoo, journal):
    office.add("Pump", "Oil", "2027-06-01", "1 year", 9)
    plan = with_visits(levelled(odoo, capacity=5), Oil="2027-05-10")
    assert "NOT FEASIBLE" in push_plan(odoo, plan, journal=journal).notes[0]
    with pytest.raises(InputError, match="not feasible"):
        push_plan(odoo, plan, journal=journal, apply=True)
    assert "load" not in gateway.calls
    assert push_plan(odoo, plan, journal=journal, apply=True, allow_infeasible=True).moves


def test_a_plan_from_elsewhere_is_refused(office, gateway, odoo, journal):
    ids, plan = yearly_jobs(office, odoo)
    of_a_copy = with_records(
        plan, lambda job: {"record_version": job.record_version.replace("plant", "copy")}
    )
    with pytest.raises(InputError, match="pulled from the database 'copy', not 'plant'"):
        push_plan(odoo, of_a_copy, journal=journal, apply=True)
    for number in ids:
        office.edit(number, name="Something else")
    with pytest.raises(InputError, match="none of the plan's requests"):
        push_plan(odoo, plan, journal=journal, apply=True)
    by_hand = solve(
        JobList("by hand", [Job(asset="A", name="B", interval="monthly", hours=1)]), iterations=1, threads=1
    )
    with pytest.raises(InputError, match="not made from a list pulled from Odoo"):
        push_plan(odoo, by_hand, journal=journal, apply=True)
    assert "load" not in gateway.calls


def test_rows_that_were_added_or_copied_in_the_list_are_skipped(office, odoo, journal):
    ids, plan = yearly_jobs(office, odoo, 5)
    edits = {ids[0]: "", ids[1]: str(ids[2]), ids[3]: "new"}
    plan = with_records(plan, lambda job: {"record_id": edits.get(int(job.record_id), job.record_id)})
    report = push_plan(odoo, plan, journal=journal, apply=True)
    assert [skip.job for skip in report.skipped] == ["J0", "J1", "J2", "J3"]
    assert [move.job for move in report.moves] == ["J4"]


def test_dates_in_the_past_are_pointed_out(office, odoo, journal):
    office.add("Pump", "Oil", "2020-06-01", "1 year")
    plan = with_visits(as_it_stands(odoo, start="2020-01-06"), Oil="2020-05-01")
    assert "puts 1 request in the past" in push_plan(odoo, plan, journal=journal).notes[0]
