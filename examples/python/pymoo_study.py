"""pymoo's R-NSGA-II on DTLZ2, compared with the built-in methods."""

import adm_client as adm
from pymoo.algorithms.moo.rnsga2 import RNSGA2
from pymoo.operators.sampling.rnd import FloatRandomSampling
from pymoo.optimize import minimize
from pymoo_problems import pymoo_problem


def r_nsga_ii(run: adm.Run) -> None:
    problem, population = pymoo_problem(run.problem), FloatRandomSampling()
    for preference in run:
        algorithm = RNSGA2(ref_points=preference.aspiration[None], pop_size=40, sampling=population, epsilon=0.01)
        result = minimize(problem, algorithm, ("n_gen", 25), seed=run.seed + preference.iteration)
        population = result.pop
        # Dominated and repeated rows do no harm, so the whole population goes.
        run.send(population.get("F"), population.get("X"), evaluations=result.algorithm.evaluator.n_eval)


if __name__ == "__main__":
    print(adm.compare({"r-nsga-ii": r_nsga_ii}, problems=["dtlz2"], baselines=["rpm"], instances=4, name="pymoo"))
