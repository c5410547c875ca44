"""What Odoo does after a push: each later request falls on the plan's day, or the user was told."""

from datetime import date

import pytest

from pmsp import push_plan, undo_push
from tests.connectors.levelling import as_it_stands, levelled, reasons, with_visits

LAST_DAY = date(2028, 1, 2)


def work_through(office, number, between=lambda: None):
    """Do each request of a series in turn, and give the days of those that lie in the plan."""
    days = []
    while number and (day := office.day(number)) <= LAST_DAY:
        days.append(day)
        number = office.complete(number)
        between()
    return days, number and office.day(number)


def test_a_shifted_series_needs_one_push(office, odoo, journal):
    ids = {
        every: office.add(every, "Oil", "2027-02-17", every, 8) for every in ("2 month", "13 week", "100 day")
    }
    plan = levelled(odoo)
    report = push_plan(odoo, plan, journal=journal, apply=True)
    assert report.moves
    assert not report.drifts
    assert "makes each later request on the plan's day" in report.notes[-1]
    for every, number in ids.items():
        assert work_through(office, number)[0] == plan.dates[every]["Oil"].visits


CASES = {
    "month end": ("Europe/Berlin", "2027-01-31", "3 month", {}, "a short month"),
    "closed day": ("Europe/Berlin", "2027-02-15", "3 month", {"working_days": "Mon-Fri"}, "closed days"),
    "summer time": ("Europe/Berlin", "2027-08-10 00:30", "6 week", {}, "UTC"),
    "the 1st, east of UTC": ("Pacific/Auckland", "2027-03-01 07:00", "3 month", {}, "UTC"),
}  # fmt: skip


@pytest.mark.parametrize("case", CASES)
def test_a_series_that_will_leave_the_plan_is_named_and_can_be_held_to_it(office, odoo, journal, case):
    zone, at, every, rules, cause = CASES[case]
    office.set_zone(zone)
    alone, held = (office.add(asset, "Oil", at, every) for asset in "AB")
    plan = as_it_stands(odoo, **rules)
    report = push_plan(odoo, plan, journal=journal, apply=True)
    [drift] = [each for each in report.drifts if each.asset == "A"]
    assert cause in drift.cause
    assert "will NOT fall where the plan says" in report.notes[-1]

    both = zip(plan.dates["A"]["Oil"].visits, work_through(office, alone)[0], strict=False)
    assert next(pair for pair in both if pair[0] != pair[1]) == (drift.planned, drift.made)
    days, _ = work_through(office, held, lambda: push_plan(odoo, plan, journal=journal, apply=True))
    assert days == plan.dates["B"]["Oil"].visits


@pytest.mark.parametrize(
    ("schedule", "after_the_plan"), [("fixed", "2028-03-10"), ("floating", "2028-03-01")]
)
def test_single_visits_are_kept_by_a_push_each_cycle(office, odoo, journal, schedule, after_the_plan):
    number = office.add("Pump", "Oil", "2027-03-10", "4 month")
    plan = with_visits(as_it_stands(odoo), schedule, Oil="2027-03-02 2027-07-06 2027-11-01")
    [drift] = push_plan(odoo, plan, journal=journal, apply=True).drifts
    assert (drift.planned, drift.made) == (date(2027, 7, 6), date(2027, 7, 2))
    days, beyond = work_through(office, number, lambda: push_plan(odoo, plan, journal=journal, apply=True))
    assert (days, str(beyond)) == (plan.dates["Pump"]["Oil"].visits, after_the_plan)
    assert len(office.requests()) == 4
    assert not push_plan(odoo, plan, journal=journal).skipped


@pytest.mark.parametrize("schedule", ["fixed", "floating"])
def test_the_engines_single_visits_reach_odoo(office, odoo, journal, schedule):
    ids = {asset: office.add(asset, "Oil", "2027-02-17", "3 month", 8) for asset in "ABC"}
    plan = levelled(odoo, schedule=schedule, working_days="Mon-Fri")
    assert plan.schedule.single_visits
    assert push_plan(odoo, plan, journal=journal, apply=True).drifts
    for asset, number in ids.items():
        days, _ = work_through(office, number, lambda: push_plan(odoo, plan, journal=journal, apply=True))
        assert days == [order.date for order in plan.work_orders if order.asset == asset]


def test_twin_series_each_keep_to_their_own_visits(office, odoo, journal):
    ids = [office.add("Pump", "Oil", "2027-03-10", "6 month") for _ in range(2)]
    visits = {f"Oil #{ids[0]}": "2027-03-01 2027-09-06", f"Oil #{ids[1]}": "2027-03-02 2027-09-07"}
    plan = with_visits(as_it_stands(odoo), **visits)
    push_plan(odoo, plan, journal=journal, apply=True)
    second, first = map(office.complete, reversed(ids))
    push_plan(odoo, plan, journal=journal, apply=True)
    assert (office.day(first), office.day(second)) == (date(2027, 9, 6), date(2027, 9, 7))
    undo_push(odoo, journal=journal, apply=True)
    assert (office.day(first), office.day(second)) == (date(2027, 9, 1), date(2027, 9, 2))


def test_a_later_request_that_someone_moved_is_left(office, odoo, journal):
    number = office.add("Pump", "Oil", "2027-03-10", "6 month")
    plan = with_visits(as_it_stands(odoo), Oil="2027-03-01 2027-09-06")
    push_plan(odoo, plan, journal=journal, apply=True)
    office.edit(office.complete(number), **office.times("2027-08-20"))
    report = push_plan(odoo, plan, journal=journal, apply=True)
    assert not report.moves
    assert "was changed or is missing" in reasons(report.skipped)[number]


@pytest.mark.parametrize(("second", "follows"), [("2027-07-05", True), ("2027-07-20", False)])
def test_after_a_missed_push_only_a_series_near_the_plan_is_moved(office, odoo, journal, second, follows):
    number = office.add("Pump", "Oil", "2027-03-10", "4 month")
    plan = with_visits(as_it_stands(odoo), Oil=f"2027-03-02 {second} 2027-11-22")
    push_plan(odoo, plan, journal=journal, apply=True)
    third = office.complete(office.complete(number))
    report = push_plan(odoo, plan, journal=journal, apply=True)
    assert office.day(third) == date(2027, 11, 22 if follows else 2)
    assert follows or "has left the plan" in reasons(report.skipped)[number]


def test_a_visit_that_odoo_will_not_make_is_named(office, odoo, journal):
    number = office.add(
        "Pump", "Oil", "2027-03-10", "4 month", repeat_type="until", repeat_until="2027-07-10"
    )
    plan = with_visits(as_it_stands(odoo), "fixed", Oil="2027-03-15 2027-07-09")
    report = push_plan(odoo, plan, journal=journal, apply=True)
    assert [(drift.planned, drift.made) for drift in report.drifts] == [(date(2027, 7, 9), None)]
    assert "no push can mend" in report.notes[-1]
    assert office.complete(number) is None


def test_a_new_interval_is_not_overruled(office, odoo, journal):
    number, plan = office.add("Pump", "Oil", "2027-03-10"), as_it_stands(odoo)
    office.edit(number, repeat_interval=2)
    for _ in range(2):
        report = push_plan(odoo, plan, journal=journal, apply=True)
        assert [skip.reason for skip in report.skipped] == ["was changed since the pull"]
        number = office.complete(number)
    assert office.day(number) == date(2027, 7, 10)
