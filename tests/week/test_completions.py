"""What rows of completions do to a plan, and to its scorecard."""

from datetime import date, timedelta

import msgspec
import pytest

import pmsp
from pmsp import Completion, Crew, Job
from tests.jobs.helpers import rows_of
from tests.visits.random_lists import listed

MONDAY = date(2027, 1, 4)


def job(asset, interval, due, **fields):
    fields = {"name": "Service", "hours": 2, "craft": "Fitter"} | fields
    return Job(asset=asset, interval=interval, next_due=f"2027-01-{due:02}", **fields)


PUMP, FAN = job("Pump", "1 week", 6, record_id="PM-1"), job("Fan", "4 weeks", 7, schedule="floating")


def week(number, plan=None, done=(), jobs=(PUMP, FAN), **rules):
    first = {"periods": 12, "tolerance_early": "0", "tolerance_late": "1 day", "schedule": "fixed"}
    rules = ({} if plan else first) | {"start": MONDAY + timedelta(weeks=number)} | rules
    return pmsp.plan_week(listed(jobs, rules), plan, done=done, iterations=0)


def row(asset, day, **fields):
    return Completion(asset=asset, job="Service", done=MONDAY + timedelta(day - 4), **fields)


def first_of(plan, asset):
    return next(order for order in plan.work_orders if order.asset == asset)


def figures(plan):
    card = plan.week.scorecard
    return card.schedule_compliance, card.pm_compliance, card.overdue


@pytest.fixture(scope="module")
def first():
    return week(0)


def test_a_first_week_has_no_shares_and_no_changes(first):
    assert (figures(first), first.schedule.visit_changes) == ((None, None, 0), [])
    assert first.rules.working_days == "Mon-Fri"


@pytest.mark.parametrize(("status", "expected"), [("skipped", (0.5, 0.5, 0)), ("cancelled", (1, 1, 0))])
def test_a_skipped_or_cancelled_visit_is_not_made_up(first, status, expected):
    plan = week(1, first, [row("Pump", 6), row("Fan", 7, status=status)])
    assert (figures(plan), plan.schedule.visit_changes) == (expected, [])
    assert first_of(plan, "Fan").date == date(2027, 2, 4)


def test_every_name_of_a_visit_closes_it(first, tmp_path):
    pmsp.write_outputs(first, tmp_path)
    one_off = next(each for each in rows_of(tmp_path / "one-off-orders.csv") if each["Asset"] == "Pump")
    visit = one_off["Visit ID"]
    for name in (visit, visit.upper(), one_off["Order ID"], f"__import__.{one_off['Order ID']}", "pm-1"):
        plan = week(1, first, [Completion(id=name, done="2027-01-06"), row("fan", 7)])
        assert (figures(plan), plan.week.notes) == ((1, 1, 0), [])


def test_a_renamed_job_is_closed_under_either_name(first):
    renamed = [msgspec.structs.replace(PUMP, asset="Pump 1"), FAN]
    for asset in ("Pump", "Pump 1"):
        assert figures(week(1, first, [row(asset, 6), row("Fan", 7)], renamed)) == (1, 1, 0)


def test_rows_that_close_nothing_are_noted(first):
    rows = [row("Pump", 1), row("Pump", 25), row("Pmup", 6, place="done.csv, line 4")]
    plan = week(1, first, [*rows, Completion(asset="Fan", status="skipped")])
    assert figures(plan) == (0, 0, 1)
    said = " ".join(plan.week.notes)
    assert all(text in said for text in ("before the first plan", "after this week", "line 4", "no day"))


def test_a_whole_history_changes_no_more_than_its_new_rows(first):
    rows, by_week, whole = [], first, first
    for number in range(1, 6):
        new = [row(order.asset, 4 + (order.date - MONDAY).days) for order in whole.week.orders]
        rows += new
        by_week, whole = week(number, by_week, new), week(number, whole, rows[::-1] * 2)
        assert (whole.dates, whole.week) == (by_week.dates, by_week.week)
        assert (figures(whole), whole.schedule.visit_changes, whole.week.notes) == ((1, 1, 0), [], [])


@pytest.mark.parametrize("by_id", [False, True])
@pytest.mark.parametrize("later", [0, 1])
def test_a_wrong_day_is_corrected(first, by_id, later):
    names = {"id": first_of(first, "Fan").id} if by_id else {"asset": "Fan", "job": "Service"}
    wrong = week(1, first, [row("Pump", 6), Completion(done="2027-01-05", **names)])
    assert first_of(wrong, "Fan").date == date(2027, 2, 3)
    plan = week(1 + later, wrong, [Completion(done="2027-01-07", **names), *[row("Pump", 13)] * later])
    assert (first_of(plan, "Fan").date, figures(plan)) == (date(2027, 2, 4), (1, 1, 0))
    assert first_of(plan, "Fan").id == first_of(wrong, "Fan").id
    assert "correction" in plan.week.notes[0]


