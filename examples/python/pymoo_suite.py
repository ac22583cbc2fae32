"""Which of pymoo's R-NSGA-II, R-NSGA-III and plain NSGA-II gain by listening? Each shows five solutions at random."""

from argparse import ArgumentParser
from collections.abc import Callable
from functools import partial
from math import comb

import adm_client as adm
import numpy as np
from numpy.typing import NDArray
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.rnsga2 import RNSGA2
from pymoo.algorithms.moo.rnsga3 import RNSGA3
from pymoo.core.algorithm import Algorithm
from pymoo.operators.sampling.rnd import FloatRandomSampling
from pymoo.optimize import minimize
from pymoo_problems import pymoo_problem

Array = NDArray[np.float64]

SIZE, GENERATIONS, SHOWN = 40, 25, 5


def r_nsga_ii(aspiration: Array, start: object) -> Algorithm:
    return RNSGA2(ref_points=aspiration[None], pop_size=SIZE, sampling=start, epsilon=0.01)


def r_nsga_iii(aspiration: Array, start: object) -> Algorithm:
    # Its population is a full lattice of directions, and one solution for each axis.
    k = len(aspiration)
    lattice = max(size for parts in range(1, SIZE) if (size := comb(parts + k - 1, k - 1)) <= SIZE)
    return RNSGA3(ref_points=aspiration[None], pop_per_ref_point=lattice, mu=0.1, sampling=start)


def nsga_ii(_aspiration: Array, start: object) -> Algorithm:
    return NSGA2(pop_size=SIZE, sampling=start)


def evolve(algorithm: Callable[[Array, object], Algorithm], run: adm.Run) -> None:
    problem, population, random = pymoo_problem(run.problem), FloatRandomSampling(), np.random.default_rng(run.seed)
    for preference in run:
        seed = int(random.integers(2**31))
        result = minimize(problem, algorithm(preference.aspiration, population), ("n_gen", GENERATIONS), seed=seed)
        population = result.pop
        shown = population[random.permutation(len(population))[:SHOWN]]
        run.send(shown.get("F"), shown.get("X"), evaluations=result.algorithm.evaluator.n_eval)


METHODS = {
    "R-NSGA-II": partial(evolve, r_nsga_ii),
    "R-NSGA-III": partial(evolve, r_nsga_iii),
    "NSGA-II": partial(evolve, nsga_ii),
}

if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--problems", nargs="+", default=["dtlz2", "convex-dtlz2"])
    parser.add_argument("--objectives", nargs="+", type=int, default=[3, 5])
    parser.add_argument("--instances", type=int, default=10)
    parser.add_argument("--iterations", type=int, default=10)
    parser.add_argument("--name")
    result = adm.compare(METHODS, **vars(parser.parse_args()), max_solutions=SHOWN, workers=-1)
    print(result.verdict)
    result.save("adm-results")
