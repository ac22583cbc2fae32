"""pymoo's PI-NSGA-II, which never sees a reference point: it has pairs compared, and fits a value function to them."""

import adm_client as adm
import numpy as np
from numpy.typing import NDArray
from pymoo.algorithms.moo.pinsga2 import PINSGA2, AutomatedDM
from pymoo_problems import pymoo_problem

GENERATIONS, SHOWN = 10, 4


class Person(AutomatedDM):  # type: ignore[misc]
    def __init__(self, run: adm.Run) -> None:
        super().__init__()
        self.run = run

    def makeDecision(self, pair: NDArray[np.float64]) -> str:
        first, second = self.run.rank(pair)
        return "a" if first < second else "b" if second < first else "c"


def pi_nsga_ii(run: adm.Run) -> None:
    # A linear value function suits a convex front. pymoo's polynomial one takes only two objectives.
    algorithm = PINSGA2(pop_size=30, tau=GENERATIONS, eta=SHOWN, vf_type="linear", automated_dm=Person(run))
    algorithm.setup(pymoo_problem(run.problem), termination=("n_gen", GENERATIONS * run.max_iterations), seed=run.seed)
    for _ in run:
        for _ in range(GENERATIONS):
            algorithm.next()
        # The solutions that it has just had compared, which it forgets if no value function fits the answers.
        run.send(algorithm.eta_F if len(algorithm.eta_F) else algorithm.paused_F[:SHOWN])


if __name__ == "__main__":
    methods = {"PI-NSGA-II": pi_nsga_ii}
    print(adm.compare(methods, problems=["convex-dtlz2"], instances=6, indicator="chosenAccuracy", name="pi-nsga-ii"))
