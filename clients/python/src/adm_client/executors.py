"""Where runs are played: here one by one, on a user's executor, or in worker processes."""

import os
import sys
from collections import Counter
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future, as_completed
from contextlib import closing, contextmanager, suppress
from functools import partial
from numbers import Integral

from .methods import Method, Outcome, is_watched, play_run
from .tasks import RunTask
from .workers import WorkerPool

Outcomes = Generator[tuple[RunTask, Outcome], None, None]
# Plays tasks, and gives their outcomes as the runs end.
Player = Callable[[Mapping[str, Method], Sequence[RunTask]], Outcomes]

DEAD_WORKER = (
    "A solver may have crashed or run out of memory: play without an executor to see which, and start a solver that "
    "may crash in a process of its own. Workers also die if they cannot import a method from the top level of a module."
)


@contextmanager
def player_for(methods: Mapping[str, Method], workers: int | None, executor: Executor | None) -> Iterator[Player]:
    if workers is not None and executor is not None:
        raise ValueError("Give workers or executor, not both.")
    count = 1 if workers is None else _worker_count(workers)
    if executor is not None:
        yield partial(_on_executor, executor)
    elif count > 1 and methods:
        with closing(WorkerPool(methods, count)) as pool:
            yield pool.outcomes
    else:
        yield _one_by_one


def _worker_count(workers: object) -> int:
    if isinstance(workers, bool) or not isinstance(workers, Integral) or not (int(workers) >= 1 or workers == -1):
        raise ValueError(f"workers must be a number of processes, or -1 for one on each core, and is {workers!r}.")
    return _core_count() if workers == -1 else int(workers)


def _core_count() -> int:
    """A scheduler may have allotted fewer than the machine has."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _calls(methods: Mapping[str, Method], tasks: Sequence[RunTask]) -> Iterator[tuple[Method, RunTask, bool, int]]:
    """The arguments of `play_run` for each task."""
    totals, earlier = Counter(task.method for task in tasks), Counter[str]()
    for task in tasks:
        name = task.method
        yield methods[name], task, is_watched(earlier[name], earlier[name] + 1 == totals[name]), os.getpid()
        earlier[name] += 1


def _one_by_one(methods: Mapping[str, Method], tasks: Sequence[RunTask]) -> Outcomes:
    yield from ((call[1], play_run(*call)) for call in _calls(methods, tasks))


def _on_executor(executor: Executor, methods: Mapping[str, Method], tasks: Sequence[RunTask]) -> Outcomes:
    futures: dict[Future[Outcome], RunTask] = {}
    try:
        # A pool that breaks meanwhile refuses further runs, and its futures tell of it below.
        with suppress(BrokenExecutor):
            for call in _calls(methods, tasks):
                futures[executor.submit(play_run, *call)] = call[1]
        for future in as_completed(futures):
            error = None if future.cancelled() else future.exception()
            if isinstance(error, BrokenExecutor):
                # Every future fails at once. Runs start in order, and a pool has by default a process for each core.
                unended = [task for each, task in futures.items() if not each.done() or each.exception()]
                raise type(error)(_dead_worker_message(methods, unended[: max(_core_count(), 4)])) from error
            if type(error).__name__ == "KilledWorker":
                raise BrokenExecutor(_dead_worker_message(methods, [futures[future]])) from error
            yield futures[future], future.result()
        if len(futures) < len(tasks):
            raise BrokenExecutor("The executor is broken, since one of its workers has died. Make a new one.")
    finally:
        # After Ctrl-C or an error, the executor would otherwise go through all that is left.
        for future in futures:
            if not future.done():
                future.cancel()


def _dead_worker_message(methods: Mapping[str, Method], suspects: Sequence[RunTask]) -> str:
    runs = ", or ".join(f"{task.method!r} in {task.label}" for task in suspects)
    message = f"A worker died, probably while it played {runs}. The runs that have ended are kept. {DEAD_WORKER}"
    has_script = os.path.isfile(getattr(sys.modules["__main__"], "__file__", ""))
    for name, method in methods.items():
        if not has_script and getattr(method, "func", method).__module__ == "__main__":
            return (
                f"{message} {name!r} is defined in a notebook or at a prompt, where a pool's processes may not find "
                "it. Move it to a .py file and import it, or pass workers= in place of the executor."
            )
    return message
