"""Each planning rule, by its exact effect."""

import pickle
from collections import Counter
from datetime import date, timedelta
from itertools import pairwise

import pytest

from pmsp.base.errors import InputError
from pmsp.calendars.horizon import Horizon
from pmsp.calendars.tolerance import Tolerance
from pmsp.jobs.job_list import planning_of
from pmsp.solving.solve import solve
from tests.jobs.helpers import QUICK, YEAR_OF_MONTHS, dates_by_job, day, job_list, levelled

HEADER = "Asset,Job,Frequency,Hours,Next due"


def alike(count, *rows, header=HEADER):
    return "\n".join([header, *(f"A{n},{row}" for n in range(count) for row in rows)])


def first_dates(source, row=0):
    """Every first due date that the rules allow the job in that row."""
    (group,) = (group for group in planning_of(source).grouping.groups if row in group.rows)
    options = group.options[: len(group.options) - group.must_move]
    return sorted({date.fromordinal(option[group.rows.index(row)].first) for option in options})


def warned(plan, text):
    return any(text in warning for warning in plan.schedule.warnings)


def test_the_default_is_52_weeks_from_next_monday():
    horizon = Horizon.of()
    assert (horizon.period, horizon.periods, horizon.start.weekday()) == ("week", 52, 0)
    assert 1 <= (horizon.start - date.today()).days <= 7


def test_default_tolerance_is_a_tenth_later_and_half_earlier(tmp_path):
    allowed = first_dates(job_list(tmp_path, alike(1, "J,Annual,1,2027-09-01"), period="day"))
    assert (allowed[0], allowed[-1]) == (
        day("2027-09-01") - timedelta(182),
        day("2027-09-01") + timedelta(36),
    )


def test_tolerance_is_settable_and_a_row_overrides_it(tmp_path):
    text = f"""{HEADER},Tolerance,Tolerance late
        A,J,100 days,1,2027-03-25,,
        B,J,100 days,1,2027-03-25,3 days,
        C,J,100 days,1,2027-03-25,,5%
        D,J,100 days,1,2027-03-25,0,"""
    source = job_list(tmp_path, text, period="day", tolerance_early="1 week", tolerance_late="2%")
    reach = [
        [(first_dates(source, row)[end] - day("2027-03-25")).days for end in (0, -1)] for row in range(4)
    ]
    assert reach == [[-7, 2], [-3, 3], [-7, 5], [0, 0]]


def test_work_neither_leaves_nor_enters_the_horizon(tmp_path):
    text = f"{HEADER}\nA,J,Annual,1,2027-12-28\nB,J,Annual,1,2028-01-10\nC,J,5 months,1,2027-02-25"
    source = job_list(tmp_path, text, **YEAR_OF_MONTHS | {"period": "day"})
    assert first_dates(source, 0)[-1] == day("2027-12-31")
    assert first_dates(source, 1) == [day("2028-01-10")]
    assert first_dates(source, 2)[-1] < day("2027-03-01")


def test_nested_jobs_still_fall_on_one_visit(tmp_path):
    rows = ("Inspect,Monthly,1,2027-01-20", "Service,Quarterly,4,2027-03-20", "Overhaul,Annual,30,2027-09-20")
    dates = dates_by_job(levelled(tmp_path, alike(12, *rows)))
    for n in range(12):
        assert set(dates[f"A{n}/Overhaul"]) < set(dates[f"A{n}/Service"]) < set(dates[f"A{n}/Inspect"])
    assert len({dates[f"A{n}/Overhaul"][0].month for n in range(12)}) >= 3


def test_a_weekly_round_does_not_pin_the_overhaul(tmp_path):
    source = job_list(tmp_path, alike(1, "Round,Weekly,1,2027-01-04", "Overhaul,52 weeks,9,2027-08-02"))
    overhauls = first_dates(source, 1)
    assert len(overhauls) == 26 + 1 + 5
    assert {each.weekday() for each in overhauls} == {0}


def test_jobs_move_alone_on_request(tmp_path):
    text = alike(1, "One,Annual,5,2027-06-09", "Two,Annual,5,2027-06-09")
    assert len({order.period for order in levelled(tmp_path, text).work_orders}) == 1
    assert len({order.period for order in levelled(tmp_path, text, move_alone=True).work_orders}) == 2


