"""`adm.trial` with simulated participants: what goes in, what the methods hear, and what comes out."""

import adm_client as adm
import numpy as np
import pytest
from adm_client.client import Client
from methods import chooser, mine
from participants import Person, aspiration_of, hold, press_ctrl_c, trial_state, until

pytestmark = pytest.mark.usefixtures("server", "quick_trials")


def finishing(client: Client, name: str, count: int = 1):
    return lambda: [Person(client, name).finish() for _ in range(count)]


def readme_method(run: adm.Run) -> None:
    random = np.random.default_rng(run.seed)
    spread = 0.1 * abs(run.problem.nadir - run.problem.ideal)
    for preference in run:
        nearby = random.normal(preference.aspiration, spread, (4, len(spread)))
        run.send(run.problem.solve([preference.aspiration, *nearby]))


def test_it_serves_until_the_trial_is_full_and_gives_the_result(server, capsys, tmp_path) -> None:
    def people() -> None:
        Person(server, "full", is_preview=True).finish()
        for number in ("007", "008"):
            Person(server, "full", externalId=number).finish()

    call = {"baselines": ["nimbus"], "participants": 2, "name": "full", "max_iterations": 2}
    result = hold(people, {"mine": readme_method}, "river-pollution", **call)
    printed, state = capsys.readouterr().out, trial_state(server, "full")
    assert all(state[link] in printed for link in ("joinUrl", "previewUrl", "url"))
    assert "Only this computer" in printed
    assert (result.summary["status"], result.failures) == ("full", [])
    assert sorted(result.tasks.method) == ["mine", "mine", "nimbus", "nimbus"]
    assert len(result.steps.query("method == 'mine' and kind == 'solution'")) == 2 * 2 * 5
    assert set(result.responses.text.dropna()) == {"007"}
    assert result.table.query("outcome == 'satisfaction'")["mean"].tolist() == [4, 4]
    assert result.verdict.split()[0] in repr(result)
    assert "<iframe" in result._repr_html_()

    result.save(tmp_path / "out")
    saved = "".join(file.read_text() for file in (tmp_path / "out").iterdir()) + printed.replace(state["url"], "")
    assert not [secret for secret in (server.key, state["url"][-32:], "externalId") if secret in saved]
    again = adm.trial({"mine": readme_method}, "river-pollution", **call, twins=False, external_ids=True)
    assert (again.verdict, again.participants.externalId.tolist()) == (result.verdict, ["007", "008"])


def test_each_kind_of_answer_reaches_its_method(server) -> None:
    heard = {"levels": [], "classes": [], "choices": [], "ranks": []}

    def levels(run: adm.Run) -> None:
        for preference in run:
            heard["levels"].append(preference.aspiration.tolist())
            run.send(run.problem.solve(preference.aspiration))

    def classes(run: adm.Run) -> None:
        for preference in run:
            heard["classes"].append(
                preference.classification and {each["action"] for each in preference.classification}
            )
            run.send(run.problem.solve([0.1, 0.5, 0.9]))

    def asker(run: adm.Run) -> None:
        points = np.eye(3)
        for preference in run:
            if preference.iteration == 1:
                heard["choices"].append(run.choose(points))
            else:
                heard["ranks"].append(run.rank(points).tolist())
            run.send(points)

    methods = {"levels": levels, "classes": classes, "asker": asker}
    answers = {"classes": "classifications", "asker": "comparisons"}
    result = hold(finishing(server, "kinds"), methods, "dtlz2", name="kinds", participants=1, answers=answers)
    assert result.failures == []
    assert heard == {
        "levels": [aspiration_of({"ideal": [0] * 3, "nadir": [1] * 3, "iteration": n}) for n in (1, 2, 3)],
        "classes": [None, {"improve", "free"}, {"improve", "free"}],
        "choices": [1],
        "ranks": [[3, 2, 1], [3, 2, 1]],
    }


def test_it_takes_a_front_and_the_definition_in_snake_case(server) -> None:
    front = {"net_cost": [1, 2, 4], "yield": [10, 30, 40]}
    objectives = [{"name": "net_cost", "unit": "€"}, {"name": "yield", "sense": "max"}]
    settings = {
        "questions": [{"id": "was_hard", "text": "Hard?", "kind": "rating", "lower_is_better": True}],
        "value_function": "distance",
        "completion_url": "https://example.org/done",
        "idle_minutes": 5,
        "design": "between",
    }
    problem = {"label": "farm", "pareto_front": front, "objectives": objectives}
    result = hold(finishing(server, "own"), {"mine": readme_method}, problem, name="own", participants=1, **settings)
    definition = trial_state(server, "own")["definition"]
    assert (definition["ideal"], definition["nadir"], definition["objectives"][0]["unit"]) == ([1, 40], [4, 10], "€")
    assert (definition["questions"][0]["id"], definition["questions"][0]["lowerIsBetter"]) == ("was_hard", True)
    assert (definition["valueFunction"]["kind"], definition["idleMinutes"]) == ("distance", 5)
    shown = result.steps.query("kind == 'solution'")[["net_cost", "yield"]].to_numpy().tolist()
    assert len(shown) == 15
    assert all(row in ([1, 10], [2, 30], [4, 40]) for row in shown)


