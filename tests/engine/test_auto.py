"""`auto` against enumeration, and on small plants that are hard to make feasible."""

import math
from statistics import geometric_mean

import pytest
from msgspec.structs import replace

from pmsp import Plant, generate, solve
from pmsp.results.sources import model_of
from pmsp.solving import engine
from pmsp.solving.request import Request
from tests.engine.plants import outage_plant
from tests.support import PLANTS, enumerated_best, reference_rank, tiny_plant

SWEEPS = 2000


def assert_optimal(plant, scale=1, objective="variance", max_moves=None, iterations=SWEEPS):
    plan = solve(plant, objective=objective, max_moves=max_moves, iterations=iterations, threads=1)
    overload, value = reference_rank(plant, plan.starts, objective)
    least_overload, least = enumerated_best(plant, objective, max_moves)
    assert plan.feasible == (least_overload == 0)
    assert overload == pytest.approx(least_overload, rel=1e-9)
    unit = scale if objective == "peak" else scale**2
    assert [value, plan.objective] == pytest.approx([least, least], rel=1e-9, abs=1e-12 * unit)
    return plan


@pytest.mark.parametrize("objective", ["variance", "peak"])
@pytest.mark.parametrize(("first", "scale"), [(0, 0.001), (100, 1), (200, 1e7)])
def test_tiny_plants_at_any_scale(objective, first, scale):
    plans = [
        assert_optimal(tiny_plant(seed, scale=scale, limits=seed % 4 > 0), scale, objective)
        for seed in range(first, first + 24)
    ]
    assert {plan.feasible for plan in plans} == {True, False}


@pytest.mark.parametrize("objective", ["variance", "peak"])
@pytest.mark.parametrize("max_moves", [0, 1, 2])
def test_tiny_plants_with_few_moves(objective, max_moves):
    for seed in range(300, 315):
        plant = tiny_plant(seed, current=True)
        plan = assert_optimal(plant, objective=objective, max_moves=max_moves)
        assert sum(plan.starts[machine.name] != machine.current for machine in plant.machines) <= max_moves


def test_the_worked_example():
    plan = solve(Plant.load(PLANTS / "example-6x12.json"), iterations=10 * SWEEPS, threads=1)
    assert plan.objective == pytest.approx(1_904_945.052, abs=1e-3)


@pytest.mark.parametrize("seed", range(6))
def test_a_few_outages(seed):
    assert_optimal(outage_plant(seed, outages=8, periods=14, window=4), iterations=10 * SWEEPS)


@pytest.mark.parametrize("outages", [20, 23, 27, 30])
def test_many_outages_are_fitted_in(outages):
    plant = outage_plant(outages, outages=outages, periods=52, window=20)
    assert not solve(plant, "random", iterations=100).feasible
    first_feasible = engine.search(model_of(plant), "auto", Request(target=math.inf, threads=1))
    assert reference_rank(plant, model_of(plant).starts_of(first_feasible.options))[0] == 0


def greedy_objective(model):
    """Each machine, largest first, goes where the variance of those placed so far is least."""

    def variance(load):
        return model.weights @ load.var(axis=1)

    machines = [
        [scale * model.option_load(pattern, option) for option in model.allowed_options(machine)]
        for machine, (pattern, scale) in enumerate(zip(model.patterns, model.scales, strict=True))
    ]
    total = model.base
    for loads in sorted(machines, key=lambda loads: -variance(loads[0])):
        total = min((total + load for load in loads), key=variance)
    return model.weights @ total.var(axis=1)


@pytest.mark.parametrize("seed", range(3))
def test_the_least_budget_gives_a_plan_as_good_as_largest_first(seed):
    plant = generate(150, 24, 4, types=6, seed=seed)
    greedy = greedy_objective(model_of(plant))
    assert greedy < solve(plant, "random", iterations=20).objective / 10
    assert solve(plant, iterations=1, threads=1).objective < 1.5 * greedy


@pytest.mark.parametrize(("iterations", "gain"), [(3000, 150), (6000, 1200)])
@pytest.mark.long_search
def test_a_brief_run_on_dense_cycles_ends_far_below_plain_annealing(iterations, gain):
    plant = generate(500, 52, 5, types=12, seed=7)
    plain, auto = (
        geometric_mean(solve(plant, method, iterations=iterations, seed=seed).objective for seed in range(4))
        for method in ("anneal", "auto")
    )
    assert auto < plain / gain


@pytest.mark.long_search
def test_a_brief_run_mostly_meets_tight_limits():
    plant = Plant.load(PLANTS / "tight-300x52.json")
    assert sum(solve(plant, iterations=600, seed=seed).feasible for seed in range(24)) >= 14


@pytest.mark.long_search
def test_limits_that_are_out_of_reach_cost_no_quality():
    free = generate(100, 52, 5, types=100, seed=5)
    limited = Plant(
        periods=free.periods,
        resources=[replace(resource, capacity=1e9) for resource in free.resources],
        operations=free.operations,
        cycles=free.cycles,
        machines=free.machines,
    )
    ratios = [
        solve(limited, iterations=40_000, seed=seed).objective
        / solve(free, iterations=40_000, seed=seed).objective
        for seed in range(3)
    ]
    assert geometric_mean(ratios) < 1.15
