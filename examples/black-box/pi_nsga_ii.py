"""pymoo's PI-NSGA-II (Deb, Sinha, Korhonen and Wallenius, 2010) in a black-box benchmark. It asks for rankings."""

import sys
from itertools import pairwise

import adm_client as adm
import numpy as np
from adm_client.pymoo import RunProblem
from numpy.typing import NDArray
from pymoo.algorithms.moo.pinsga2 import PINSGA2, AutomatedDM
from pymoo.util import value_functions
from scipy.optimize import linprog

POPULATION, SHOWN = 100, 5
# Tied solutions may differ in value by this share of the margin between the others, as in pymoo.
TIE_SHARE = 0.1
# The solver's tolerance. A margin within it parts nothing.
TOLERANCE = 1e-7
ABOUT = (
    "NSGA-II that fits a value function to each ranking, and then prefers the solutions that it values above the "
    "second best. It has a population of 100, a ranking of five solutions after every 10 generations, and pymoo's "
    "default operators. The value function is linear, since pymoo's version of the paper's polynomial one fails with "
    "over two objectives. It is fitted by pymoo's linear programme, but with HiGHS and a tolerance, since pymoo's "
    "solver rejects good fits for rounding errors. Objectives are scaled by the ideal and nadir. It shows the five "
    "that were ranked. Not tuned."
)


def fit_linear_value(
    points: NDArray[np.float64], ranks: list[int], eps_max: float, **_options: object
) -> value_functions.vfResults:
    """The weights that part the maximised points, which come best first, by the widest margin.

    This is pymoo's linear programme. pymoo's solver for it rejects weights whose sum misses 1 by a rounding error,
    and its answer depends on the processor.
    """
    k = points.shape[1]
    rows: list[list[float]] = []
    for gap, (rank, next_rank) in zip(points[:-1] - points[1:], pairwise(ranks), strict=True):
        rows += [[*gap, -TIE_SHARE], [*-gap, -TIE_SHARE]] if rank == next_rank else [[*-gap, 1]]
    bounds = [(0, 1)] * k + [(None, eps_max)]
    solved = linprog([0] * k + [-1], rows, np.zeros(len(rows)), [[1] * k + [0]], [1], bounds)
    if not solved.success:
        return value_functions.vfResults(None, None, None, fit=False)
    # With a weight of -1e-10, domination could run in a circle, which pymoo would sort for ever.
    weights, margin = np.maximum(solved.x[:k], 0), solved.x[k]
    # A matrix product would round the value of a point differently in a row and in a matrix.
    return value_functions.vfResults(lambda given: (given * weights).sum(axis=-1), weights, margin, margin > TOLERANCE)


value_functions.create_linear_vf = fit_linear_value


class Person(AutomatedDM):  # type: ignore[misc]
    def __init__(self, problem: RunProblem) -> None:
        super().__init__()
        self.problem = problem
        self.ranked: NDArray[np.float64] | None = None

    def makeDecision(self, points: NDArray[np.float64]) -> NDArray[np.int64]:
        # A query may not repeat a point, so points that are nearly the same share a rank.
        firsts = (abs(points[:, None] - points).max(axis=2) < 2e-6).argmax(axis=1)
        asked, rows = np.unique(firsts, return_inverse=True)
        self.ranked = points[asked]
        ranks = self.problem.run.rank(self.problem.unscaled(self.ranked))[rows] if len(asked) > 1 else rows + 1
        # pymoo reads the answer both as ranks and as an order. The two agree once its points are sorted in place.
        order = np.argsort(ranks, kind="stable")
        points[:] = points[order]
        return ranks[order]


def pi_nsga_ii(run: adm.Run) -> None:
    problem = RunProblem(run)
    person = Person(problem)
    generations = (run.max_evaluations or 0) // POPULATION
    algorithm = PINSGA2(
        pop_size=POPULATION, tau=generations, eta=SHOWN, vf_type="linear", ranking_type="absolute", automated_dm=person
    )
    algorithm.setup(problem, termination=("n_gen", generations * run.max_iterations), seed=run.seed)
    for _ in run:
        person.ranked = None
        for _ in range(generations):
            algorithm.next()
        # With one solution in its first front, it asks nothing.
        shown = algorithm.paused_F[:1] if person.ranked is None else person.ranked
        variables, objectives = algorithm.pop.get("X", "F")
        run.send(variables[[(objectives == point).all(axis=1).argmax() for point in shown]])


if __name__ == "__main__":
    print(adm.benchmark({"pi-nsga-ii": pi_nsga_ii}, sys.argv[1], answers="comparisons", about=ABOUT))
