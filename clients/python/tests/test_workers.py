"""`workers=` gives the serial figures from a script, a module or a notebook, and stops as the manual says."""

import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path

import adm_client as adm
import methods
import pytest
from jupyter_client.manager import start_new_kernel
from methods import SMALL, mine, wanderer

pytestmark = pytest.mark.usefixtures("server")

DEFINITIONS = """
import adm_client as adm, functools, numpy as np
SPREAD = 0.1

def near(run, count):
    random = np.random.default_rng(run.seed)
    for preference in run:
        run.send(run.problem.solve(random.normal(preference.aspiration, SPREAD, (count, 2))))

def closure(count):
    return lambda run: near(run, count)

class Method:
    def __call__(self, run):
        near(run, 3)

methods = {"closure": closure(1), "partial": functools.partial(near, count=2), "object": Method()}
"""
COMPARISON = """
play = functools.partial(adm.benchmark, methods, problems=["zdt1"], instances=1, seed=5, redo=True, progress=False)
serial, parallel = play(), play(workers=2)
is_same = parallel.files["results.csv"] == serial.files["results.csv"]
print(is_same, len(set(parallel.scores.values())), parallel.failures)
"""


def figures(result: adm.Result) -> str:
    return str(result.iterations.drop(columns="study").to_csv())


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def is_running(pid: str) -> bool:
    state = subprocess.run(["ps", "-o", "stat=", "-p", pid], capture_output=True, text=True).stdout.strip()
    return state != "" and not state.startswith("Z")


@pytest.mark.parametrize("start", ["fork", "forkserver", "spawn"])
def test_a_script_needs_no_main_guard_under_any_start_method(start: str) -> None:
    setting = f"import multiprocessing; multiprocessing.set_start_method({start!r}); print('once')"
    Path("script.py").write_text(setting + DEFINITIONS + COMPARISON)
    assert subprocess.check_output([sys.executable, "script.py"], text=True) == "once\nTrue 3 []\n"


def test_a_notebooks_cells_are_played() -> None:
    manager, kernel = start_new_kernel(startup_timeout=120)
    printed = []

    def collect(message: dict[str, dict[str, str]]) -> None:
        if message["content"].get("name") == "stdout":
            printed.append(message["content"]["text"])

    try:
        for cell in (DEFINITIONS, "SPREAD = 0.2", COMPARISON):
            assert kernel.execute_interactive(cell, output_hook=collect, timeout=120)["content"]["status"] == "ok"
    finally:
        kernel.stop_channels()
        manager.shutdown_kernel(now=True)
    assert "".join(printed) == "True 3 []\n"


def test_a_worker_sees_what_the_caller_set_in_the_methods_module(monkeypatch: pytest.MonkeyPatch) -> None:
    unchanged = adm.compare({"m": wanderer}, **SMALL, name="unchanged")
    monkeypatch.setattr(methods, "STEP", 0.5)
    serial, parallel = (adm.compare({"m": wanderer}, **SMALL, name=f"set {n}", workers=n) for n in (1, 2))
    assert figures(parallel) == figures(serial) != figures(unchanged)


def test_failures_and_kept_state_are_reported_by_the_caller(caplog: pytest.LogCaptureFixture) -> None:
    seen = []

    def method(run: adm.Run) -> None:
        seen.append(1 / (run.instance - 1))
        mine(run)

    result = adm.compare({"m": method}, **{**SMALL, "instances": 6}, name="failing workers", workers=2)
    assert [(failure.instance, failure.reason[:4]) for failure in result.failures] == [(1, "Zero")]
    assert "ZeroDivisionError" in caplog.text and "keeps state between runs, in seen" in caplog.text


def test_a_dead_worker_is_named_and_cuts_off_no_other_run() -> None:
    def dying(run: adm.Run) -> None:
        if run.instance == 2:
            run.send([1, 0, 0])
            os.kill(os.getpid(), signal.SIGKILL)
        wanderer(run)

    with pytest.raises(BrokenProcessPool, match="signal 9 while it played 'm' in instance 2 of dying-dtlz2"):
        adm.compare({"m": dying}, **SMALL, name="dying", workers=2)
    result = adm.compare({"m": wanderer}, **SMALL, name="dying")
    summary = adm.call("GET", f"/v1/studies/{result.summary['rows'][0]['study']}/summary").json()
    assert summary["methods"][0]["restarts"] == 1
    assert figures(result) == figures(adm.compare({"m": wanderer}, **SMALL, name="not dying"))


STUCK = """
import adm_client as adm, os, pathlib, signal, sys, time
from methods import SMALL
signal.signal(signal.SIGINT, signal.default_int_handler)

def stuck(run):
    run.send([1, 0, 0])
    pathlib.Path(f"{os.getpid()}.pid").touch()
    time.sleep(600)

adm.compare({"m": stuck}, **SMALL, name=sys.argv[1], workers=2)
"""


@pytest.mark.parametrize(
    ("kill", "number"), [(os.killpg, signal.SIGINT), (os.kill, signal.SIGINT), (os.kill, signal.SIGKILL)]
)
def test_workers_end_with_their_caller_and_no_run_fails(kill: Callable[[int, int], None], number: int) -> None:
    name = f"{kill.__name__} {number}"
    command = [sys.executable, "-c", STUCK, name]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True) as caller:
        try:
            wait_until(lambda: len(list(Path().glob("*.pid"))) == 2)
        finally:
            kill(caller.pid, number)
        assert caller.communicate(timeout=60)[1].count("Traceback") == (number == signal.SIGINT)
    wait_until(lambda: not any(is_running(path.stem) for path in Path().glob("*.pid")))
    result = adm.compare({"m": wanderer}, **SMALL, name=name)
    assert (figures(result), result.failures) == (figures(adm.compare({"m": wanderer}, **SMALL, name="whole")), [])


def test_the_servers_refusal_reaches_the_caller() -> None:
    def method(run: adm.Run) -> None:
        adm.call("DELETE", f"/v1/sessions/{run._conversation.state['id']}")
        mine(run)

    with pytest.raises(adm.Refusal) as raised:
        adm.compare({"m": method}, **SMALL, name="deleted under a worker", workers=2)
    assert raised.value.status == 404


def test_a_method_that_cannot_be_sent_is_refused_before_any_run() -> None:
    lock = threading.Lock()
    with pytest.raises(TypeError, match="'locked' cannot be sent to a worker"):
        adm.compare({"locked": lambda _: lock}, **SMALL, name="locked", workers=2)
    with pytest.raises(adm.Refusal):
        adm.call("GET", "/v1/suites/locked")


@pytest.mark.parametrize("workers", [0, -2, 1.5, True, "2"])
def test_what_is_no_number_of_workers_is_refused(workers: object) -> None:
    with pytest.raises(ValueError, match="number of processes"):
        adm.benchmark({"m": mine}, workers=workers)


def test_workers_and_an_executor_exclude_each_other() -> None:
    with ThreadPoolExecutor() as pool, pytest.raises(ValueError, match="not both"):
        adm.compare({"m": mine}, **SMALL, workers=2, executor=pool)
