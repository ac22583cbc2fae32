"""pymoo's R-NSGA-III (Vesikar, Deb and Blank, 2018) in black-box-1."""

from math import comb

import adm_client as adm
from adm_client.pymoo import evolve
from pymoo.algorithms.moo.rnsga3 import RNSGA3

ABOUT = (
    "The largest simplex lattice of at most 100 directions, and pymoo's default mu (0.05) and operators. Objectives "
    "are scaled by the ideal and nadir. It shows the closest solution to the aspiration, and four spread among the 20 "
    "closest. Not tuned."
)


def r_nsga_iii(run: adm.Run) -> None:
    k = run.problem.objective_count
    directions = max(size for divisions in range(1, 100) if (size := comb(divisions + k - 1, k - 1)) <= 100)
    evolve(run, lambda point, start: RNSGA3(point[None], pop_per_ref_point=directions, sampling=start))


if __name__ == "__main__":
    print(adm.benchmark({"r-nsga-iii": r_nsga_iii}, "black-box-1", about=ABOUT))
