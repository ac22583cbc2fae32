from collections.abc import Callable

import adm_client as adm
import numpy as np
import pytest
from adm_client.pymoo import RunProblem, evolve, representatives
from pymoo.algorithms.moo.nsga2 import NSGA2

pytestmark = pytest.mark.usefixtures("server")


def played(method: Callable[[adm.Run], None], problem: str = "car-side-impact") -> list[list[dict[str, object]]]:
    """The iterations of each of three runs, as the server recorded them."""
    ids = []

    def noted(run: adm.Run) -> None:
        ids.append(run._conversation.state["id"])
        method(run)

    result = adm.benchmark({"mine": noted}, like="black-box-1", problems=[problem], instances=1, redo=True)
    assert result.failures == []
    return [adm.call("GET", f"/v1/sessions/{each}/iterations").json()["iterations"] for each in ids]


@pytest.mark.parametrize(("problem", "sizes"), [("car-side-impact", (7, 3, 10)), ("zdt1", (30, 2, 0))])
def test_points_are_evaluated_and_counted(problem: str, sizes: tuple[int, int, int]) -> None:
    width, k, constraint_count = sizes

    def method(run: adm.Run) -> None:
        assert (run.problem.variable_count, run.problem.constraint_count) == (width, constraint_count)
        points = np.random.default_rng(run.seed).random((200, width))
        objectives, constraints = run.evaluate(points)
        assert (objectives.shape, constraints.shape) == ((200, k), (200, constraint_count))
        assert run.evaluate(points[3].tolist()).objectives.tolist() == objectives[3].tolist()
        assert run.evaluate([]).objectives.shape == (0, k)
        for bad, status in [(np.tile(points, (4, 1)), 409), (points + np.nan, 400), (points + 1, 400)]:
            with pytest.raises(adm.Refusal) as refusal:
                run.evaluate(bad)
            assert (refusal.value.status, run.evaluations_left) == (status, 799)
        feasible = (constraints <= 0).all(axis=1).argmax()
        run.send(points[feasible])
        assert (next(iter(run)).current.tolist(), run.evaluations_left) == (objectives[feasible].tolist(), 1000)
        run.send(objectives[[feasible]], points[[feasible]], evaluations=5)
        run.send([])
        with pytest.raises(LookupError):
            run.problem.solve(run.problem.ideal)

    for iterations in played(method, problem):
        assert [(each["evaluations"], len(each["solutions"])) for each in iterations] == [(201, 1), (0, 1), (0, 0)]


def test_a_run_that_was_cut_off_in_its_first_search_starts_afresh() -> None:
    left = []

    def method(run: adm.Run) -> None:
        left.append(run.evaluations_left)
        run.evaluate([0.5, 0.5])
        if len(left) == 1:
            raise KeyboardInterrupt
        run.send([])

    options = {"like": "black-box-1", "problems": ["river-pollution"], "instances": 1}
    with pytest.raises(KeyboardInterrupt):
        adm.benchmark({"cut": method}, **options)
    adm.benchmark({"cut": method}, **options)
    assert left == [1000] * 4


class Enough(Exception):
    pass


@pytest.mark.parametrize("population", [300, 1200])
def test_an_algorithm_that_runs_over_its_budget_still_shows_solutions(population: int) -> None:
    def method(run: adm.Run) -> None:
        def make(_aspiration: object, sampling: object) -> NSGA2:
            if run.completed_iterations == 2:
                raise Enough
            return NSGA2(pop_size=population, sampling=sampling, eliminate_duplicates=False)

        with pytest.raises(Enough):
            evolve(run, make)

    for iterations in played(method):
        assert [(each["evaluations"], len(each["solutions"])) for each in iterations] == [(1000, 5)] * 2


def test_pymoo_minimises_what_the_person_wants_high() -> None:
    def method(run: adm.Run) -> None:
        assert "max" in run.problem.senses
        problem, points = RunProblem(run), np.random.default_rng(1).random((20, 2))
        scaled, own = problem.evaluate(points), run.evaluate(points).objectives
        best = np.where(np.array(run.problem.senses) == "max", own.argmax(axis=0), own.argmin(axis=0))
        assert scaled.argmin(axis=0).tolist() == best.tolist()
        assert problem.unscaled(scaled) == pytest.approx(own)
        run.send([])

    played(method, "river-pollution")


def test_the_representatives_are_feasible_nondominated_and_spread() -> None:
    line = [[level, 1 - level] for level in np.arange(41) / 40]
    objectives = np.array([[0, 0], [0.51, 0.51], [0.5, 0.5], *line])
    constraints = np.array([[1.0]] + [[0.0]] * 43)
    shown = objectives[representatives(objectives, constraints, np.array([0.5, 0.5]), 3)]
    assert shown[0].tolist() == [0.5, 0.5] and sorted(abs(shown[1:, 0] - 0.5)) == pytest.approx([0.2, 0.225])
    assert representatives(objectives, constraints, np.zeros(2), 50).size == 18
    assert representatives(objectives, constraints + 1, np.zeros(2)).size == 0
