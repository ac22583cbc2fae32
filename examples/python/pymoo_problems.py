"""pymoo's problem for one of adm's DTLZ, WFG and ZDT problems, with the number of variables that its authors advise."""

import adm_client as adm
from pymoo.core.problem import Problem
from pymoo.problems import get_problem

NAMES = {"inverted-dtlz1": "dtlz1^-1", "convex-dtlz2": "convex_dtlz2"}
DISTANCE_VARIABLES = {"dtlz1": 5, "inverted-dtlz1": 5, "dtlz7": 20}


def pymoo_problem(problem: adm.Problem) -> Problem:
    name, k = problem.name, problem.objective_count
    if name.startswith("zdt"):
        return get_problem(name)
    if name.startswith("wfg"):
        position = max(2 * (k - 1), 4)
        return get_problem(name, n_obj=k, n_var=position + 20, k=position)
    return get_problem(NAMES.get(name, name), n_obj=k, n_var=k - 1 + DISTANCE_VARIABLES.get(name, 10))
