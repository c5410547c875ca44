"""Checking a plan that was changed by hand, planning again, and stopping early."""

import signal

import msgspec
import pytest

import pmsp
from tests.support import posix_only
from tests.visits.judging import with_visits
from tests.visits.small_lists import days, job, levelled, notes, on, under

JOBS = [
    job("Pump", "01-11", "4 weeks", 2, line="L1", downtime=1, standby_group="S"),
    job("Spare", "02-10", hours=2, downtime=1, standby_group="S"),
    job("Mill", "01-12", "4 weeks", 1, "Inspect"),
    job("Mill", "02-09", hours=1),
    job("Kiln", "03-03", locked=True),
    job("Lift", "01-14", "4 weeks", 1, schedule="rigid"),
    job("Belt", "02-04", "4 weeks", 1, schedule="floating"),
    job("Chiller", "03-02", hours=1, active_months={3}),
    job("Oven", "03-16", hours=1, needs_shutdown=True),
    job("Fan 1", "02-23", hours=1, route="R"),
    job("Fan 2", "02-23", hours=1, route="R"),
    job("Door", "02-24", hours=1),
]
LIST = under(
    JOBS,
    freeze="2027-01-06",
    shutdown="2027-03-15..2027-03-17",
    crew=[pmsp.Crew("", 1)],
    production=[pmsp.LineCost("L1", 1), pmsp.LineCost("L1", 0, on("03-09"), on("03-09"), blocked=True)],
    pins=[pmsp.Pin("Door", "Service", 1, on("02-24"))],
)
FLEET = [job(f"A{n}", f"01-{18 + n % 3}", "4 weeks", 2 + n % 4) for n in range(16)]


@pytest.fixture(scope="module")
def as_due():
    plan = levelled(LIST, max_moves=0)
    assert plan.feasible
    assert {order.date == order.due for order in plan.work_orders} == {True}
    return plan


@pytest.mark.parametrize(
    ("asset", "visits", "rule"),
    [
        ("Pump", "01-14 02-08 03-08", "tolerance"),
        ("Pump", "01-11 02-01 03-08", "gap"),
        ("Pump", "01-11 02-08", "visits"),
        ("Pump", "01-11 02-08 03-07", "closed day"),
        ("Pump", "01-11 02-08 03-09", "blocked"),
        ("Spare", "02-08", "standby"),
        ("Spare", "01-05", "freeze"),
        ("Mill", "02-11", "stops"),
        ("Kiln", "03-04", "lock"),
        ("Lift", "01-14 02-10 03-11", "series"),
        ("Belt", "02-04 02-26", "visits"),
        ("Chiller", "02-26", "season"),
        ("Oven", "03-12", "shutdown"),
        ("Fan 2", "02-22", "route"),
        ("Door", "02-25", "pin"),
    ],
)
def test_check_names_the_one_rule_that_is_broken(as_due, asset, visits, rule):
    checked = pmsp.check(LIST, with_visits(as_due, (asset, "Service"), list(map(on, visits.split()))))
    assert (checked.feasible, [broken.rule for broken in checked.broken_rules]) == (False, [rule])
    assert asset in checked.broken_rules[0].message


def test_check_finds_a_day_over_the_crews_hours(as_due):
    checked = pmsp.move_visit(LIST, as_due, asset="Spare", job="Service", visit=1, to="2027-03-03")
    assert (checked.feasible, checked.broken_rules) == (False, ())
    assert [(short.date, short.load) for short in checked.schedule.shortfalls] == [(on("03-03"), 10)]


def test_a_moved_visit_takes_its_assets_work_and_its_route_along(as_due):
    moved = pmsp.move_visit(LIST, as_due, asset="Mill", job="Inspect", visit=2, to=on("02-10"))
    moved = pmsp.move_visit(LIST, moved, asset="Fan 2", job="Service", visit=1, to="2027-02-22")
    assert (days(moved, "Mill"), days(moved, "Fan 1"), moved.feasible) == (["02-10"], ["02-22"], True)
    assert days(as_due, "Mill") == ["02-09"]


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"job": "Servise"}, "did you mean 'Service'"),
        ({"visit": 4}, "visit"),
        ({"to": "2028-01-03"}, "outside the plan"),
        ({"to": "soon"}, "to: 'soon'"),
    ],
)
def test_a_move_that_names_no_visit_or_day_is_refused(as_due, change, expected):
    move = {"asset": "Pump", "job": "Service", "visit": 1, "to": "2027-01-12"} | change
    with pytest.raises(pmsp.InputError, match=expected):
        pmsp.move_visit(LIST, as_due, **move)


def visits_from(plan, first, last="03-28"):
    return {(order.asset, order.date) for order in plan.work_orders if on(first) <= order.date <= on(last)}


@pytest.fixture(params=["rigid", "fixed", "floating"])
def month_later(request):
    """January's plan, and February's list: January's work is done, and a large job is new."""
    schedule = request.param
    january = levelled(under(FLEET, schedule=schedule))
    jobs = [job("New", "03-01", hours=30, locked=True)]
    for each in FLEET:
        dates = january.dates[each.asset][each.name]
        done = [day for day in dates.visits if day < on("02-01")]
        due = each.next_due + len(done) * (on("01-29") - on("01-01"))
        if schedule != "fixed":
            due = done[-1] + (on("01-29") - on("01-01"))
        jobs.append(msgspec.structs.replace(each, next_due=due))
    return january, under(jobs, schedule=schedule, start="2027-02-01", periods=8)


def test_a_replan_moves_less_than_a_new_plan_and_counts_its_moves(month_later):
    january, february = month_later
    again, afresh = levelled(february, initial=january), levelled(february, seed=1)
    moved = visits_from(january, "02-01") - visits_from(again, "02-01")
    assert again.feasible
    assert len(moved) <= len(visits_from(january, "02-01") - visits_from(afresh, "02-01"))
    assert ("Against the plan before" in notes(again)) == again.schedule.single_visits


def test_a_freeze_keeps_the_days_that_were_issued(month_later):
    january, february = month_later
    frozen = february.with_rules(freeze="2027-03-08")
    again = levelled(frozen, initial=january)
    assert visits_from(again, "02-01", "03-07") == visits_from(january, "02-01", "03-07") | {
        ("New", on("03-01"))
    }
    assert pmsp.check(frozen, again).feasible


@pytest.mark.parametrize("most", [0, 1])
def test_max_moves_counts_from_the_plan_before(month_later, most):
    january, february = month_later
    again = levelled(february, initial=january, max_moves=most)
    assert len({asset for asset, _ in visits_from(january, "02-01") - visits_from(again, "02-01")}) <= most


@pytest.mark.parametrize("by", ["callback", pytest.param("ctrl-c", marks=posix_only)])
def test_stopping_early_keeps_a_valid_plan(by):
    seen = []

    def progress(now):
        seen.append(now)
        if now.loads and by == "ctrl-c":
            signal.raise_signal(signal.SIGINT)
        return bool(now.loads) and by == "callback"

    plan = levelled(under(FLEET), iterations=10**9, progress=progress)
    assert (plan.interrupted, plan.feasible, len(plan.work_orders)) == (True, True, 48)
    assert [now.done for now in seen] == sorted(now.done for now in seen)
    assert sum(seen[-1].loads["hours"]) == pytest.approx(sum(order.hours for order in plan.work_orders))
