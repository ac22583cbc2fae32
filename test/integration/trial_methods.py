"""Serves two methods in the trial that trial-pages.test.ts takes in a browser."""

import time

import adm_client as adm
import numpy as np


def on_sphere(point: np.ndarray) -> np.ndarray:
    return point / np.linalg.norm(point)


def projector(run: adm.Run) -> None:
    """It is slow enough for the waiting page to appear."""
    for preference in run:
        time.sleep(2)
        run.send(on_sphere(preference.aspiration))


def ranker(run: adm.Run) -> None:
    for preference in run:
        points = np.array([on_sphere(row + preference.iteration) for row in 3 * np.eye(3)])
        run.rank(points)
        run.send(points)


if __name__ == "__main__":
    adm.trial(
        {"projector": projector, "ranker": ranker},
        "dtlz2",
        name="browser",
        baselines=["nimbus", "tchebycheff"],
        answers={"ranker": "comparisons"},
        participants=3,
        max_iterations=2,
        lease=5,
        twins=False,
    )