def test_replace_drops_only_shorter_jobs_of_the_same_visit(tmp_path):
    rows = ("Look,Monthly,1,2027-01-05", "Oil,Quarterly,1,2027-01-05", "Test,Quarterly,1,2027-01-05")
    dates = dates_by_job(levelled(tmp_path, alike(1, *rows), nesting="replace"))
    assert {job: len(days) for job, days in dates.items()} == {"A0/Look": 8, "A0/Oil": 4, "A0/Test": 4}


@pytest.mark.parametrize(
    ("row", "periods", "wanted"),
    [
        ("Annual,,2028-02-29", 63, "2028-02-29 2029-02-28 2030-02-28 2031-02-28 2032-02-29"),
        ("Monthly,,2027-01-30", 3, "2027-01-30 2027-02-28 2027-03-30"),
        ("Monthly,2027-01-31,", 4, "2027-02-28 2027-03-31 2027-04-30"),
        ("Quarterly,2026-11-30,2027-02-28", 6, "2027-02-28 2027-05-30"),
        ("last Friday,,", 3, "2027-01-29 2027-02-26 2027-03-26"),
        ("every other Tuesday,2026-12-29,", 1, "2027-01-12 2027-01-26"),
    ],
)
def test_the_calendar_does_not_drift(tmp_path, row, periods, wanted):
    text = f"Asset,Job,Frequency,Last done,Next due,Locked\nA,J,{row},yes"
    plan = levelled(tmp_path, text, **YEAR_OF_MONTHS, periods=periods)
    assert dates_by_job(plan)["A/J"] == [day(each) for each in wanted.split()]


def test_a_53_week_year(tmp_path):
    plan = levelled(tmp_path, alike(1, "J,Weekly,1,2025-12-31"), start="2025-12-29", periods=53)
    assert [order.period for order in plan.work_orders] == list(range(1, 54))


def test_locked_jobs_stay_and_still_count(tmp_path):
    text = f"{HEADER},Locked\nA,J,Annual,9,2027-06-09,x\nB,J,Annual,9,2027-06-09,"
    first, second = sorted(levelled(tmp_path, text).work_orders, key=lambda order: order.asset)
    assert first.date == day("2027-06-09")
    assert second.period != first.period


def test_an_overdue_job_comes_first_once_and_is_flagged(tmp_path):
    plan = levelled(tmp_path, f"{HEADER}\nB,J,Annual,1,2027-01-04\nA,J,Quarterly,1,2026-02-10")
    assert (plan.work_orders[0].asset, plan.work_orders[0].overdue) == ("A", True)
    assert dates_by_job(plan)["A/J"] == [date(2027, month, 4) for month in (1, 4, 7, 10)]
    assert sum(order.overdue for order in plan.work_orders) == 1
    assert warned(plan, "Overdue, so planned first (1 job): A / J (2026-02-10)")


def test_an_overdue_job_takes_its_nested_jobs_along(tmp_path):
    dates = dates_by_job(levelled(tmp_path, alike(1, "Look,Monthly,1,2026-12-09", "Fix,Annual,1,2027-07-09")))
    assert dates["A0/Look"][0] == day("2027-01-04")
    assert dates["A0/Fix"][0] in dates["A0/Look"]


def test_a_locked_overdue_job_is_made_up_and_keeps_its_rhythm(tmp_path):
    plan = levelled(tmp_path, f"{HEADER},Locked\nA,J,6 months,1,2026-11-15,yes")
    assert dates_by_job(plan)["A/J"] == [day("2027-01-04"), day("2027-05-15"), day("2027-11-15")]


def test_a_start_date_sets_the_rhythm_and_is_never_overdue(tmp_path):
    plan = levelled(tmp_path, "Asset,Job,Frequency,Starts on\nA,J,6 months,2021-03-10")
    assert [(o.date, o.overdue) for o in plan.work_orders] == [(date(2027, m, 10), False) for m in (3, 9)]


def test_undated_jobs_do_their_fair_share_of_visits(tmp_path):
    plan = levelled(tmp_path, alike(50, "J,5 months,1,"), **YEAR_OF_MONTHS)
    assert len(plan.work_orders) == 50 * 12 / 5
    assert plan.objective < 1


