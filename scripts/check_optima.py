"""Searches for every optimum of an exact standard again, with none of adm's code, and fails if a stored one is beaten.

Scaled to the unit box, each front is where the objectives' loads add up to a total. `distance` is solved by bisection.
The other value functions are sums, so dynamic programming finds their best peak, and SLSQP climbs to its top.
"""

import json
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

Array = NDArray[np.float64]
Curve = Callable[[Array], Array]

LEVELS = np.linspace(0, 1, 1001) ** 2
STEPS_IN_A_LOAD = 400
# As a share of the gap between the optimum and the median: a thousandth of the finest target.
ALLOWED = 1e-6


def loads_of(name: str, ideal: list[float], nadir: list[float]) -> tuple[list[Curve], float]:
    """A point y is attainable if its loads add up to the total or more."""
    k = len(ideal)
    if name == "dtlz7":
        span = nadir[-1] - ideal[-1]
        unit = span / (k - 1)

        def relief(y: Array) -> Array:
            return np.asarray(nadir[0] * y * (1 + np.sin(3 * np.pi * nadir[0] * y)) / unit)

        return [*[relief] * (k - 1), lambda y: y * span / unit], (2 * k - ideal[-1]) / unit
    fronts: dict[str, tuple[list[Curve], float]] = {
        "dtlz1": ([lambda y: y] * k, 1),
        "inverted-dtlz1": ([lambda y: y] * k, k - 1),
        "dtlz2": ([np.square] * k, 1),
        "inverted-dtlz2": ([lambda y: 1 - (1 - y) ** 2] * k, k - 1),
        "convex-dtlz2": ([*[np.sqrt] * (k - 1), lambda y: y], 1),
    }
    return fronts[name]


def best_distance(loads: list[Curve], total: float, weights: Array) -> float:
    grid = np.linspace(0, 1, 20001)
    peaks = [np.maximum.accumulate(load(grid)) for load in loads]
    low, high = 0.0, 1.0
    for _ in range(60):
        middle = (low + high) / 2
        caps = np.minimum(middle * weights.max() / weights, 1)
        borne = sum(max(load(cap), peak[int(cap * 20000)]) for load, peak, cap in zip(loads, peaks, caps, strict=True))
        low, high = (low, middle) if borne >= total else (middle, high)
    return 1.01 - high


def coarse_peak(loads: list[Curve], total: float, term: Curve, weights: Array) -> Array:
    size = round(total * STEPS_IN_A_LOAD) + 1
    best = np.where(np.arange(size) == 0, 0.0, -np.inf)
    choices = []
    for load, weight in zip(loads, weights, strict=True):
        steps = np.maximum.accumulate(load(LEVELS)) * STEPS_IN_A_LOAD
        levels = np.interp(np.arange(int(steps[-1] + 1e-3) + 1), steps, LEVELS)
        gains = np.full((len(levels), size), -np.inf)
        for step, gain in enumerate(weight * term(levels[:size])):
            gains[step, step:] = best[: size - step] + gain
        best = gains.max(axis=0)
        choices.append((levels, gains.argmax(axis=0)))
    point, left = [], size - 1
    for levels, taken in reversed(choices):
        point.append(levels[taken[left]])
        left -= taken[left]
    return np.array(point[::-1])


def best_sum(loads: list[Curve], total: float, kind: str, weights: Array) -> float:
    def term(y: Array) -> Array:
        return np.log(1.01 - y) if kind == "cobb-douglas" else -((1.01 - y) ** -2)

    def score(y: Array) -> float:
        terms = float(weights @ term(y))
        return terms if kind == "cobb-douglas" else float(-np.log(-terms / weights.sum()) / 2)

    def slack(roots: Array) -> float:
        return float(sum(load(root**2) for load, root in zip(loads, roots, strict=True))) - total

    # In the roots of the levels, no load is infinitely steep.
    start = np.sqrt(coarse_peak(loads, total, term, weights))
    found = minimize(
        lambda roots: -score(roots**2),
        start,
        method="SLSQP",
        bounds=[(0, 1)] * len(start),
        constraints={"type": "ineq", "fun": slack},
        options={"ftol": 1e-14, "maxiter": 300},
    )
    # SLSQP may stop just short of the front.
    ends = [np.minimum(found.x + back, 1) for back in np.geomspace(1e-14, 0.1, 53)]
    return max(score(roots**2) for roots in ends if slack(roots) > -1e-12)


def main(name: str, count: int | None) -> None:
    benchmark = json.loads((Path(__file__).parent.parent / f"benchmarks/{name}.json").read_text())
    regrets = []
    for run in benchmark["runs"][:count]:
        problem = benchmark["problems"][run["problem"]]
        loads, total = loads_of(problem["name"], problem["ideal"], problem["nadir"])
        kind, weights = run["valueFunction"]["kind"], np.array(run["valueFunction"]["weights"])
        found = best_distance(loads, total, weights) if kind == "distance" else best_sum(loads, total, kind, weights)
        regrets.append((run["optimum"] - found) / (run["optimum"] - run["median"]))
    matched = sum(abs(regret) <= ALLOWED for regret in regrets)
    print(f"{matched} of {len(regrets)} optima found again; regrets from {min(regrets):.1e} to {max(regrets):.1e}")
    beaten = [run for run, regret in enumerate(regrets, 1) if regret < -ALLOWED]
    if beaten:
        sys.exit(f"The optimum is beaten in runs {beaten}.")


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "exact-2", int(sys.argv[2]) if len(sys.argv) > 2 else None)
