"""However the runs are spread or cut off, the figures are those of an unbroken serial call."""

import multiprocessing
import os
import signal
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from functools import partial

import adm_client as adm
import pytest
from adm_client.client import Client
from methods import SMALL, mine, solve, wanderer

pytestmark = pytest.mark.usefixtures("server")


def figures(result: adm.Result) -> str:
    return str(result.iterations.drop(columns="study").to_csv())


def restarts(result: adm.Result) -> int:
    summary = adm.call("GET", f"/v1/studies/{result.summary['rows'][0]['study']}/summary").json()
    return int(summary["methods"][0]["restarts"])


def unbroken(method: adm.Method, name: str, **settings: object) -> str:
    return figures(adm.compare({"m": method}, **SMALL, name=f"unbroken {name}", **settings))


def die_in_the_second(run: adm.Run) -> None:
    try:
        wanderer(run, stop_after=2 if run.instance == 2 else None)
    except KeyboardInterrupt:
        os.kill(os.getpid(), signal.SIGKILL)


@pytest.mark.parametrize(("stop_after", "expected"), [(0, 0), (2, 1)])
def test_after_ctrl_c_a_run_starts_afresh_and_is_deleted_only_if_it_had_begun(stop_after: int, expected: int) -> None:
    name = f"ctrl-c {stop_after}"
    with pytest.raises(KeyboardInterrupt):
        adm.compare({"m": partial(wanderer, stop_after=stop_after)}, **SMALL, name=name)
    result = adm.compare({"m": wanderer}, **SMALL, name=name)
    assert (figures(result), result.failures, restarts(result)) == (unbroken(wanderer, "wanderer"), [], expected)


def wrapped_interrupt(_: adm.Run) -> None:
    try:
        raise KeyboardInterrupt
    except BaseException as error:
        raise RuntimeError("The solver stopped.") from error


def interrupted_solver(_: adm.Run) -> None:
    raise subprocess.CalledProcessError(-signal.SIGINT, "solver")


@pytest.mark.parametrize("method", [wrapped_interrupt, interrupted_solver])
def test_ctrl_c_in_disguise_is_no_failure(method: adm.Method) -> None:
    with pytest.raises(KeyboardInterrupt):
        adm.compare({"m": method}, **SMALL, name=method.__name__)
    assert adm.compare({"m": mine}, **SMALL, name=method.__name__).failures == []


def test_a_resumable_method_carries_on_and_its_repeated_queries_count_once() -> None:
    @adm.resumable
    def asker(run: adm.Run, stop_at: int = 0, scale: float = 1) -> None:
        for preference in run:
            points = [solve(run.problem, preference.aspiration + scale * shift) for shift in (0, 0.01)]
            chosen = points[run.choose(points)]
            if preference.iteration == stop_at:
                raise KeyboardInterrupt
            run.send(chosen)

    def queries(result: adm.Result) -> int:
        sessions = adm.call("GET", f"/v1/sessions?study={result.summary['rows'][0]['study']}").json()["sessions"]
        return sum(session["completedQueries"] for session in sessions)

    for name in ("same", "changed"):
        with pytest.raises(KeyboardInterrupt):
            adm.compare({"m": partial(asker, stop_at=3)}, **SMALL, name=name)
    same = adm.compare({"m": partial(asker)}, **SMALL, name="same")
    assert (figures(same), restarts(same), queries(same)) == (unbroken(asker, "asker"), 0, 12)
    changed = adm.compare({"m": partial(asker, scale=2)}, **SMALL, name="changed")
    assert (changed.failures, restarts(changed), queries(changed)) == ([], 0, 13)


@pytest.mark.parametrize("error", [adm.Unreachable("Gone."), adm.Refusal("Full.", 507, "disk-full")])
@pytest.mark.parametrize("handling", ["wrapped", "swallowed"])
def test_the_servers_trouble_is_not_the_methods_failure(error: Exception, handling: str) -> None:
    def broken(*_: object) -> None:
        raise error

    def careless(run: adm.Run) -> None:
        run.send([1, 0, 0])
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(Client, "call", broken)
            try:
                run.send([0, 1, 0])
            except Exception as caught:
                if handling == "wrapped":
                    raise ValueError("The solver broke.") from caught

    name = f"{error} {handling}"
    with pytest.raises(type(error)):
        adm.compare({"m": careless}, **SMALL, name=name)
    assert figures(adm.compare({"m": mine}, **SMALL, name=name)) == unbroken(mine, "mine")