def test_an_undated_long_interval_is_planned_once(tmp_path):
    plan = levelled(tmp_path, alike(3, "J,5 years,1,"))
    assert len(plan.work_orders) == 3
    assert warned(plan, "planned once")


def test_active_months(tmp_path):
    text = f"""{HEADER},Active months
        A,J,Monthly,1,2026-11-10,Apr-Jun
        B,J,Annual,1,,Nov
        C,J,Annual,1,2027-02-01,Sep"""
    plan = levelled(tmp_path, text)
    months = {job: [each.month for each in days] for job, days in dates_by_job(plan).items()}
    assert months == {"A/J": [4, 5, 6], "B/J": [11], "C/J": [9]}
    assert not any(order.overdue for order in plan.work_orders)


def test_each_craft_is_levelled_in_its_own_right(tmp_path):
    rows = [
        f"{craft}{n},Annual,{hours},{craft}" for craft, hours in (("M", 500), ("E", 1)) for n in range(12)
    ]
    plan = solve(job_list(tmp_path, "\n".join(["Asset,Frequency,Hours,Craft", *rows]), **YEAR_OF_MONTHS))
    assert [set(load.after) for load in plan.schedule.resources] == [{500}, {1}]


@pytest.mark.parametrize("objective", ["variance", "peak"])
def test_the_currency_does_not_matter(tmp_path, objective):
    def plan(rate):
        rows = [f"A{n},Quarterly,{1 + n % 5},{rate * (1 + n * n % 7)}" for n in range(20)]
        source = job_list(tmp_path, "\n".join(["Asset,Frequency,Hours,Cost", *rows]), **YEAR_OF_MONTHS)
        return solve(source, "stagger", objective=objective)

    assert plan(1).objective == pytest.approx(plan(1000).objective)


def test_alpha_sets_labour_against_cost(tmp_path):
    text = "Asset,Frequency,Hours,Cost\nA,2 weeks,2,100\nB,2 weeks,1,200\nC,2 weeks,1,100"
    source = job_list(tmp_path, text)
    for alpha, flat in ((1, 0), (0, 1)):
        loads = solve(source.with_alpha(alpha), **QUICK).schedule.resources
        assert [len(set(load.after)) == 1 for load in loads] == [flat == 0, flat == 1]


def test_capacity_and_budget_per_period(tmp_path):
    text = "\n".join(["Asset,Frequency,Hours,Cost,Craft", *(f"A{n},Quarterly,1,10,Mech" for n in range(6))])
    options = YEAR_OF_MONTHS | {"periods": 3}
    for limit in ({"capacity": "mech=0,2,4"}, {"capacity": [0, 2, 4]}, {"budget": [0, 20, 40]}):
        assert solve(job_list(tmp_path, text, **options | limit)).schedule.resources[0].after == [0, 2, 4]
    assert not levelled(tmp_path, text, **options, capacity=1).feasible
    with pytest.raises(InputError, match="did you mean 'Mech'"):
        levelled(tmp_path, text, capacity={"Meck": 3})
    with pytest.raises(InputError, match="2 values for 52 periods"):
        levelled(tmp_path, text, budget="1,2")


def test_no_work_periods_stay_free_and_lose_no_work(tmp_path):
    text = alike(6, "Look,Weekly,1,2027-01-06", "Oil,Monthly,1,2027-01-10", "Fix,Annual,5,2027-08-10")
    plan = levelled(tmp_path, text, no_work="2027-08-02..2027-08-15")
    assert not [o for o in plan.work_orders if day("2027-08-02") <= o.date <= day("2027-08-15")]
    assert Counter(order.job for order in plan.work_orders) == {"Look": 6 * 52, "Oil": 6 * 12, "Fix": 6}
    assert warned(plan, "outside its tolerance (6 jobs)")


def test_a_plan_may_begin_in_a_no_work_period(tmp_path):
    text = f"{HEADER}\nA,J,Weekly,1,2027-01-05\nB,J,Weekly,1,\nC,J,Annual,1,2026-01-01\nD,J,Daily,1,"
    dates = dates_by_job(levelled(tmp_path, text, no_work="2027-01-01..2027-01-17"))
    assert min(map(min, dates.values())) == dates["C/J"][0] == day("2027-01-18")
    assert len(dates) == 4


