import itertools

import pytest

from pmsp import InputError
from pmsp.study.designs import all_designs, parse_designs
from pmsp.study.experiment import Experiment
from pmsp.study.paper import paper_rows
from pmsp.study.trials import seed_of


def test_the_designs_are_the_full_factorial_numbered_from_1_to_100():
    designs = all_designs()
    assert list(designs) == list(range(1, 101))
    factorial = itertools.product((5, 10, 20, 30, 50), (6, 12, 24, 36, 52), (2, 3, 4, 5))
    assert sorted(design.size for design in designs.values()) == list(factorial)


def test_ga_gets_the_population_and_generations_of_the_papers_row():
    experiment = Experiment(designs=(72,), methods=("ga",), replicates=1, runs=5)
    (trial,) = experiment.on_plant(all_designs()[72], 1)
    assert (trial.instance.machines, trial.instance.periods, trial.instance.operations) == (20, 24, 3)
    assert (trial.ga.population, trial.iterations, trial.time, trial.runs) == (300, 700, None, 5)
    assert paper_rows()[72].best == pytest.approx(0.1670 * 2246421.3)


def test_the_race_gives_every_method_the_same_clock_and_no_other_limit():
    experiment = Experiment(
        designs=tuple(all_designs()),
        methods=("ga", "tabu", "milp"),
        replicates=1,
        runs=9,
        time=2.0,
        proof_time=60.0,
    )
    race = experiment.race()
    assert [(plant[0].instance.machines, plant[0].instance.periods) for plant in race] == [
        (machines, 52) for machines in (5, 10, 20, 30, 50)
    ]
    assert {(trial.time, trial.iterations) for plant in race for trial in plant} == {(2.0, None)}


def test_the_scatter_has_15_different_plants_of_10_machines_and_12_periods():
    plants = [
        plant[0].instance
        for plant in Experiment(designs=(1,), methods=("ga",), replicates=1, runs=1).scatter()
    ]
    assert len({plant.seed for plant in plants}) == 15
    assert {(plant.machines, plant.periods) for plant in plants} == {(10, 12)}


def test_seeds_are_the_same_in_every_process_and_release():
    # The first 63 bits of: printf '["a",1]' | sha256sum
    assert seed_of("a", 1) == 0x135F17A475A61AFD >> 1


def test_design_lists():
    assert parse_designs("98-100, 5,5 ,1") == (1, 5, 98, 99, 100)


@pytest.mark.parametrize("text", ["", "0", "101", "5-3", "1,,2", "all", "99-999999999999"])
def test_bad_design_lists(text):
    with pytest.raises(InputError, match="designs: expected numbers from 1 to 100"):
        parse_designs(text)
