"""Writes test/fixtures/problem-cases.json: pymoo's and DESDEO's values of the problems that can be evaluated, and the
engineering problems solved independently, by SLSQP from many starts on DESDEO's formulas.

An argument sets the number of optima for each problem and value function, for a wider check than the tests can afford.
"""

import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import sympy
from desdeo.problem import Problem, SympyEvaluator, testproblems
from numpy.typing import NDArray
from pymoo.core.problem import Problem as PymooProblem
from pymoo.problems import get_problem
from pymoo.problems.many.dtlz import InvertedDTLZ1
from scipy.optimize import minimize

Vector = NDArray[np.float64]
Function = Callable[[Vector], Vector]
Case = dict[str, Any]
random = np.random.default_rng(2020)

ENGINEERING = {
    "crashworthiness": testproblems.vehicle_crashworthiness(),
    "car-side-impact": testproblems.car_side_impact(),
    "water": testproblems.water_management(),
}
# Each value function as a cost: the largest of these terms, for weights w and scaled objectives y.
COSTS: dict[str, Callable[[Vector, Vector], Vector]] = {
    "cobb-douglas": lambda w, y: -(w @ np.log(np.maximum(1.01 - y, 1e-9)))[None],
    "ces": lambda w, y: np.log(w @ np.maximum(1.01 - y, 1e-9) ** -2)[None],
    "distance": lambda w, y: (y.T * w).T,
}


def trial_points(lowest: Vector, highest: Vector) -> Vector:
    """The two extreme corners, a third corner, the middle, WFG's optimum and its edges, and random points."""
    n = len(lowest)
    special = [np.zeros(n), np.ones(n), random.integers(0, 2, n), np.full(n, 0.5)]
    special.append(0.35 + random.integers(-2, 3, n) * 0.0006)
    return np.asarray(np.round(lowest + np.vstack([*special, random.random((3, n))]) * (highest - lowest), 6))


def pymoo_problem(name: str, k: int) -> PymooProblem:
    if name.startswith("zdt"):
        return get_problem(name)
    if name.startswith("wfg"):
        position_count = max(2 * (k - 1), 4)
        return get_problem(name, n_obj=k, n_var=position_count + 20, k=position_count)
    sizes = {"n_obj": k, "n_var": k - 1 + {"1": 5, "7": 20}.get(name[-1], 10)}
    if name == "inverted-dtlz1":
        return InvertedDTLZ1(**sizes)
    return get_problem(name.removeprefix("inverted-").replace("-", "_"), **sizes)


def from_pymoo(name: str, k: int) -> Case:
    problem = pymoo_problem(name, k)
    variables = trial_points(problem.xl, problem.xu)
    objectives = problem.evaluate(variables.copy())
    if name == "inverted-dtlz2":
        # pymoo lacks it. It is 1 + g less DTLZ2's objectives, whose length is 1 + g.
        objectives = np.linalg.norm(objectives, axis=1, keepdims=True) - objectives
    return {
        "problem": name,
        "bounds": np.column_stack([problem.xl, problem.xu]),
        "variables": variables,
        "objectives": objectives,
        "constraints": [[] for _ in variables],
    }


