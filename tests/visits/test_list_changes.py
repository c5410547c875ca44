"""What a new export says that the last one did not."""

from datetime import date, timedelta

import msgspec
import pytest

import pmsp

START, LATER = date(2027, 1, 4), date(2027, 2, 1)


def job(asset, **more):
    usual = {"name": "Inspect", "interval": "4 weeks", "hours": 2, "next_due": date(2027, 1, 13)}
    return pmsp.Job(asset=asset, **usual | more)


def listed(jobs, start=START, schedule="fixed"):
    return pmsp.JobList.from_jobs(
        jobs, pmsp.Rules(start=start, periods=12, schedule=schedule, tolerance_early="3 days")
    )


def told(*arguments):
    return [(each.kind, each.asset, each.detail) for each in pmsp.compare_lists(*arguments)]


@pytest.mark.parametrize("schedule", ["rigid", "fixed", "floating"])
def test_each_kind_is_told_and_agrees_with_the_next_plan(schedule):
    before = listed([job(asset) for asset in ("Done", "Missed", "Gone", "Longer")], schedule=schedule)
    plan = pmsp.solve(before, iterations=20)
    days = {asset: own["Inspect"].visits[0] for asset, own in plan.dates.items()}
    done = {asset: {"last_done": day, "next_due": day + timedelta(28)} for asset, day in days.items()}
    jobs = [
        job("New"),
        job("Longer", hours=3.5, **done["Longer"]),
        job("Missed"),
        job("Done", **done["Done"]),
    ]
    after = listed(jobs, LATER, schedule)
    assert told(after, before, plan) == [
        ("new", "New", ""),
        ("gone", "Gone", ""),
        ("changed", "Longer", "Hours from 2 to 3.5"),
        ("done", "Longer", f"On {days['Longer'].day} Jan 2027"),
        ("done", "Done", f"On {days['Done'].day} Jan 2027"),
        ("missed", "Missed", ""),
    ]
    changes, later = pmsp.compare_lists(after, before, plan), pmsp.solve(after, initial=plan, iterations=20)
    assert not {each.id for each in changes if each.kind == "done"} & {o.id for o in later.work_orders}
    assert changes[-1].planned == days["Missed"]
    assert changes[-1].id in {each.id for each in later.schedule.visit_changes}
    assert [each[:2] for each in told(after, None, plan)] == [
        each[:2] for each in told(after, before, plan) if each[0] != "changed"
    ]


def test_a_due_date_that_no_work_explains_is_a_change():
    before, after = listed([job("Pump")]), listed([job("Pump", next_due=date(2027, 1, 15))])
    expected = [("changed", "Pump", "Next due from 13 Jan 2027 to 15 Jan 2027")]
    assert told(after, before) == told(after, before, pmsp.solve(before, iterations=0)) == expected


def test_row_order_is_no_change_and_an_id_follows_a_new_name():
    jobs = [job("Pump", craft="Fitter"), job("Pump", craft="Wirer", hours=1), job("Fan", record_id="7")]
    assert told(listed(jobs[::-1]), listed(jobs)) == []
    renamed = [*jobs[:2], msgspec.structs.replace(jobs[2], name="Check")]
    assert told(listed(renamed), listed(jobs)) == [("changed", "Fan", "Name from Inspect to Check")]


def test_another_plants_list_is_all_new():
    before = listed([job("Pump")])
    plan = pmsp.solve(before, iterations=0)
    assert told(listed([job("Fan")]), before, plan) == [("new", "Fan", ""), ("gone", "Pump", "")]
