"""A visit has a name, which every later plan and every file uses."""

import pytest
from icalendar import Calendar
from msgspec.structs import replace

import pmsp
from tests.jobs.helpers import rows_of
from tests.visits.small_lists import STAYS, again, changes, days, job, on, planned, visits

PUMP, FAN = job("Pump", "01-12", "4 weeks"), job("Fan", "01-20", "2 weeks", hours=2)


@pytest.mark.parametrize("change", [{"name": "Look over"}, {"asset": "Pump 1"}])
def test_a_job_with_an_id_may_be_renamed(change):
    before = planned([replace(PUMP, record_id="PM-1"), FAN])
    plan = again(before, [replace(PUMP, record_id="PM-1", **change), FAN])
    assert (visits(plan), changes(plan)) == (visits(before), [])


def test_an_id_wins_over_a_name():
    one, other = replace(PUMP, record_id="PM-1"), replace(FAN, record_id="PM-2")
    before = planned([one, other])
    plan = again(before, [replace(one, asset="Fan"), replace(other, asset="Pump")])
    assert plan.dates["Fan"]["Service"].ids == before.dates["Pump"]["Service"].ids


@pytest.mark.parametrize("record_id", ["", "PM-9"])
def test_where_an_id_has_gone_asset_and_job_decide(record_id):
    before = planned([replace(PUMP, record_id="PM-1"), FAN])
    assert visits(again(before, [replace(PUMP, record_id=record_id), FAN])) == visits(before)


def test_without_an_id_a_renamed_job_is_another():
    before = planned([PUMP, FAN])
    plan = again(before, [replace(PUMP, name="Look over"), FAN])
    assert not set(plan.dates["Pump"]["Look over"].ids) & set(visits(before))
    assert {each.why for each in plan.schedule.visit_changes} == {"new job", "the job has left the list"}


def test_jobs_of_one_name_are_told_apart_by_interval_and_then_by_row():
    rare, twin = job("Pump", "02-09", hours=5), job("Pump", "03-09", hours=3)
    before = planned([PUMP, rare, twin], **STAYS)
    plan = again(before, [rare, twin])
    assert visits(plan) == {order.id: order.date for order in before.work_orders if order.hours < 8}


@pytest.mark.parametrize("schedule", ["rigid", "fixed", "floating"])
def test_a_name_outlasts_the_start_the_order_of_rows_and_a_new_date(schedule):
    before = planned([PUMP, FAN], schedule=schedule, **STAYS)
    closed = [(on("03-09"), on("03-09"))]
    plan = again(before, [FAN, replace(PUMP, next_due=on("02-09"))], "01-18", no_work=closed)
    assert visits(before, "01-18").keys() <= visits(plan).keys()
    assert [change[:2] for change in changes(plan)] == [("Pump", "03-09")]


def test_a_name_is_never_given_to_another_visit():
    before = planned([replace(PUMP, record_id="PM-1"), FAN])
    renamed = replace(PUMP, record_id="PM-1", name="Look over")
    heir = again(before, [renamed, replace(PUMP, record_id="PM-2"), FAN])
    after_a_while = again(again(before, [FAN]), [replace(PUMP, record_id="PM-3"), FAN])
    for plan in (heir, after_a_while):
        assert len(plan.dates["Pump"]["Service"].ids) == 3
        assert not set(plan.dates["Pump"]["Service"].ids) & set(visits(before))


def test_the_crafts_of_a_visit_share_its_name_in_every_file(tmp_path):
    plan = planned([replace(PUMP, craft="Fitter"), replace(PUMP, craft="Electrician"), FAN])
    pmsp.write_outputs(plan, tmp_path)
    orders = rows_of(tmp_path / "work-orders.csv")
    assert list(orders[0])[-1] == "id"
    assert len({order["id"] for order in orders}) == len({(o["asset"], o["date"]) for o in orders}) == 8
    expected = sorted((order["id"], order["date"]) for order in orders)
    one_offs = rows_of(tmp_path / "one-off-orders.csv")
    assert sorted((row["Visit ID"], row["Start date"]) for row in one_offs) == expected
    events = Calendar.from_ical((tmp_path / "plan.ics").read_bytes()).walk("VEVENT")
    assert sorted((e["DESCRIPTION"].split()[-1], str(e["DTSTART"].dt)) for e in events) == expected
    assert len({row["Order ID"] for row in one_offs}) == len({e["UID"] for e in events}) == len(orders)


@pytest.mark.parametrize("by_id", [True, False])
def test_a_pin_stays_on_its_visit_when_the_start_moves_on(by_id):
    fifth = planned([FAN], **STAYS).work_orders[4]
    pin = pmsp.Pin("Fan", "Service", 5, on("03-15"), fifth.id * by_id)
    before = planned([FAN], pins=[pin])
    plan = again(before, [replace(FAN, next_due=on("02-03"))], "02-01")
    assert visits(plan)[fifth.id] == on("03-15")
    assert [(each.id, each.date) for each in plan.rules.pins] == [(fifth.id, on("03-15"))]


def test_a_pins_id_wins_over_its_number():
    before = planned([PUMP])
    plan = again(before, [PUMP], pins=[pmsp.Pin("Pump", "Service", 1, on("03-08"), before.work_orders[2].id)])
    assert days(plan, "Pump") == ["01-12", "02-09", "03-08"]


def test_a_pin_in_the_past_stops_nothing():
    before = planned([FAN], pins=[pmsp.Pin("Fan", "Service", 1, on("01-19"))])
    plan = again(before, [replace(FAN, next_due=on("02-03"))], "02-01")
    assert (plan.feasible, changes(plan)) == (True, [])
