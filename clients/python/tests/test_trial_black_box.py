"""The function that plays a black-box benchmark plays a trial unchanged."""

import adm_client as adm
import numpy as np
import pytest
from participants import Person, hold, trial_state
from pymoo.problems import get_problem

pytestmark = pytest.mark.usefixtures("server", "quick_trials")


def crop(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    water, feed = rows.T
    return np.column_stack([water + feed, np.sqrt(water * feed)]), water - 8


FARM = adm.BlackBox(
    crop, [(1, 10), (1, 5)], [{"name": "cost", "unit": "€"}, {"name": "crop", "sense": "max"}], survey=500
)


@pytest.mark.parametrize(
    ("name", "problem"),
    [("farm", FARM), ("zdt2", adm.BlackBox.builtin("zdt2")), ("pymoo", get_problem("bnh"))],
)
def test_people_see_the_values_of_the_variables_sent(server, monkeypatch, name: str, problem: object) -> None:
    budgets, sent = [], []

    def sampler(run: adm.Run) -> None:
        random = np.random.default_rng(run.seed)
        for _ in run:
            budgets.append(run.evaluations_left)
            variables = random.random((run.evaluations_left, run.problem.variable_count))
            objectives, constraints = run.evaluate(variables)
            feasible = np.flatnonzero((constraints <= 0).all(axis=1))[:2]
            sent.extend(objectives[feasible].tolist())
            run.send(variables[feasible])

    monkeypatch.setattr("adm_client.black_box_problem.DEFAULT_SURVEY", 500)
    call = {"name": name, "participants": 1, "baselines": ["r-nsga-ii"], "max_evaluations": 30, "max_iterations": 2}
    result = hold(lambda: Person(server, name).finish(), {"m": sampler}, problem, **call)
    names = [objective["name"] for objective in trial_state(server, name)["definition"]["objectives"]]
    assert (budgets, result.tasks.taskStatus.tolist()) == ([30, 30], ["finished"] * 2)
    assert result.steps.query("kind == 'solution' and method == 'm'")[names].to_numpy().tolist() == sent
    with pytest.raises(adm.Refusal, match="maxEvaluations"):
        adm.trial({"m": sampler}, problem, **{**call, "max_evaluations": 31})
    with pytest.raises(ValueError, match="black box"):
        adm.trial({"m": sampler}, name=name)


def test_a_rival_keeps_its_aspirations_beside_a_method_that_asks(server) -> None:
    def asker(run: adm.Run) -> None:
        for preference in run:
            variables = np.array([[0.1, 0.2], [0.5, 0.5]]) / preference.iteration
            run.send(variables[run.choose(run.evaluate(variables).objectives)])

    call = {"name": "asking", "participants": 1, "baselines": ["nsga-ii"], "max_evaluations": 20}
    with pytest.raises(ValueError, match="nsga-ii cannot take comparisons"):
        adm.trial({"m": asker}, FARM, answers={"nsga-ii": "comparisons"}, **call)
    result = hold(lambda: Person(server, "asking").finish(), {"m": asker}, FARM, answers="comparisons", **call)
    assert [(method["answers"], method["finished"]) for method in result.summary["methods"]] == [
        ("comparisons", 1),
        ("aspirations", 1),
    ]


def test_twins_search_the_same_black_box(server, caplog) -> None:
    budgets = set()

    def sampler(run: adm.Run) -> None:
        budgets.add(run.evaluations_left)
        for preference in run:
            run.send([[preference.iteration / 4, 0.5]])

    call = {"name": "farm twins", "participants": 1, "max_evaluations": 7, "max_iterations": 2, "twins": True}
    options = {"baselines": ["rpm"], "value_function": "distance"}
    summary = hold(lambda: Person(server, "farm twins").finish(), {"m": sampler}, FARM, **call, **options).summary
    assert ([each["method"] for each in summary["habits"]], budgets) == (["m", "rpm"], {7})
    assert "Traceback" not in caplog.text