@pytest.mark.parametrize("ending", ["stop", "withdraw", "close"])
@pytest.mark.parametrize("answers", ["aspirations", "comparisons"])
def test_a_person_who_leaves_ends_the_loop_and_is_no_failure(server, caplog, ending: str, answers: str) -> None:
    name, exits = f"{ending} {answers}", []

    def method(run: adm.Run) -> None:
        try:
            (mine if answers == "aspirations" else chooser)(run)
        except Exception as error:
            exits.append(error)
        finally:
            exits.append(run.completed_iterations)

    def people() -> None:
        person = Person(server, name)
        person.step()
        person.look()
        if ending != "close":
            getattr(person, ending)()
            until(lambda: exits)
        server.call("POST", f"/v1/trials/{name}/close")

    result = hold(people, {"m": method}, "dtlz2", name=name, answers=answers)
    assert (exits, result.failures, "Traceback" in caplog.text) == ([1], [], False)


def test_a_method_that_raises_fails_only_that_task(server, caplog) -> None:
    def fragile(run: adm.Run) -> None:
        if run.instance == 1:
            raise ZeroDivisionError("singular")
        mine(run)

    def people() -> None:
        finishing(server, "fragile", 2)()

    result = hold(people, {"m": fragile}, "dtlz2", name="fragile", participants=2, baselines=["rpm"])
    assert result.failures == [adm.Failure("fragile", "m", 1, "ZeroDivisionError: singular")]
    assert [(method["finished"], method["failed"]) for method in result.summary["methods"]] == [(1, 1), (2, 0)]
    assert "in fragile" in caplog.text


def test_a_problem_needs_no_front(server, caplog) -> None:
    problem = {"ideal": [0, 0, 0], "nadir": [1, 1, 1]}
    call = {"name": "no front", "participants": 1, "max_iterations": 2, "twins": True, "workers": 2}
    result = hold(finishing(server, "no front"), {"m": mine}, problem, **call)
    assert ([each["method"] for each in result.summary["habits"]], caplog.messages) == (["m"], [])


def test_close_ends_a_trial_and_its_twins_are_played_once(server, capsys) -> None:
    runs = []

    def counted(run: adm.Run) -> None:
        runs.append(run.instance)
        mine(run)

    def people() -> None:
        finishing(server, "twins")()
        press_ctrl_c()

    call = {"name": "twins", "baselines": ["rpm"], "max_iterations": 2, "twins": True}
    assert hold(people, {"m": counted}, "dtlz2", **call).summary["habits"] == []
    summary = adm.trial({"m": counted}, "dtlz2", **call, close=True).summary
    assert (summary["status"], [each["method"] for each in summary["habits"]]) == ("closed", ["m", "rpm"])
    assert "Twins: 100%" in capsys.readouterr().err
    assert adm.trial({"m": counted}, name="twins").summary == summary
    assert len(runs) == 1 + 200


@pytest.mark.parametrize(("answers", "heard"), [("comparisons", (False, 1)), ("aspirations", (True, 0))])
def test_twins_give_a_method_what_the_people_gave_it(server, answers, heard) -> None:
    seen = []

    def either(run: adm.Run) -> None:
        for preference in run:
            seen.append((preference.aspiration is not None, run.queries_left))
            run.send([[0, 1]])

    name = f"twins with {answers}"
    call = {"name": name, "participants": 1, "max_iterations": 1, "value_function": "linear", "twins": True}
    hold(finishing(server, name), {"m": either}, "zdt1", answers=answers, **call)
    assert seen == [heard] * (1 + 200)


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        ({"problem": "dtlz2", "answers": {"other": "comparisons"}}, "'other' is not among the methods"),
        ({"problem": "dtlz2", "answers": "choices"}, "comparisons"),
        ({"problem": "dtlz2", "baselines": ["nimbs"]}, "nimbus"),
        ({"problem": "dtlz2", "max_iteration": 3}, "maxIterations"),
        ({"problem": "dtlz2", "baselines": ["r-nsga-ii"]}, r'BlackBox.builtin\("dtlz2"\)'),
        ({"problem": ["dtlz2"]}, "one problem"),
        ({"problem": "dtlz2", "close": True}, "no trial"),
        ({"problem": "dtlz2", "host": "127.0.0.1", "url": "http://127.0.0.1:1"}, "leave out url"),
        ({"participants": 5}, "Give the problem"),
        ({}, "no trial"),
    ],
)
def test_a_mistake_is_named_and_makes_no_trial(server, call: dict, complaint: str) -> None:
    with pytest.raises((ValueError, TypeError, adm.Refusal), match=complaint):
        adm.trial({"m": mine}, name="mistaken", **call)
    assert trial_state(server, "mistaken") is None
