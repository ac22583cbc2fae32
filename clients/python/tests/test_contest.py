from functools import partial
from pathlib import Path

import adm_client as adm
import pytest
from adm_client.client import Client
from methods import mine, wanderer

TINY = {"like": "exact-1", "instanceCount": 1, "problems": ["dtlz2"]}


@pytest.fixture
def contest(server: Client, request: pytest.FixtureRequest) -> tuple[str, str]:
    """Its path, and the token of the entry "team 1"."""
    path = f"/v1/benchmarks/{request.node.name}"
    server.call("PUT", f"{path}-drill", TINY)
    server.call("PUT", path, TINY | {"secret": True, "practice": f"{request.node.name}-drill"})
    return path, server.call("POST", f"{path}/entries/team 1/token").json()["token"]


def test_practice_shows_the_score_and_spends_no_try(server: Client, contest: tuple[str, str]) -> None:
    path, token = contest
    first = adm.benchmark({"mine": mine}, token=token, practice=True)
    assert first.scores == {"team 1": server.call("GET", f"{path}-drill/entries/team 1").json()["score"]}
    second = adm.benchmark({"mine": wanderer}, token=token, practice=True, redo=True, workers=2)
    assert second.scores != first.scores and second.failures == []
    assert server.call("GET", f"{path}/entries/team 1").json()["missing"] == 3


def test_the_score_is_hidden_until_the_contest_closes(
    server: Client, contest: tuple[str, str], monkeypatch: pytest.MonkeyPatch, tmp_path: Path
) -> None:
    path, token = contest
    monkeypatch.setenv("ADM_API_KEY", token)
    hidden = adm.benchmark({"mine": mine}, about={"mine": "Version 1"})
    assert (hidden.scores, hidden.entry["finished"]) == ({}, 3)
    with pytest.raises(LookupError, match="closed"):
        _ = hidden.table
    with pytest.raises(adm.Refusal) as refusal:
        adm.benchmark({"mine": mine}, redo=True)
    assert refusal.value.code == "forbidden"

    server.call("POST", f"{path}/close")
    entry = server.call("GET", f"{path}/entries/team 1").json()
    shown = adm.benchmark({"mine": mine})
    assert (shown.scores, entry["about"]) == ({"team 1": pytest.approx(entry["score"])}, "Version 1")
    shown.save(tmp_path)
    assert (tmp_path / "team 1.jsonl.gz").exists()


def test_a_run_that_was_cut_off_is_finished(server: Client, contest: tuple[str, str]) -> None:
    path, token = contest
    with pytest.raises(KeyboardInterrupt):
        adm.benchmark({"mine": partial(wanderer, stop_after=2)}, token=token)
    entry = adm.benchmark({"mine": wanderer}, token=token).entry
    assert (entry["finished"], entry["restarts"]) == (3, 0)
    runs = [server.call("PUT", f"{path}/entries/team 1/runs/{n}").json() for n in (1, 2, 3)]
    assert [run["completedIterations"] for run in runs] == [2, 10, 10]


def test_the_organiser_enters_a_method_with_the_key(contest: tuple[str, str]) -> None:
    result = adm.benchmark({"own": mine}, contest[0].rpartition("/")[2])
    assert (list(result.scores), result.archives) == (["own"], {})


def test_mistakes_are_named_before_any_run(server: Client, contest: tuple[str, str]) -> None:
    path, token = contest
    with pytest.raises(ValueError, match="one method"):
        adm.benchmark({"a": mine, "b": mine}, token=token)
    with pytest.raises(ValueError, match="token too"):
        adm.benchmark({"a": mine}, practice=True)
    with pytest.raises(ValueError, match="not a contest's token"):
        adm.benchmark({"a": mine}, token=f"team 1,{token}")
    with pytest.raises(adm.Refusal, match="mistyped"):
        adm.benchmark({"a": mine}, token=token[:-1])
    assert server.call("GET", f"{path}/entries/team 1").json()["missing"] == 3
