"""A control for black-box-1: pymoo's NSGA-II, which searches for the whole front whatever the person wants."""

import adm_client as adm
from adm_client.pymoo import evolve
from pymoo.algorithms.moo.nsga2 import NSGA2

ABOUT = (
    "A control whose search never listens: pymoo's defaults, with a population of 100. It shows the closest solution "
    "to the aspiration, and four spread among the 20 closest. Not tuned."
)


def nsga_ii(run: adm.Run) -> None:
    evolve(run, lambda _, start: NSGA2(sampling=start))


if __name__ == "__main__":
    print(adm.benchmark({"nsga-ii": nsga_ii}, "black-box-1", about=ABOUT))
