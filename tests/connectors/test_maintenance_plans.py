"""OCA's `maintenance_plan`, which makes its requests in advance. It counts from today, as these tests do."""

from collections import defaultdict
from datetime import date, timedelta

import msgspec
import pytest
from dateutil.relativedelta import relativedelta

from pmsp import InputError, JobList, pull_jobs, push_plan, solve, undo_push
from tests.connectors.levelling import levelled, pulled_list, reasons, with_visits
from tests.connectors.office import IN_PROGRESS
from tests.connectors.stand_in import EQUIPMENT, PLAN, REQUEST

TODAY = date.today()
FIRST = TODAY + relativedelta(months=1, day=10)
FROM_TODAY = {"start": TODAY}


@pytest.fixture
def edition():
    return "plans"


def months_on(months, day=10):
    return FIRST + relativedelta(months=months, day=day)


def days_by_asset(office):
    """The scheduled days of the requests, in the order of their plan's calendar."""
    days = defaultdict(list)
    for row in office.requests().values():
        days[row["equipment_id"][1]].append(office.local(row["schedule_date"]).date())
    return days


def contents(office):
    return {number: row | {"write_date": ""} for number, row in office.requests().items()}


def shifted(odoo, days=2, **rules):
    """A plan with each visit of the job "Oil" so many days before its due date."""
    plan = levelled(odoo, **FROM_TODAY | {"tolerance_early": 0, "tolerance_late": 0} | rules)
    [visits] = [jobs["Oil"].visits for jobs in plan.dates.values()]
    moved = {visit: visit - timedelta(days) for visit in visits}
    orders = plan.schedule.work_orders
    orders[:] = [msgspec.structs.replace(order, date=moved.get(order.date, order.date)) for order in orders]
    return with_visits(plan, "fixed", Oil=" ".join(map(str, moved.values())))


@pytest.mark.parametrize("zone", ["Europe/Berlin", "America/Los_Angeles"])
def test_every_visit_goes_to_its_request_and_comes_back(office, odoo, journal, zone):
    office.set_zone(zone)
    month_end = next(day for n in range(3) if (day := months_on(n, 31)).day == 31)
    intervals = ["1 month", "1 month", "2 week", "3 month", "3 month", "1 year", "1 month"]
    for n, every in enumerate(intervals):
        office.add_plan(f"Pump {n}", "Oil", month_end if n == 6 else FIRST, every, 2.5, months_ahead=13)
    office.add("Fan", "Belt", str(FIRST), "6 month")
    before, plan = contents(office), levelled(odoo, working_days="Mon-Fri", **FROM_TODAY)
    assert not pull_jobs(odoo).notes
    assert {order.hours for order in plan.work_orders if order.job == "Oil"} == {2.5}

    report = push_plan(odoo, plan, journal=journal, apply=True)
    assert (report.refused, len(report.moves) > 25) == ([], True)
    # The plan's last days may hold a request whose clipped date is a few days before our calendar's.
    assert {skip.asset for skip in report.skipped} <= {"Pump 6"}
    days = days_by_asset(office)
    for asset in (f"Pump {n}" for n in range(len(intervals))):
        visits = plan.dates[asset]["Oil"].visits
        assert days[asset][: len(visits)] == visits
    assert not push_plan(odoo, plan, journal=journal, apply=True).moves
    undo_push(odoo, journal=journal, apply=True)
    assert contents(office) == before


def test_a_plan_keeps_its_calendar_and_its_later_requests_get_their_days(office, odoo, journal):
    number = office.add_plan("Pump", "Oil", FIRST, "3 month", months_ahead=5)
    plan = shifted(odoo)
    assert (
        "For 2 visits Odoo has made no request yet"
        in push_plan(odoo, plan, journal=journal, apply=True).notes[0]
    )
    assert pulled_list(odoo).jobs[0].next_due == FIRST
    assert "own calendar" in pull_jobs(odoo).notes[0]
    office.complete(min(office.requests()))
    office.edit_plan(number, maintenance_plan_horizon=12)
    report = push_plan(odoo, plan, journal=journal, apply=True)
    assert (len(report.moves), report.in_place, report.skipped, report.notes) == (2, 2, [], [])
    assert days_by_asset(office)["Pump"] == [months_on(n, 8) for n in (0, 3, 6, 9)]
    push_plan(
        odoo,
        with_visits(plan, "fixed", Oil=" ".join(str(months_on(n, 9)) for n in (0, 3, 6, 9))),
        journal=journal,
        apply=True,
    )
    assert days_by_asset(office)["Pump"] == [months_on(0, 8), *(months_on(n, 9) for n in (3, 6, 9))]


