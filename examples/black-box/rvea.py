"""DESDEO's interactive RVEA (Hakanen, Chugh, Sindhya, Jin and Miettinen, 2016) in a black-box benchmark."""

import sys

import adm_client as adm
import numpy as np
import polars as pl
from adm_client.pymoo import RunProblem, representatives
from desdeo.emo.operators.crossover import SimulatedBinaryCrossover
from desdeo.emo.operators.mutation import BoundedPolynomialMutation
from desdeo.emo.operators.selection import ReferenceVectorOptions, RVEASelector
from desdeo.problem import Constraint, Objective, Problem, Variable
from desdeo.tools.message import IntMessage, TerminatorMessageTopics
from desdeo.tools.patterns import Publisher
from numpy.typing import NDArray
from scipy.stats.qmc import LatinHypercube

POPULATION, FEWEST_PARENTS = 100, 20
ABOUT = (
    "Each reference vector keeps the solution that is best by its distance from the ideal and its angle to the vector, "
    "and the vectors are drawn towards the aspiration. There are 102, 94, 75 and 44 vectors with 2, 3, 5 and 8 "
    "objectives, and 100 offspring of random parents in each generation. The distance to the aspiration (0.2), the "
    "penalty and the operators are DESDEO's defaults. Two things differ from DESDEO: the vectors are not rescaled by "
    "the population's range, since objectives are scaled by the ideal and nadir, and selection is repeated until at "
    "least 20 solutions survive. It shows the closest solution to the aspiration, and four spread among the 20 "
    "closest. Not tuned."
)

# Variables and outputs, with a row for each solution.
Population = tuple[pl.DataFrame, pl.DataFrame]


class Selector(RVEASelector):  # type: ignore[misc]
    def _adapt(self) -> None:
        """Keeps the vectors. With constraints, DESDEO would stretch them by the population's range, off their aim."""
        vectors = self.adapted_reference_vectors = self.reference_vectors
        angles = np.arccos(np.clip((vectors[:, None] * vectors).sum(axis=2), -1, 1))
        np.fill_diagonal(angles, 0)
        self.reference_vectors_gamma = np.where(angles > 0, angles, np.inf).min(axis=1)

    def survivors(self, parents: Population, offspring: Population) -> Population:
        """Far from the front, all solutions lie nearest to one vector or two, and one round would keep no more."""
        variables, outputs = parents[0].vstack(offspring[0]), parents[1].vstack(offspring[1])
        kept: list[int] = []
        rest = np.arange(len(variables))
        while len(kept) < FEWEST_PARENTS:
            self.do(parents=(variables[rest], outputs[rest]), offsprings=(variables.clear(), outputs.clear()))
            kept += rest[self.selection].tolist()
            rest = np.delete(rest, self.selection)
        return variables[kept], outputs[kept]


def selector_towards(aspiration: NDArray[np.float64], problem: Problem) -> Selector:
    # DESDEO takes the reference point as it is, and the method needs a unit vector with no negative part.
    direction = np.maximum(aspiration, 1e-6)
    symbols = [objective.symbol for objective in problem.objectives]
    point = dict(zip(symbols, direction / np.linalg.norm(direction), strict=True))
    options = ReferenceVectorOptions(number_of_vectors=POPULATION, reference_point=point, adaptation_frequency=100)
    return Selector(problem=problem, publisher=Publisher(), verbosity=0, reference_vector_options=options)


def outline(variable_count: int, objective_count: int, constraint_count: int) -> Problem:
    """Tells DESDEO's operators the symbols and the bounds. The server does the evaluating."""
    real = {"variable_type": "real", "lowerbound": 0, "upperbound": 1}
    scaled = {"ideal": 0, "nadir": 1}
    constraints = [Constraint(name=f"g{i}", symbol=f"g{i}", cons_type="<=") for i in range(constraint_count)]
    return Problem(
        name="black box",
        description="A run of a benchmark.",
        variables=[Variable(name=f"x{i}", symbol=f"x{i}", **real) for i in range(variable_count)],
        objectives=[Objective(name=f"f{i}", symbol=f"f{i}", **scaled) for i in range(objective_count)],
        constraints=constraints or None,
    )


def rvea(run: adm.Run) -> None:
    box, random = RunProblem(run), np.random.default_rng(run.seed)
    problem = outline(box.n_var, box.n_obj, box.n_ieq_constr)
    common = {"problem": problem, "publisher": Publisher(), "verbosity": 0}
    crossover = SimulatedBinaryCrossover(seed=int(random.integers(2**31)), **common)
    mutation = BoundedPolynomialMutation(seed=int(random.integers(2**31)), **common)
    columns = [f"{each.symbol}_min" for each in problem.objectives] + [
        each.symbol for each in problem.constraints or []
    ]

    def evaluated(variables: pl.DataFrame) -> Population:
        objectives, constraints = run.evaluate(variables.to_numpy())
        return variables, pl.from_numpy(np.hstack([box.scaled(objectives), constraints]), columns, orient="row")

    start = LatinHypercube(box.n_var, rng=random).random(POPULATION)
    variables, outputs = evaluated(pl.from_numpy(start, [each.symbol for each in problem.variables], orient="row"))
    for preference in run:
        aspiration = box.scaled(preference.aspiration)
        selector = selector_towards(aspiration, problem)
        generations = (run.evaluations_left or 0) // POPULATION
        selector.update(IntMessage(topic=TerminatorMessageTopics.MAX_GENERATIONS, value=generations, source="rvea"))
        for generation in range(1, generations + 1):
            selector.update(IntMessage(topic=TerminatorMessageTopics.GENERATION, value=generation, source="rvea"))
            mates = random.integers(len(variables), size=POPULATION).tolist()
            offspring = mutation.do(crossover.do(population=variables, to_mate=mates), variables)
            variables, outputs = selector.survivors((variables, outputs), evaluated(offspring))
        objectives, constraints = np.hsplit(outputs.to_numpy(), [box.n_obj])
        run.send(variables.to_numpy()[representatives(objectives, constraints, aspiration)])


if __name__ == "__main__":
    print(adm.benchmark({"rvea": rvea}, sys.argv[1], about=ABOUT))
