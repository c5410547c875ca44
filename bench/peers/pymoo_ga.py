"""pymoo's elitist GA, with operators for categories in place of its defaults for real numbers."""

from typing import Any

from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem
from pymoo.operators.crossover.ux import UniformCrossover
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.termination.max_time import TimeBasedTermination

from bench.arrays import Arrays
from bench.peers.genome import POPULATION, Genome
from bench.recorder import Recorder
from pmsp.model.problem import Ints


def run(arrays: Arrays, seconds: float, seed: int, recorder: Recorder) -> None:
    genome = Genome(arrays, seed, recorder)

    class Levelling(Problem):  # type: ignore[misc]
        def _evaluate(self, genes: Ints, out: dict[str, Any], *_: Any, **__: Any) -> None:
            out["G"], out["F"] = genome.evaluate(genes.astype(int))

    class Flip(Mutation):  # type: ignore[misc]
        def _do(self, problem: Problem, genes: Ints, *_: Any, **__: Any) -> Ints:
            return genome.mutated(genes)

    problem = Levelling(n_var=arrays.machines, n_ieq_constr=1, xl=0, xu=genome.choices - 1, vtype=int)
    algorithm = GA(POPULATION, genome.random(POPULATION), crossover=UniformCrossover(), mutation=Flip())
    # pymoo imports more in its first generations, which the clock must not count.
    minimize(get_problem("sphere"), GA(4), ("n_gen", 2))
    recorder.start()
    minimize(problem, algorithm, TimeBasedTermination(seconds), seed=seed, copy_algorithm=False)
