"""What stays and what moves when a list is planned again."""

import random
from datetime import timedelta

import pytest
from msgspec.structs import replace

import pmsp
from bench.visits.lists import EXAMPLE
from pmsp import Crew
from tests.jobs.helpers import rows_of
from tests.visits.random_lists import listed, random_list
from tests.visits.reference import one_interval_after
from tests.visits.small_lists import (
    RULES,
    STAYS,
    again,
    changes,
    days,
    job,
    levelled,
    notes,
    on,
    planned,
    visits,
)

SCHEDULES = ["rigid", "fixed", "floating"]
PUMP, FAN = job("Pump", "01-12", "4 weeks"), job("Fan", "01-20", "2 weeks", hours=2)
ONE_PERSON = [Crew("", 1)]


def done_as_planned(plan, jobs, start, *, but=(), column="next_due"):
    """The jobs as a maintenance system would export them on `start`. Some assets' were not done."""
    for each in jobs:
        own = plan.dates[each.asset][each.name]
        done = [day for day in own.visits if day < on(start)]
        if not done or each.asset in but:
            yield each
        elif column == "last_done":
            yield replace(each, next_due=None, last_done=done[-1])
        else:
            due = each.next_due if own.schedule == "fixed" else done[-1]
            for _ in done if own.schedule == "fixed" else done[-1:]:
                due = one_interval_after(each, due)
            yield replace(each, next_due=due)


def crowd(count):
    """Jobs that are due in the same two weeks, so that levelling moves many."""
    rng, intervals = random.Random(count), ["2 weeks", "4 weeks", "1 months", "3 months"]
    return [
        job(f"A{n}", f"01-{rng.randint(4, 15):02}", rng.choice(intervals), rng.randint(1, 8))
        for n in range(count)
    ]


@pytest.mark.parametrize("schedule", SCHEDULES)
@pytest.mark.parametrize("column", ["next_due", "last_done"])
def test_work_done_as_planned_moves_no_date_week_after_week(schedule, column):
    jobs = crowd(40)
    plan = planned(jobs, schedule=schedule, periods=26)
    for start in ("01-11", "01-18", "02-15"):
        jobs = list(done_as_planned(plan, jobs, start, column=column))
        before, plan = plan, again(plan, jobs, start)
        assert visits(before, start).items() <= visits(plan).items()
        assert not visits(plan).keys() & (visits(before).keys() - visits(before, start).keys())
        assert plan.feasible


@pytest.mark.parametrize("schedule", SCHEDULES)
def test_a_longer_plan_and_a_new_job_fit_in_around_the_old_visits(schedule):
    before = planned(crowd(12), schedule=schedule)
    plan = again(before, [*crowd(12), job("New", "01-13", "2 weeks")], periods=26)
    assert visits(before).items() < visits(plan).items()
    assert len(days(plan, "New")) == 13


def test_the_example_keeps_every_date_four_weeks_later_and_its_frozen_days_whole():
    first = pmsp.read_jobs(EXAMPLE, **RULES | {"periods": 52})
    before = levelled(first, iterations=20)
    dues = {}
    for order in before.work_orders:
        dues.setdefault((order.asset, order.job), []).append((order.date >= on("02-01"), order.due))

    def brought_up_to_date(each):
        own = dues[each.asset, each.name]
        ahead = [due for is_ahead, due in own if is_ahead]
        return replace(each, next_due=ahead[0] if ahead else each.next_due.replace(year=2028))

    later = pmsp.JobList.from_jobs(map(brought_up_to_date, first.jobs), before.rules)
    plan = levelled(later.with_rules(start="2027-02-01", freeze="2027-02-15"), initial=before, iterations=20)
    assert visits(before, "02-01").items() <= visits(plan).items()
    assert all(name in visits(before) for name, day in visits(plan).items() if day < on("02-15"))


@pytest.mark.parametrize("seed", range(200, 240))
def test_a_freeze_alone_changes_nothing(seed):
    jobs, rules = random_list(seed)
    before = levelled(listed(jobs, rules), iterations=60)
    freeze = rules["start"] + timedelta(35)
    plan = levelled(listed(jobs, rules | {"freeze": freeze}), initial=before, iterations=60)
    frozen = [{each for each in visits(own).items() if each[1] < freeze} for own in (before, plan)]
    assert frozen[0] == frozen[1]
    if before.feasible:
        assert (plan.feasible, changes(plan)) == (True, [])


