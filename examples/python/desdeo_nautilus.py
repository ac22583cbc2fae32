"""DESDEO's E-NAUTILUS and NAUTILUS Navigator, which walk from the nadir to the front without a trade-off.

The points on the way are queries, and only the last is a solution. Both work on a table of front points, Navigator with
DESDEO's solver for tables: each of its steps solves 2k + 1 problems, which is slow with a continuous solver.
"""

import adm_client as adm
import polars as pl
from desdeo.mcdm.enautilus import enautilus_step
from desdeo.mcdm.nautilus_navigator import navigator_init, navigator_step
from desdeo.problem import DiscreteRepresentation, Objective, Problem, Variable
from desdeo.problem import numpy_array_to_objective_dict as keyed
from desdeo.problem import objective_dict_to_numpy_array as vector
from desdeo.tools import ProximalSolver

STEPS, ROWS, SHOWN = 5, 500, 5


def table_problem(problem: adm.Problem) -> Problem:
    """Its one variable is the number of the row. DESDEO parses the symbols, so they cannot be free text."""
    columns = {f"f{axis}": column.tolist() for axis, column in enumerate(problem.front(ROWS).T)}
    objectives = [
        Objective(name=name, symbol=name, objective_type="data_based", maximize=sense == "max", ideal=best, nadir=worst)
        for name, sense, best, worst in zip(columns, problem.senses, problem.ideal, problem.nadir, strict=True)
    ]
    rows = list(range(len(columns["f0"])))
    return Problem(
        name=problem.name,
        description="A sample of the front",
        variables=[Variable(name="row", symbol="row", variable_type="integer", lowerbound=0, upperbound=rows[-1])],
        objectives=objectives,
        discrete_representation=DiscreteRepresentation(variable_values={"row": rows}, objective_values=columns),
    )


def e_nautilus(run: adm.Run) -> None:
    problem = table_problem(run.problem)
    values = problem.discrete_representation.objective_values
    table = pl.DataFrame(
        {f"{o.symbol}_min": pl.Series(values[o.symbol]) * (-1) ** o.maximize for o in problem.objectives}
    )
    point, reachable = problem.get_nadir_point(), list(range(len(table)))
    for step in range(STEPS):
        result = enautilus_step(problem, table, step, STEPS - step, point, reachable, SHOWN)
        shown = [vector(problem, each) for each in result.intermediate_points]
        chosen = run.choose(shown) if len(shown) > 1 else 0
        point, reachable = result.intermediate_points[chosen], result.reachable_point_indices[chosen]
    run.send(vector(problem, point))


def navigator(run: adm.Run) -> None:
    problem = table_problem(run.problem)
    state = navigator_init(problem, ProximalSolver)
    for step in range(STEPS):
        low, high = state.reachable_bounds["lower_bounds"], state.reachable_bounds["upper_bounds"]
        best = [(high if o.maximize else low)[o.symbol] for o in problem.objectives]
        worst = [(low if o.maximize else high)[o.symbol] for o in problem.objectives]
        reference = keyed(problem, run.aspire(best, worst))
        state = navigator_step(problem, STEPS - step, step + 1, state.navigation_point, None, ProximalSolver, reference)
    run.send(vector(problem, state.reachable_solution))


if __name__ == "__main__":
    methods = {"E-NAUTILUS": e_nautilus, "Navigator": navigator}
    print(
        adm.compare(
            methods, ["river-pollution"], instances=6, iterations=1, indicator="chosenAccuracy", name="nautilus"
        )
    )
