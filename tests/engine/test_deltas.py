"""What the engine tracks from move to move, against a full evaluation in NumPy."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from pmsp import _core
from pmsp.model.scoring import score
from pmsp.solving.engine import compile_model
from tests.engine.plants import KINDS, random_model, random_options

SEEDS = range(4)
# Moves are priced in single precision. The loads state tracks its energy in double.
PRICING = 1e-5


def walk(model, gram, seed):
    """Per step: the tracked energy, the predicted change, the true overload and the true objective."""
    steps = _core.random_walk(compile_model(model), gram, 60, seed)
    assert len({tuple(options) for options, _, _ in steps}) > 20
    for options, _, _ in steps[-5:]:
        assert all(option in model.allowed_options(machine) for machine, option in enumerate(options))
    rows = [(energy, change, *score(model, np.array(options)).rank) for options, energy, change in steps]
    return np.array(rows).T


def assert_predicted(changes, values, tolerance):
    predicted = ~np.isnan(changes[1:])
    assert predicted.sum() > 20
    assert changes[1:][predicted] == pytest.approx(np.diff(values)[predicted], abs=tolerance * values.max())


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("machines", [14, 2500])
def test_a_plans_load_is_the_sum_of_its_machines_loads(kind, machines):
    for seed in SEEDS:
        model = random_model(kind, seed, machines=machines, free=machines > 14)
        options = random_options(model, seed)
        loads = map(model.option_load, model.patterns, options)
        expected = model.base + sum(scale * load for scale, load in zip(model.scales, loads, strict=True))
        np.testing.assert_allclose(model.loads(options), expected, rtol=1e-12)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("objective", ["variance", "peak"])
def test_full_evaluation(kind, objective):
    for seed, limits in product(SEEDS, [False, True]):
        model = replace(random_model(kind, seed, limits=limits), objective=objective)
        options = random_options(model, seed + 1)
        assert compile_model(model).score(options) == pytest.approx(score(model, options).rank, rel=1e-10)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("gram", "tolerance"), [(True, 1e-4), (False, 1e-10)], ids=["gram", "loads"])
def test_deltas_follow_the_variance(kind, gram, tolerance):
    for seed in SEEDS:
        energies, changes, _, variances = walk(random_model(kind, seed, free=seed == 0), gram, seed)
        assert energies == pytest.approx(variances, abs=tolerance * variances.max())
        assert_predicted(changes, variances, max(tolerance, PRICING))


@pytest.mark.parametrize("kind", KINDS)
def test_deltas_charge_one_price_for_overload(kind):
    for seed in SEEDS:
        energies, changes, overloads, variances = walk(random_model(kind, seed, limits=True), False, seed)
        worst = overloads.argmax()
        price = (energies[worst] - variances[worst]) / overloads[worst]
        assert price > 0
        assert energies == pytest.approx(variances + price * overloads, abs=1e-7 * energies.max())
        assert_predicted(changes, energies, PRICING)


@pytest.mark.parametrize("kind", KINDS)
def test_deltas_follow_the_stand_in_for_the_peak(kind):
    """Each step's energy is that of a state built afresh, and the state scores the true peak."""
    for seed, limits in product(SEEDS[:2], [False, True]):
        model = replace(random_model(kind, seed, limits=limits), objective="peak")
        steps = _core.peak_walk(compile_model(model), 40, seed)
        largest = max(fresh for _, _, fresh, _ in steps)
        assert largest > 0
        for options, tracked, fresh, rank in steps:
            assert tracked == pytest.approx(fresh, abs=PRICING * largest)
            assert rank == pytest.approx(score(model, np.array(options)).rank, abs=1e-8)


@pytest.mark.parametrize("gram", [True, False])
def test_a_long_walk_does_not_drift(gram):
    model = random_model("rotations", 1)
    options, energy, _ = _core.random_walk(compile_model(model), gram, 5000, 0)[-1]
    assert energy == pytest.approx(score(model, np.array(options)).objective, rel=1e-3 if gram else 1e-9)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("threshold", [-2, 1])
def test_a_move_below_the_threshold_is_found_if_there_is_one(kind, threshold):
    model = random_model(kind, 1, machines=6)
    options = random_options(model, 0)
    now = score(model, options).objective
    for machine, drawn in enumerate(_core.moves_below(compile_model(model), True, options, threshold, [])):
        others = np.setdiff1d(model.allowed_options(machine), options[machine])
        plans = {option: np.where(np.arange(6) == machine, option, options) for option in others}
        below = [option for option, plan in plans.items() if score(model, plan).objective - now < threshold]
        assert drawn in (below or [-1])


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("biased", [False, True])
def test_the_loads_state_finds_a_move_that_ends_an_overload(seed, biased):
    """Overload is priced to come first, so a move that helps must not add to it. A bias shifts no limit."""
    model = random_model("rotations", seed, machines=6, limits=True, free=True)
    options = random_options(model, seed + 1)
    now = score(model, options).rank[0]
    assert now > 0
    bias = np.random.default_rng(seed).normal(0, 20, model.base.size if biased else 0).tolist()
    for machine, drawn in enumerate(_core.moves_below(compile_model(model), False, options, 0, bias)):
        plans = [
            np.where(np.arange(6) == machine, option, options) for option in model.allowed_options(machine)
        ]
        overloads = np.array([score(model, plan).rank[0] for plan in plans])
        if drawn < 0:
            assert overloads.min() > 0.99 * now
        else:
            assert overloads[drawn] < 1.01 * now
