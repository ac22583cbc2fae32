"""Prints, as JSON, the objectives of pymoo's problems at Pareto optimal variables, and at others."""

import json

import numpy as np
from pymoo.problems import get_problem
from pymoo.problems.many.dtlz import InvertedDTLZ1

ROWS = 60
random = np.random.default_rng(1)


def records(levels: np.ndarray, grid: np.ndarray) -> np.ndarray:
    """The places on a grid where the level is lower than at all earlier ones, less the last of each stretch."""
    is_record = levels <= np.minimum.accumulate(levels)
    return grid[is_record & np.roll(is_record, -1)]


def optimal_variables(name: str, problem: object) -> np.ndarray:
    if name.startswith("wfg"):
        return problem._positional_to_optimal(random.random((ROWS, problem.k)))
    is_zero = name.startswith("zdt") or name in ("dtlz6", "dtlz7")
    variables = np.full((ROWS, problem.n_var), 0.0 if is_zero else 0.5)
    free = np.linspace(0, 1, 20001)
    if name in ("dtlz7", "zdt3"):
        sweep = np.zeros((len(free), problem.n_var))
        sweep[:, 0] = free
        free = records(problem.evaluate(sweep)[:, -1], free)
    variables[:, : problem.n_obj - 1] = random.choice(free, (ROWS, problem.n_obj - 1))
    return variables


def case(name: str, problem: object) -> dict[str, object]:
    variables = optimal_variables(name, problem)
    others = variables.copy()
    others[:, -1] += 0.03 * problem.xu[-1] * np.where(others[:, -1] > 0.9 * problem.xu[-1], -1, 1)
    return {"name": name, "optimal": problem.evaluate(variables).tolist(), "others": problem.evaluate(others).tolist()}


cases = [case(f"zdt{number}", get_problem(f"zdt{number}")) for number in (1, 2, 3, 4, 6)]
cases += [case(name, get_problem(name, n_obj=3)) for name in ("dtlz5", "dtlz6")]
for k in (2, 3, 5, 8):
    for name in ("dtlz1", "dtlz2", "dtlz3", "dtlz4", "dtlz7", "convex-dtlz2", *(f"wfg{n}" for n in range(4, 10))):
        cases.append(case(name, get_problem(name.replace("-", "_"), n_var=24, n_obj=k)))
    cases.append(case("inverted-dtlz1", InvertedDTLZ1(n_var=24, n_obj=k)))
print(json.dumps(cases))
