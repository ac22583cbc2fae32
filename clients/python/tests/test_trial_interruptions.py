"""Whatever is cut off in a trial, no person's step is lost or doubled."""

import json
import os
import re
import signal
import socket
import sqlite3
import subprocess
import sys
import threading
import time
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from urllib.parse import urlsplit

import adm_client as adm
import numpy as np
import pytest
import requests
from adm_client.client import Client
from adm_client.trial_server import connect, locate_trial
from methods import chooser, mine, solve, wanderer
from participants import Person, hold, press_ctrl_c, trial_state, until

pytestmark = pytest.mark.usefixtures("quick_trials")

KILLED = """
import os, signal, adm_client as adm, methods

def mortal(run):
    send = run.send
    def send_or_die(points):
        if run.completed_iterations == 2:
            os.kill(os.getpid(), signal.SIGKILL)
        send(points)
    run.send = send_or_die
    methods.{method}(run)

adm.trial({{"m": mortal}}, "dtlz2", lease=1, **{call})
"""


def kinds_of(result: adm.TrialResult) -> list[str]:
    return result.steps.dropna(subset="step").kind.tolist()


def shown_in(result: adm.TrialResult) -> np.ndarray:
    return result.steps.query("kind == 'solution'")[["f1", "f2", "f3"]].to_numpy()


@pytest.mark.parametrize(
    ("method", "answers", "kind"), [(wanderer, "aspirations", "aspiration"), (chooser, "comparisons", "choice")]
)
def test_after_a_killed_worker_the_person_sees_what_an_unbroken_run_shows(server, method, answers, kind) -> None:
    name, seeds = f"killed {kind}", []
    call = {"name": name, "participants": 1, "answers": answers, "max_iterations": 4}
    with subprocess.Popen([sys.executable, "-c", KILLED.format(method=method.__name__, call=call)]) as worker:
        person = Person(server, name)
        for _ in range(3):
            person.step()
        assert worker.wait(60) == -signal.SIGKILL

    def resumed(run: adm.Run) -> None:
        seeds.append(run.seed)
        method(run)

    def unbroken(run: adm.Run) -> None:
        run.seed = seeds[0]
        method(run)

    result = hold(person.finish, {"m": resumed}, "dtlz2", **call)
    call["name"] = f"unbroken {kind}"
    control = hold(lambda: Person(server, call["name"]).finish(), {"m": unbroken}, "dtlz2", **call)
    assert kinds_of(result) == [kind] * 4 + ["finish", "questions"]
    assert shown_in(result).tolist() == shown_in(control).tolist()
    assert (result.tasks.taskStatus.tolist(), result.tasks.restarted.tolist()) == (["finished"], [False])


@pytest.mark.parametrize(("is_resumable", "expected"), [(False, [1, 2, 3]), (True, [3])])
def test_ctrl_c_gives_the_runs_back_and_the_result_so_far(server, is_resumable: bool, expected: list[int]) -> None:
    name, people, heard = f"ctrl-c {is_resumable}", [], []

    def begin() -> None:
        people.append(Person(server, name))
        for _ in range(2):
            people[0].step()
        people[0].look()
        press_ctrl_c()

    def other(run: adm.Run) -> None:
        for preference in run:
            heard.append(preference.iteration)
            run.send([[1, 0, 0]])

    first = hold(begin, {"m": mine}, "dtlz2", name=name, participants=1)
    assert (first.summary["status"], kinds_of(first)) == ("open", ["aspiration"] * 2)
    assert trial_state(server, name)["methods"][0]["unclaimed"] == 1
    method = adm.resumable(other) if is_resumable else other
    result = hold(people[0].finish, {"m": method}, "dtlz2", name=name, participants=1)
    assert heard == expected
    assert shown_in(result).tolist() == [*shown_in(first).tolist(), [1, 0, 0]]
    assert result.tasks.restarted.tolist() == [not is_resumable]


def test_a_restarted_method_may_ask_where_the_first_did_not(server) -> None:
    people, ranks = [], []

    def late_asker(run: adm.Run) -> None:
        for preference in run:
            if preference.iteration == 2:
                until(lambda: people)
                press_ctrl_c()
                run._conversation._stopping.wait()
            run.send(np.eye(3))

    def asker(run: adm.Run) -> None:
        for _ in run:
            ranks.append(run.rank(np.eye(3)).tolist())
            run.send(np.eye(3))

    call = {"name": "late", "participants": 1, "answers": "comparisons"}
    hold(lambda: people.append(Person(server, "late")), {"m": late_asker}, "dtlz2", **call)
    result = hold(people[0].finish, {"m": asker}, "dtlz2", **call)
    assert (ranks, kinds_of(result)[:-2]) == ([[1, 1, 1], [3, 2, 1], [3, 2, 1]], ["ranking"] * 2)


