"""CPU time, from one delta to whole solves. Run with `pytest bench`."""

import math
import time

import pytest

from bench import baseline
from bench.arrays import Arrays
from bench.measure import GENERATIONS, PAPER_SECONDS, fastest, reference
from bench.memory import STATES
from pmsp import _core, solve
from pmsp.results.sources import model_of
from pmsp.solving.engine import compile_model

pytestmark = pytest.mark.benchmark(timer=time.process_time, max_time=0.2, min_rounds=3)
plants = pytest.mark.parametrize("name", ["paper-50x52", "plant-500x52", "crafts-500x52"])


def each(benchmark, count, work):
    """Times `work(count)`, which repeats something too quick to time alone, and records one's cost."""
    result = benchmark(work, count)
    [setup] = fastest(lambda: work(0), rounds=3)
    benchmark.extra_info["nanoseconds each"] = round(1e9 * (benchmark.stats["min"] - setup) / count, 1)
    return result


@plants
@pytest.mark.parametrize("state", STATES)
def test_delta(benchmark, name, state):
    problem = compile_model(model_of(reference(name)))
    assert math.isfinite(
        each(benchmark, 10**6, lambda count: _core.repeat_deltas(problem, STATES[state], count))
    )


@plants
def test_full_evaluation(benchmark, name):
    problem = compile_model(model_of(reference(name)))
    assert each(benchmark, 1000, lambda count: _core.repeat_evaluations(problem, count)) > 0


@plants
def test_generation(benchmark, name):
    plant = reference(name)
    plan = each(benchmark, 200, lambda count: solve(plant, "ga", iterations=count, threads=1))
    assert plan.details["iterations"] == 200


@plants
def test_generation_of_the_cython_ga(benchmark, name):
    arrays = Arrays.of(reference(name))
    baseline.prepare()
    assert len(each(benchmark, 200, lambda count: baseline.evolve(arrays, count, 0))) == arrays.machines


@pytest.mark.parametrize("name", ["paper-50x52", "plant-500x52"])
@pytest.mark.parametrize(("method", "iterations"), [("ga", GENERATIONS), ("auto", 10_000)])
def test_whole_solve(benchmark, name, method, iterations):
    plant = reference(name)
    plan = benchmark.pedantic(solve, (plant, method), {"iterations": iterations, "threads": 1})
    benchmark.extra_info["objective"] = round(plan.objective, 3)
    benchmark.extra_info["times faster than the paper"] = round(PAPER_SECONDS / benchmark.stats["min"], 1)
    assert benchmark.stats["min"] < PAPER_SECONDS
