"""Planning again from a list in which more has changed than the work that was done."""

from datetime import timedelta
from itertools import pairwise

import pytest
from msgspec.structs import replace

import pmsp
from pmsp.cli.main import main
from tests.jobs.helpers import rows_of
from tests.visits.small_lists import STAYS, again, broken, changes, days, job, on, planned, visits

SCHEDULES = ["rigid", "fixed", "floating"]


def done_on(day, interval):
    return job("Pump", None, interval, last_done=on("01-01") + timedelta(day - 1))


def gaps(plan, asset="Pump"):
    return [(b - a).days for a, b in pairwise(plan.dates[asset]["Service"].visits)]


@pytest.mark.parametrize("schedule", SCHEDULES)
def test_a_longer_interval_gives_the_visits_of_that_interval(schedule):
    before = planned([done_on(1, "weekly")], schedule=schedule, periods=52)
    plan = again(before, [done_on(8, "monthly")], "01-11")
    assert len(days(plan, "Pump")) == 12
    assert min(gaps(plan)) >= 15


@pytest.mark.parametrize("schedule", SCHEDULES)
def test_a_shorter_interval_counts_from_the_last_visit(schedule):
    before = planned([done_on(-176, "6 months")], schedule=schedule, periods=52, **STAYS)
    assert days(again(before, [done_on(8, "2 weeks")], "01-11"), "Pump")[:2] == ["01-22", "02-05"]


def test_a_due_date_that_is_put_off_moves_the_same_visit():
    before = planned([job("Mill", "01-20")], periods=52, **STAYS)
    plan = again(before, [job("Mill", "05-20")])
    assert visits(plan) == dict.fromkeys(visits(before), on("05-20"))
    assert changes(plan) == [("Mill", "01-20", "05-20")]


def test_a_due_date_one_interval_on_means_done_even_a_day_off_the_rhythm():
    jobs = [job("Mill", "01-06", "52 weeks"), job("Fan", "02-10")]
    plan = again(planned(jobs), [replace(jobs[0], next_due=on("01-06").replace(year=2028)), jobs[1]], "01-11")
    assert changes(plan) == []


def test_a_last_done_long_after_the_start_is_refused():
    before = planned([done_on(-11, "monthly")], periods=52)
    with pytest.raises(pmsp.InputError, match="Pump / Service was last done on 2027-10-20"):
        again(before, [done_on(293, "monthly")], "01-25")


def test_a_last_done_that_is_taken_back_opens_its_visit_again():
    before = planned([done_on(-11, "monthly")], **STAYS)
    mistaken = again(before, [done_on(20, "monthly")], "01-25")
    plan = again(mistaken, [done_on(-11, "monthly")])
    assert visits(plan)[before.work_orders[0].id] == on("01-25")


def test_work_done_a_day_late_closes_only_its_own_visit():
    pump = job("Pump", "01-09", "weekly")
    pins = [pmsp.Pin("Pump", "Service", 1, on("01-09")), pmsp.Pin("Pump", "Service", 2, on("01-13"))]
    before = planned([pump], schedule="floating", working_days=None, pins=pins)
    plan = again(before, [replace(pump, next_due=on("01-17"))], "01-11", pins=())
    assert plan.work_orders[0].id == before.work_orders[1].id


def test_a_name_in_other_letters_is_the_same_job():
    before = planned([job("Fan", "01-20", "4 weeks")])
    assert visits(again(before, [job("FAN", "01-20", "4 weeks", name="service")])) == visits(before)


def test_a_retired_jobs_past_visits_are_no_changes():
    jobs = [job("Fan", "03-10"), job("Pump", "01-12", "4 weeks")]
    assert changes(again(planned(jobs, **STAYS), jobs[:1], "02-15")) == [("Pump", "03-09", None)]


def test_a_floating_job_counts_from_a_visit_that_its_earliest_day_puts_off():
    monthly = job("Pump", "01-20", "monthly")
    plan = again(
        planned([monthly], schedule="floating", periods=26), [replace(monthly, earliest=on("03-10"))]
    )
    assert days(plan, "Pump")[0] == "03-10"
    assert min(gaps(plan)) >= 15


def test_a_statutory_visit_that_a_closure_makes_late_breaks_the_rule():
    closed = [(on("01-04"), on("01-31"))]
    plan = planned([job("Hoist", "01-24", "6 months", statutory=True)], no_work=closed)
    assert broken(plan) == [("statutory", "Hoist")]


def test_a_later_plan_gives_a_statutory_job_the_visit_that_a_closure_makes_necessary():
    jobs = [job("Lift", "02-17", "4 weeks", statutory=True)]
    before = planned(jobs, start="2027-02-15", periods=52)
    plan = again(before, jobs, no_work=[(on("04-12"), on("04-14"))])
    assert (plan.feasible, len(days(plan, "Lift"))) == (True, 14)
    assert max(gaps(plan, "Lift")) <= 28


def test_a_missed_visit_of_a_daily_job_is_listed():
    tank = job("Tank", "01-04", "daily", 1)
    plan = again(planned([tank]), [replace(tank, next_due=on("01-08"))], "01-11")
    assert changes(plan) == [("Tank", "01-08", None)]


def test_a_visit_that_another_stands_in_for_does_not_follow_it_into_a_shutdown():
    jobs = [job("Pump", "01-16", "2 weeks", name="Inspect"), job("Pump", "08-28", needs_shutdown=True)]
    plan = planned(jobs, periods=52, nesting="replace", shutdown=[(on("07-26"), on("07-30"))])
    assert (plan.feasible, days(plan, "Pump")) == (True, ["07-30"])


def test_a_meters_visits_keep_their_ids_when_its_use_slows():
    jobs = [job("Pump", None, "500 h", last_done=on("01-04") - timedelta(56))]
    readings = [pmsp.Reading("Pump", on("01-04") - timedelta(28 * n), 1280 - 140 * n) for n in (2, 1, 0)]
    before = planned(jobs, periods=52, readings=readings)
    plan = again(before, jobs, "02-08", readings=[*readings, pmsp.Reading("Pump", on("02-08"), 1320)])
    assert list(visits(plan)) == list(visits(before))[:3]


def test_a_rigid_plan_brings_its_rules_under_a_freeze(tmp_path):
    path = tmp_path / "jobs.csv"
    path.write_text("Asset,Job,Frequency,Next due\nFan,Oil,Quarterly,2027-01-05\n", encoding="utf-8")
    run = ["run", str(path), "--iterations", "50", "--out", str(tmp_path)]
    assert main([*run, "--start", "2027-01-04", "--working-days", "Mon-Fri"]) == 0
    later = ["--start", "2027-01-11", "--freeze", "2027-01-25"]
    assert main([*run, *later, "--warm-start", str(tmp_path / "plan.json")]) == 0
    orders = rows_of(tmp_path / "work-orders.csv")
    assert [order["date"] for order in orders[:2]] == ["2027-01-11", "2027-04-09"]