def test_what_others_did_to_a_request_stays_and_shifts_no_other(office, odoo, journal):
    office.add_plan("Pump", "Oil", FIRST, "2 month", months_ahead=12)
    ids = list(office.requests())
    office.edit(ids[0], stage_id=IN_PROGRESS)
    plan = shifted(odoo, periods=56)
    office.edit_later(ids[0], priority="3")
    office.edit(ids[1], **office.times(str(months_on(2, 20))))
    office.edit(ids[2], archive=True)
    office.call(REQUEST, "unlink", ids=[ids[3]])
    report = push_plan(odoo, plan, journal=journal, apply=True)
    assert [" ".join(skip.reason.split()[:3]) for skip in report.skipped] == [
        "is past the",
        "was changed since",
        "was cancelled",
        "has no request",
    ]
    assert [(int(move.record_id), move.new) for move in report.moves] == [
        (ids[4], months_on(8, 8)),
        (ids[5], months_on(10, 8)),
    ]


@pytest.mark.parametrize("schedule", ["fixed", "floating", "rigid"])
def test_one_visit_makes_up_for_the_missed_requests(office, odoo, journal, schedule):
    office.add_plan("Pump", "Oil", FIRST, months_ahead=12)
    ids, jobs = list(office.requests()), pulled_list(odoo, start=months_on(1, 22), periods=26)
    jobs = JobList("jobs", [msgspec.structs.replace(job, schedule=schedule) for job in jobs.jobs], jobs.rules)
    plan = solve(jobs, iterations=3, threads=1)
    report = push_plan(odoo, plan, journal=journal, apply=True)
    visits = plan.dates["Pump"]["Oil"].visits
    assert list(map(office.day, [ids[0], *ids[2:]]))[: len(visits)] == visits
    assert f"has no visit in the plan for #{ids[1]}" in report.skipped[-1].reason


def test_a_plan_for_many_machines_and_one_with_no_request_yet_are_jobs(office, odoo):
    for name in ("Fan", "Pump"):
        office.named(EQUIPMENT, name)
    office.add_plan(None, "Clean", FIRST, "6 month", 1)
    office.add_plan("Pump", "Overhaul", months_on(6), "2 year", 16, months_ahead=1)
    office.add_plan(None, "Paint", months_on(6), "5 year", months_ahead=1)
    office.add_plan("Scrapped", "Overhaul", months_on(6), months_ahead=1)
    office.call(EQUIPMENT, "write", ids=[office.named(EQUIPMENT, "Scrapped")], vals={"active": False})
    assert [(job.asset, job.name, job.hours, job.next_due) for job in pulled_list(odoo).jobs] == [
        ("Fan", "Clean", 1, FIRST),
        ("Pump", "Clean", 1, FIRST),
        ("Pump", "Overhaul", 16, months_on(6)),
    ]
    assert pull_jobs(odoo).notes[0].endswith("these plans are for: Paint.")


def test_a_changed_plan_is_left_and_its_old_requests_are_counted_once(office, odoo, journal):
    number = office.add_plan("Pump", "Oil", FIRST, "1 month", months_ahead=3)
    plan, old = shifted(odoo), list(office.requests())
    office.edit_plan(number, interval=5, interval_step="week", maintenance_plan_horizon=6)
    with pytest.raises(InputError, match="none of the plan's requests"):
        push_plan(odoo, plan, journal=journal, apply=True)
    jobs = pulled_list(odoo).jobs
    assert sorted(job.record_id for job in jobs if job.locked) == sorted(map(str, old[:-1]))
    assert "Not on the calendar of an active plan" in pull_jobs(odoo).notes[0]
    assert not reasons(push_plan(odoo, levelled(odoo, **FROM_TODAY), journal=journal).skipped)
    office.call(PLAN, "write", ids=[number], vals={"active": False})
    assert all(job.locked for job in pulled_list(odoo).jobs)


def test_each_request_is_journalled_with_the_id_of_its_visit(office, odoo, journal):
    office.add_plan("Pump", "Oil", FIRST, "6 month")
    plan = shifted(odoo)
    plan.dates["Pump"]["Oil"] = msgspec.structs.replace(plan.dates["Pump"]["Oil"], ids=["a", "b"])
    push_plan(odoo, plan, journal=journal, apply=True)
    assert [move.visit_id for move in undo_push(odoo, journal=journal).moves] == ["a", "b"]
