"""pymoo's R-NSGA-II (Deb and Sundar, 2006) in black-box-1."""

import adm_client as adm
from adm_client.pymoo import evolve
from pymoo.algorithms.moo.rnsga2 import RNSGA2

ABOUT = (
    "A population of 100 as in the paper, epsilon 0.01 as in pymoo's example, and pymoo's default operators. "
    "Objectives are scaled by the ideal and nadir. It shows the closest solution to the aspiration, and four spread "
    "among the 20 closest. Not tuned."
)


def r_nsga_ii(run: adm.Run) -> None:
    evolve(run, lambda point, start: RNSGA2(point[None], epsilon=0.01, normalization="no", sampling=start))


if __name__ == "__main__":
    print(adm.benchmark({"r-nsga-ii": r_nsga_ii}, "black-box-1", about=ABOUT))
