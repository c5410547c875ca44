"""A comparison means nothing if a contestant solves the wrong problem."""

import numpy as np
import pytest

from bench import baseline, plants
from bench.arrays import Arrays
from bench.baseline.compiled import load
from bench.measure import checked_rank
from bench.race import Entry, race
from bench.worker import CONTESTANTS, MODULES
from pmsp import Machine, Plant, Resource
from pmsp.results.sources import model_of
from tests.support import enumerated_best


def limited_plant(capacity):
    return Plant(
        periods=5,
        resources=[Resource("hours", 0.7, capacity, [3, 0, 1, 0, 0]), Resource("cost", 0.3)],
        operations={"big": {"hours": 9.5, "cost": 4}, "small": {"hours": 2, "cost": 7.25}},
        cycles={"A": ["big", None, "small", None, None], "B": ["big", "small", "small", None, None]},
        machines=[
            Machine("M1", "A", 1.5),
            Machine("M2", "B", 0.75, [2, 3]),
            Machine("M3", "A"),
            Machine("M4", "B", 1.25, [1, 4, 5]),
        ],
    )


@pytest.mark.parametrize("name", CONTESTANTS)
def test_each_contestant_finds_the_optimum_within_the_capacities(name, tmp_path):
    pytest.importorskip(MODULES.get(name, "pmsp"))
    plant = limited_plant([30, 5, 30, 30, 30])
    optimum = enumerated_best(plant)
    assert optimum[0] == 0
    assert optimum[1] > enumerated_best(limited_plant(None))[1]
    plant.save(tmp_path / "plant.json")
    [trace] = race([Entry(name, tmp_path / "plant.json", 0)], seconds=1, jobs=1).values()
    assert trace.final == pytest.approx(optimum)


def test_the_annealers_deltas_add_up_to_the_score():
    plant = plants.tight(60, types=5, seed=1)
    arrays = Arrays.of(plant)
    chain = load("chain").Chain(arrays, 0)
    chain.run(50_000, 1.0, arrays.overload_price())
    kept = chain.best_overload, chain.best_objective
    assert kept == pytest.approx(checked_rank(plant, chain.best_starts()), abs=1e-5)


def test_the_cython_ga_improves_on_its_first_population():
    plant = plants.crafts(60, 52, types=5, seed=1)
    first, last = (checked_rank(plant, baseline.evolve(Arrays.of(plant), count, 0)) for count in (0, 200))
    assert last[1] < 0.7 * first[1]


@pytest.mark.parametrize("seed", range(5))
def test_tight_plants_are_feasible_but_not_by_chance(seed):
    plant, witness = plants.tight_with_witness(300, types=20, seed=seed)
    assert checked_rank(plant, witness)[0] == 0
    rng = np.random.default_rng(seed)
    chance = np.array([rng.choice(model_of(plant).allowed_options(machine)) for machine in range(300)])
    assert checked_rank(plant, chance)[0] > 0
