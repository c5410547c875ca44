"""No bound exceeds the optimum, and each is as strong as it should be."""

import math
from dataclasses import replace

import numpy as np
import pytest

from pmsp import Plan, Plant, generate, solve
from pmsp.base.choices import OBJECTIVES
from pmsp.base.wording import figure
from pmsp.results.sources import model_of
from pmsp.solving import engine
from pmsp.solving.bounds.lower_bounds import find_bounds
from pmsp.solving.bounds.pair_solvers import _by_simplex, _by_steps, pair_bound
from pmsp.solving.bounds.pairs import pairs_of
from tests.exact.cases import SCALES, enumerated_rank, pumps, rotating_plant, tiny_job_list, watch
from tests.support import PLANTS, enumerated_best, tiny_plant


def bounds_of(model):
    return find_bounds(model, engine.compile_model(model), watch())


def share_of_optimum(model, rank, scale=1.0):
    """Checks both bounds, and says how near they come."""
    overload, best = rank
    bounds, noise = bounds_of(model), 1e-20 * scale**2
    assert 0 <= bounds.for_any <= bounds.for_feasible
    bound = bounds.for_any if overload else bounds.for_feasible
    assert bound <= best * (1 + 1e-12) + noise
    return bound / best if best > noise else 1


@pytest.mark.sanitize
@pytest.mark.parametrize("max_moves", [None, 0, 1, 2])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_no_bound_exceeds_the_optimum(objective, max_moves):
    shares = []
    for seed in range(40):
        scale = SCALES[seed % 4]
        plant = tiny_plant(seed, scale=scale, limits=seed % 3 > 0, current=max_moves is not None)
        rank = enumerated_best(plant, objective, max_moves)
        shares.append(share_of_optimum(model_of(plant).aiming_at(objective, max_moves), rank, scale))
    assert sum(shares) > 0.4 * len(shares)


@pytest.mark.parametrize(("cycles", "base"), [(1, False), (1, True), (2, False), (3, True)])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_no_bound_exceeds_the_optimum_where_cycles_rotate(objective, cycles, base):
    shares = []
    for seed in range(16):
        scale = SCALES[seed % 4]
        plant = rotating_plant(seed, cycles=cycles, scale=scale, base=base)
        shares.append(
            share_of_optimum(model_of(plant).aiming_at(objective), enumerated_best(plant, objective), scale)
        )
    assert sum(shares) > 0.4 * len(shares)


@pytest.mark.sanitize
@pytest.mark.parametrize("max_moves", [None, 1])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_no_bound_exceeds_the_optimum_of_a_job_list(objective, max_moves, tmp_path):
    models = [model_of(tiny_job_list(tmp_path, seed)).aiming_at(objective, max_moves) for seed in range(6)]
    shares = [share_of_optimum(model, enumerated_rank(model)) for model in models]
    assert sum(shares) > 0.4 * len(shares)


@pytest.mark.parametrize("name", ["paper-5x6", "paper-10x12", "paper-10x52"])
def test_the_bound_is_within_a_tenth_of_the_best_known(name):
    plant, best = Plant.load(PLANTS / f"{name}.json"), Plan.load(PLANTS / "best" / f"{name}.json").objective
    assert 0.9 * best <= bounds_of(model_of(plant)).for_feasible <= best
    assert 0.9 * best <= solve(plant, iterations=1).lower_bound <= best * (1 + 1e-9)


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("path", sorted(PLANTS.glob("*.json")), ids=lambda path: path.stem)
def test_a_reference_plant_has_one_bound_below_its_best_plan(path, objective):
    plant, best = Plant.load(path), Plan.load(PLANTS / "best" / path.name)
    model = model_of(plant).aiming_at(objective)
    known = engine.compile_model(model).score(model.options_of(best.starts))[1]
    assert bounds_of(model) == bounds_of(model)
    assert bounds_of(model).for_feasible < known


