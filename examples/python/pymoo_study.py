"""pymoo's R-NSGA-II on DTLZ2, in a study. `adm study --url URL --name pymoo` then adds the baselines."""

from collections.abc import Callable

import numpy as np
from adm_client import Preference, call, play
from pymoo.algorithms.moo.rnsga2 import RNSGA2
from pymoo.operators.sampling.rnd import FloatRandomSampling
from pymoo.optimize import minimize
from pymoo.problems import get_problem

PROBLEM = get_problem("dtlz2", n_var=7, n_obj=3)


def r_nsga_ii(seed: int) -> Callable[[Preference], dict[str, object]]:
    """The population lives in this process, so a run that is resumed after a crash starts from a fresh one."""
    population = FloatRandomSampling()

    def derive(preference: Preference) -> dict[str, object]:
        nonlocal population
        reference = np.array([preference["aspiration"]])
        algorithm = RNSGA2(ref_points=reference, pop_size=40, sampling=population, epsilon=0.01)
        result = minimize(PROBLEM, algorithm, ("n_gen", 25), seed=seed + preference["iteration"])
        population = result.pop
        # Dominated and repeated rows do no harm, so the whole population goes.
        return {
            "solutions": population.get("F").tolist(),
            "variables": population.get("X").tolist(),
            "evaluations": result.algorithm.evaluator.n_eval,
        }

    return derive


if __name__ == "__main__":
    definition = {"problem": "dtlz2", "objectiveCount": 3, "instances": {"count": 8}, "stop": {"maxIterations": 10}}
    for instance in call("PUT", "/v1/studies/pymoo", definition).json()["instances"]:
        run = call("PUT", f"/v1/studies/pymoo/methods/r-nsga-ii/runs/{instance['instance']}").json()
        play(run, r_nsga_ii(instance["seed"]))
    print(call("GET", "/v1/studies/pymoo/summary.md").text)
