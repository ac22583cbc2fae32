"""Writes test/fixtures/subproblems.json: the built-in problems solved independently, by SLSQP from many starts.

SLSQP places a flat minimum to about 2e-7, so solutions of three-wells are then refined in 40-digit arithmetic.
"""

import json
from collections.abc import Callable
from decimal import Decimal, getcontext
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

Vector = NDArray[np.float64]
Function = Callable[[Vector], Vector]
random = np.random.default_rng(2021)


def three_wells(x: Vector) -> Vector:
    s = np.sum((x - np.array([[0, 0], [0, 1], [1, 0]])) ** 2, axis=1)
    return np.asarray(s - np.exp(-50 * s))


def river(x: Vector) -> Vector:
    """All five objectives as minimised."""
    a, b = x
    border = 2.6 + 0.03 * a + 0.02 * b + 0.01 / (1.39 - a * a) + 0.3 / (1.39 - b * b)
    returns = [8.21 - 0.71 / (1.09 - a * a), 0.96 - 0.96 / (1.09 - b * b)]
    return -np.array([4.07 + 2.27 * a, border, *returns, -max(abs(a - 0.65), abs(b - 0.65))])


def sphere(x: Vector) -> Vector:
    return np.asarray(x / max(float(np.linalg.norm(x)), 1e-12))


def golden(cost: Callable[[Decimal], Decimal], centre: float, steps: int) -> tuple[Decimal, Decimal]:
    """The least cost within 1e-4 of the centre, and its place."""
    ratio = (Decimal(5).sqrt() - 1) / 2
    low, high = Decimal(max(0, centre - 1e-4)), Decimal(min(1, centre + 1e-4))
    left, right = ((cost(x), x) for x in (high - ratio * (high - low), low + ratio * (high - low)))
    for _ in range(steps):
        if left <= right:
            high, right = right[1], left
            left = (cost(x := high - ratio * (high - low)), x)
        else:
            low, left = left[1], right
            right = (cost(x := low + ratio * (high - low)), x)
    return min(left, right)


def refined(start: Vector, terms: Vector) -> Vector:
    """A solution of three-wells. `terms` has the reference, weight, bound and scale of each objective."""
    getcontext().prec = 40
    rows = [[Decimal(number) for number in row] for row in terms]

    def cost(a: Decimal, b: Decimal) -> Decimal:
        wells = [s - (-50 * s).exp() for s in (a * a + b * b, a * a + (b - 1) ** 2, (a - 1) ** 2 + b * b)]
        parts = [(w * (f - r), f - bound, scale * f) for f, (r, w, bound, scale) in zip(wells, rows, strict=True)]
        gaps, excesses, scaled = zip(*parts, strict=True)
        return Decimal(max(excesses) * 10**60 if max(excesses) > 0 else max(gaps) + sum(scaled) / 10**6)

    def inner(a: Decimal) -> tuple[Decimal, Decimal]:
        return golden(lambda b: cost(a, b), start[1], 85)

    first = golden(lambda a: inner(a)[0], start[0], 80)[1]
    return np.array([float(first), float(inner(first)[1])])


