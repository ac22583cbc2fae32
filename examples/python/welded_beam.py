"""From pymoo's welded beam to a verdict. It has four constraints, and its ideal, nadir and front are not given."""

import adm_client as adm
from adm_client.pymoo import evolve
from pymoo.algorithms.moo.rnsga2 import RNSGA2
from pymoo.problems import get_problem


def mine(run: adm.Run) -> None:
    evolve(run, lambda aspiration, start: RNSGA2(aspiration[None], pop_size=20, normalization="no", sampling=start))


beam = adm.BlackBox(get_problem("welded_beam"), objectives=["cost", "deflection"])
print(
    adm.compare(
        {"mine": mine},
        [beam],
        baselines=["nsga-ii"],
        instances=10,
        iterations=5,
        max_evaluations=200,
        workers=2,
        name="beam",
    )
)
