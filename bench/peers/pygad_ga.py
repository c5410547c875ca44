"""PyGAD with batched fitness, tournaments, elitism and uniform crossover."""

import pygad

from bench.arrays import Arrays
from bench.peers.genome import POPULATION, Genome
from bench.recorder import Recorder
from pmsp.model.problem import Floats, Ints


def run(arrays: Arrays, seconds: float, seed: int, recorder: Recorder) -> None:
    genome = Genome(arrays, seed, recorder)
    price = arrays.overload_price()

    def fitness(_ga: pygad.GA, genes: Ints, _indices: object) -> Floats:
        overloads, objectives = genome.evaluate(genes)
        return -(objectives + price * overloads)

    algorithm = pygad.GA(
        num_generations=10**9,
        num_parents_mating=POPULATION // 2,
        fitness_func=fitness,
        fitness_batch_size=POPULATION,
        initial_population=genome.random(POPULATION),
        gene_type=int,
        parent_selection_type="tournament",
        keep_elitism=POPULATION // 20,
        crossover_type="uniform",
        mutation_type=lambda genes, _ga: genome.mutated(genes),
        on_generation=lambda _ga: "stop" if recorder.seconds > seconds else None,
        random_seed=seed,
        suppress_warnings=True,
    )
    recorder.start()
    algorithm.run()
