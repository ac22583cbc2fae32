"""pymoo's PI-NSGA-II (Deb, Sinha, Korhonen and Wallenius, 2010) in black-box-1. It asks for rankings."""

import adm_client as adm
import numpy as np
from adm_client.pymoo import RunProblem
from numpy.typing import NDArray
from pymoo.algorithms.moo.pinsga2 import PINSGA2, AutomatedDM

POPULATION, SHOWN = 100, 5
ABOUT = (
    "A population of 100, a ranking of five solutions after every 10 generations, the linear value function, and "
    "pymoo's default operators. Objectives are scaled by the ideal and nadir. It shows the five that were ranked. Not "
    "tuned."
)


class Person(AutomatedDM):  # type: ignore[misc]
    def __init__(self, problem: RunProblem) -> None:
        super().__init__()
        self.problem = problem
        self.ranked: NDArray[np.float64] | None = None

    def makeDecision(self, points: NDArray[np.float64]) -> NDArray[np.int64]:
        # A query may not repeat a point, so points that are nearly the same share a rank.
        firsts = (abs(points[:, None] - points).max(axis=2) < 2e-6).argmax(axis=1)
        asked, places = np.unique(firsts, return_inverse=True)
        self.ranked = points[asked]
        ranks = self.problem.run.rank(self.problem.unscaled(self.ranked))[places] if len(asked) > 1 else places + 1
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
    print(adm.benchmark({"pi-nsga-ii": pi_nsga_ii}, "black-box-1", answers="comparisons", about=ABOUT))
