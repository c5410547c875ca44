import math

import pytest
from msgspec.structs import replace

from pmsp.results.views.key_figures import LoadFigures, key_figures
from pmsp.results.views.people import Workforce
from tests.report.plans import best_known, crewed, small_plan


def test_figures_worked_out_by_hand():
    figures = key_figures(crewed())
    fitter, wiring = figures.crafts
    assert fitter.before == LoadFigures(
        people=1, people_on_peak_day=4, peak_period=38, peak_day=26, spread=13, over_capacity=14
    )
    assert fitter.after == LoadFigures(
        people=1, people_on_peak_day=2, peak_period=38, peak_day=14, spread=13, over_capacity=4
    )
    assert (fitter.people_available, fitter.hours_available) == (2, 80)
    assert wiring.people_available is figures.total.people_available is None
    total = figures.total
    assert (total.after.people, total.after.peak_period, total.before.peak_day) == (2, 44, 32)
    assert total.after.spread == pytest.approx(math.sqrt(29 * (169 / 25 + 4 / 4)))
    assert (figures.visits, figures.visits_moved, figures.assets, figures.assets_moved) == (3, 2, 3, 2)
    assert (figures.lost_production_before, figures.lost_production_after) == (2500, 900)


@pytest.mark.parametrize(
    ("working", "hours_per_day", "crew", "reserve", "hours"),
    [
        ("1111100 1111100", None, None, 0, 40),
        ("1111100 0111100", None, None, 0, 40),
        ("1111110 1111110", 7, None, 0, 42),
        ("1111000 1111000", 10, None, 0, 40),
        ("1111111 1111111", None, None, 0.25, 40),
        ("1111111 1111111", 8, 8, 0, 56),
        ("1111100 1111100", 8, 6, 0.25, 30),
    ],
)
def test_a_persons_week_follows_the_rules(working, hours_per_day, crew, reserve, hours):
    daily = crewed().schedule.daily
    craft = replace(daily.crafts[0], hours_per_day=hours_per_day, capacity=[crew] * 14)
    daily = replace(daily, working=[mark == "1" for mark in working if mark != " "], crafts=[craft])
    workforce = Workforce(crewed(daily=daily).schedule, reserve=reserve)
    assert workforce.hours(craft) == hours
    assert workforce.crew(craft) == (crew and 1)


def test_plans_with_no_days_or_due_dates_say_none():
    for plan in (small_plan(), best_known("example-6x12")):
        figures = key_figures(plan)
        assert figures.total.after.peak_day is figures.visits_moved is figures.lost_production_after is None
    assert (key_figures(small_plan()).total.before.people, key_figures(small_plan()).total.after.people) == (
        7,
        4,
    )
