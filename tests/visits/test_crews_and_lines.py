"""The exact effect of each rule of crews, long jobs and production."""

import pytest

from pmsp import Crew, InputError, LineCost, Shortfall
from tests.visits.small_lists import STAYS, days, job, levelled, notes, on, planned, under

FITTER = Crew("Fitter", 1)
COSTS = [LineCost("L1", 1000), LineCost("L1", 100, on("02-17"), on("02-17"))]


def lost(plan, when="after"):
    return sum(stop.cost for line in plan.schedule.lines for stop in getattr(line, when))


def test_rows_add_up_and_the_reserve_is_kept_free():
    crew = [
        Crew("Fitter", 2, 6),
        Crew("fitter", 1, 4, on("01-05")),
        Crew("Fitter", -2, 6, on("01-07"), on("01-07")),
    ]
    plan = planned([job("A", "02-08", hours=1, craft="Fitter")], crew=crew, reserve="25%")
    assert plan.schedule.daily.crafts[0].capacity[:7] == [9, 12, 12, 3, 12, 0, 0]


def test_a_craft_with_no_crew_has_no_limit_and_a_note():
    plan = planned([job("A", "02-08", craft="Fitter"), job("B", "02-08", craft="Welder")], crew=[FITTER])
    assert set(plan.schedule.daily.crafts[1].capacity) == {None}
    assert "does not name Welder" in notes(plan)


def test_half_the_crew_gets_half_the_work():
    jobs = [job(f"A{n}", "01-11", hours=4, craft="Fitter") for n in range(6)]
    plan = planned(jobs, periods=2, crew=[Crew("Fitter", 2), Crew("Fitter", -1, None, on("01-11"))])
    assert plan.schedule.resources[0].after == [16, 8]


def test_a_shortfall_names_craft_day_and_hours():
    plan = planned([job(name, "02-08", hours=5, craft="Fitter", **STAYS) for name in "AB"], crew=[FITTER])
    assert (plan.feasible, len(plan.work_orders)) == (False, 2)
    assert plan.schedule.shortfalls == [Shortfall("Fitter", on("02-08"), 10, 8)]
    assert "Fitter is 2 h short on 1 day: 2027-02-08" in notes(plan)
    assert "No plan exists" in notes(plan)


@pytest.mark.parametrize("critical", "ABC")
def test_a_critical_job_is_the_last_to_be_overloaded(critical):
    jobs = [job(name, "02-09", craft="Fitter", critical=name == critical) for name in "ABC"]
    plan = planned(jobs, crew=[FITTER], tolerance_early="1 day", tolerance_late=0)
    (short,) = plan.schedule.shortfalls
    assert plan.dates[critical]["Service"].visits != [short.date]


def test_a_long_job_runs_in_equal_parts_over_working_days():
    turbine = job("T", "01-07", hours=36, crew=2, locked=True)
    plan = planned([turbine], hours_per_day=8)
    assert [(order.date, order.end, order.hours) for order in plan.work_orders] == [
        (on("01-07"), on("01-11"), 36)
    ]
    assert plan.schedule.daily.crafts[0].after[3:9] == [12, 12, 0, 0, 12, 0]
    assert planned([turbine]).work_orders[0].end == on("01-07")


def test_the_crafts_of_one_job_share_the_earliest_date():
    plan = planned([job("M", "02-10", craft="Fitter"), job("M", "02-08", craft="Welder")], move_alone=True)
    assert [order.date for order in plan.work_orders] == [on("02-08")] * 2
    assert "different due dates" in notes(plan)


@pytest.mark.parametrize("schedule", ["rigid", "fixed", "floating"])
def test_jobs_share_the_cheapest_stop_which_lasts_as_long_as_the_longest(schedule):
    jobs = [job("A", "03-01", line="L1", downtime=4), job("B", "03-15", line="L1", downtime=3)]
    plan = planned(jobs, production=COSTS, schedule=schedule)
    assert days(plan, "A") == days(plan, "B") == ["02-17"]
    assert (lost(plan, "before"), lost(plan), plan.optimal) == (7000, 400, False)


def test_a_downtime_weight_of_zero_levels_alone_and_the_curve_has_both_ends():
    jobs = [job("A", "03-01", line="L1", downtime=4), job("B", "03-15", line="L1", downtime=3)]
    plan = levelled(under(jobs, production=COSTS, downtime_weight=0), iterations=3000)
    assert lost(plan) == 7000
    curve = plan.details["trade_off"]
    assert curve[0]["lost_production"] == 400
    assert curve[-1]["objective"] == pytest.approx(plan.objective)


def test_blocked_days_forbid_stops_but_not_work_while_running():
    jobs = [job("A", "03-01", line="L1", downtime=4), job("B", "03-15", line="L1")]
    season = [COSTS[0], LineCost("L1", first_day=on("02-20"), blocked=True)]
    plan = planned(jobs, production=season)
    assert (days(plan, "A"), days(plan, "B")) == (["02-19"], ["03-15"])
    with pytest.raises(InputError, match=r"A / Service stops L1, which is blocked .* due 2027-03-01"):
        planned(jobs, production=season, tolerance_early=0)


def test_standby_assets_are_never_down_together():
    pumps = [
        job(name, "03-01", line="L1", downtime=hours, standby_group="S")
        for name, hours in [("A", 4), ("B", 2)]
    ]
    plan = planned(pumps, production=COSTS)
    assert (days(plan, "A"), days(plan, "B")) == (["02-17"], ["03-01"])
    clash = planned(pumps, tolerance_early=0, tolerance_late=0)
    assert (clash.feasible, [broken.rule for broken in clash.broken_rules]) == (False, ["standby"])


def test_a_route_shares_its_dates_or_names_the_jobs_in_conflict():
    fans = [job("A", "02-09", "8 weeks", route="North"), job("B", "02-11", "8 weeks", route="North")]
    plan = planned(fans)
    assert days(plan, "A") == days(plan, "B") == ["02-09"]
    with pytest.raises(
        InputError, match="A / Service must be done by 2027-02-09, and B / Service not before"
    ):
        planned(fans, tolerance_early=0, tolerance_late=0)
