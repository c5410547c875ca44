"""The engine indexes without checks, so bad arrays must be refused at its door."""

import math
from dataclasses import replace
from unittest import mock

import numpy as np
import pytest

from pmsp import _core
from pmsp.base import choices
from pmsp.solving.engine import compile_model
from tests.engine.ga_calls import breed, settings
from tests.engine.plants import random_model, random_options

MODEL = random_model("mixed", 3, machines=6, limits=True)
MODEL = replace(MODEL, current=random_options(MODEL, 0), max_moves=3)
with mock.patch.object(_core, "Problem", dict):
    ARGUMENTS = compile_model(MODEL)
ARRAYS = [name for name, value in ARGUMENTS.items() if isinstance(value, np.ndarray)]


def search(problem, method="ga", **changes):
    defaults = {"seconds": None, "iterations": 2, "patience": None, "target": -math.inf, "seed": 0}
    defaults |= {"threads": 1, "initial": MODEL.current, "ga": settings(population=4)}
    return _core.search(problem, method, **{**defaults, **changes}, report=lambda *_: False)


def with_value(array, index, value):
    changed = array.copy()
    changed.flat[index] = value
    return changed


def impossible_values(name):
    dtype = ARGUMENTS[name].dtype
    if dtype.kind == "i":
        return [-2, np.iinfo(dtype).min, np.iinfo(dtype).max]
    return [-1, math.nan, -math.inf] + ([] if name == "capacity" else [math.inf, 1e300])


@pytest.mark.parametrize("name", ARRAYS)
def test_an_impossible_value_is_refused(name):
    for value in impossible_values(name):
        for index in (0, ARGUMENTS[name].size // 2, -1):
            with pytest.raises(ValueError, match="invalid problem"):
                _core.Problem(**{**ARGUMENTS, name: with_value(ARGUMENTS[name], index, value)})


@pytest.mark.parametrize("name", ARRAYS)
def test_a_wrong_size_is_refused(name):
    array = ARGUMENTS[name]
    for wrong in (array[:0], array.ravel()[:-1], np.append(array, array.flat[0])):
        with pytest.raises(ValueError, match="invalid problem"):
            _core.Problem(**{**ARGUMENTS, name: wrong})


@pytest.mark.parametrize("name", ARRAYS)
def test_what_is_accepted_can_be_searched(name):
    """Small slips and extreme numbers are either refused, or give every method a plan that it can score."""
    array = ARGUMENTS[name]
    if array.dtype.kind == "i":
        indexes = (0, array.size // 2, -1)
        variants = [with_value(array, i, array[i] + slip) for i in indexes for slip in (-1, 0, 1)]
    else:
        variants = [np.full_like(array, value) for value in (0, 5e-324, 1e-160, 1e30)]
        variants += [with_value(array, 0, value) for value in (1e-300, 1e30)]
    searched = 0
    for index, variant in enumerate(variants):
        changes = {name: variant, "peak": index % 2 == 1}
        try:
            problem = _core.Problem(**{**ARGUMENTS, **changes})
        except ValueError:
            continue
        searched += 1
        for method in choices.SEARCHES:
            assert np.isfinite(problem.score(search(problem, method).options)).all()
    assert searched


@pytest.mark.parametrize(
    "changes",
    [
        {"threads": 0},
        {"threads": 10**6},
        {"iterations": -1},
        {"patience": math.nan},
        {"seconds": math.inf},
        {"initial": np.zeros(2, np.int32)},
        {"method": "guess"},
    ],
)
def test_a_bad_search_setting_is_refused(changes):
    with pytest.raises(ValueError, match=r"out of range|unknown method"):
        search(compile_model(MODEL), **changes)


@pytest.mark.parametrize("option", [-5, 2**16, 2**31 - 1])
def test_an_option_out_of_range(option):
    problem = compile_model(replace(MODEL, max_moves=None))
    options = with_value(MODEL.current, 0, option)
    assert search(problem, initial=options).options[0] in MODEL.allowed_options(0)
    with pytest.raises(ValueError, match="out of range"):
        problem.score(options)
    with pytest.raises(ValueError, match="out of range"):
        breed(problem, options, options, 0)


@pytest.mark.parametrize("crossover", choices.CROSSOVERS)
@pytest.mark.parametrize("machines", [1, 2])
def test_too_few_genes_to_cut(crossover, machines):
    problem = compile_model(random_model("rotations", 0, machines=machines, free=True))
    ga = settings(population=2, crossover=crossover, replacement=1)
    assert len(search(problem, initial=np.full(machines, -1), ga=ga, iterations=20).options) == machines
