"""Statutory jobs, earliest dates, shutdowns, crews' sizes, and the plan's edges."""

import random

import pytest
from msgspec.structs import replace

import pmsp
from pmsp import Crew, LineCost
from tests.jobs.helpers import rows_of
from tests.visits.judging import with_visits
from tests.visits.reference import DAY, Site, legal_faults
from tests.visits.small_lists import again, broken, days, job, levelled, notes, on, planned, under

pytestmark = pytest.mark.parametrize("schedule", ["rigid", "fixed", "floating"])
SHUTDOWN = [(on("02-15"), on("02-19"))]


def with_days(plan, asset, *days):
    """The plan as `check` judges it once its file has been edited."""
    return pmsp.check(plan.source, with_visits(plan, (asset, "Service"), list(map(on, days))))


@pytest.mark.parametrize("seed", range(8))
def test_statutory_jobs_are_never_late_however_crowded_their_days(schedule, seed):
    rng = random.Random(seed)
    intervals = ["2 weeks", "4 weeks", "1 months", "3 months", "6 months"]
    jobs = [
        job(
            f"A{n // 2}",
            f"01-{rng.randint(26, 31)}",
            rng.choice(intervals),
            name=f"J{n}",
            statutory=n % 3 > 0,
        )
        for n in range(9)
    ]
    closed = on("03-01") + rng.randrange(60) * DAY
    rules = {
        "start": on("01-04"),
        "periods": 30,
        "schedule": schedule,
        "no_work": [(closed, closed + 3 * DAY)],
    }
    plan = planned(jobs, **rules, holidays="DE-BY")
    assert plan.feasible
    for each in (each for each in jobs if each.statutory):
        assert legal_faults(Site(jobs, rules), each, plan.dates[each.asset][each.name].visits) == []


def test_the_law_counts_from_the_last_examination(schedule):
    examined = job("Hoist", "03-10", "6 months", last_done=on("02-10").replace(year=2026, month=8))
    assert days(planned([examined], schedule=schedule), "Hoist") == ["03-10"]
    assert days(planned([replace(examined, statutory=True)], schedule=schedule), "Hoist") == ["02-10"]


def test_a_statutory_job_gets_the_visit_that_a_closure_makes_necessary(schedule):
    examined = job("Lift", "01-08", "4 weeks", statutory=True)
    plan = planned([examined], schedule=schedule, no_work=[(on("02-01"), on("02-05"))])
    assert (plan.feasible, days(plan, "Lift")) == (True, ["01-08", "01-29", "02-26", "03-26"])


def test_check_finds_a_statutory_visit_a_day_late(schedule):
    plan = planned([job("Lift", "01-19", "4 weeks", statutory=True)], schedule=schedule)
    assert with_days(plan, "Lift", "01-18", "02-15", "03-15").feasible
    assert ("statutory", "Lift") in broken(with_days(plan, "Lift", "01-20", "02-16", "03-16"))
    assert broken(with_days(plan, "Lift", "01-18", "02-16", "03-16")) == [("statutory", "Lift")]


def test_the_register_gives_each_statutory_visit_its_margin(schedule, tmp_path):
    overdue = replace(job("Boiler", None, statutory=True), next_due=on("01-01"))
    jobs = [overdue, job("Hoist", "02-14", statutory=True), job("Pump", "03-10")]
    pmsp.write_outputs(planned(jobs, schedule=schedule), tmp_path)
    register = rows_of(tmp_path / "statutory.csv")
    assert [(row["asset"], row["date"], row["due"], row["margin"]) for row in register] == [
        ("Boiler", "2027-01-04", "2027-01-01", "-3"),
        ("Hoist", "2027-02-12", "2027-02-14", "2"),
    ]


def test_a_long_job_lies_wholly_inside_its_shutdown(schedule):
    overhaul = job("Kiln", "02-19", hours=24, needs_shutdown=True)
    plan = planned([overhaul], schedule=schedule, shutdown=SHUTDOWN, hours_per_day=8)
    assert [(order.date, order.end) for order in plan.work_orders] == [(on("02-17"), on("02-19"))]
    assert not with_days(plan, "Kiln", "02-18").feasible


def test_a_job_that_can_reach_no_shutdown_stays_as_due_and_names_the_tolerance(schedule):
    overhaul = job("Kiln", "02-08", needs_shutdown=True, tolerance_late="2 days")
    plan = planned([overhaul, job("Mill", "02-08", locked=True)], schedule=schedule, shutdown=SHUTDOWN)
    assert (days(plan, "Kiln"), broken(plan)) == (["02-08"], [("shutdown", "Kiln")])
    assert "a tolerance of 7 days late would reach the nearest" in plan.broken_rules[0].message
    wider = planned([replace(overhaul, tolerance_late="7 days")], schedule=schedule, shutdown=SHUTDOWN)
    assert (wider.feasible, days(wider, "Kiln")) == (True, ["02-15"])


