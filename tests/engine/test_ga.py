"""Each operator of the genetic algorithm, alone."""

from collections import Counter
from itertools import product

import numpy as np
import pytest

from pmsp import GaSettings, _core, generate, solve
from pmsp.base import choices
from pmsp.model.scoring import score
from pmsp.results.sources import model_of
from pmsp.solving.engine import compile_model
from tests.engine.ga_calls import breed, settings
from tests.engine.plants import KINDS, random_model, random_options

GENES, ALLELES = 70, 40
PLANT = generate(GENES, ALLELES, 4)
PROBLEM = compile_model(model_of(PLANT))
ZEROS, ONES = np.zeros(GENES, np.int32), np.ones(GENES, np.int32)


def shares(selection, costs):
    parents = _core.select_parents(settings(selection=selection), costs, 40_000)
    return np.bincount(parents, minlength=len(costs)) / len(parents)


def children(mother, father, count=300, **changes):
    """Shaped (families, 2, genes)."""
    families = (breed(PROBLEM, mother, father, seed, **changes) for seed in range(count))
    return np.array([[daughter, son] for (daughter, _), (son, _) in families])


def crossed(crossover, count=300):
    family = children(ZEROS, ONES, count, crossover=crossover, crossover_rate=1, mutation_rate=0)
    assert (family.sum(axis=1) == 1).all(), "each parent's gene goes to exactly one child"
    return family[:, 0]


def test_the_defaults_are_the_papers_tuned_setting():
    ga = GaSettings()
    assert (ga.selection, ga.crossover, ga.mutation) == ("roulette", "uniform", "flip")
    assert (ga.crossover_rate, ga.mutation_rate, ga.replacement) == (0.93, 0.01, 0.25)


@pytest.mark.parametrize(
    ("selection", "weights"),
    [
        ("roulette", [80, 100, 20, 90]),  # the distance from the worst, plus range / count
        ("ranking", [2, 4, 1, 3]),
        ("tournament", [3, 7, 1, 5]),  # the better of two
        ("uniform", [1, 1, 1, 1]),
    ],
)
@pytest.mark.parametrize("unit", [1e-9, 1, 1e12])
def test_selection_chances(selection, weights, unit):
    costs = [unit * cost for cost in (30, 10, 90, 20)]
    assert shares(selection, costs) == pytest.approx(np.array(weights) / sum(weights), abs=0.01)


@pytest.mark.parametrize("selection", ["roulette", "tournament", "uniform"])
def test_equal_members_have_equal_chances(selection):
    assert shares(selection, [7.0] * 5) == pytest.approx([0.2] * 5, abs=0.01)


@pytest.mark.parametrize(("crossover", "cuts"), [("one-point", 1), ("two-point", 2)])
def test_point_crossovers_cut_anywhere(crossover, cuts):
    changes = np.diff(crossed(crossover, 1000)) != 0
    assert (changes.sum(axis=1) == cuts).all()
    assert changes.any(axis=0).all()


def test_uniform_crossover_decides_each_gene_alone():
    assert (np.diff(crossed("uniform")) != 0).mean(axis=0) == pytest.approx([0.5] * (GENES - 1), abs=0.12)


@pytest.mark.parametrize("rate", [0, 0.3, 0.93])
def test_crossover_rate(rate):
    daughters = children(ZEROS, ONES, 1000, crossover_rate=rate, mutation_rate=0)[:, 0]
    assert daughters.any(axis=1).mean() == pytest.approx(rate, rel=0.12)


@pytest.mark.parametrize("rate", [0, 0.01, 0.3, 1])
def test_flip_draws_a_new_allele_at_its_rate(rate):
    changed = children(ZEROS, ZEROS, 1000, mutation_rate=rate) != 0
    assert changed.mean() == pytest.approx(rate * (1 - 1 / ALLELES), rel=0.08)
    assert changed.any(axis=(0, 1)).all() == (rate > 0)


def test_flip_favours_no_allele():
    counts = np.bincount(children(ZEROS, ZEROS, mutation_rate=1).ravel())
    assert counts == pytest.approx([counts.sum() / ALLELES] * ALLELES, rel=0.15)


def test_gaussian_steps_round_the_cycle():
    alleles = children(ZEROS, ZEROS, mutation="gaussian", mutation_rate=1)
    steps = (alleles + ALLELES // 2) % ALLELES - ALLELES // 2
    assert steps.mean() == pytest.approx(0, abs=0.1)
    assert steps.std() == pytest.approx(ALLELES / 10, rel=0.03)


@pytest.mark.parametrize("kind", KINDS)
def test_children_are_allowed_and_scored_as_by_full_evaluation(kind):
    operators = product(choices.CROSSOVERS, choices.MUTATIONS, [0.05, 0.9])
    for seed, (crossover, mutation, rate) in enumerate(operators):
        model = random_model(kind, seed, machines=300 if seed == 0 else 9, free=seed % 3 == 1)
        parents = random_options(model, 1), random_options(model, 2)
        changes = {"crossover": crossover, "mutation": mutation, "mutation_rate": rate}
        for child, objective in breed(compile_model(model), *parents, seed, align=True, **changes):
            assert all(option in model.allowed_options(machine) for machine, option in enumerate(child))
            assert objective == pytest.approx(score(model, child).objective, rel=1e-9)


def test_children_are_scored_right_however_the_cells_split_into_blocks():
    for periods in range(4, 125, 3):
        model = model_of(generate(8, periods, 3, seed=periods))
        parents = random_options(model, 1), random_options(model, 2)
        for child, objective in breed(compile_model(model), *parents, periods, crossover_rate=1):
            assert objective == pytest.approx(score(model, child).objective, rel=1e-9), periods


def test_aligning_undoes_a_rotation():
    mother = random_options(model_of(PLANT), 0)
    family = children(mother, (mother + 7) % ALLELES, 5, align=True, crossover_rate=1, mutation_rate=0)
    assert (family == mother).all()


@pytest.mark.parametrize(("replacement", "replaced"), [(0, 1), (0.25, 10), (0.33, 13), (1, 40)])
def test_offspring_replace_the_worst_share(replacement, replaced):
    ga = settings(population=40, replacement=replacement, mutation_rate=0.3)
    before, after = (
        [tuple(options) for options, _ in sorted(_core.population_after(PROBLEM, ga, n), key=lambda m: m[1])]
        for n in (3, 4)
    )
    assert len(after) == 40
    assert Counter(before) - Counter(after) == Counter(before[40 - replaced :])


@pytest.mark.parametrize("kind", ["rotations", "mixed"])
def test_inherited_scores_do_not_drift(kind):
    model = random_model(kind, 2)
    for options, objective in _core.population_after(compile_model(model), settings(population=20), 1000):
        assert objective == pytest.approx(score(model, options).objective, rel=1e-9)


@pytest.mark.parametrize("selection", choices.SELECTIONS)
def test_every_setting_evolves(selection):
    drawn = solve(PLANT, "random", iterations=1000).objective
    for crossover, mutation in product(choices.CROSSOVERS, choices.MUTATIONS):
        ga = GaSettings(population=40, selection=selection, crossover=crossover, mutation=mutation)
        assert solve(PLANT, "ga", iterations=96, ga=ga).objective < drawn
