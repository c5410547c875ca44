"""Exact fits, and capacities that leave almost no room."""

import math
import random
from datetime import date

import numpy as np
import pytest
from msgspec.structs import replace

from bench.planted import planted
from bench.strips import strip
from pmsp import Job, JobList, Plant, Resource, Rules, solve
from pmsp.results.sources import model_of
from pmsp.solving import engine
from pmsp.solving.request import Request
from tests.support import reference_rank


def with_resources(plant, resources, operations=None):
    return Plant(
        periods=plant.periods,
        resources=resources,
        operations=operations or plant.operations,
        cycles=plant.cycles,
        machines=plant.machines,
    )


def assert_allowed(plant, plan):
    assert all(plan.starts[machine.name] in machine.starts for machine in plant.machines)


@pytest.mark.parametrize("guillotine", [True, False])
def test_a_generated_strip_has_no_room_to_spare(guillotine):
    model = model_of(strip(40, 50, 70, guillotine=guillotine, seed=0))
    assert model.machines == 40
    assert model.loads(np.zeros(40, np.int32)).sum() == 50 * 70


@pytest.mark.long_search
@pytest.mark.parametrize("guillotine", [True, False])
@pytest.mark.parametrize(("jobs", "side"), [(10, 40), (17, 200), (25, 100)])
def test_a_perfect_packing_is_found_and_proven(jobs, side, guillotine):
    plant = strip(jobs, side, side, guillotine=guillotine, seed=1)
    plan = solve(plant, objective="peak", iterations=1_000_000, threads=1)
    assert reference_rank(plant, plan.starts, "peak") == (0, side)
    assert plan.optimal
    assert_allowed(plant, plan)


@pytest.mark.parametrize("hours", [0.1, 0.25, 1 / 3, 7e5])
def test_an_exact_fit_is_found_in_any_unit(hours):
    whole = strip(20, 60, 150, guillotine=False, seed=2)
    plant = with_resources(whole, [Resource("hours", 1, 150 * hours)], {"work": {"hours": hours}})
    plan = solve(plant, iterations=1_000_000, threads=1)
    assert plan.feasible
    assert plan.objective == pytest.approx(0, abs=1e-12 * hours**2)


def test_packing_keeps_to_the_limits_of_other_resources():
    whole = strip(17, 60, 150, guillotine=True, seed=3)
    resources = [Resource("hours", 1), Resource("crane", 0, 75)]
    plant = with_resources(whole, resources, {"work": {"hours": 1, "crane": 0.5}})
    plan = solve(plant, objective="peak", iterations=1_000_000, threads=1)
    assert reference_rank(plant, plan.starts, "peak") == (0, 150)


def test_jobs_are_packed_round_base_load_and_fixed_work():
    whole = strip(17, 60, 150, guillotine=False, seed=4)
    starts = solve(whole, objective="peak", iterations=1_000_000, threads=1).starts
    model = model_of(whole)
    based, fixed, *free = whole.machines
    base = based.complexity * model.option_load(model.patterns[0], starts[based.name] - 1)[0]
    plant = Plant(
        periods=60,
        resources=[Resource("hours", 1, None, base.tolist())],
        operations=whole.operations,
        cycles=whole.cycles,
        machines=[replace(fixed, starts=[starts[fixed.name]]), *free],
    )
    plan = solve(plant, objective="peak", iterations=1_000_000, threads=1)
    assert plan.objective == 150
    assert_allowed(plant, plan)


def test_outages_are_packed_into_an_uneven_capacity():
    free = strip(20, 52, 100, guillotine=True, seed=6)
    model, rng = model_of(free), np.random.default_rng(0)
    hidden = np.array([rng.choice(model.allowed_options(m)) for m in range(20)], np.int32)
    plant = with_resources(free, [Resource("hours", 1, model.loads(hidden)[0].tolist())])
    plan = solve(plant, iterations=300_000, threads=1, progress=lambda progress: progress.feasible)
    assert reference_rank(plant, plan.starts)[0] == 0


def test_a_job_list_that_fits_exactly_gets_its_least_peak():
    rng = random.Random(0)
    cuts = [[0, *sorted(rng.sample(range(1, 400), 2)), 400] for _ in range(12)]
    jobs = [
        Job(asset=f"A{month}-{n}", name="Overhaul", interval="yearly", hours=float(hours) / 2)
        for month, each in enumerate(cuts)
        for n, hours in enumerate(np.diff(each))
    ]
    job_list = JobList.from_jobs(jobs, Rules(start=date(2027, 1, 1), period="month"))
    plan = solve(job_list, objective="peak", iterations=100_000, threads=1)
    assert (plan.objective, plan.optimal) == (200, True)


@pytest.mark.parametrize("objective", ["variance", "peak"])
def test_tight_stages_give_one_plan_on_any_number_of_threads(objective):
    packing = strip(60, 40, 60, guillotine=True, seed=5)
    tight = with_resources(packing, [Resource("hours", 1, 60)])
    for plant in (packing, tight, planted("crafts-100x52", 0, seed=0)):
        one, two = (solve(plant, objective=objective, iterations=8000, threads=n).starts for n in (1, 2))
        assert one == two


@pytest.mark.long_search
@pytest.mark.parametrize("seed", range(3))
def test_capacities_two_percent_above_a_hidden_plan_are_met(seed):
    plant = planted("crafts-100x52", 0.02, seed=seed)
    model = model_of(plant)
    first_feasible = engine.search(model, "auto", Request(iterations=400_000, target=math.inf, threads=1))
    assert reference_rank(plant, model.starts_of(first_feasible.options))[0] == 0


def test_a_plan_that_is_not_found_is_not_called_impossible():
    plan = solve(planted("crafts-300x52", 0, seed=0), iterations=300, threads=1)
    assert not plan.feasible
    assert plan.details["infeasibility"] == "not proven"