def test_with_no_shutdown_given_a_job_that_needs_one_gets_a_note(schedule):
    plan = planned([job("Kiln", "02-08", needs_shutdown=True)], schedule=schedule)
    assert plan.feasible
    assert "Needs a shutdown" in notes(plan)


def test_a_job_follows_its_shutdown_to_new_days(schedule):
    jobs = [job("Kiln", "02-17", needs_shutdown=True)]
    before = planned(jobs, schedule=schedule, shutdown=SHUTDOWN)
    plan = again(before, jobs, shutdown=[(on("03-01"), on("03-01"))])
    assert [(order.id, order.date) for order in plan.work_orders] == [(before.work_orders[0].id, on("03-01"))]


def test_a_job_for_two_needs_two_people_whatever_its_hours(schedule):
    crew = [Crew("", 2), Crew("", -1, None, on("02-08"), on("02-12"))]
    plan = planned([job("Tank", "02-09", hours=2, crew=2)], schedule=schedule, crew=crew)
    assert (plan.feasible, days(plan, "Tank")) == (True, ["02-05"])
    assert not with_days(plan, "Tank", "02-09").feasible
    narrow = job("Tank", "02-10", hours=2, crew=2, tolerance_early="2 days", tolerance_late="2 days")
    assert broken(planned([narrow], schedule=schedule, crew=crew)) == [("crew", "Tank")]


def test_no_visit_comes_before_its_earliest_day(schedule):
    jobs = [job("Pump", "02-10", earliest=on("02-09")), job("Mill", "02-10", locked=True)]
    plan = planned(jobs, schedule=schedule, tolerance_late="0 days")
    assert days(plan, "Pump") == ["02-09"]
    assert not with_days(plan, "Pump", "02-08").feasible


def test_work_that_is_due_before_its_earliest_day_waits_for_it_as_one_visit(schedule):
    plan = planned([job("Pump", "01-06", "2 weeks", earliest=on("02-10"))], schedule=schedule)
    assert (plan.feasible, days(plan, "Pump")[0]) == (True, "02-10")
    assert len(days(plan, "Pump")) <= 4


def test_a_once_job_moves_only_between_its_earliest_day_and_its_due_date(schedule):
    jobs = [job(f"A{n}", "01-22", "once", earliest=on("01-20")) for n in range(3)]
    plan = planned(jobs, schedule=schedule, crew=[Crew("", 1)])
    assert [f"{order.date:%m-%d}" for order in plan.work_orders] == ["01-20", "01-21", "01-22"]
    assert not planned([*jobs, replace(jobs[0], asset="B")], schedule=schedule, crew=[Crew("", 1)]).feasible


def test_no_job_is_done_twice_on_one_day_to_save_a_stop(schedule):
    service = job("Filler", "01-11", "3 weeks", line="L", downtime=4)
    free_day = [LineCost("L", 100), LineCost("L", 0, on("01-25"), on("01-25"))]
    wide = {"tolerance_early": "21 days", "tolerance_late": "21 days"}
    plan = planned([service], schedule=schedule, production=free_day, **wide)
    assert len(set(days(plan, "Filler"))) == len(days(plan, "Filler")) == 4
    assert not with_days(plan, "Filler", "01-25", "01-25", "02-22", "03-15").feasible


def test_a_long_job_is_not_moved_to_end_after_the_plan(schedule):
    overhaul = job("Kiln", "03-17", hours=24, line="L", downtime=24)
    cheap_end = [LineCost("L", 100), LineCost("L", 1, on("03-26"), None)]
    plan = levelled(under([overhaul], schedule=schedule, production=cheap_end, hours_per_day=8))
    assert [(order.date, order.end) for order in plan.work_orders] == [(on("03-24"), on("03-26"))]


@pytest.mark.parametrize("crew", [(), [Crew("", 1)]])
@pytest.mark.parametrize("due", ["01-20", "01-24", "03-26"], ids=["closure", "Sunday", "holiday"])
def test_a_locked_job_stays_on_a_closed_day_with_a_note(schedule, crew, due):
    closed = {"no_work": [(on("01-18"), on("01-22"))], "holidays": "DE-BY"}
    plan = planned([job("Boiler", due, locked=True)], schedule=schedule, crew=crew, **closed)
    assert (plan.feasible, days(plan, "Boiler")) == (True, [due])
    assert "and left there (1 job): Boiler / Service" in notes(plan)
