"""pymoo's algorithms in a black-box run. It needs pymoo, which `adm-client[pymoo]` installs."""

import copy
import math
import warnings
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from pymoo.algorithms.moo.nsga3 import comp_by_cv_then_random
from pymoo.algorithms.moo.unsga3 import comp_by_rank_and_ref_line_dist
from pymoo.core.algorithm import Algorithm
from pymoo.core.population import Population
from pymoo.core.problem import Problem
from pymoo.operators.sampling.rnd import FloatRandomSampling
from pymoo.termination.max_gen import MaximumGenerationTermination

from .preference import Array
from .run import NO_BLACK_BOX, Run

# How many of the solutions that are closest to the aspiration may be shown.
CANDIDATES = 20
AUGMENTATION = 1e-3

# pymoo's algorithms that do not suit `evolve`, by the names of their classes.
CANNOT_PLAY = {"MOPSO_CD": "cannot start from a population", "PINSGA2": "asks the person for rankings"}
UNSEEDED = ("CMOPSO",)
UNSEEDED_TOURNAMENTS = (comp_by_cv_then_random, comp_by_rank_and_ref_line_dist)


class OutOfEvaluations(RuntimeError):
    """A batch did not fit the iteration's budget. `evaluated` is the part of it that did."""

    def __init__(self, evaluated: Population) -> None:
        super().__init__("The iteration's evaluations are spent. Send its solutions.")
        self.evaluated = evaluated


class RunProblem(Problem):  # type: ignore[misc]
    """A black-box run as pymoo's problem. Each objective is minimised, and scaled: 0 is its ideal, and 1 its nadir."""

    def __init__(self, run: Run) -> None:
        problem = run.problem
        if problem.variable_count is None:
            raise TypeError(NO_BLACK_BOX)
        super().__init__(
            n_var=problem.variable_count,
            n_obj=problem.objective_count,
            n_ieq_constr=problem.constraint_count,
            xl=0.0,
            xu=1.0,
        )
        self.run = run

    def scaled(self, points: Array) -> Array:
        """From the problem's own units and signs, in which the person speaks."""
        return (points - self.run.problem.ideal) / (self.run.problem.nadir - self.run.problem.ideal)

    def unscaled(self, points: Array) -> Array:
        return self.run.problem.ideal + points * (self.run.problem.nadir - self.run.problem.ideal)

    def _evaluate(self, variables: Array, out: dict[str, Array], *_args: object, **_kwargs: object) -> None:
        fitting = variables[: self.run.evaluations_left]
        objectives, constraints = self.run.evaluate(fitting)
        out["F"], out["G"] = self.scaled(objectives), constraints
        if len(fitting) < len(variables):
            raise OutOfEvaluations(Population.new(X=fitting, F=out["F"], G=out["G"]))


def evolve(run: Run, make: Callable[[Array, object], Algorithm]) -> None:
    """Plays a run with a new algorithm for each iteration, which goes on until the evaluations are spent.

    `make(aspiration, sampling)` gets the scaled aspiration, and what to start from: the last population, which costs
    no evaluations. The person is shown the `representatives` of the population that the algorithm has reached.
    """
    problem = RunProblem(run)
    sampling = FloatRandomSampling()
    for preference in run:
        if preference.aspiration is None:
            raise TypeError("evolve needs aspirations. For comparisons, write a loop of your own around RunProblem.")
        aspiration = problem.scaled(preference.aspiration)
        # pymoo's default operators are shared by all instances of a class, and some remember what they have seen.
        algorithm = copy.deepcopy(make(aspiration, sampling), {id(sampling): sampling})
        _check(algorithm)
        _settle_ties(algorithm)
        algorithm.setup(problem, termination=("n_eval", run.evaluations_left), seed=[run.seed, preference.iteration])
        unseen = _advance(algorithm, run)
        if algorithm.is_initialized:
            sampling = algorithm.pop
        found = Population.merge(algorithm.pop, unseen)
        variables, objectives, constraints = found.get("X", "F", "G")
        shown = representatives(objectives, constraints, aspiration)
        run.send(variables[shown[: run.max_solutions]])


def _check(algorithm: Algorithm) -> None:
    for name in (kind.__name__ for kind in type(algorithm).__mro__):
        if name in CANNOT_PLAY:
            raise TypeError(f"pymoo's {name} {CANNOT_PLAY[name]}. Write a loop of your own around RunProblem.")
        if name in UNSEEDED:
            message = f"pymoo's {name} makes some draws without its seed, so its score differs from call to call."
            warnings.warn(message, stacklevel=3)


def _settle_ties(algorithm: Algorithm) -> None:
    """NSGA-III and its variants toss an unseeded coin between two parents that are equally infeasible.

    The pairs of a tournament come in random order, so taking the first is as fair, and repeatable.
    """
    selection = getattr(getattr(algorithm, "mating", None), "selection", None)
    if selection is None or getattr(selection, "func_comp", None) not in UNSEEDED_TOURNAMENTS:
        return
    tournament = selection.func_comp

    def settled(population: Population, pairs: NDArray[np.intp], **options: object) -> NDArray[np.intp]:
        first, second = population.get("CV")[pairs, 0].T
        is_tie = (first == second) & (first > 0)
        return np.where(is_tie[:, None], pairs[:, :1], tournament(population, pairs, **options))

    selection.func_comp = settled


def _advance(algorithm: Algorithm, run: Run) -> Population:
    """Gives the points that were evaluated too late for the algorithm to see them."""
    try:
        while algorithm.has_next() and run.evaluations_left:
            _recount_generations(algorithm, run.evaluations_left)
            algorithm.next()
    except OutOfEvaluations as stop:
        return stop.evaluated
    return Population.empty()


def _recount_generations(algorithm: Algorithm, evaluations_left: int) -> None:
    """RVEA turns the budget into generations, but counts one too few, and charges for a start that costs nothing."""
    if isinstance(algorithm.termination, MaximumGenerationTermination):
        completed = algorithm.n_gen - 1 if algorithm.is_initialized else 1
        algorithm.termination.n_max_gen = completed + math.ceil(evaluations_left / algorithm.n_offsprings)


def representatives(objectives: Array, constraints: Array, aspiration: Array, count: int = 5) -> NDArray[np.intp]:
    """The positions of up to `count` feasible, nondominated rows to show. All objectives are minimised and scaled.

    The first has the least achievement function. Each further one is the farthest from those before it, among the 20
    with the least.
    """
    feasible = np.flatnonzero((constraints <= 0).all(axis=1))
    shortfalls = objectives[feasible] - aspiration
    achievements = shortfalls.max(axis=1) + AUGMENTATION * shortfalls.sum(axis=1)
    closest = feasible[np.argsort(achievements, kind="stable")[:CANDIDATES]]
    points = objectives[closest]
    # In this order, only an earlier point can dominate or repeat a point.
    is_kept = ~np.tril((points[:, None] >= points).all(axis=2), -1).any(axis=1)
    closest, points = closest[is_kept], points[is_kept]
    chosen: list[int] = []
    gaps = np.full(len(points), np.inf)
    while len(chosen) < min(count, len(points)):
        chosen.append(int(gaps.argmax()))
        gaps = np.minimum(gaps, np.linalg.norm(points - points[chosen[-1]], axis=1))
    return closest[chosen]
