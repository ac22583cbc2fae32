"""A function, a pymoo problem or a built-in problem as a black box in `compare`."""

import logging
import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import adm_client as adm
import numpy as np
import pandas as pd
import pytest
from adm_client.pymoo import evolve
from adm_client.survey import front_among, search
from pymoo.algorithms.moo.rnsga2 import RNSGA2
from pymoo.core.problem import ElementwiseProblem
from pymoo.problems import get_problem
from pymoo.util.nds.non_dominated_sorting import find_non_dominated

pytestmark = pytest.mark.usefixtures("server")

QUICK = {"instances": 1, "iterations": 2, "decision_makers": ["smooth-front"], "max_evaluations": 50, "progress": False}
BOUNDS = [(10, 20), (-1, 1), (0, 4)]
OBJECTIVES = {"cost": "min", "yield": "max"}


def reactor(x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Its front has the yield sqrt(cost - 10), for costs from 10 to 19."""
    return np.column_stack([x[:, 0] + x[:, 1] ** 2, np.sqrt(x[:, 0] - 10) - 0.1 * (x[:, 2] - 1) ** 2]), x[:, 0] - 19


def box_of(function: object = reactor, **options: object) -> adm.BlackBox:
    return adm.BlackBox(function, BOUNDS, OBJECTIVES, **{"label": "reactor", "survey": 600, **options})


def sampler(run: adm.Run) -> None:
    random = np.random.default_rng(run.seed)
    for preference in run:
        x = random.random((run.evaluations_left, run.problem.variable_count))
        objectives, constraints = run.evaluate(x)
        misses = ((objectives - preference.aspiration) / (run.problem.nadir - run.problem.ideal)).max(axis=1)
        run.send(x[np.argsort(misses + 1e9 * (constraints > 0).any(axis=1))[:2]])


def r_nsga_ii(run: adm.Run) -> None:
    evolve(run, lambda aspiration, start: RNSGA2(aspiration[None], pop_size=20, sampling=start))


def play(method: object, problem: object, **settings: object) -> adm.Result:
    return adm.compare({"m": method}, [problem], **{**QUICK, "redo": True, **settings})


def failure_of(method: object, problem: object, **settings: object) -> str:
    [failure] = play(method, problem, **settings).failures
    return failure.reason


def test_the_package_maps_counts_and_drops_infeasible_rows(caplog: pytest.LogCaptureFixture) -> None:
    given, seen = [], {}

    def watched(x: np.ndarray) -> object:
        given.append(x.copy())
        return reactor(x)

    def method(run: adm.Run) -> None:
        given.clear()
        for preference in run:
            seen["current"] = preference.current, preference.current_variables
            seen["values"] = run.evaluate([[0.4, 0.5, 0.25], [1, 0, 1]])
            with pytest.raises(adm.Refusal, match="48 evaluations left") as refusal:
                run.evaluate(np.zeros((49, 3)))
            seen["budget"] = refusal.value.code, run.evaluations_left, run.max_solutions
            run.send([[1, 0, 1], [0.4, 0.5, 0.25]])
        seen["problem"] = run.problem.variable_count, run.problem.constraint_count, run.problem.senses

    box = box_of(watched)
    result = play(method, box)
    assert [batch.tolist() for batch in given] == [[[14, 0, 1], [20, -1, 4]]] * 2
    assert box.design([0.4, 0.5, 0.25]).tolist() == [14, 0, 1]
    assert seen["values"].constraints.tolist() == [[-5], [1]]
    assert [part.tolist() for part in seen["current"]] == [[14, 2], [0.4, 0.5, 0.25]]
    assert (seen["budget"], seen["problem"]) == (("evaluations-spent", 48, 5), (3, 1, ("min", "max")))
    assert result.iterations[["evaluations", "pointsSeen"]].to_numpy().tolist() == [[2, 1], [2, 2]]
    assert "sent infeasible rows" in caplog.text


def test_a_survey_finds_the_bounds_of_a_maximised_objective_under_a_constraint() -> None:
    [definition] = play(sampler, box_of(survey=6000)).summary["studyDefinitions"]
    assert definition["approximateFront"]
    assert np.allclose([definition["ideal"], definition["nadir"]], [[10, 3], [19, 0]], atol=0.06)


def test_a_survey_is_kept_until_the_function_changes(caplog: pytest.LogCaptureFixture) -> None:
    calls, price = [], [1]

    def counted(x: np.ndarray) -> object:
        calls.append(len(x))
        objectives, constraints = reactor(x)
        return objectives * [price[0], 1], constraints

    def cost_of_a_call() -> tuple[int, str]:
        calls.clear()
        caplog.clear()
        name = adm.compare({}, [box_of(counted, survey=615)], **QUICK).summary["name"]
        assert "615 evaluations" in caplog.text
        return sum(calls), name

    (first, name), again = cost_of_a_call(), cost_of_a_call()
    assert (first, again) == (615 + 4, (4, name))
    [path] = Path("adm-results/surveys").iterdir()
    path.write_text("{")
    assert cost_of_a_call() == (first, name)
    price[0] = 2
    cost, other = cost_of_a_call()
    assert (cost, other != name) == (first, True)


def test_earlier_results_stand_in_for_the_survey_and_no_accuracy_passes_100() -> None:
    earlier = pd.DataFrame({"yield": [0.1, 0.8, 1.5, 0.5], "cost": [11, 14, 18, 17]})
    result = play(sampler, box_of(survey=None, earlier_results=earlier), instances=3, indicator="targetScore")
    [definition] = result.summary["studyDefinitions"]
    assert (definition["ideal"], definition["nadir"], Path("adm-results").exists()) == ([11, 1.5], [18, 0.1], False)
    assert result.iterations.groupby("instance").relativeValue.max().tolist() == [1, 1, 1]
    assert (result.summary["cautions"], 0 < result.rankings["mean"][0] <= 1) == ([], True)
    assert "beat the front in 3 of 3" in result.files["report.html"]


def test_bounds_alone_need_no_survey() -> None:
    summary = play(sampler, box_of(survey=0, ideal=[10, 3], nadir=[19, 0])).summary
    assert [note["code"] for note in summary["notes"] if note["code"] != "beyond-nadir"] == ["optimum-best-found"]


@pytest.mark.parametrize("name", ["zdt1", "dtlz2"])
def test_hiding_a_known_front_keeps_the_order_of_three_methods(name: str) -> None:
    problem = get_problem(name, **({"n_var": 30} if name == "zdt1" else {"n_var": 12, "n_obj": 3}))

    def middle(run: adm.Run) -> None:
        for _ in run:
            run.send(np.full(run.problem.variable_count, 0.9))

    methods = {"a-middle": middle, "b-evolving": r_nsga_ii, "c-sampling": sampler}
    settings = QUICK | {"instances": 4, "iterations": 3, "max_evaluations": 400, "indicator": "accuracy"}
    known, hidden = (adm.compare(methods, [each], **settings) for each in (adm.BlackBox.builtin(name), problem))
    assert [each.summary["studyDefinitions"][0].get("approximateFront") for each in (known, hidden)] == [None, True]
    assert list(known.rankings.method) == list(hidden.rankings.method) == ["b-evolving", "c-sampling", "a-middle"]
    assert hidden.iterations.relativeValue.max() <= 1


def test_a_benchmarks_method_and_the_rivals_play_alike_here_in_workers_and_in_threads() -> None:
    problems = [get_problem("welded_beam"), box_of(lambda x: reactor(x)), adm.BlackBox.builtin("zdt2")]
    settings = QUICK | {"baselines": ["r-nsga-ii", "r-nsga-iii", "nsga-ii"], "max_solutions": 3}
    with ThreadPoolExecutor(2) as threads:
        ways = {"serial": {}, "workers": {"workers": 2}, "threads": {"executor": threads}}
        results = [adm.compare({"mine": r_nsga_ii}, problems, name=way, **settings, **ways[way]) for way in ways]
    serial = results[0]
    assert (serial.failures, serial.summary["reference"]) == ([], "mine")
    assert serial.summary["baselines"] == serial.summary["rivals"] == ["nsga-ii", "r-nsga-ii", "r-nsga-iii"]
    assert set(serial.iterations.evaluations) == {50}
    for other in results[1:]:
        pd.testing.assert_frame_equal(other.iterations.drop(columns="study"), serial.iterations.drop(columns="study"))


def test_a_built_in_black_box_has_pymoos_values_and_comes_in_each_size() -> None:
    sizes = []

    def method(run: adm.Run) -> None:
        x = np.random.default_rng(1).random((3, run.problem.variable_count))
        theirs = get_problem(
            "wfg4", n_var=x.shape[1], n_obj=run.problem.objective_count, k=2 * (run.problem.objective_count - 1)
        )
        assert np.allclose(run.evaluate(x).objectives, theirs.evaluate(x * theirs.xu))
        sizes.append(run.problem.objective_count)
        run.send(x)

    assert play(method, adm.BlackBox.builtin("wfg4"), objectives=[3, 5], name="sizes").failures == []
    assert adm.compare({"later": method}, name="sizes", progress=False).failures == []
    assert sizes == [3, 5, 3, 5]


def test_a_pymoo_problem_keeps_its_equality_constraints_and_whole_numbers() -> None:
    class Ring(ElementwiseProblem):
        def _evaluate(self, x: np.ndarray, out: dict[str, object]) -> None:
            out["F"], out["H"] = [x[0], x[1]], [x[0] + x[1] - 6]

    box = adm.BlackBox(Ring(n_var=2, n_obj=2, n_eq_constr=1, xl=1, xu=9, vtype=int), survey=1500)
    front = box.prepare(None, Path(), progress=False).definition["paretoFront"]
    assert front.tolist() == [[1, 5], [2, 4], [3, 3], [4, 2], [5, 1]]


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda x: reactor(x)[0] * np.nan, r"At \[.*returned the objectives \[nan, nan\]"),
        (lambda x: np.where(x[:, :1] > 19.5, np.inf, reactor(x)[0]), r"At \[(19\.[5-9]|20).*not all finite"),
        (lambda x: (reactor(x)[0], x[:, 0] * np.nan), r"constraints \[nan\]"),
        (lambda x: reactor(x)[0].T, r"objectives of the shape \(2, 1\)"),
        (lambda x: x, r"shape \(1, 3\).* 2 columns"),
        (lambda x: tuple(reactor(x)[0].T), "np.column_stack"),
        (lambda x: reactor(x)[0][:1], "For 3 points"),
        (lambda x: (reactor(x)[0], x[:, 0] < 19), "constraints .* no matrix of real numbers"),
        (lambda x: None, "they are None"),
        (lambda x: [x[0] + x[1], x[2]], r"first variable is x\[:, 0\]"),
        (lambda x: (reactor(x)[0], x[:, 0]), "no feasible point in 600 evaluations"),
        (lambda x: x[:, [0, 0]] * [1, -1], "may not conflict"),
    ],
)
def test_a_broken_function_is_refused_before_any_run(function: object, words: str) -> None:
    with pytest.raises((ValueError, TypeError), match=words):
        play(sampler, box_of(function))


@pytest.mark.parametrize(
    ("broken", "words"),
    [
        (lambda x: 1 / 0, "ZeroDivisionError"),
        (lambda x: np.full((1, 2), np.nan), "constraints of the shape"),
        (lambda x: (np.full((1, 2), np.nan), -1), "not all finite"),
    ],
)
def test_a_function_that_breaks_in_a_run_fails_only_that_run(broken: object, words: str) -> None:
    def method(run: adm.Run) -> None:
        run.evaluate([0.125 if run.instance == 2 else 0.5] * 3)
        run.send([])

    result = play(method, box_of(lambda x: broken(x) if x[0, 0] == 11.25 else reactor(x)), instances=3)
    assert [(failure.instance, words in failure.reason) for failure in result.failures] == [(2, True)]
    assert result.table.runs.tolist() == [2]


def test_an_infeasible_point_may_have_no_objectives() -> None:
    def partial(x: np.ndarray) -> object:
        objectives, constraint = reactor(x)
        return np.where(constraint[:, None] > 0, np.nan, objectives), constraint

    assert play(r_nsga_ii, box_of(partial)).failures == []


def test_variables_and_objectives_are_never_confused_silently(caplog: pytest.LogCaptureFixture) -> None:
    square = adm.BlackBox(lambda x: np.column_stack([x[:, 0], 1 - x[:, 0] * x[:, 1]]), [(0, 1)] * 2, survey=200)

    def sends_objectives(run: adm.Run) -> None:
        run.send(run.evaluate(np.full((1, run.problem.variable_count), 0.3)).objectives)

    for problem in (square, box_of()):
        assert "takes the variables" in failure_of(sends_objectives, problem)
    assert "no exact solver" in failure_of(lambda run: run.problem.solve([0, 0]), square)
    assert "maps 0 and 1 onto the bounds" in failure_of(lambda run: run.evaluate([14, 0, 1]), box_of())
    assert "max_solutions is 5" in failure_of(lambda run: run.send(np.ones((6, 3))), box_of())
    assert "BlackBox.builtin" in failure_of(r_nsga_ii, "zdt1")
    play(lambda run: run.send([0.5, 0.5]), square)
    assert "never evaluated were read as variables" in caplog.text
    name = play(sampler, square).summary["name"]
    with pytest.raises(ValueError, match="whose function the server does not have"):
        adm.compare({"later": sampler}, name=name)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: adm.BlackBox(reactor), "pair of finite numbers"),
        (lambda: adm.BlackBox(reactor, [[10, -1, 0], [20, 1, 4]]), r"zip\(lowest, highest\)"),
        (lambda: adm.BlackBox(reactor, [[0, 0], [1, 1]]), "Variable 1 has the bounds"),
        (lambda: adm.BlackBox(reactor, [(0, None), (0, 1)]), "finite"),
        (lambda: adm.BlackBox(reactor, BOUNDS, ["min", "max"]), "lists their names"),
        (lambda: adm.BlackBox(reactor, BOUNDS, {"cost": "low"}), "is neither"),
        (lambda: adm.BlackBox("zdt1"), "BlackBox.builtin"),
        (lambda: box_of(survey=-1), "whole number"),
        (lambda: box_of(pareto_front=[[10, 0], [19, 3]]), "needs no survey"),
        (lambda: play(sampler, box_of(survey=0)), "both ideal and nadir"),
        (lambda: play(sampler, box_of(earlier_results=[[1, 2, 3]])), "a row of 2 finite objectives"),
        (lambda: play(sampler, box_of(), max_evaluations=None), "needs max_evaluations"),
        (lambda: play(sampler, "zdt1", baselines=["nsga-ii"]), r'BlackBox.builtin\("zdt1"\)'),
        (lambda: play(sampler, adm.BlackBox.builtin("three-wells")), "no objective functions"),
        (lambda: adm.compare({"nsga-ii": sampler}, [box_of()], **QUICK), "name of a baseline"),
        (lambda: adm.benchmark({"m": sampler}, problems=[box_of()]), "Pass a black box to compare"),
    ],
)
def test_a_mistake_is_named(call: object, words: str) -> None:
    with pytest.raises((ValueError, TypeError, adm.Refusal), match=words):
        call()


def test_a_noisy_function_is_warned_of_and_keeps_its_survey(caplog: pytest.LogCaptureFixture) -> None:
    random = np.random.default_rng(0)
    noisy = box_of(lambda x: reactor(x)[0] + 0.01 * random.normal(size=(len(x), 2)))
    with caplog.at_level(logging.WARNING):
        first, second = (noisy.prepare(None, Path(), progress=False) for _ in range(2))
    assert "other values for the same point" in caplog.text
    assert np.array_equal(first.definition["paretoFront"], second.definition["paretoFront"])
    copy = pickle.loads(pickle.dumps(first.functions))
    assert copy.evaluator(None)(np.zeros((1, 3))).objectives[0, 0] == pytest.approx(11, abs=0.1)


@pytest.mark.parametrize("seed", range(12))
def test_a_survey_spends_its_budget_and_gives_feasible_nondominated_points(seed: int) -> None:
    random = np.random.default_rng(seed)
    width, count, budget = 1 + seed % 5, 2 + seed % 7, int(10 ** random.uniform(0, 3))
    centres, feasible, sizes = random.random((count, width)), set(), []

    def evaluate(x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        assert ((x >= 0) & (x <= 1)).all()
        objectives, violations = ((x[:, None] - centres) ** 2).sum(axis=2), (x[:, 0] - 0.8).clip(min=0)
        feasible.update(map(tuple, objectives[violations == 0]))
        sizes.append(len(x))
        return objectives, violations

    front = front_among(search(evaluate, width, count, budget))
    assert (sum(sizes), len(front) > 0) == (budget, len(feasible) > 0)
    assert set(map(tuple, front)) <= feasible
    assert len(find_non_dominated(front)) == len(front)


def noting(notes: list) -> object:
    """Asks for as long as `queries_left` lets it, as a benchmark's entry may."""

    def method(run: adm.Run) -> None:
        for preference in run:
            x = np.random.default_rng(preference.iteration).random((3, run.problem.variable_count))
            asked = 0
            while run.queries_left:
                run.rank(run.evaluate(x).objectives)
                asked += 1
            notes.append((preference.aspiration is not None, asked))
            run.send(x)

    return method


@pytest.mark.parametrize("answers", ["aspirations", "comparisons"])
def test_a_method_meets_the_same_answers_as_in_the_benchmark(answers: str) -> None:
    in_benchmark, in_suite = [], []
    tuning = {"like": "black-box-2", "instances": 1, "problems": ["zdt2"], "redo": True, "progress": False}
    assert adm.benchmark({answers: noting(in_benchmark)}, answers=answers, **tuning).failures == []
    assert play(noting(in_suite), box_of(), answers=answers).failures == []
    assert in_suite == in_benchmark[:2] == [(True, 0) if answers == "aspirations" else (False, 1)] * 2


@pytest.mark.parametrize(("settings", "asked"), [({}, [1, 1]), ({"max_queries": 3}, [3, 0])])
def test_a_method_that_reads_queries_left_asks_without_being_declared(settings: dict, asked: list) -> None:
    notes = []
    assert play(noting(notes), box_of(), **settings).failures == []
    assert notes == [(True, count) for count in asked]


@pytest.mark.parametrize(
    ("answers", "is_refused"), [(None, False), ("aspirations", True), ({"m": "comparisons"}, True)]
)
def test_only_declared_answers_refuse_a_second_query(answers: object, is_refused: bool) -> None:
    def twice(run: adm.Run) -> None:
        run.choose([[11, 1], [14, 2]])
        run.choose([[12, 1], [14, 2]])
        run.send([0.5, 0.5, 0.5])

    reasons = [failure.reason for failure in play(twice, box_of(), answers=answers).failures]
    assert ["answers=" in reason for reason in reasons] == [True] * is_refused


@pytest.mark.parametrize("answers", ["rankings", {"other": "comparisons"}])
def test_unknown_answers_are_refused(answers: object) -> None:
    with pytest.raises(ValueError, match="answers"):
        play(sampler, box_of(), answers=answers)


def test_the_survey_follows_a_ridge_between_constraints_to_the_end_of_the_front() -> None:
    beam, sizes = get_problem("welded_beam"), []

    def evaluate(x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        sizes.append(len(x))
        objectives, constraints = beam.evaluate(beam.xl + x * (beam.xu - beam.xl), return_values_of=["F", "G"])
        return objectives, constraints.clip(min=0).sum(axis=1)

    front = front_among(search(evaluate, 4, 2, 20_000))
    assert sum(sizes) == 20_000
    # The cheapest beam, by SciPy's SLSQP, costs 2.381 and bends by 0.01576.
    assert front[front[:, 0].argmin()] == pytest.approx([2.381, 0.01576], rel=0.02)


@pytest.mark.parametrize(
    "returned",
    [
        lambda f, g: (pd.DataFrame({"yield": f[:, 1], "cost": f[:, 0]}), g),
        lambda f, g: ({"yield": f[:, 1], "cost": f[:, 0]}, g),
        lambda f, g: ([{"yield": row[1], "cost": row[0]} for row in f], g),
        lambda f, g: [f, g],
    ],
)
def test_objectives_with_labels_are_read_by_them(returned: object) -> None:
    box = box_of(lambda x: returned(*reactor(x)), survey=0, ideal=[10, 3], nadir=[19, 0])
    function = box.prepare(None, Path(), progress=False).functions
    for count in 1, 2, 3:
        x = np.random.default_rng(count).random((count, 3))
        assert function(x).objectives == pytest.approx(reactor(box.design(x))[0])


def test_labels_that_are_not_the_objectives_are_refused() -> None:
    with pytest.raises(ValueError, match="price"):
        box_of(lambda x: pd.DataFrame(reactor(x)[0], columns=["price", "gain"])).prepare(None, Path(), progress=False)


def test_another_function_with_the_same_label_and_front_is_played_anew() -> None:
    def worse(x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return reactor(x)[0] + [2, 0], reactor(x)[1]

    earlier = [[10, 0], [14, 2], [19, 3]]
    first, second, again = (
        play(sampler, box_of(function, survey=0, earlier_results=earlier), redo=()).summary
        for function in (reactor, worse, reactor)
    )
    assert first["name"] == again["name"] != second["name"]
    assert first["rows"] != second["rows"]


def test_two_variables_whose_bounds_may_be_the_corners_are_refused() -> None:
    lowest, highest = [1, 2], [5, 9]
    for bounds in (lowest, highest), [np.array(lowest), np.array(highest)]:
        with pytest.raises(ValueError, match="all the lowest"):
            adm.BlackBox(reactor, bounds)
    for bounds in [(1, 5), (2, 9)], [[1, 5], [2, 9]], ((1, 5), (2, 9)), zip(lowest, highest, strict=True):
        assert adm.BlackBox(reactor, bounds).design([1, 0]).tolist() == [5, 2]
