"""The paper's problem, solved with SciPy by the reference point method and by NIMBUS."""

import adm_client as adm
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

Array = NDArray[np.float64]

IDEAL, NADIR = np.array([-1.0, -1, -1]), np.array([1.0, 2, 2])
UTOPIAN = IDEAL - 1e-6 * (NADIR - IDEAL)
SCALE = 1 / (NADIR - UTOPIAN)


def objectives(x: Array) -> Array:
    s = np.sum((x[..., None, :] - np.array([[0, 0], [0, 1], [1, 0]])) ** 2, axis=-1)
    return np.asarray(s - np.exp(-50 * s))


GRID = np.mgrid[0:1:161j, 0:1:161j].reshape(2, -1).T
ON_GRID = objectives(GRID)


def solve(reference: Array, weights: Array, bounds: Array = NADIR) -> Array:
    """Minimises the largest weights * (f - reference), subject to f <= bounds. A weight of 0 leaves one out."""
    used = weights > 0
    levels = (weights * (ON_GRID - reference))[:, used].max(axis=1)
    start = np.argmin(levels + 1e6 * np.maximum(ON_GRID - bounds, 0).max(axis=1))

    def slack(v: Array) -> Array:
        f = objectives(v[:2])
        return np.concatenate([v[2] - (weights * (f - reference))[used], bounds - f])

    result = minimize(
        lambda v: v[2] + 1e-6 * SCALE @ objectives(v[:2]),
        [*GRID[start], levels[start]],
        method="SLSQP",
        bounds=[(0, 1), (0, 1), (None, None)],
        constraints={"type": "ineq", "fun": slack},
        tol=1e-12,
    )
    # The constraint f1 <= 1 is part of the problem, so a failed refinement must not be sent.
    return objectives(result.x[:2] if objectives(result.x[:2])[0] <= 1 + 1e-9 else GRID[start])


@adm.resumable
def rpm(run: adm.Run) -> None:
    for preference in run:
        first = solve(preference.aspiration, SCALE)
        shifted = preference.aspiration + np.linalg.norm(preference.aspiration - first) * np.eye(3)
        # The order of the rows shapes the boxes. The paper's runs sent them sorted, and rounding keeps noise out of it.
        run.send(sorted(np.round([first, *(solve(point, SCALE) for point in shifted)], 7).tolist()))


@adm.resumable
def nimbus(run: adm.Run) -> None:
    for preference in run:
        now, classes = preference.current, preference.classification
        if now is None or classes is None:
            run.send(solve(preference.aspiration, SCALE))
            continue
        action = np.array([entry["action"] for entry in classes])
        level = np.array([entry.get("level", own) for entry, own in zip(classes, now, strict=True)])
        reference = np.select([action == "improve", action == "free"], [IDEAL, NADIR], level)
        bounds = np.where(np.isin(action, ["free", "worsen-until"]), reference, now)
        own = solve(reference, SCALE * np.char.startswith(action, "improve"), bounds)
        guess = solve(NADIR, (action != "free") / np.maximum(NADIR - reference, 1e-9))
        run.send([own, solve(UTOPIAN, 1 / (reference - UTOPIAN)), solve(reference, SCALE), guess])


if __name__ == "__main__":
    for method in (rpm, nimbus):
        # The default weights are (1, 1, 1), and this is the highest value that they allow.
        with adm.open_session(ideal=IDEAL, nadir=NADIR, optimal_value=0.127307280, label=method.__name__) as run:
            method(run)
            best_so_far = np.maximum.accumulate([step["relativeValue"] for step in run.history()])
        print(f"{method.__name__}:", *(f"{share:.2%}" for share in best_so_far))