def test_a_lease_is_renewed_while_a_method_computes(server) -> None:
    starts = []

    def slow(run: adm.Run) -> None:
        starts.append(run.instance)
        for preference in run:
            time.sleep(3)
            run.send(solve(run.problem, preference.aspiration))

    call = {"name": "slow", "participants": 1, "max_iterations": 1, "lease": 2}
    result = hold(lambda: Person(server, "slow").finish(), {"m": slow}, "dtlz2", **call)
    assert (starts, len(shown_in(result))) == ([1], 1)


def test_a_run_whose_claim_is_lost_is_taken_up_again(server) -> None:
    runs = []

    def method(run: adm.Run) -> None:
        runs.append(run)
        wanderer(run)

    def people() -> None:
        person = Person(server, "lost")
        person.step()
        person.look()
        server.call("DELETE", f"/v1/runs/{runs[0]._conversation.state['id']}/claim")
        person.finish()

    result = hold(people, {"m": method}, "dtlz2", name="lost", participants=1)
    assert (len(runs), len(shown_in(result)), result.failures, result.tasks.restarted.any()) == (2, 3, [], False)


def test_an_idle_person_ends_the_loop_and_is_served_on_their_return(monkeypatch) -> None:
    location, ends = locate_trial("idle", None, None, {}), []

    def method(run: adm.Run) -> None:
        wanderer(run)
        ends.append(run.completed_iterations)

    def people() -> None:
        person = Person(client, "idle")
        person.step()
        person.look()
        with closing(sqlite3.connect(location.db, isolation_level=None)) as database:
            database.execute("UPDATE participants SET active_at = active_at - 31 * 60000")
        until(lambda: ends)
        person.finish()

    monkeypatch.setattr("adm_client.trial_conversation.WAIT", 1)
    with connect(location, {}) as client:
        monkeypatch.setenv("ADM_API_KEY", client.key)
        result = hold(people, {"m": method}, "dtlz2", name="idle", participants=1, url=client.url)
    assert (ends, len(shown_in(result)), result.failures, result.tasks.restarted.any()) == ([1, 3], 3, [], False)


def test_a_worker_outlives_a_server_that_is_killed(monkeypatch) -> None:
    location, starts, is_done = locate_trial("pilot", None, None, {}), [], threading.Event()

    def method(run: adm.Run) -> None:
        starts.append(run.instance)
        wanderer(run)

    def people() -> None:
        person = Person(replace(client, patience=60), "pilot")
        person.step()
        person.look()
        os.kill(json.loads(Path(f"{location.db}-owner.json").read_text())["pid"], signal.SIGKILL)
        time.sleep(2)
        with connect(location, {}):
            person.finish()
            is_done.wait(60)

    with connect(location, {}) as client:
        monkeypatch.setenv("ADM_API_KEY", client.key)
        thread = threading.Thread(target=people, daemon=True)
        thread.start()
        result = adm.trial({"m": method}, "dtlz2", name="pilot", participants=1, url=client.url, twins=False)
        is_done.set()
        thread.join()
    assert (starts, len(shown_in(result)), kinds_of(result).count("aspiration")) == ([1], 10, 10)


def test_its_own_server_comes_back_with_the_same_links(capsys) -> None:
    address, people, links = Path("adm-trials/pilot_1.sqlite-address.json"), [], []

    def printed_links() -> list[str]:
        links.append(until(lambda: re.findall(r"http://\S+", capsys.readouterr().out)))
        return links[-1]

    def begin() -> None:
        page = printed_links()[2]
        assert "pilot 1" in requests.get(page).text
        assert requests.get(page.partition("?")[0]).status_code == 401
        people.append(Person(Client(page.partition("/trials")[0], json.loads(address.read_text())["key"]), "pilot 1"))
        people[0].step()
        people[0].look()
        press_ctrl_c()

    def go_on() -> None:
        printed_links()
        people[0].finish()

    call = {"name": "pilot 1", "participants": 1}
    hold(begin, {"m": wanderer}, "dtlz2", **call)
    assert "The same call resumes" in capsys.readouterr().out
    assert address.stat().st_mode & 0o077 == 0
    with socket.create_server(("127.0.0.1", urlsplit(links[0][0]).port)), pytest.raises(adm.NoServer, match="links"):
        adm.trial({"m": wanderer}, "dtlz2", **call)
    result = hold(go_on, {"m": wanderer}, "dtlz2", **call)
    assert links[0] == links[1]
    assert (result.summary["status"], len(shown_in(result)), result.tasks.restarted.any()) == ("full", 3, False)
