import gzip
import json
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import adm_client as adm
import numpy as np
import pytest

pytestmark = pytest.mark.usefixtures("server")

# Two people for each of the three value functions.
SIX_RUNS = {"like": "exact-1", "problems": ["dtlz2"], "objectives": 3, "instances": 2}


def projecting(run: adm.Run, stop_at: tuple[int, int] | None = None) -> None:
    for preference in run:
        if (run.instance, preference.iteration) == stop_at:
            raise KeyboardInterrupt
        run.send(run.problem.solve(preference.aspiration, preference.weights))


def corner(run: adm.Run) -> None:
    run.send([1, 0, 0])


def entry_of(result: adm.BenchmarkResult, name: str) -> dict[str, object]:
    return adm.call("GET", f"/v1/benchmarks/{result.summary['name']}/entries/{name}").json()


def test_a_method_is_scored_printed_and_saved(caplog: pytest.LogCaptureFixture) -> None:
    result = adm.benchmark({"a/b": projecting, "corner": corner}, **SIX_RUNS, baselines="asf", about={"a/b": "v2"})
    assert (result.failures, caplog.messages) == ([], [])
    entry = entry_of(result, "a%2Fb")
    regrets = np.array([run["regrets"] for run in entry["runs"]])
    share = (regrets[..., None] <= 10 ** (-0.5 - np.arange(11) / 4)).mean()
    assert (regrets.shape, entry["about"]) == ((6, 10), "v2")
    assert result.scores["a/b"] == pytest.approx(100 * share) == pytest.approx(result.scores["asf"])
    assert result.table["name"].iloc[-1] == "corner" and (result.table["low"] <= result.table["score"]).all()
    assert f"{100 * share:.1f}" in str(result) and "asf" in str(result)

    result.save("results")
    saved = {path.name for path in Path("results").iterdir()}
    assert saved >= {"summary.json", "summary.tex", "results.csv", "report.html", "scores.svg", "corner.jsonl.gz"}
    with gzip.open("results/a%2Fb.jsonl.gz") as archive:
        assert sum(json.loads(line)["type"] == "iteration" for line in archive) == 60


def test_the_default_is_the_standard_with_its_reference_entries() -> None:
    result = adm.benchmark({})
    assert result.summary["name"] == "exact-1" and result.scores["rpm"] > result.scores["deaf-trained"]


def test_the_same_function_runs_under_compare() -> None:
    result = adm.compare({"mine": projecting}, "dtlz2", baselines="asf", instances=2, iterations=3)
    means = result.table.groupby("method")["mean"]
    assert means.get_group("mine").tolist() == pytest.approx(means.get_group("asf").tolist())


def test_a_call_resumes_and_redo_plays_a_changed_method_again(caplog: pytest.LogCaptureFixture) -> None:
    with pytest.raises(KeyboardInterrupt):
        adm.benchmark({"m": partial(projecting, stop_at=(3, 4))}, "resumed", **SIX_RUNS)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        result = adm.benchmark({"m": projecting, "unbroken": projecting}, "resumed", executor=pool)
    assert (entry_of(result, "m")["runs"], entry_of(result, "m")["restarts"]) == (
        entry_of(result, "unbroken")["runs"],
        1,
    )
    assert "2 of the 6 runs of 'm' are kept" in caplog.text

    changed = adm.benchmark({"m": corner}, "resumed", redo=True).scores
    assert changed["m"] < changed["unbroken"] == result.scores["unbroken"]


def test_breaking_a_rule_fails_the_run_and_not_the_call() -> None:
    def asks_twice(run: adm.Run) -> None:
        run.choose(np.eye(3))
        run.choose(np.eye(3)[:2])

    methods = {
        "beyond": lambda run: run.send([0.1, 0.1, 0.1]),
        "six rows": lambda run: run.send(run.problem.front(6)),
        "asks": lambda run: run.choose(np.eye(3)),
        "asks twice": asks_twice,
    }
    result = adm.benchmark(methods, "rules", **{**SIX_RUNS, "instances": 1}, answers={"asks twice": "comparisons"})
    assert [failure.reason.split(":")[0] for failure in result.failures] == ["Refusal"] * 12
    assert result.scores["beyond"] == 0


