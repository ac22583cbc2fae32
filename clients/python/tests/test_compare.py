import csv
import html
import io
import multiprocessing
import pickle
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

import adm_client as adm
import numpy as np
import pandas as pd
import pytest
from adm_client.client import Client
from methods import SMALL, mine, solve, wanderer


def test_a_call_needs_no_server_and_a_second_one_resumes(caplog: pytest.LogCaptureFixture) -> None:
    call = {"problems": ["dtlz1", "dtlz2"], "objectives": [3, 5], "baselines": ["rpm"], "instances": 2, "iterations": 3}
    result = adm.compare({"mine": mine}, **call)
    assert result.summary["complete"] and "mine" in result.verdict and caplog.messages == []
    assert len(result.iterations) == 4 * 2 * 2 * 2 * 3
    result.save("deep/results")
    assert {path.name: path.read_text() for path in Path("deep/results").iterdir()} == result.files
    assert set(result.files) >= {"report.html", "results.csv", "summary.json", "summary.md", "summary.tex"}

    again = adm.compare({"mine": lambda _: pytest.fail("A run was played twice.")}, **call)
    assert again.summary == result.summary
    assert "16 of the 16 runs of 'mine' are kept from an earlier call" in caplog.text
    assert Path("adm-results/study.sqlite").exists()


def test_the_frames_hold_the_servers_figures(server: Client, capsys: pytest.CaptureFixture[str]) -> None:
    methods = {"NA": mine, "ü/1, 50%?": wanderer}
    result = adm.compare(methods, ["dtlz2", "zdt1"], objectives=np.array([3, 4]), instances=3, iterations=2)
    assert "36/36" in capsys.readouterr().err
    written = csv.DictReader(io.StringIO(result.files["results.csv"]))
    assert result.iterations["value"].tolist() == [float(row["value"]) for row in written]
    keys = ["problem", "objectiveCount", "decisionMaker", "method"]
    runs = result.iterations.groupby([*keys, "instance"])["relativeValue"].apply(lambda values: values.cummax().mean())
    means = runs.groupby(keys).mean()
    assert result.table.set_index(keys)["mean"].sort_index().to_dict() == pytest.approx(means.to_dict())
    assert {key[:2] for key in means.index} == {("dtlz2", 3), ("dtlz2", 4), ("zdt1", 2)}

    by_model = means.groupby(["decisionMaker", "method"]).mean()
    gains = result.listening.set_index("method")
    assert gains["meanGain"].to_dict() == pytest.approx((by_model["smooth-front"] - by_model["random"]).to_dict())
    assert ((gains["low"] < gains["meanGain"]) & (gains["meanGain"] < gains["high"])).all()
    assert (set(result.rankings["method"]), result.rankings["meanRank"].sum()) == (set(methods), 3)

    assert html.unescape(result._repr_html_().split('srcdoc="')[1].split('"')[0]) == result.files["report.html"]
    assert repr(pickle.loads(pickle.dumps(result))) == result.verdict