@pytest.mark.parametrize("seed", range(4))
def test_shifted_copies_and_size_classes_never_exceed_the_optimum(seed):
    gains = []
    for machines, periods in ((4, 5), (5, 6), (6, 6), (6, 7), (6, 8)):
        model = model_of(generate(machines, periods, 4, seed=seed))
        rest = np.indices([periods] * (machines - 1)).reshape(machines - 1, -1).T
        options = np.array([model.option_load(0, option) for option in range(periods)])
        loads = model.scales[0] * options[0] + np.einsum("m,pmrt->prt", model.scales[1:], options[rest])
        pairs = replace(pairs_of(options[:1], model.weights, [model.scales]), least_shifted=0)
        bound = pair_bound(model, 0.3, watch())
        assert bound <= (loads.var(axis=2) @ model.weights).min()
        gains.append(bound / pairs.relaxed(_by_simplex(pairs))[0])
    assert max(gains) > 1.0001


@pytest.mark.parametrize(
    ("name", "seconds", "share"),
    [("paper-20x24", 0.02, 0.87), ("paper-50x52", 0.02, 0.47), ("paper-30x52", 0.6, 0.235)],
)
def test_the_pair_bound_keeps_its_strength(name, seconds, share):
    plant, best = Plant.load(PLANTS / f"{name}.json"), Plan.load(PLANTS / "best" / f"{name}.json").objective
    assert share * best < pair_bound(model_of(plant), seconds, watch()) < best


@pytest.mark.parametrize("machines", [6, 10])
def test_both_solvers_agree_on_one_cycle(machines):
    model = model_of(generate(machines, 12, 4, seed=3))
    pairs = pairs_of(model.option_load(0, 0)[None], model.weights, [model.scales])
    pairs = replace(pairs, least_shifted=0)
    by_simplex = pairs.relaxed(_by_simplex(pairs))[0]
    assert by_simplex > 0
    assert pairs.relaxed(_by_steps(pairs, 1000, watch()))[0] == pytest.approx(by_simplex, rel=0.01)


@pytest.mark.parametrize(("machines", "periods", "types"), [(10, 24, 2), (30, 365, 1)])
def test_several_cycles_and_long_ones_have_a_pair_bound(machines, periods, types):
    plant = generate(machines, periods, 4, types=types, seed=1)
    found = solve(plant, "anneal", iterations=300).objective
    assert 0.4 * found < pair_bound(model_of(plant), 0.02, watch()) < found


@pytest.mark.parametrize(("objective", "best"), [("variance", 100 * 8 * 4 / 144), ("peak", 30)])
def test_the_search_stops_at_the_bound(objective, best):
    plan = solve(pumps(32, None, periods=12), objective=objective, iterations=20_000)
    assert plan.optimal
    assert plan.details["iterations"] < 10_000
    assert (plan.objective, plan.lower_bound) == pytest.approx((best, best))


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_auto_proves_a_tiny_plant(objective):
    for seed in range(20):
        plant = tiny_plant(seed, limits=False)
        plan = solve(plant, objective=objective)
        assert plan.optimal
        assert plan.objective == pytest.approx(enumerated_best(plant, objective)[1])


def test_the_gap_is_told_as_a_spread():
    plan = solve(Plant.load(PLANTS / "paper-10x52.json"), iterations=50)
    low, high = math.floor(math.sqrt(plan.lower_bound)), round(math.sqrt(plan.objective))
    assert plan.notes[0].startswith(f"No plan can have a per-period spread below {low}")
    assert float(plan.notes[0].split("has ")[1].split()[0]) == pytest.approx(high, abs=0.5)
    assert plan.details["gap"] == pytest.approx(1 - plan.lower_bound / plan.objective)


def test_a_job_list_is_told_in_its_own_periods_and_units(tmp_path):
    note = solve(tiny_job_list(tmp_path, 0), objective="peak").notes[0]
    assert "monthly peak" in note
    assert " h" in note.partition("one's")[2]


def test_a_job_lists_spread_is_the_root_of_its_objective(tmp_path):
    job_list = next(
        each for seed in range(9) if len(model_of(each := tiny_job_list(tmp_path, seed)).weights) > 1
    )
    plan = solve(job_list)
    assert f"{figure(math.sqrt(plan.objective))} h" in plan.notes[0]


def test_figures_round_to_the_safe_side():
    assert [figure(41.99, math.floor), figure(41.01, math.ceil), figure(0.3, math.ceil)] == [
        "41.9",
        "41.1",
        "0.3",
    ]
    assert [figure(0), figure(1234567.8), figure(1e-30)] == ["0", "1,234,568", "1e-30"]
