"""The worked example, planned as its guide says, and judged from its work orders alone."""

from collections import Counter, defaultdict
from datetime import date, timedelta

import pytest

from pmsp import Reading, list_examples, solve

SHORT = {"iterations": 200, "threads": 1}


@pytest.fixture(scope="module")
def jobs():
    return list_examples()["bottling"].read()


@pytest.fixture(scope="module")
def plan(jobs):
    return solve(jobs, **SHORT)


def days_of(order):
    days = (order.date + timedelta(n) for n in range(((order.end or order.date) - order.date).days + 1))
    return [day for day in days if day.weekday() < 5]


def covers(row, day):
    return (row.first_day or day) <= day <= (row.last_day or day)


def dates_of(plan, asset):
    return [order.date for order in plan.schedule.work_orders if order.asset == asset]


def test_no_line_stops_on_a_blocked_day_and_much_lost_production_is_saved(jobs, plan):
    by_name = {(job.asset, job.name): job for job in jobs.jobs}
    stops = defaultdict(float)
    for order in plan.schedule.work_orders:
        job = by_name[order.asset, order.job]
        for day in days_of(order) if job.line and job.downtime else ():
            stops[job.line, day] = max(stops[job.line, day], job.downtime / len(days_of(order)))
    lost = 0
    for (line, day), hours in stops.items():
        *_, row = (row for row in jobs.rules.production if row.line == line and covers(row, day))
        assert not row.blocked
        lost += hours * row.cost_per_hour
    assert lost == pytest.approx(sum(stop.cost for line in plan.schedule.lines for stop in line.after))
    assert lost < 0.6 * sum(stop.cost for line in plan.schedule.lines for stop in line.before)


def test_the_work_fits_the_people_who_are_there(jobs, plan):
    load = Counter()
    for order in plan.schedule.work_orders:
        load.update({(order.craft, day): order.hours / len(days_of(order)) for day in days_of(order)})
    for (craft, day), hours in load.items():
        assert hours <= 8 * sum(
            row.people for row in jobs.rules.crew if row.craft == craft and covers(row, day)
        )


def test_the_pumps_take_turns_and_the_round_stays_whole(plan):
    assert set(dates_of(plan, "Water pump A")).isdisjoint(dates_of(plan, "Water pump B"))
    assert (
        dates_of(plan, "Glass conveyor") == dates_of(plan, "PET conveyor") == dates_of(plan, "Cans conveyor")
    )


def test_a_new_reading_brings_the_fan_forward_and_moves_little_else(jobs, plan):
    (trend,) = plan.schedule.trends
    assert dates_of(plan, "Cooling tower fan")[0] <= trend.reaches == date(2027, 5, 15)
    worse = Reading("Cooling tower fan", date(2027, 1, 4), 7.4, "Vibration")
    again = solve(jobs.with_rules(readings=[*jobs.rules.readings, worse]), initial=plan, **SHORT)
    old, new = (
        {(o.asset, o.job, o.craft, o.date) for o in each.schedule.work_orders} for each in (plan, again)
    )
    assert again.feasible
    assert dates_of(again, "Cooling tower fan")[0] == date(2027, 1, 4)
    assert len(new - old) <= 0.03 * len(old)
