"""DESDEO's own reference point method and NIMBUS on its river pollution problem, whose objectives are maximised."""

import adm_client as adm
import numpy as np
from desdeo.mcdm.nimbus import generate_starting_point, solve_sub_problems
from desdeo.mcdm.reference_point_method import rpm_solve_solutions
from desdeo.problem import PolarsEvaluator
from desdeo.problem import numpy_array_to_objective_dict as keyed
from desdeo.problem.testproblems import river_pollution_problem
from desdeo.tools import ScipyMinimizeSolver, SolverResults
from desdeo.tools.scalarization import ScalarizationError

PROBLEM = river_pollution_problem(five_objective_variant=False)


def rpm(preference: adm.ArrayPreference) -> list[SolverResults]:
    return list(rpm_solve_solutions(PROBLEM, keyed(PROBLEM, preference.aspiration), solver=ScipyMinimizeSolver))


def nimbus(preference: adm.ArrayPreference) -> list[SolverResults]:
    aspiration, now = keyed(PROBLEM, preference.aspiration), preference.current
    if now is None:
        return [generate_starting_point(PROBLEM, aspiration, solver=ScipyMinimizeSolver)]
    try:
        return list(solve_sub_problems(PROBLEM, keyed(PROBLEM, now), aspiration, 4, solver=ScipyMinimizeSolver))
    except ScalarizationError:
        # DESDEO infers the classes itself, reads a small change as "keep", and may then find them infeasible.
        return []


if __name__ == "__main__":
    # Every feasible point is Pareto optimal, so a grid of variables samples the front.
    x_1, x_2 = np.mgrid[0.3:1:101j, 0.3:1:101j].reshape(2, -1)
    table = PolarsEvaluator(PROBLEM).evaluate({"x_1": x_1.tolist(), "x_2": x_2.tolist()})
    settings = {
        "objectives": [{"name": o.symbol, "sense": "max" if o.maximize else "min"} for o in PROBLEM.objectives],
        "ideal": PROBLEM.get_ideal_point(),
        "nadir": PROBLEM.get_nadir_point(),
        "pareto_front": table.select(o.symbol for o in PROBLEM.objectives),
    }
    for derive in (rpm, nimbus):
        with adm.open_session(**settings, stop={"maxIterations": 6}) as run:
            for preference in run:
                # DESDEO's dictionaries go as they are, since the objectives are named by their symbols.
                run.send([result.optimal_objectives for result in derive(preference)])
            print(f"{derive.__name__}: {max(step.get('relativeValue', 0) for step in run.history()):.1%}")
