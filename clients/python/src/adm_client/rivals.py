"""Published methods to compare with on a black box, which also play the standard benchmarks' reference entries.

Each is a plain method of a run. pymoo, which `adm-client[pymoo]` installs, is imported only when one plays.
"""

from collections.abc import Callable, Iterable
from importlib.util import find_spec
from math import comb
from typing import TYPE_CHECKING

from .preference import Array
from .run import Run

if TYPE_CHECKING:
    from pymoo.core.algorithm import Algorithm

SMALLEST_POPULATION, LARGEST_POPULATION = 10, 100
GENERATIONS = 10


def population_size(run: Run) -> int:
    """As many as allow ten generations in an iteration, from 10 to 100, but no more than it can evaluate."""
    budget = run.max_evaluations or LARGEST_POPULATION * GENERATIONS
    return min(max(budget // GENERATIONS, SMALLEST_POPULATION), LARGEST_POPULATION, budget)


def r_nsga_ii(run: Run) -> None:
    """R-NSGA-II (Deb and Sundar, 2006)."""
    from pymoo.algorithms.moo.rnsga2 import RNSGA2

    from .pymoo import evolve

    settings = {"pop_size": population_size(run), "epsilon": 0.01, "normalization": "no"}
    evolve(run, lambda aspiration, start: RNSGA2(aspiration[None], sampling=start, **settings))


def r_nsga_iii(run: Run) -> None:
    """R-NSGA-III (Vesikar, Deb and Blank, 2018)."""
    from pymoo.algorithms.moo.rnsga3 import RNSGA3

    from .pymoo import evolve

    k, most = run.problem.objective_count, population_size(run)
    lattices = (comb(divisions + k - 1, k - 1) for divisions in range(1, most))
    directions = max((size for size in lattices if size <= most), default=k)
    # pymoo adds a member for each objective.
    size = min(directions + k, run.max_evaluations or directions + k)

    def make(aspiration: Array, start: object) -> "Algorithm":
        algorithm = RNSGA3(aspiration[None], pop_per_ref_point=directions, sampling=start, n_offsprings=size)
        algorithm.pop_size = size
        return algorithm

    evolve(run, make)


def nsga_ii(run: Run) -> None:
    """NSGA-II (Deb, Pratap, Agarwal and Meyarivan, 2002): a control, whose search ignores the person."""
    from pymoo.algorithms.moo.nsga2 import NSGA2

    from .pymoo import evolve

    evolve(run, lambda _, start: NSGA2(pop_size=population_size(run), sampling=start))


RIVALS: dict[str, Callable[[Run], None]] = {"r-nsga-ii": r_nsga_ii, "r-nsga-iii": r_nsga_iii, "nsga-ii": nsga_ii}

_SMALLER = "With under 1,000 evaluations an iteration, the population is smaller."
_SHOWN = "It shows the closest solution to the aspiration, and four spread among the 20 closest. Not tuned."
ABOUT = {
    "r-nsga-ii": (
        "NSGA-II in which, of equally ranked solutions, those nearest to the aspiration survive. It has a population "
        "of 100, epsilon 0.01 as in pymoo's example, and pymoo's default operators. "
        f"{_SMALLER} Objectives are scaled by the ideal and nadir. {_SHOWN}"
    ),
    "r-nsga-iii": (
        "NSGA-III with its reference directions gathered round the aspiration. It has the largest simplex lattice of "
        "at most 100 directions, and one more for each objective: a population of 102, 94, 75 and 44 with 2, 3, 5 and "
        "8 objectives. Its mu (0.05) and operators are pymoo's defaults. "
        f"{_SMALLER} Objectives are scaled by the ideal and nadir. {_SHOWN}"
    ),
    "nsga-ii": (
        "A control that searches for the whole front, whatever the person wants. It has a population of 100, and "
        f"pymoo's default operators. {_SMALLER} {_SHOWN}"
    ),
}


def rivals_among(baselines: Iterable[str]) -> dict[str, Callable[[Run], None]]:
    """The baselines that are played here, and not by the server."""
    rivals = {name: RIVALS[name] for name in baselines if name in RIVALS}
    if rivals and find_spec("pymoo") is None:
        raise ImportError(f'The baseline {next(iter(rivals))} needs pymoo. Run: pip install "pymoo>=0.6.2"')
    return rivals
