"""DESDEO's own reference point method and NIMBUS on its river pollution problem, whose objectives are maximised."""

import numpy as np
from adm_client import Preference, call, play
from desdeo.mcdm.nimbus import generate_starting_point, solve_sub_problems
from desdeo.mcdm.reference_point_method import rpm_solve_solutions
from desdeo.problem import PolarsEvaluator
from desdeo.problem.testproblems import river_pollution_problem
from desdeo.tools import ScipyMinimizeSolver, SolverResults
from desdeo.tools.scalarization import ScalarizationError

PROBLEM = river_pollution_problem(five_objective_variant=False)
SYMBOLS = [objective.symbol for objective in PROBLEM.objectives]


def keyed(vector: list[float]) -> dict[str, float]:
    return dict(zip(SYMBOLS, vector, strict=True))


def body(results: list[SolverResults]) -> dict[str, object]:
    """adm takes DESDEO's dictionaries as they are, since its objectives are named by their symbols."""
    return {"solutions": [result.optimal_objectives for result in results]}


def rpm(preference: Preference) -> dict[str, object]:
    return body(rpm_solve_solutions(PROBLEM, keyed(preference["aspiration"]), solver=ScipyMinimizeSolver))


def nimbus(preference: Preference) -> dict[str, object]:
    aspiration = keyed(preference["aspiration"])
    if "current" not in preference:
        return body([generate_starting_point(PROBLEM, aspiration, solver=ScipyMinimizeSolver)])
    current = keyed(preference["current"]["objectives"])
    try:
        return body(solve_sub_problems(PROBLEM, current, aspiration, 4, solver=ScipyMinimizeSolver))
    except ScalarizationError:
        # DESDEO infers the classes itself, reads a small change as "keep", and may then find them infeasible.
        return body([])


if __name__ == "__main__":
    # Every feasible point is Pareto optimal, so a grid of variables samples the front.
    x_1, x_2 = np.mgrid[0.3:1:101j, 0.3:1:101j].reshape(2, -1)
    front = PolarsEvaluator(PROBLEM).evaluate({"x_1": x_1.tolist(), "x_2": x_2.tolist()}).select(SYMBOLS)
    settings = {
        "objectives": [{"name": o.symbol, "sense": "max" if o.maximize else "min"} for o in PROBLEM.objectives],
        "ideal": PROBLEM.get_ideal_point(),
        "nadir": PROBLEM.get_nadir_point(),
        "paretoFront": front.to_dicts(),
        "stop": {"maxIterations": 6},
    }
    for method in (rpm, nimbus):
        session = play(call("POST", "/v1/sessions", settings).json(), method)
        print(f"{method.__name__}: {session['best']['relativeValue']:.1%}")
