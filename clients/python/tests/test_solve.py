"""Expected points come from the geometry of the fronts, or from a plain search of a table."""

from collections.abc import Callable

import adm_client as adm
import numpy as np
import pytest
from adm_client.client import Client

pytestmark = pytest.mark.usefixtures("server")


def inside_a_run(problem: object, check: Callable[[adm.Problem], None]) -> None:
    def method(run: adm.Run) -> None:
        check(run.problem)
        run.send([])

    result = adm.compare({check.__name__: method}, [problem], decision_makers="random", instances=1, iterations=1)
    assert (result.failures, result.table["runs"].tolist()) == ([], [1])


def test_a_projection_follows_its_weights_and_bounds() -> None:
    def on_the_sphere(problem: adm.Problem) -> None:
        assert problem.solve([0, 0, 0]) == pytest.approx(np.full(3, 3**-0.5), abs=1e-5)
        assert problem.solve([0, 0, 0], weights=[2, 1, 1]) == pytest.approx(np.array([1, 2, 2]) / 3, abs=1e-5)
        bounded = problem.solve({"f3": 0, "f2": 0, "f1": 0}, bounds=[0.2, np.inf, np.inf])
        assert bounded == pytest.approx([0.2, 0.48**0.5, 0.48**0.5], abs=1e-5)
        assert problem.solve([0, 0, 0], bounds=[0.1] * 3) is None

    inside_a_run("dtlz2", on_the_sphere)


def test_a_matrix_takes_one_request_and_keeps_its_rows(monkeypatch: pytest.MonkeyPatch) -> None:
    paths, call = [], Client.call
    monkeypatch.setattr(Client, "call", lambda *arguments: (paths.append(arguments[2]), call(*arguments))[1])

    def on_the_plane(problem: adm.Problem) -> None:
        references = np.array([[0.1, 0.1, 0], [0, 0, 0], [0.3, 0.2, 0.3]])
        points = problem.solve(references, bounds=[[1] * 3, [0.1] * 3, [1] * 3])
        assert points[[0, 2]] == pytest.approx(np.array([[0.2, 0.2, 0.1], [0.2, 0.1, 0.2]]), abs=1e-5)
        assert np.isnan(points[1]).all()
        assert paths.count("/v1/problems/dtlz1/projections") == 1
        assert problem.solve(np.zeros((1001, 3))) == pytest.approx(np.full((1001, 3), 1 / 6), abs=1e-5)
        assert problem.solve(np.zeros((0, 3))).shape == (0, 3)

    inside_a_run("dtlz1", on_the_plane)


PLANT = {
    "label": "plant",
    "objectives": [{"name": "cost"}, {"name": "yield", "sense": "max"}],
    "pareto_front": [[100, 0.5], [200, 0.8], [500, 0.9]],
}


def test_on_your_own_front_it_picks_a_row_in_your_signs() -> None:
    def on_the_table(problem: adm.Problem) -> None:
        assert problem.solve([[100, 0.9], [100, 0.4], [500, 1]]).tolist() == [[200, 0.8], [100, 0.5], [500, 0.9]]
        assert problem.solve(problem.ideal, weights=[0, 1]).tolist() == [500, 0.9]
        assert problem.solve(problem.ideal, bounds=[np.inf, 0.85]).tolist() == [500, 0.9]
        assert problem.solve(problem.ideal, bounds=[150, -np.inf]).tolist() == [100, 0.5]
        assert problem.solve(problem.ideal, bounds=[150, 0.6]) is None

    inside_a_run(PLANT, on_the_table)
    with adm.open_session(**PLANT) as run:
        on_the_table(run.problem)


def test_on_your_own_front_it_agrees_with_the_baseline() -> None:
    def asf(run: adm.Run) -> None:
        for preference in run:
            run.send(run.problem.solve(preference.aspiration, preference.weights))

    rows = np.random.default_rng(1).dirichlet([1, 1, 1], 200) * [1, 50, -3]
    table = {"pareto_front": rows, "objectives": [{}, {}, {"sense": "max"}]}
    values = adm.compare({"mine": asf}, table, baselines="asf", instances=3).iterations.groupby("method")["value"]
    assert values.get_group("mine").tolist() == values.get_group("asf").tolist()


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ([None], "reference must have 2 numbers.* is None"),
        ([[1, 2, 3]], "shape"),
        ([[1, np.nan]], "not finite"),
        ([[[1, 2]] * 2, [[1, 1]] * 3], "as many as the others"),
        ([[1, 2], [0, 0]], "at least one must be positive"),
    ],
)
def test_a_bad_subproblem_is_named(arguments: list[object], complaint: str) -> None:
    with adm.open_session(**PLANT) as run, pytest.raises(ValueError, match=complaint):
        run.problem.solve(*arguments)
