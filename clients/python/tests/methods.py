"""Methods for the tests, in a module of their own so that other processes can import them."""

import adm_client as adm
import numpy as np
from adm_client.preference import Array

SMALL = {"problems": ["dtlz2"], "decision_makers": ["potential-region"], "instances": 3, "iterations": 4}
STEP = 0.1


def solve(problem: adm.Problem, aspiration: Array) -> Array:
    """Scales the aspiration onto the front of DTLZ1 or DTLZ2."""
    point = np.maximum(aspiration, 1e-9)
    return point / (2 * point.sum() if problem.name == "dtlz1" else np.linalg.norm(point))


def mine(run: adm.Run) -> None:
    for preference in run:
        run.send(solve(run.problem, preference.aspiration))


def wanderer(run: adm.Run, stop_after: int | None = None) -> None:
    """What it sends depends on all its earlier draws, so it cannot resume."""
    random, drift = np.random.default_rng(run.seed), 0.0
    for preference in run:
        if run.completed_iterations == stop_after:
            raise KeyboardInterrupt
        drift += STEP * random.random(run.problem.objective_count)
        run.send(solve(run.problem, preference.aspiration + drift))


def chooser(run: adm.Run) -> None:
    """Offers three points near the last one chosen, so it cannot resume either."""
    random, favourite = np.random.default_rng(run.seed), np.ones(run.problem.objective_count)
    for _ in run:
        points = [solve(run.problem, favourite + random.random(len(favourite))) for _ in range(3)]
        favourite = points[run.choose(points)]
        run.send(points)