@pytest.mark.parametrize("is_asked", [False, True])
def test_comparisons_come_once_an_iteration_and_resume(is_asked: bool) -> None:
    @adm.resumable
    def chooser(run: adm.Run, stop_at: int = 0) -> None:
        for preference in run:
            assert (preference.aspiration, run.queries_left) == (None, 1)
            points = run.problem.solve(np.random.default_rng([run.seed, preference.iteration]).random((3, 3)) / 4)
            if preference.iteration == stop_at and not is_asked:
                raise KeyboardInterrupt
            chosen = points[run.choose(points)]
            if preference.iteration == stop_at:
                raise KeyboardInterrupt
            assert run.queries_left == 0
            run.send(chosen)

    play = partial(adm.benchmark, name=f"asking {is_asked}", **{**SIX_RUNS, "instances": 1}, answers="comparisons")
    with pytest.raises(KeyboardInterrupt):
        play({"m": partial(chooser, stop_at=3)})
    result = play({"m": chooser, "unbroken": chooser})
    assert (result.failures, entry_of(result, "m")["restarts"]) == ([], 0)
    assert entry_of(result, "m")["runs"] == entry_of(result, "unbroken")["runs"]


def test_a_benchmark_of_your_own_may_have_your_front() -> None:
    plant = {"label": "plant", "pareto_front": np.random.default_rng(1).dirichlet([1, 1, 1], 100)}
    result = adm.benchmark({"mine": projecting}, problems=[plant], instances=1, seed=4, baselines="asf")
    assert result.failures == [] and result.scores["mine"] == pytest.approx(result.scores["asf"])


@pytest.mark.parametrize(
    ("mistake", "complaint"),
    [
        ({"answers": "rankings"}, "comparisons"),
        ({"about": {"yours": "v1"}}, "not among the methods"),
        ({"like": "exact-9"}, "exact-1"),
        ({"name": "exact-1"}, "exact-1"),
    ],
)
def test_a_mistake_is_named_before_any_run(mistake: dict[str, object], complaint: str) -> None:
    with pytest.raises((adm.Refusal, ValueError), match=complaint):
        adm.benchmark({"mine": lambda _: pytest.fail("A run was played.")}, **{**SIX_RUNS, **mistake})


def test_a_summary_is_limited_to_chosen_entries() -> None:
    methods = {"full, v2": projecting, "corner": corner, "sweep": projecting}
    whole = adm.benchmark(methods, **SIX_RUNS, seed=32)
    limited = adm.benchmark(methods, **SIX_RUNS, seed=32, entries=["full, v2", "corner"])
    assert (len(whole.scores), list(limited.scores)) == (3, ["full, v2", "corner"])
    [pair] = limited.summary["comparisons"]
    assert pair["adjustedPValue"] == pair["pValue"] < min(p["adjustedPValue"] for p in whole.summary["comparisons"])
    assert set(limited.iterations["entry"]) == {"full, v2", "corner"}


def test_a_named_benchmark_has_its_own_people_and_grows() -> None:
    played = []

    def counting(run: adm.Run) -> None:
        played.append(run.instance)
        corner(run)

    tuning = {**SIX_RUNS, "like": "exact-2", "models": "trade-off", "noise": np.array([0.1, 0.4])}
    adm.benchmark({"mine": counting}, "growing", **tuning)
    with pytest.raises(adm.Refusal, match="exists with other"):
        adm.benchmark({"mine": counting}, "growing", **tuning | {"instances": 5, "seed": 2})
    result = adm.benchmark({"mine": counting}, "growing", **tuning | {"instances": 3})
    assert (played, result.summary["runCount"]) == (list(range(1, 10)), 9)
    people = result.summary["rules"]["decisionMakers"]
    assert [(one["kind"], one["imperfections"]["noise"]) for one in people] == [("trade-off", 0.1), ("trade-off", 0.4)]


def test_a_black_box_benchmark_has_its_own_budget() -> None:
    budgets = []
    tuning = {"like": "black-box-2", "problems": "zdt1", "instances": 1, "max_evaluations": 40}
    adm.benchmark({"mine": lambda run: budgets.append(run.evaluations_left)}, **tuning)
    assert budgets == [40] * 3