def test_only_the_frames_need_pandas(server: Client, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setitem(sys.modules, "pandas", None)
    result = adm.compare({"mine": mine}, **SMALL, name="no pandas")
    with pytest.raises(ImportError, match="pip install pandas"):
        _ = result.table


def test_a_problem_of_your_own_keeps_its_signs_and_front(server: Client) -> None:
    front = pd.read_csv(io.StringIO("yield,cost\n0.5,100\n0.8,200\n0.9,500"))
    objectives = [{"name": "cost"}, {"name": "yield", "sense": "max"}]
    plant = {
        "label": "plant",
        "objectives": objectives,
        "ideal": [100, 0.9],
        "nadir": [500, 0.5],
        "pareto_front": front,
    }

    def chooser(run: adm.Run) -> None:
        rows = run.problem.front()
        assert (run.problem.name, rows.tolist()) == ("plant", [[100, 0.5], [200, 0.8], [500, 0.9]])
        run.send(rows[run.choose(rows)])
        rows[:] = 0

    result = adm.compare({"chooser": chooser}, plant, decision_makers="smooth-front", instances=4, iterations=1)
    assert (result.failures, result.table["mean"].tolist()) == ([], [pytest.approx(1)])


def test_a_method_that_raises_fails_its_run_and_the_rest_go_on(
    server: Client, caplog: pytest.LogCaptureFixture
) -> None:
    def fragile(run: adm.Run) -> None:
        for preference in run:
            if run.instance == 2:
                raise ConnectionError("The simulator is down. " * 1000)
            run.send([1, 2] if run.instance == 3 else solve(run.problem, preference.aspiration))

    result = adm.compare({"fragile": fragile, "idle": lambda _: None}, **SMALL, name="fragile")
    reasons = {(failure.method, failure.instance): failure.reason for failure in result.failures}
    assert len(reasons) == 5 and reasons["fragile", 2].startswith("ConnectionError: The simulator is down.")
    assert "3 objectives" in reasons["fragile", 3] and "without calling run.send" in reasons["idle", 1]
    assert result.table[["runs", "failedRuns"]].to_numpy().tolist() == [[1, 2], [0, 3]]
    assert caplog.text.count("Traceback") == 2 and "2 of the 3 runs of 'fragile' failed" in caplog.text

    assert adm.compare({"fragile": mine}, **SMALL, name="fragile").failures == result.failures[:2]
    mended = adm.compare({"fragile": mine}, **SMALL, name="fragile", redo="fragile")
    assert (mended.failures, mended.summary["methods"]) == ([], ["fragile"])
    assert "runs-restarted" in [caution["code"] for caution in mended.summary["cautions"]]


def test_a_method_may_stop_early_and_an_error_after_the_end_takes_nothing_away(server: Client) -> None:
    def brief(run: adm.Run) -> None:
        run.send([1, 0, 0])

    def late(run: adm.Run) -> None:
        mine(run)
        run.send([1, 0, 0])

    result = adm.compare({"brief": brief, "late": late}, **SMALL, name="ends")
    assert (result.failures, result.table["runs"].tolist()) == ([], [3, 3])


def test_seeds_differ_by_instance_and_problem_alone(server: Client) -> None:
    seeds = []

    def note(run: adm.Run) -> None:
        seeds.append((run.problem.name, run.instance, run.seed))
        run.send([])

    for name in ("seeds", "the same seeds"):
        adm.compare({"a": note, "b": note}, ["dtlz1", "dtlz2"], instances=2, iterations=1, name=name)
    assert len(seeds) == 32 and len(set(seeds)) == len({seed for _, _, seed in seeds}) == 4


@pytest.mark.parametrize(
    ("mistake", "complaint"),
    [
        ({"methods": [mine]}, "dictionary of functions"),
        ({"problems": ["dtlz22"]}, "dtlz2"),
        ({"baselines": ["rmp"]}, "rpm"),
        ({"baselines": ["mine"]}, "both a baseline"),
        ({"max_solution": 5}, "maxSolutions"),
        ({"reference": "yours"}, "not among the methods"),
        ({"indicator": "final_accuracy"}, "finalAccuracy"),
        ({"problems": None, "objectives": 3}, "needs problems"),
        ({"stop": {"target_value": 0.9, "targetValue": 0.8}}, "given twice"),
        ({"redo": ["yours"]}, "not among the methods"),
        ({"url": "http://127.0.0.1", "db": "own.sqlite"}, "not both"),
    ],
)
def test_a_mistake_is_named_before_any_run(server: Client, mistake: dict[str, object], complaint: str) -> None:
    with pytest.raises((adm.Refusal, ValueError, TypeError), match=complaint):
        adm.compare(**{"methods": {"mine": lambda _: pytest.fail("A run was played.")}, **SMALL, **mistake})


def test_a_misspelt_option_deletes_nothing(server: Client) -> None:
    before = adm.compare({"mine": mine}, **SMALL, name="careful")
    for mistake in ({"indicator": "acuracy"}, {"baselines": "rmp"}):
        with pytest.raises(adm.Refusal):
            adm.compare({"mine": mine}, **SMALL, name="careful", redo=True, **mistake)
    assert adm.compare({}, name="careful").summary == before.summary


def test_a_suite_is_joined_by_its_name_and_summarised_again_after_its_server_has_stopped() -> None:
    adm.compare({"mine": mine}, **SMALL, name="paper")
    both = adm.compare({"mine": mine, "wanderer": wanderer}, name="paper", baselines="rpm", reference="rpm")
    assert both.table["runs"].tolist() == [3, 3, 3]

    final = pickle.loads(pickle.dumps(both)).summarise(indicator="finalAccuracy", methods=["wanderer", "mine"])
    last = both.iterations.query("iteration == 4 and method != 'rpm'").groupby("method")["relativeValue"].mean()
    assert final.table.set_index("method")["mean"].to_dict() == pytest.approx(last.to_dict())


def test_what_a_pilot_has_found_is_a_problem_with_its_own_bounds() -> None:
    def pilot(run: adm.Run) -> None:
        for _ in run:
            run.send([[1, 5], [2, 7], [3, 6], [4, 9]])

    guess = {
        "label": "plant",
        "objectives": ["cost", {"name": "yield", "sense": "max"}],
        "ideal": [0, 20],
        "nadir": [9, 0],
    }
    [found] = adm.compare({"pilot": pilot}, [guess], instances=1, iterations=1).nondominated()
    assert (found["ideal"], found["nadir"], sorted(found["paretoFront"])) == ([1, 9], [4, 5], [[1, 5], [2, 7], [4, 9]])
    assert adm.compare({"pilot": pilot}, [found], instances=2, iterations=1).table["mean"].tolist() == [1, 1]


def test_a_name_alone_must_be_a_suites(server: Client) -> None:
    with pytest.raises(adm.Refusal) as raised:
        adm.compare({"mine": mine}, name="never made")
    assert raised.value.code == "suite-not-found"


ARCHIVE = []


class Search:
    def __init__(self) -> None:
        self.archive, self.model = [], None

    def __call__(self, run: adm.Run) -> None:
        self.archive.append(run.seed)
        mine(run)

    def loading(self, run: adm.Run) -> None:
        self.model = self.model or "loaded once"
        mine(run)


def remember(run: adm.Run, archive: list[int]) -> None:
    archive.append(run.seed)
    mine(run)


def with_global(run: adm.Run) -> None:
    remember(run, ARCHIVE)


def test_a_method_that_keeps_state_between_runs_is_named_once(server: Client, caplog: pytest.LogCaptureFixture) -> None:
    random = np.random.default_rng(1)
    keepers = {
        "self.archive": Search(),
        "archive": partial(remember, archive=[]),
        "ARCHIVE": with_global,
        "random": lambda run: (random.random(), mine(run)),
    }
    adm.compare({**keepers, "loading": Search().loading, "wanderer": wanderer}, **SMALL, name="state")
    told = [message.split(". ")[0] for message in caplog.messages]
    assert told == [f"{name!r}: It keeps state between runs, in {name}" for name in keepers]


def test_a_pool_copies_an_object_for_each_run(server: Client, caplog: pytest.LogCaptureFixture) -> None:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        adm.compare({"object": Search(), "global": with_global}, **SMALL, name="pooled state", executor=pool)
    assert [message.split(":")[0] for message in caplog.messages] == ["'global'"]


def test_a_named_suite_grows_without_playing_again_what_it_has(server: Client) -> None:
    played = set()

    def noting(run: adm.Run) -> None:
        played.add((run.problem.name, run.instance))
        mine(run)

    adm.compare({"m": mine}, **SMALL, name="growing")
    larger = {**SMALL, "problems": ["dtlz2", "dtlz1"], "instances": 4}
    grown = adm.compare({"m": noting}, **larger, name="growing")
    assert played == {("dtlz2", 4), *(("dtlz1", instance) for instance in range(1, 5))}
    assert grown.table.equals(adm.compare({"m": mine}, **larger, name="large at once").table)
    with pytest.raises(adm.Refusal) as raised:
        adm.compare({"m": mine}, **{**larger, "iterations": 5}, name="growing")
    assert raised.value.status == 409


def test_value_functions_independent_people_and_a_budget_reach_the_server(server: Client) -> None:
    def spender(run: adm.Run, share: float) -> None:
        for _ in run:
            run.send([1, 0, 0], evaluations=share * run.max_evaluations)

    call = {
        **SMALL,
        "instances": {"count": 2, "independent": True},
        "value_functions": ["linear", {"kind": "distance"}],
    }
    methods = {"thrifty": partial(spender, share=1), "lavish": partial(spender, share=2)}
    result = adm.compare(methods, **call, max_evaluations=100)
    runs = result.table.set_index(["valueFunction", "method"])["runs"].to_dict()
    assert runs == {(kind, name): 2 * (name == "thrifty") for kind in ("linear", "distance") for name in methods}


def test_one_problem_gets_a_verdict_of_its_own_and_charts(server: Client) -> None:
    result = adm.compare(
        {"mine": mine, "a,b": lambda run: run.send([1, 0, 0]), "a": mine}, **{**SMALL, "instances": 10}
    )
    assert "too few" not in result.verdict
    assert result.summarise(methods=["a,b", "mine"]).summary["methods"] == ["a,b", "mine"]
    result.save(".")
    assert {ElementTree.parse(path).getroot().tag for path in Path().glob("*.svg")} == {
        "{http://www.w3.org/2000/svg}svg"
    }
