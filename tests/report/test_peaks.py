import numpy as np
import pytest

from pmsp import Machine, Plant, Resource
from pmsp.results.views import peaks
from pmsp.results.views.order_table import orders_of
from pmsp.results.views.peaks import remaining_peaks
from tests.report.plans import crewed, plan_for, small_plan
from tests.support import allowed_starts, tiny_plant


def causes(peak):
    return {visit.asset: visit.cause for visit in peak.visits}


def one_job_each(sizes, starts, **limits):
    plant = Plant(
        periods=3,
        resources=[Resource("hours", 1, **limits)],
        operations={"job": {"hours": 1}},
        cycles={"K": ["job", None, None]},
        machines=[Machine(name, "K", size) for name, size in sizes.items()],
    )
    return remaining_peaks(orders_of(plan_for(plant, starts)))[0][0]


def test_each_visit_is_given_what_holds_it():
    peak = remaining_peaks(orders_of(small_plan()))[0][0]
    assert (peak.period, peak.compared) == (2, "10 h over the capacity of 80")
    assert causes(peak) == {
        "Boiler": "locked",
        "Crane": "tolerance",
        "Pump": "free to move",
        "Mixer": "tolerance",
    }
    assert peak.causes == [("locked", 50), ("tolerance", 34), ("free to move", 6)]


def test_a_used_up_limit_on_moves_holds_the_assets_that_stayed():
    held = causes(remaining_peaks(orders_of(small_plan()), max_moves=3)[0][0])
    assert (held["Pump"], held["Mixer"]) == ("limit on moves", "tolerance")


def test_sheer_size():
    peak = one_job_each({"big": 100, "a": 10, "b": 12}, {"big": 1, "a": 2, "b": 3})
    assert causes(peak) == {"big": "size"}
    assert peak.visits[0].reason == "Too large: it would lift even the quietest period to 110 h"


def test_work_that_comes_in_every_period_is_routine():
    plant = Plant(
        periods=3,
        resources=[Resource("hours", 1)],
        operations={"overhaul": {"hours": 100}, "check": {"hours": 5}},
        cycles={"K": ["overhaul", "check", "check"]},
        machines=[Machine("big", "K", 2), Machine("small", "K")],
    )
    peak = remaining_peaks(orders_of(plan_for(plant, {"big": 1, "small": 2})))[0][0]
    assert causes(peak) == {"big": "size", "small": "routine work"}


def test_capacity_elsewhere_and_base_load():
    peak = one_job_each({"a": 10}, {"a": 1}, capacity=[50, 5, 0], base=[30, 0, 0])
    assert peak.causes == [("base load", 30), ("capacity", 10)]


def test_a_level_plan_has_no_peak():
    peak = one_job_each({"a": 10, "b": 10, "c": 10}, {"a": 1, "b": 2, "c": 3})
    assert (peak.stands_out, peak.compared) == (False, "the same as the average")


@pytest.mark.parametrize("seed", range(30))
def test_the_causes_add_up_to_the_highest_load(seed):
    plant = tiny_plant(seed, limits=False)
    plan = plan_for(plant, {m.name: allowed_starts(plant, m)[0] for m in plant.machines})
    groups = remaining_peaks(orders_of(plan))
    assert len(groups) == sum(any(resource.after) for resource in plan.schedule.resources)
    for first, *_ in groups:
        assert sum(load for _, load in first.causes) == pytest.approx(np.max(first.resource.after))


def test_a_long_job_counts_with_its_hours_in_the_period():
    peak = remaining_peaks(orders_of(crewed()))[0][0]
    assert [(visit.asset, visit.load) for visit in peak.visits] == [("Kiln", 24), ("Pump", 14)]
    assert peak.causes[0] == ("locked", 24)


def test_of_very_many_assets_the_largest_are_explained(monkeypatch):
    monkeypatch.setattr(peaks, "_ASSETS_EXPLAINED", 2)
    peak = remaining_peaks(orders_of(small_plan()))[0][0]
    assert peak.causes == [("locked", 50), ("tolerance", 30), ("smaller visits, not looked into", 10)]
