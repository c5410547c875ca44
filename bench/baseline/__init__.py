"""The compiled baselines. Their budgets are CPU time, so that a busy machine never weakens them."""

from collections.abc import Iterator
from time import process_time

from bench.arrays import Arrays
from bench.baseline.compiled import load
from pmsp.model.problem import Ints

# The first temperature, as a share of the variance that one machine brings, and how far it then falls.
HEAT = 0.1
COOLING = 1 / 3000
QUENCH_FROM = 0.97
TRIALS_PER_STEP = 2000
STEPS_PER_REFRESH = 500


def prepare() -> None:
    """Compile and load both baselines, so that no clock counts it."""
    load("chain")
    load("population")


def anneal(arrays: Arrays, seconds: float, seed: int) -> Ints:
    """One geometric cooling from a random plan, then a short quench."""
    chain_type = load("chain").Chain
    began = process_time()
    chain = chain_type(arrays, seed)
    price = arrays.overload_price()
    hot = max(HEAT * float(arrays.weights @ arrays.random_variance()) / arrays.machines, 2 * price)
    steps = 0
    while (done := (process_time() - began) / seconds) < 1:
        chain.run(TRIALS_PER_STEP, hot * COOLING**done if done < QUENCH_FROM else 0, price)
        steps += 1
        if steps % STEPS_PER_REFRESH == 0:
            chain.refresh()
    starts: Ints = chain.best_starts()
    return starts


def evolve(arrays: Arrays, generations: int, seed: int, size: int = 200) -> Ints:
    """The paper's GA for a number of generations."""
    population = load("population").Population(arrays, seed, size)
    population.evolve(generations)
    starts: Ints = population.best_starts()
    return starts


def evolving(arrays: Arrays, seed: int, size: int = 200) -> Iterator[Ints]:
    """The paper's GA without end: the best plan so far, after each generation."""
    population = load("population").Population(arrays, seed, size)
    while True:
        yield population.best_starts()
        population.evolve(1)