@pytest.mark.parametrize("schedule", SCHEDULES)
def test_undated_jobs_keep_their_orders_under_a_freeze(schedule):
    jobs = [job(f"A{n}", None, "monthly", 2) for n in range(20)]
    before = planned(jobs, schedule=schedule, periods=52)
    plan = again(before, jobs, freeze="2027-02-01")
    assert (len(plan.work_orders), visits(plan)) == (240, visits(before))


def test_max_moves_lets_assets_move_for_a_gain():
    jobs = [job(f"A{n}", "02-10") for n in range(4)]
    crowded = levelled(planned(jobs).source, max_moves=0)
    moved = [len(changes(levelled(crowded.source, initial=crowded, max_moves=n))) for n in (None, 0, 2)]
    assert moved == [0, 0, 2]


def test_a_plain_rigid_plan_is_only_a_place_to_start_from():
    jobs = [job(f"A{n}", "02-10") for n in range(4)]
    crowded = levelled(planned(jobs, schedule="rigid").source, max_moves=0)
    assert len(changes(levelled(crowded.source, initial=crowded))) == 3


def test_a_visit_planned_after_its_due_date_is_overdue_only_once_that_day_has_passed():
    jobs = [job("Pump", "01-10", tolerance_early="0 days")]
    before = planned(jobs)
    in_time, too_late = (again(before, jobs, start).work_orders[0] for start in ("01-11", "01-12"))
    assert (in_time.date, in_time.overdue) == (on("01-11"), False)
    assert (too_late.date, too_late.overdue, too_late.id) == (on("01-12"), True, in_time.id)


def test_a_closure_moves_the_job_on_it_and_others_only_to_keep_a_limit():
    window = {"tolerance_early": "1 day", "tolerance_late": "0 days"}
    jobs = [job("Pump", "02-10", **window), job("Fan", "02-09", **window), job("Mill", "02-11", **window)]
    closed = [(on("02-10"), on("02-10"))]
    for crew, expected in (((), []), (ONE_PERSON, [("Fan", "02-09", "02-08")])):
        before = levelled(planned(jobs, crew=crew).source, max_moves=0)
        assert changes(again(before, jobs, no_work=closed)) == [*expected, ("Pump", "02-10", "02-09")]


def test_a_closed_day_moves_no_visit_of_a_daily_job():
    jobs = [job("Tank", "01-04", "daily", 1)]
    plan = again(planned(jobs), jobs, no_work=[(on("02-10"), on("02-10"))])
    assert changes(plan) == [("Tank", "02-10", None)]


def test_only_missed_work_joins_frozen_days_and_only_finished_work_leaves_them():
    jobs = [job("Missed", "01-05"), job("Early", "01-14"), job("Stays", "01-15"), job("Retired", "01-19")]
    before = planned(jobs, **STAYS)
    later = [jobs[0], replace(jobs[1], last_done=on("01-08"), next_due=None), jobs[2], job("New", "01-13")]
    plan = again(before, later, "01-11", freeze="2027-01-25")
    assert [(order.asset, f"{order.date:%m-%d}") for order in plan.work_orders] == [
        ("Missed", "01-11"),
        ("Stays", "01-15"),
        ("Retired", "01-19"),
        ("New", "01-25"),
    ]


def test_missed_jobs_are_made_up_under_a_freeze_and_the_rest_stays():
    jobs = [*crowd(30), *(job(f"Rare {n}", "01-06", "3 months", **STAYS) for n in range(3))]
    before = planned(jobs)
    missed = [each.asset for each in jobs[-3:]]
    plan = again(before, done_as_planned(before, jobs, "01-11", but=missed), "01-11", freeze="2027-01-25")
    assert {(asset, now) for asset, was, now in changes(plan) if was} == {
        (asset, "01-11") for asset in missed
    }