class Formulas:
    """A DESDEO problem's functions. They take one point, or a column for each of many."""

    def __init__(self, problem: Problem) -> None:
        self.bounds = np.array([[variable.lowerbound, variable.upperbound] for variable in problem.variables])
        self.lowest, self.highest = self.bounds.T
        evaluator = SympyEvaluator(problem)
        symbols = [variable.symbol for variable in problem.variables]

        def compiled(parts: list[Any]) -> Function:
            function = sympy.lambdify(symbols, [evaluator.parser.parse(part.func) for part in parts])
            return lambda x: np.array(function(*x), dtype=float).reshape(len(parts), *x.shape[1:])

        self.objectives, self.constraints = compiled(problem.objectives), compiled(problem.constraints or [])
        shares = np.clip(2 * random.random((len(symbols), 100_000)) - 0.5, 0, 1)
        feasible = np.all(self.constraints(self.unscaled(shares)) <= 0, axis=0)
        self.cloud = np.unique(shares[:, feasible], axis=1)
        self.cloud_points = self.objectives(self.unscaled(self.cloud))

    def unscaled(self, shares: Vector) -> Vector:
        return np.asarray((self.lowest + shares.T * (self.highest - self.lowest)).T)

    def case(self, name: str) -> Case:
        variables = trial_points(self.lowest, self.highest)
        values = {"objectives": self.objectives(variables.T).T, "constraints": self.constraints(variables.T).T}
        return {"problem": name, "bounds": self.bounds, "variables": variables, **values}

    def minimum(self, terms: Function) -> Vector:
        """The objectives at which the largest of `terms` is least."""

        def slack(z: Vector) -> Vector:
            x = self.unscaled(z[:-1])
            return np.concatenate([z[-1] - terms(self.objectives(x)), -self.constraints(x)])

        costs = terms(self.cloud_points).max(axis=0)
        found = []
        for index in np.argsort(costs)[[0, 1, 3, 10, 30, 100, 200, 400, 800, 1600]]:
            result = minimize(
                lambda z: z[-1],
                np.append(self.cloud[:, index], costs[index]),
                method="SLSQP",
                bounds=[(0, 1)] * len(self.cloud) + [(None, None)],
                constraints={"type": "ineq", "fun": slack},
                options={"ftol": 1e-13},
            )
            x = self.unscaled(result.x[:-1])
            if np.all(self.constraints(x) <= 1e-10):
                found.append(self.objectives(x))
        return min(found, key=lambda point: terms(point).max())


def searches(name: str, formulas: Formulas, count: int) -> Case:
    k = len(formulas.cloud_points)
    spread = np.ptp(formulas.cloud_points, axis=1)
    least = formulas.cloud_points.min(axis=1)

    def weighted(weights: Vector) -> Vector:
        return formulas.minimum(lambda f: (weights @ ((f.T - least) / spread).T)[None])

    # The extremes of these fronts lie where one objective or two count for almost everything.
    axes = np.eye(k)
    extremes = np.array([weighted(axes[a] + axes[b] + 1e-6) for a in range(k) for b in range(a + 1)])
    ideal, nadir = extremes.min(axis=0), extremes.max(axis=0)

    def scaled(f: Vector) -> Vector:
        return np.asarray(((f.T - ideal) / (nadir - ideal)).T)

    def optimum(kind: str, weights: Vector) -> Case:
        point = formulas.minimum(lambda f: COSTS[kind](weights, scaled(f)))
        return {"kind": kind, "weights": weights, "point": point}

    def projection(aim: Vector) -> Case:
        point = formulas.minimum(lambda f: (scaled(f).T - aim).T + 1e-6 * scaled(f).sum(axis=0))
        return {"reference": ideal + aim * (nadir - ideal), "point": point}

    return {
        "problem": name,
        "ideal": ideal,
        "nadir": nadir,
        "optima": [optimum(kind, k * random.dirichlet(np.ones(k))) for kind in COSTS for _ in range(count)],
        "projections": [projection(1.2 * random.random(k) - 0.1) for _ in range(3 * count)],
    }


def main() -> None:
    sizes = {f"zdt{number}": [2] for number in (1, 2, 3, 4, 6)}
    sizes |= {"dtlz1": [2, 5], "dtlz2": [2, 8], "dtlz3": [4], "dtlz4": [3], "dtlz5": [3], "dtlz6": [3], "dtlz7": [3]}
    sizes |= {"inverted-dtlz1": [4], "inverted-dtlz2": [4], "convex-dtlz2": [5]}
    sizes |= {"wfg4": [2, 3], "wfg5": [2, 4], "wfg6": [2, 5], "wfg7": [2, 4], "wfg8": [2, 4], "wfg9": [3, 5]}
    formulas = {name: Formulas(problem) for name, problem in ENGINEERING.items()}
    evaluations = [from_pymoo(name, k) for name, counts in sizes.items() for k in counts]
    evaluations.append(Formulas(testproblems.river_pollution_problem()).case("river-pollution"))
    evaluations += [each.case(name) for name, each in formulas.items()]
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 4
    cases = {"evaluations": evaluations, "searches": [searches(name, each, count) for name, each in formulas.items()]}
    path = Path(__file__).parent.parent / "test/fixtures/problem-cases.json"
    path.write_text(json.dumps(cases, default=np.ndarray.tolist, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
