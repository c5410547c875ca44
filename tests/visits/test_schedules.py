"""The exact effect of each rule of single visits."""

from datetime import date

import pytest

from pmsp import Job, Pin
from tests.visits.small_lists import STAYS, days, job, notes, on, planned

KILN = job("Kiln", "02-08", locked=True)


def test_a_fixed_visit_moves_alone_and_a_rigid_one_with_its_series():
    jobs = [KILN, job("Pump", "01-11", "4 weeks", 4, tolerance_late="7 days")]
    assert days(planned(jobs), "Pump") == ["01-11", "02-05", "03-08"]
    assert days(planned(jobs, schedule="rigid"), "Pump") == ["01-08", "02-05", "03-05"]


def test_a_jobs_own_schedule_wins():
    jobs = [KILN, job("Pump", "01-11", "4 weeks", 4, tolerance_late="7 days", schedule="fixed")]
    assert days(planned(jobs, schedule="rigid"), "Pump") == ["01-11", "02-05", "03-08"]


def test_the_gap_pulls_the_next_visit_along():
    assert days(planned([KILN, job("Pump", "01-11", "4 weeks", 4)]), "Pump") == ["01-11", "02-05", "03-05"]


@pytest.mark.parametrize(("schedule", "fits"), [("fixed", False), ("floating", True)])
def test_only_floating_visits_drift_from_their_due_dates(schedule, fits):
    pump = job("Pump", "01-11", "4 weeks", tolerance_early="0 days", tolerance_late="4 days")
    plan = planned([pump], schedule=schedule, capacity=[8] * 9 + [0, 8, 8])
    assert plan.feasible == fits
    assert (days(plan, "Pump")[2] == "03-15") == fits


def test_a_floating_job_does_not_come_so_early_that_one_more_visit_is_due():
    pump = [job("Pump", "02-15", "8 weeks")]
    assert days(planned(pump, capacity=[8] * 4 + [0] * 8), "Pump") == ["01-29"]
    assert not planned(pump, capacity=[8] * 4 + [0] * 8, schedule="floating").feasible


def test_a_longer_job_rides_on_another_visit_unless_it_may_move_alone():
    jobs = [KILN, job("Mill", "01-11", "4 weeks", 1, "Inspect", **STAYS), job("Mill", "02-08")]
    assert days(planned(jobs), "Mill") in (["01-11"], ["03-08"])
    assert days(planned(jobs, move_alone=True), "Mill") == ["02-05"]


@pytest.mark.parametrize("schedule", ["rigid", "fixed", "floating"])
def test_days_are_levelled_within_level_weeks(schedule):
    plan = planned(
        [job(f"A{n}", "01-06", "weekly", tolerance_late="2 days") for n in range(5)], schedule=schedule
    )
    assert max(plan.schedule.daily.crafts[0].after) == 8


def test_a_move_prefers_a_weekday_and_weekend_hours_are_noted():
    plan = planned([KILN, job("Pump", "02-08", hours=4), job("Fan", "03-06", locked=True)], working_days=None)
    assert days(plan, "Pump") == ["02-05"]
    assert "8 h (40% of the work) fall on Saturdays" in notes(plan)


@pytest.mark.parametrize("schedule", ["rigid", "fixed", "floating"])
def test_nothing_moves_out_of_into_or_within_frozen_days(schedule):
    jobs = [job("A", "01-12"), job("B", "01-12"), KILN, job("C", "02-08", tolerance_late="0 days")]
    plan = planned(jobs, freeze="2027-02-08", schedule=schedule)
    assert days(plan, "A") == days(plan, "B") == ["01-12"]
    assert days(plan, "C") == ["02-08"]


def test_a_critical_job_is_late_only_if_its_row_says_so():
    for own, expected in ((None, "02-08"), ("7 days", "02-15")):
        boiler = job("Boiler", "02-08", critical=True, tolerance_late=own)
        assert days(planned([KILN, boiler], tolerance_early=0), "Boiler") == [expected]


def test_early_work_is_reported_for_a_year():
    plan = planned([job("Pump", "02-08", hours=10, cost=100)], pins=[Pin("Pump", "Service", 1, on("01-11"))])
    early, share = plan.schedule.early_work, 28 / 365 * 365 / 84
    assert (early.hours, early.cost) == pytest.approx((10 * share, 100 * share))
    assert (early.most_days, early.most_early) == (28, "Pump / Service")


def test_a_price_on_early_work_outweighs_a_small_gain():
    base = job("Line", "01-04", "weekly", 400, locked=True)
    jobs = [base, KILN, job("Pump", "02-08", "8 weeks", tolerance_late="0 days")]
    assert days(planned(jobs), "Pump") == ["02-05"]
    assert days(planned(jobs, early_cost="100%"), "Pump") == ["02-08"]


def test_undated_long_jobs_are_counted_or_spread():
    jobs = [job(f"T{n}", None, "5 years") for n in range(10)]
    plan = planned(jobs, periods=52)
    assert len(plan.work_orders) == 10
    assert "planned once, to be safe (10 jobs)" in notes(plan)
    assert len(planned(jobs, periods=52, undated="spread").work_orders) == 2


@pytest.mark.parametrize(
    ("schedule", "expected"),
    [("fixed", ["01-04", "01-15", "02-15", "03-15"]), ("floating", ["01-04", "02-04", "03-04"])],
)
def test_overdue_work_is_made_up_first(schedule, expected):
    fan = Job(asset="Fan", name="Service", interval="monthly", hours=1, next_due=date(2026, 11, 15))
    plan = planned([fan], schedule=schedule)
    assert days(plan, "Fan") == expected
    assert [order.overdue for order in plan.work_orders[:2]] == [True, False]


def test_a_pin_wins_over_the_tolerance_with_a_note():
    plan = planned([job("Pump", "02-08", **STAYS)], pins=[Pin("Pump", "Service", 1, on("02-17"))])
    assert (days(plan, "Pump"), plan.feasible) == (["02-17"], True)
    assert "A pin puts a visit" in notes(plan)