def test_a_date_locked_in_a_no_work_period_stays_with_a_warning(tmp_path):
    plan = levelled(tmp_path, f"{HEADER},Locked\nA,J,Annual,1,2027-08-04,x", no_work="2027-08-02..2027-08-15")
    assert dates_by_job(plan)["A/J"] == [day("2027-08-04")]
    assert warned(plan, "Locked inside a no-work period")


def test_jobs_that_need_a_shutdown_go_in_one_if_it_is_safe(tmp_path):
    text = f"""{HEADER},Needs shutdown
        A,J,Annual,1,2027-10-01,yes
        B,J,Annual,1,,yes
        C,J,6 months,1,2027-02-20,yes
        D,J,Annual,1,2027-04-20,yes"""
    plan = levelled(tmp_path, text, shutdown=["2027-02-08..2027-02-09", "2027-08-02..2027-08-06"])
    stopped = {date(2027, 2, 8), date(2027, 2, 9), *(date(2027, 8, n) for n in range(2, 7))}
    assert {order.date for order in plan.work_orders} <= stopped
    assert len(plan.work_orders) == 5
    late = levelled(tmp_path, text, shutdown="2027-08-02..2027-08-06")
    assert dates_by_job(late)["D/J"][0] <= day("2027-05-26")
    assert [(broken.rule, broken.asset) for broken in late.broken_rules] == [
        ("shutdown", "C"),
        ("shutdown", "D"),
    ]
    assert (
        "a tolerance of 104 days late would reach the nearest, on 2027-08-02" in late.broken_rules[1].message
    )


def test_working_days_and_public_holidays(tmp_path):
    text = f"{HEADER}\nA,J,Daily,1,\nB,J,Monthly,1,2027-01-06\nC,J,Weekly,1,2027-01-08"
    dates = dates_by_job(levelled(tmp_path, text, working_days="Mon-Fri", holidays="DE-BY"))
    every = {each for days in dates.values() for each in days}
    assert max(each.weekday() for each in every) == 4
    assert every.isdisjoint({day("2027-01-06"), day("2027-03-26")})
    assert all(one < two for one, two in pairwise(dates["A/J"]))
    assert (len(dates["B/J"]), len(dates["C/J"])) == (12, 52)
    with pytest.raises(InputError, match="regions of DE"):
        levelled(tmp_path, text, holidays="DE-XX")


def test_max_moves_changes_at_most_that_many_assets(tmp_path):
    source = job_list(tmp_path, alike(10, "Look,Monthly,1,2027-01-20", "Fix,Annual,9,2027-09-20"))
    for most in (0, 3):
        changes = solve(source, max_moves=most, **QUICK).schedule.changes
        assert len({change.asset for change in changes}) == most


def test_nothing_moves_for_no_gain(tmp_path):
    plan = levelled(
        tmp_path, f"{HEADER}\nA,J,Annual,5,2027-03-10\nB,J,Annual,5,2027-09-10\nC,J,Weekly,1,2027-01-07"
    )
    assert plan.schedule.changes == []


@pytest.mark.parametrize("options", [{}, {"periods": 1}, {"period": "day", "periods": 1}])
def test_one_job_all_locked(tmp_path, options):
    plan = levelled(tmp_path, f"{HEADER},Locked\nA,J,Annual,5,2027-01-04,x", **options)
    assert [order.date for order in plan.work_orders] == [day("2027-01-04")]
    assert [freedom.held_by for freedom in plan.schedule.freedoms] == ["locked"]


def test_nothing_due_gives_an_empty_plan_that_says_so(tmp_path):
    plan = levelled(tmp_path, alike(1, "J,10 years,5,2031-01-01"))
    assert plan.work_orders == []
    assert warned(plan, "Not due within the plan")


def test_a_list_pickles_and_carries_a_plan_over_to_other_rules(tmp_path):
    source = job_list(tmp_path, alike(5, "J,Annual,5,2027-06-09"))
    plan = solve(source, **QUICK)
    assert solve(pickle.loads(pickle.dumps(source)), **QUICK).starts == plan.starts
    wider = source.with_rules(tolerance_early=Tolerance(days=30), tolerance_late=Tolerance(share=0.5))
    back = source.with_rules(tolerance_late=Tolerance(share=0.5))
    assert solve(back, initial=plan, iterations=0, max_moves=5).dates == plan.dates
    assert first_dates(wider)[0] >= day("2027-05-10")
