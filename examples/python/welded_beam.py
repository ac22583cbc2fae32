"""From a pilot run to a verdict, on a constrained problem whose ideal, nadir and front are unknown."""

from collections.abc import Callable

import adm_client as adm
import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.rnsga2 import RNSGA2
from pymoo.core.algorithm import Algorithm
from pymoo.operators.sampling.rnd import FloatRandomSampling
from pymoo.optimize import minimize
from pymoo.problems.multi.welded_beam import WeldedBeam

BEAM = WeldedBeam()
# Rough bounds are enough for the pilot, whose figures are thrown away.
GUESS = {"label": "welded beam", "objectives": ["cost", "deflection"], "ideal": [0, 0], "nadir": [100, 0.1]}


def survey(run: adm.Run) -> None:
    """Searches the whole front, with a far larger budget than the methods that will be judged on it."""
    for _ in run:
        found = minimize(BEAM, NSGA2(pop_size=200), ("n_gen", 120), seed=run.seed)
        run.send(found.F, found.X)


def method(make: Callable[[adm.Run, adm.ArrayPreference, object], Algorithm]) -> Callable[[adm.Run], None]:
    """Evolves one population through the run, and shows five of its feasible members in each iteration."""

    def play(run: adm.Run) -> None:
        population = FloatRandomSampling()
        for preference in run:
            seed = run.seed + preference.iteration
            found = minimize(BEAM, make(run, preference, population), ("n_gen", 6), seed=seed)
            population = found.pop
            # The server cannot see constraints, so an infeasible row would count.
            feasible = population[population.get("feas")]
            shown = feasible[np.random.default_rng(seed).permutation(len(feasible))[:5]]
            run.send(shown.get("F"), shown.get("X"), evaluations=found.algorithm.evaluator.n_eval)

    return play


def r_nsga_ii(run: adm.Run, preference: adm.ArrayPreference, start: object) -> Algorithm:
    weights = 1 / (run.problem.nadir - run.problem.ideal) ** 2
    return RNSGA2(preference.aspiration[None], weights=weights, normalization="no", pop_size=30, sampling=start)


def nsga_ii(_run: adm.Run, _preference: adm.ArrayPreference, start: object) -> Algorithm:
    return NSGA2(pop_size=30, sampling=start)


if __name__ == "__main__":
    pilot = adm.compare({"survey": survey}, [GUESS], decision_makers=["random"], instances=1, iterations=1)
    methods = {"R-NSGA-II": method(r_nsga_ii), "NSGA-II": method(nsga_ii)}
    print(adm.compare(methods, pilot.nondominated(), instances=10, iterations=5, max_solutions=5, name="beam"))