def test_a_missed_visit_waits_for_the_first_day_with_room():
    jobs = [job("Pump", "01-05"), job("Fan", "01-11"), job("Mill", "01-12")]
    before = planned(jobs, crew=ONE_PERSON, **STAYS)
    assert changes(again(before, jobs, "01-11")) == [("Pump", "01-05", "01-13")]


def test_one_visit_makes_up_for_several():
    plan = again(planned([PUMP], **STAYS), [PUMP], "02-15")
    assert days(plan, "Pump") == ["02-15", "03-09", "04-06", "05-04"]
    assert changes(plan) == [("Pump", "01-12", "02-15"), ("Pump", "02-09", None)]


def test_a_next_visit_in_the_first_week_stands_for_the_missed_one_but_not_in_a_first_plan():
    assert days(again(planned([PUMP], **STAYS), [PUMP], "02-08"), "Pump")[:2] == ["02-09", "03-09"]
    assert days(planned([PUMP], start="2027-02-08", **STAYS), "Pump")[:2] == ["02-08", "02-09"]


@pytest.mark.parametrize(
    ("schedule", "expected"),
    [("fixed", ["02-09", "03-09"]), ("floating", ["02-12", "03-12"]), ("rigid", ["02-12", "03-12"])],
)
def test_only_a_fixed_job_keeps_its_later_dates_after_late_work(schedule, expected):
    before = planned([PUMP], schedule=schedule, **STAYS)
    plan = again(before, [replace(PUMP, next_due=None, last_done=on("01-15"))], "01-18")
    assert (days(plan, "Pump")[:2], plan.feasible) == (expected, True)
    assert plan.dates["Pump"]["Service"].ids[:2] == before.dates["Pump"]["Service"].ids[1:]


@pytest.mark.parametrize(("statutory", "expected"), [(False, "02-09"), (True, "02-02")])
def test_the_gap_from_early_work_binds_a_fixed_job_only_by_law(statutory, expected):
    examined = replace(PUMP, statutory=statutory)
    before = levelled(planned([examined]).source, max_moves=0)
    plan = again(before, [replace(examined, next_due=on("02-09"), last_done=on("01-05"))], "01-11")
    assert days(plan, "Pump")[0] == expected


def test_an_extra_stop_is_a_note_and_no_reason_to_move():
    jobs = [PUMP, job("Pump", "02-09", name="Overhaul")]
    before = planned(jobs, **STAYS)
    plan = again(before, jobs, pins=[pmsp.Pin("Pump", "Overhaul", 1, on("02-10"))])
    assert (plan.feasible, days(plan, "Pump")) == (True, days(before, "Pump"))
    assert "Stopped on more days than as due (1 asset): Pump" in notes(plan)


def test_changes_csv_lists_what_moved_went_or_joined_the_old_days_and_gives_every_count(tmp_path):
    before = planned([PUMP, job("Retired", "02-17")], **STAYS)
    jobs = [replace(PUMP, next_due=on("02-09")), job("New", "03-03"), job("After the old end", "04-07")]
    plan = again(before, jobs, "01-18", no_work=[(on("03-09"), on("03-09"))])
    pmsp.write_outputs(plan, tmp_path)
    ids = {order.asset: order.id for own in (plan, before) for order in own.work_orders}
    assert [tuple(row.items()) for row in rows_of(tmp_path / "changes.csv")] == [
        (("id", ids[asset]), ("asset", asset), ("job", "Service"), ("was", was), ("now", now), ("why", why))
        for asset, was, now, why in [
            ("Retired", "2027-02-17", "", "the job has left the list"),
            ("New", "", "2027-03-03", "new job"),
            ("Pump", "2027-03-09", "2027-03-08", "its day is closed"),
        ]
    ]
    assert "1 visit moved, 1 went and 1 joined" in notes(plan)


def test_a_first_plan_removes_the_changes_of_the_plan_that_it_replaces(tmp_path):
    first = planned([FAN])
    pmsp.write_outputs(again(first, [FAN]), tmp_path)
    assert (tmp_path / "changes.csv").read_text(encoding="utf-8") == "id,asset,job,was,now,why\n"
    pmsp.write_outputs(first, tmp_path)
    assert not (tmp_path / "changes.csv").exists()