@pytest.mark.parametrize("by_id", [False, True])
def test_a_completion_is_taken_back(first, by_id):
    visit, rows = first_of(first, "Fan").id, [row("Pump", 6), row("Fan", 7)]
    rows.append(Completion(id=visit, status="open") if by_id else row("Fan", 7, status="open"))
    plan = week(1, week(1, first, rows[:2]), rows[2:] if by_id else rows)
    assert (first_of(plan, "Fan").id, first_of(plan, "Fan").date) == (visit, date(2027, 1, 11))
    assert figures(plan) == figures(week(1, first, rows[:1])) == (0.5, 0.5, 1)


def test_a_row_that_has_left_the_history_is_noted_and_stays(first):
    rows = [row("Pump", 6), row("Fan", 7), row("Pump", 13)]
    plan = week(2, week(2, first, rows), [rows[0], rows[2]])
    assert figures(plan) == (1, 1, 0)
    assert "Fan / Service" in plan.week.notes[0]


def test_work_that_is_reported_a_week_late_is_not_ordered_again(first):
    missed = week(1, first)
    plan = week(2, missed, [row("Pump", 6), row("Fan", 7), row("Pump", 13)])
    assert [order.date for order in plan.work_orders[:4]] == [
        date(2027, *day) for day in ((1, 20), (1, 27), (2, 3), (2, 5))
    ]
    assert figures(plan) == (1, 1, 0)
    assert [card.pm_compliance for card in plan.week.scorecards] == [None, 0, 1]


def test_the_list_and_the_rows_may_tell_the_same_work(first):
    exported = [msgspec.structs.replace(PUMP, next_due="2027-01-13", last_done="2027-01-06"), FAN]
    plan = week(1, first, [row("Pump", 6), row("Fan", 7)], exported)
    assert (figures(plan), first_of(plan, "Pump").date) == ((1, 1, 0), date(2027, 1, 13))


def test_an_old_row_closes_nothing_of_a_job_that_came_later(first):
    jobs, rows = [PUMP, FAN, job("Kiln", "8 weeks", 28)], [row("Kiln", 8)]
    plan = week(2, week(1, first, rows, jobs), rows, jobs)
    assert first_of(plan, "Kiln").date == date(2027, 1, 28)


def test_hours_that_keep_differing_are_named_and_not_changed(first):
    rows = [row("Pump", day, hours=hours) for day, hours in ((6, 3), (13, 4), (20, 3.5))]
    assert not week(2, first, rows[:2]).week.notes
    plan = week(3, first, rows)
    assert "Pump / Service (3.5 h, listed 2)" in plan.week.notes[0]
    assert first_of(plan, "Pump").hours == 2


def test_a_long_visit_goes_on_into_the_next_week():
    jobs, crew = [job("Kiln", "1 year", 7, hours=32, locked=True)], [Crew("Fitter", 1)]
    plan = week(1, week(0, jobs=jobs, crew=crew), jobs=jobs)
    assert [(order.date.day, order.part, order.hours) for order in plan.week.orders] == [
        (11, 3, 8),
        (12, 4, 8),
    ]
    assert (figures(plan)[0], plan.week.overdue, plan.schedule.visit_changes) == (None, [], [])
    assert figures(week(2, plan, [row("Kiln", 12)], jobs)) == (1, 1, 0)
    assert [order.part for order in week(2, plan, jobs=jobs).week.orders] == [1, 2, 3, 4]


def test_a_week_before_the_plan_is_refused(first):
    with pytest.raises(pmsp.InputError, match="before the saved plan"):
        week(-1, first)


def test_the_last_weeks_do_not_sag():
    jobs = [job(f"A{n}", "12 weeks", 4 + n % 5, hours=4) for n in range(60)]
    rules = {"start": MONDAY, "periods": 24, "schedule": "fixed", "working_days": "Mon-Fri"}
    year = pmsp.solve(listed(jobs, rules), iterations=200)
    plan = pmsp.plan_week(listed(jobs, rules), year, iterations=200)
    assert sum(year.schedule.resources[0].after[-6:]) == 0
    assert min(plan.schedule.resources[0].after[-6:]) >= 12
    assert all(change.was is None and change.now for change in plan.schedule.visit_changes)
    assert all(order.due - order.date <= timedelta(42) for order in plan.work_orders)


def test_the_hours_past_the_plans_end_do_not_count_against_its_last_day():
    jobs = [job("Kiln", "12 weeks", 8, hours=20, tolerance_late="0")]
    plan = week(1, week(0, jobs=jobs, crew=[Crew("Fitter", 1)]), jobs=jobs)
    assert (plan.feasible, plan.work_orders[-1].date, plan.work_orders[-1].end.day) == (
        True,
        date(2027, 4, 2),
        6,
    )


def test_a_floating_job_is_not_done_much_early_to_fill_a_week():
    jobs = [job(f"A{n}", "12 weeks", 4 + n % 5, hours=4, schedule="floating") for n in range(60)]
    jobs += [job("Kiln", "1 week", 4, hours=1000)]
    rules = {"start": MONDAY, "periods": 24, "working_days": "Mon-Fri"}
    year = pmsp.solve(listed(jobs, rules), iterations=200)
    plan = pmsp.plan_week(listed(jobs, rules), year, iterations=200)
    assert all(order.due - order.date <= timedelta(21) for order in plan.work_orders if order.visit == 3)
