"""Many people's runs overlap in one process, and each stays its own."""

import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import adm_client as adm
import numpy as np
import pytest
from methods import mine, solve
from participants import Person, hold

pytestmark = pytest.mark.usefixtures("server", "quick_trials")


def in_step(server, name: str, count: int) -> None:
    """All take each step at the same time."""
    people = [Person(server, name) for _ in range(count)]
    with ThreadPoolExecutor(count) as pool:
        while people[0].look()["stage"] != "done":
            list(pool.map(Person.step, people))


def test_one_who_thinks_delays_nobody(server) -> None:
    def people() -> None:
        thinkers = [Person(server, "thinkers") for _ in range(3)]
        for thinker in thinkers:
            thinker.step()
        Person(server, "thinkers").finish()
        for thinker in thinkers:
            thinker.finish()

    result = hold(people, {"m": mine}, "dtlz2", name="thinkers", participants=4)
    assert result.tasks.iterations.tolist() == [3] * 4


def test_runs_take_turns_and_each_has_the_global_generators_to_itself(server) -> None:
    draws, computing, overlaps = {}, [], []

    def careless(run: adm.Run) -> None:
        if run.instance % 2:
            np.random.seed(run.instance)
            random.seed(run.instance)
        drawn = draws[run.instance if run.instance % 2 else run.seed] = []
        for preference in run:
            computing.append(run)
            time.sleep(0.01)
            overlaps.append(len(computing) - 1)
            drawn.append((np.random.normal(), random.random()))
            computing.remove(run)
            run.send(run.problem.solve(preference.aspiration))

    np.random.seed(5)
    hold(partial(in_step, server, "careless", 4), {"m": careless}, "dtlz2", name="careless", participants=4)
    assert (len(draws), overlaps) == (4, [0] * 12)
    for seed, drawn in draws.items():
        numpys, pythons = np.random.RandomState(seed), random.Random(seed)
        assert drawn == [(numpys.normal(), pythons.random()) for _ in range(3)]
    assert np.random.random() == np.random.RandomState(5).random()


def test_parallel_runs_compute_at_the_same_time(server) -> None:
    meeting = threading.Barrier(2, timeout=30)

    def method(run: adm.Run) -> None:
        for preference in run:
            meeting.wait()
            run.send(solve(run.problem, preference.aspiration))

    call = {"name": "parallel", "participants": 2, "parallel": True}
    assert hold(partial(in_step, server, "parallel", 2), {"m": method}, "dtlz2", **call).failures == []


def test_twins_wait_for_a_run_that_is_still_computing(server, monkeypatch) -> None:
    events = []

    def slow(run: adm.Run) -> None:
        for _ in run:
            server.call("POST", "/v1/trials/unhurried/close")
            time.sleep(2.5)
            run.send([])
        events.append("left")

    monkeypatch.setattr("adm_client.trial_worker.GRACE", 0)
    monkeypatch.setattr("adm_client.trials.play_twins", lambda *_: events.append("twins"))
    hold(lambda: Person(server, "unhurried").step(), {"m": slow}, "dtlz2", name="unhurried", twins=True)
    assert events == ["left", "twins"]


class Remembering:
    def __call__(self, run: adm.Run) -> None:
        self.axis = run.instance - 1
        for _ in run:
            run.send(np.eye(3)[self.axis])


@pytest.mark.parametrize("method", [Remembering(), Remembering().__call__, partial(Remembering())])
def test_what_an_object_assigns_to_itself_belongs_to_one_run(server, caplog, method) -> None:
    name = type(method).__name__
    result = hold(partial(in_step, server, name, 2), {"m": method}, "dtlz2", name=name, participants=2)
    assert result.steps.query("kind == 'solution'").f1.tolist() == [1, 1, 1, 0, 0, 0]
    assert caplog.messages == []


def test_state_that_runs_share_is_named(server, caplog) -> None:
    archive = []

    def hoarder(run: adm.Run) -> None:
        archive.clear()
        for preference in run:
            archive.append(solve(run.problem, preference.aspiration))
            run.send(archive[-1])

    hold(partial(in_step, server, "shared", 1), {"m": hoarder}, "dtlz2", name="shared", participants=1)
    assert "It changes archive" in caplog.text
