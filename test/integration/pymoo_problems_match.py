"""Builds pymoo's problem from each run's `problem`. None of its solutions may dominate a point of adm's front."""

import re

import adm_client as adm
import numpy as np
from pymoo_problems import pymoo_problem


def build(run: adm.Run) -> None:
    problem, random = pymoo_problem(run.problem), np.random.default_rng(run.seed)
    found = problem.evaluate(random.uniform(problem.xl, problem.xu, (200, problem.n_var)))
    assert found.shape == (200, run.problem.objective_count)
    assert not (found[:, None] < run.problem.front(200) - 1e-9).all(axis=2).any()
    run.send(found)


if __name__ == "__main__":
    names = [each["name"] for each in adm.call("GET", "/v1/problems").json()["problems"]]
    # pymoo has no inverted DTLZ2.
    names = [name for name in names if re.search("dtlz|wfg|zdt", name) and name != "inverted-dtlz2"]
    result = adm.compare({"pymoo": build}, names, objectives=4, decision_makers="random", instances=1, iterations=1)
    assert not result.failures, result.failures
    print(f"{len(result.table)} problems match")