def test_threads_give_the_same_figures() -> None:
    with ThreadPoolExecutor(3) as pool:
        assert unbroken(wanderer, "threads", executor=pool) == unbroken(wanderer, "wanderer")


@pytest.mark.parametrize("start", ["fork", "spawn"])
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_process_pool_resumes_after_a_worker_is_killed(start: str) -> None:
    pool = partial(ProcessPoolExecutor, 2, multiprocessing.get_context(start))
    with pool() as doomed, pytest.raises(BrokenProcessPool, match=f"'m' in instance 2 of {start}-dtlz2"):
        adm.compare({"m": die_in_the_second}, **SMALL, name=start, executor=doomed)
    with pool() as fresh:
        result = adm.compare({"m": wanderer}, **SMALL, name=start, executor=fresh)
    assert (figures(result), result.failures) == (unbroken(wanderer, "wanderer"), [])


def test_ctrl_c_cancels_what_an_executor_has_not_begun() -> None:
    begun = []

    def interrupted(run: adm.Run) -> None:
        begun.append(run.instance)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), ThreadPoolExecutor(1) as pool:
        adm.compare({"m": interrupted}, **{**SMALL, "instances": 100}, executor=pool)
    assert len(begun) < 100


def test_the_tasks_of_a_job_array_add_up_to_the_whole() -> None:
    for instances in ([3], [1, 2]):
        assert adm.work({"m": wanderer}, **SMALL, name="array", only=instances) == []
    assert figures(adm.compare({}, **SMALL, name="array")) == unbroken(wanderer, "wanderer")
    with pytest.raises(ValueError, match="no instance 0: they run from 1 to 3"):
        adm.work({"m": wanderer}, **SMALL, name="array", only=[0])


@pytest.mark.parametrize("only", [map(int, ["1", "3"]), ["1", "3"], "1, 3", range(1, 4, 2), 3, "3"])
def test_a_task_takes_its_instances_as_a_scheduler_gives_them(only: object) -> None:
    played = []
    adm.work({"m": lambda run: (played.append(run.instance), mine(run))}, **SMALL, name=f"only {only!r}", only=only)
    assert played == ([3] if only in (3, "3") else [1, 3])


@pytest.mark.parametrize("only", ["", "1-3", [1.5]])
def test_what_is_no_instance_is_refused(only: object) -> None:
    with pytest.raises(ValueError, match="numbers of instances"):
        adm.work({"m": mine}, **SMALL, only=only)


def giving_up(run: adm.Run) -> None:
    if run.instance == 2:
        sys.exit()
    mine(run)


def test_a_solver_that_exits_fails_its_run_alone() -> None:
    result = adm.compare({"m": giving_up}, **SMALL, name="exits")
    assert [(failure.instance, failure.reason.split(":")[0]) for failure in result.failures] == [(2, "SystemExit")]
    assert result.table["runs"].tolist() == [2]


def test_a_job_that_exits_on_a_signal_is_cut_off_and_has_not_failed() -> None:
    before = signal.signal(signal.SIGUSR1, lambda *_: sys.exit(1))
    with pytest.raises(SystemExit):
        adm.compare({"m": lambda _: signal.raise_signal(signal.SIGUSR1)}, **SMALL, name="preempted")
    signal.signal(signal.SIGUSR1, before)
    assert adm.compare({"m": mine}, **SMALL, name="preempted").failures == []


NOTEBOOK = """
import adm_client as adm, concurrent.futures as futures, multiprocessing
def mine(run): run.send([])
adm.compare({"mine": mine}, "zdt1", executor=futures.ProcessPoolExecutor(1, multiprocessing.get_context("spawn")))
"""


def test_a_notebooks_method_in_a_spawned_pool_gets_advice() -> None:
    error = subprocess.run([sys.executable, "-c", NOTEBOOK], capture_output=True, text=True).stderr
    assert "'mine' is defined in a notebook" in error and "Move it to a .py file" in error