def subproblem(f: Function, low: float, size: int, ideal: Vector, nadir: Vector) -> dict[str, object]:
    """A random achievement problem. Every other one has bounds, a little above a known solution."""
    scale = 1 / (nadir - ideal + 1e-6 * (nadir - ideal))
    reference = random.uniform(ideal, nadir)
    weights = scale * random.uniform(0.5, 2, len(ideal))
    bounds = nadir + (0 if f is three_wells else 1)
    if random.random() < 0.5:
        known = f(random.uniform(low, 0.5 if f is three_wells else 1, size))
        bounds = np.minimum(bounds, known + random.uniform(0.001, 0.2, len(ideal)) * (nadir - ideal))

    def slack(v: Vector) -> Vector:
        return np.concatenate([v[-1] - weights * (f(v[:-1]) - reference), bounds - f(v[:-1])])

    def cost(x: Vector) -> float:
        return float(np.max(weights * (f(x) - reference)) + 1e-6 * scale @ f(x))

    def solve(start: Vector) -> Vector:
        result = minimize(
            lambda v: v[-1] + 1e-6 * scale @ f(v[:-1]),
            [*start, cost(start)],
            method="SLSQP",
            jac="3-point",
            bounds=[(low, 1)] * size + [(None, None)],
            constraints={"type": "ineq", "fun": slack},
            options={"ftol": 1e-16, "maxiter": 200},
        )
        return np.asarray(result.x[:-1])

    found = [solve(random.uniform(low, 1, size)) for _ in range(25)]
    found = [x for x in found if f is not sphere or np.linalg.norm(x) > 1e-6]
    best = min((x for x in found if np.all(f(x) <= bounds + 1e-12)), key=cost)
    if f is three_wells:
        best = refined(best, np.column_stack([reference, weights, bounds, scale]))
    given = {"reference": reference.tolist(), "weights": weights.tolist(), "bounds": bounds.tolist()}
    return {**given, "point": f(best).tolist(), "cost": cost(best)}


def optimum(f: Function, low: float, size: int, ideal: Vector, nadir: Vector, kind: str) -> dict[str, object]:
    weights = random.uniform(1, 2, len(ideal)).round(3)

    def h(x: Vector) -> Vector:
        return np.asarray(np.maximum((nadir - f(x)) / (nadir - ideal) + 0.01, 1e-9))

    def value(x: Vector) -> float:
        mean = {"linear": weights @ h(x) / weights.sum(), "ces": (weights @ h(x) ** -2 / weights.sum()) ** -0.5}
        others = {"cobb-douglas": np.prod(h(x) ** weights), "chebyshev": min(h(x) / weights) + 1e-6 * h(x).sum()}
        return float({**mean, **others}[kind])

    def climb(start: Vector) -> Vector:
        def slack(v: Vector) -> Vector:
            level = h(v[:-1]) / weights + 1e-6 * h(v[:-1]).sum() if kind == "chebyshev" else [value(v[:-1])]
            return np.asarray(np.log(level) - v[-1])

        limits = [(low, 1)] * size + [(None, None)]
        rule = {"type": "ineq", "fun": slack}
        first = [*start, np.log(value(start))]
        result = minimize(lambda v: -v[-1], first, method="SLSQP", bounds=limits, constraints=rule, tol=1e-14)
        return np.asarray(result.x[:-1])

    found = [climb(low + (1 - low) * random.random(size) ** 2) for _ in range(60)]
    feasible = [x for x in found if np.all(f(x) <= nadir + 1e-5) and (f is not sphere or np.linalg.norm(x) > 1e-6)]
    return {"kind": kind, "weights": weights.tolist(), "value": max(map(value, feasible))}


def main() -> None:
    river_ideal = np.array([-6.34, -3.444872, -7.5, 0, 0])
    river_nadir = np.array([-4.751, -2.853462, -0.321111, 9.706667, 0.35])
    problems: list[tuple[str, Function, float, int, Vector, Vector]] = [
        ("three-wells", three_wells, 0.0, 2, -np.ones(3), np.array([1.0, 2, 2])),
        ("river-pollution", river, 0.3, 2, river_ideal, river_nadir),
        ("dtlz2", sphere, 0.0, 3, np.zeros(3), np.ones(3)),
        ("dtlz2", sphere, 0.0, 6, np.zeros(6), np.ones(6)),
    ]
    entries = []
    for name, f, low, size, ideal, nadir in problems:
        count = 40 if name == "three-wells" else 15
        kinds = ["cobb-douglas", "linear", "ces", "chebyshev"] * 2
        entries.append(
            {
                "problem": name,
                "objectiveCount": len(ideal),
                "subproblems": [subproblem(f, low, size, ideal, nadir) for _ in range(count)],
                "optima": [optimum(f, low, size, ideal, nadir, kind) for kind in kinds],
            }
        )
    target = Path(__file__).parent.parent / "test/fixtures/subproblems.json"
    target.write_text("[\n" + ",\n".join(json.dumps(entry) for entry in entries) + "\n]\n")


if __name__ == "__main__":
    main()
