"""DESDEO's interactive RVEA (Hakanen, Chugh, Sindhya, Jin and Miettinen, 2016) in black-box-1."""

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
from scipy.stats.qmc import LatinHypercube

POPULATION = 100
ABOUT = (
    "At most 100 reference vectors, drawn to the aspiration with DESDEO's default distance (0.2), 100 offspring of "
    "random parents in each generation, and DESDEO's default penalty and operators. Objectives are scaled by the "
    "ideal and nadir. It shows the closest solution to the aspiration, and four spread among the 20 closest. Not "
    "tuned."
)


def outline(box: RunProblem) -> Problem:
    """Tells DESDEO's operators the symbols and the bounds. The server does the evaluating."""
    real = {"variable_type": "real", "lowerbound": 0, "upperbound": 1}
    scaled = {"ideal": 0, "nadir": 1}
    constraints = [Constraint(name=f"g{i}", symbol=f"g{i}", cons_type="<=") for i in range(box.n_ieq_constr)]
    return Problem(
        name="black box",
        description="A run of a benchmark.",
        variables=[Variable(name=f"x{i}", symbol=f"x{i}", **real) for i in range(box.n_var)],
        objectives=[Objective(name=f"f{i}", symbol=f"f{i}", **scaled) for i in range(box.n_obj)],
        constraints=constraints or None,
    )


def rvea(run: adm.Run) -> None:
    box, random = RunProblem(run), np.random.default_rng(run.seed)
    problem = outline(box)
    common = {"problem": problem, "publisher": Publisher(), "verbosity": 0}
    crossover = SimulatedBinaryCrossover(seed=int(random.integers(2**31)), **common)
    mutation = BoundedPolynomialMutation(seed=int(random.integers(2**31)), **common)
    symbols = [objective.symbol for objective in problem.objectives]
    columns = [f"{symbol}_min" for symbol in symbols] + [each.symbol for each in problem.constraints or []]

    def evaluated(variables: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
        objectives, constraints = run.evaluate(variables.to_numpy())
        return variables, pl.from_numpy(np.hstack([box.scaled(objectives), constraints]), columns, orient="row")

    start = LatinHypercube(box.n_var, rng=random).random(POPULATION)
    variables, outputs = evaluated(pl.from_numpy(start, [each.symbol for each in problem.variables], orient="row"))
    for preference in run:
        aspiration = box.scaled(preference.aspiration)
        # DESDEO takes the reference point as it is, and the method needs a unit vector with no negative part.
        direction = np.maximum(aspiration, 1e-6)
        point = dict(zip(symbols, direction / np.linalg.norm(direction), strict=True))
        options = ReferenceVectorOptions(number_of_vectors=POPULATION, reference_point=point, adaptation_frequency=100)
        selector = RVEASelector(reference_vector_options=options, **common)
        generations = (run.evaluations_left or 0) // POPULATION
        selector.update(IntMessage(topic=TerminatorMessageTopics.MAX_GENERATIONS, value=generations, source="rvea"))
        for generation in range(1, generations + 1):
            selector.update(IntMessage(topic=TerminatorMessageTopics.GENERATION, value=generation, source="rvea"))
            mates = random.integers(len(variables), size=POPULATION).tolist()
            offspring = mutation.do(crossover.do(population=variables, to_mate=mates), variables)
            variables, outputs = selector.do(parents=(variables, outputs), offsprings=evaluated(offspring))
        objectives, constraints = np.hsplit(outputs.to_numpy(), [box.n_obj])
        run.send(variables.to_numpy()[representatives(objectives, constraints, aspiration)])


if __name__ == "__main__":
    print(adm.benchmark({"rvea": rvea}, "black-box-1", about=ABOUT))
