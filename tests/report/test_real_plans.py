"""What is shown of a solved plan agrees with the loads that the search was judged by."""

from collections import Counter

import pytest

from pmsp import Crew, Job, JobList, Plan, Rules, key_figures, move_visit, render_report, solve
from pmsp.results.views.headline import headline
from pmsp.results.views.order_table import orders_of
from pmsp.results.views.weeks import shifts_of, weeks_of

RULES = {"start": "2027-01-04", "periods": 8, "working_days": "Mon-Fri", "holidays": "US", "reserve": "25%"}


def plant(schedule):
    def job(asset, interval, hours, due, craft="Fitter", **more):
        return Job(
            asset=asset, name="Service", interval=interval, hours=hours, craft=craft, next_due=due, **more
        )

    jobs = [
        job("Kiln", "Annual", 50, "2027-01-14", locked=True),
        job("Boiler", "Annual", 32, "2027-02-05", needs_shutdown=True),
        job("Mill", "Monthly", 6, "2027-01-20"),
        job("Mill", "Monthly", 20, "2027-01-20", "Electrician"),
        *(job(f"P{n}", "2 weeks", 3, "2027-01-09") for n in range(5)),
    ]
    rules = Rules(**RULES, schedule=schedule, shutdown="2027-02-05..2027-02-08", crew=[Crew("Fitter", 3)])
    return JobList.from_jobs(jobs, rules)


@pytest.mark.parametrize("schedule", ["rigid", "fixed", "floating"])
def test_the_week_sheets_add_up_to_the_daily_and_weekly_loads(schedule):
    plan = solve(plant(schedule), iterations=20, threads=1)
    orders, daily = orders_of(plan), plan.schedule.daily
    listed = Counter()
    for week in weeks_of(plan.schedule):
        for shift in shifts_of(orders, week):
            listed[shift.craft, (shift.date - daily.first_day).days] += sum(part.hours for part in shift.work)
        found, shares = orders.within(week.number)
        total = sum(craft.after[week.number - 1] for craft in plan.schedule.resources)
        assert orders.task_hours[orders.task[found]] @ shares == pytest.approx(total)
    loads = {
        (craft.name, day): load for craft in daily.crafts for day, load in enumerate(craft.after) if load
    }
    assert listed == pytest.approx(loads)
    fitter = key_figures(plan).crafts[0]
    assert (fitter.people_available, fitter.hours_available) == (3, 90)


def test_a_broken_rule_is_on_the_first_screen():
    jobs = plant("fixed")
    plan = solve(jobs, iterations=20, threads=1)
    edited = move_visit(jobs, plan, asset="Mill", job="Service", visit=1, to="2027-02-10")
    assert "breaks a rule" in headline(edited).alarms[-1]
    assert 'id="broken-list"' in render_report(edited)[:200_000]


def test_a_saved_plan_has_the_same_columns_as_a_solved_one(tmp_path):
    jobs = plant("fixed")
    late = Job(asset="Fan", name="Belts", interval="2 weeks", hours=1, next_due="2026-12-30")
    undated = Job(asset="Door", name="Oil", interval="Monthly", hours=1)
    plan = solve(JobList.from_jobs([*jobs.jobs, late, undated], jobs.rules), iterations=20, threads=1)
    plan.save(tmp_path / "plan.json")
    solved, saved = orders_of(plan), orders_of(Plan.load(tmp_path / "plan.json"))
    assert solved.tasks == saved.tasks
    for column in ("task", "period", "day", "end", "due"):
        assert getattr(solved, column).tolist() == getattr(saved, column).tolist()
