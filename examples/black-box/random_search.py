"""A control for the black-box benchmarks: uniform random points."""

import sys

import adm_client as adm
import numpy as np
from adm_client.pymoo import RunProblem, representatives

ABOUT = (
    "A control: 1,000 uniform random points in each iteration. Of all so far, it shows the closest to the aspiration, "
    "and four spread among the 20 closest."
)


def random_search(run: adm.Run) -> None:
    problem, random = RunProblem(run), np.random.default_rng(run.seed)
    batches = []
    for preference in run:
        points = random.random((run.evaluations_left or 0, problem.n_var))
        batches.append((points, *run.evaluate(points)))
        variables, objectives, constraints = map(np.vstack, zip(*batches, strict=True))
        shown = representatives(problem.scaled(objectives), constraints, problem.scaled(preference.aspiration))
        run.send(variables[shown])


if __name__ == "__main__":
    print(adm.benchmark({"random-search": random_search}, sys.argv[1], about=ABOUT))
