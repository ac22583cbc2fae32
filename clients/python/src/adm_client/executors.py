"""Sends runs to an executor, and says which run a dead worker was playing."""

import os
import pickle
import sys
from collections.abc import Generator, Mapping, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor, as_completed
from contextlib import suppress

from .worker import Method, Order, Outcome, play_run

DEAD_WORKER = (
    "A solver may have crashed or run out of memory: play without an executor to see which, and start a solver that "
    "may crash in a process of its own. Workers also die if they cannot import a method from the top level of a module."
)


def check_importable(methods: Mapping[str, Method], executor: Executor | None) -> None:
    """A process that is not forked imports a method from its file, and a notebook's or a prompt's has none."""
    if not isinstance(executor, ProcessPoolExecutor) or os.path.isfile(
        getattr(sys.modules["__main__"], "__file__", "")
    ):
        return
    context = executor._mp_context
    for name, method in methods.items():
        if context and context.get_start_method() != "fork" and b"__main__" in pickle.dumps(method):
            raise ValueError(
                f"{name!r} is defined in a notebook or at a prompt, where this pool's processes cannot import it. "
                "Move it to a .py file and import it, or use the executor of Dask or loky, which send its code."
            )


def outcomes_of(
    methods: Mapping[str, Method], orders: Sequence[Order], executor: Executor | None
) -> Generator[Outcome, None, None]:
    """As the runs end."""
    if executor is None:
        yield from (play_run(methods[order.method], order) for order in orders)
        return
    futures: dict[Future[Outcome], Order] = {}
    try:
        # A pool that breaks meanwhile refuses further runs, and its futures tell of it below.
        with suppress(BrokenExecutor):
            for order in orders:
                futures[executor.submit(play_run, methods[order.method], order)] = order
        for future in as_completed(futures):
            error = None if future.cancelled() else future.exception()
            if isinstance(error, BrokenExecutor):
                # Every future fails at once. Runs start in order, so it was one of the first that have not ended.
                unended = [order for own, order in futures.items() if not own.done() or own.exception()]
                raise type(error)(_dead_worker_message(unended[: getattr(executor, "_max_workers", 1)])) from error
            if type(error).__name__ == "KilledWorker":
                raise BrokenExecutor(_dead_worker_message([futures[future]])) from error
            yield future.result()
        if len(futures) < len(orders):
            raise BrokenExecutor("The executor is broken, since one of its workers has died. Make a new one.")
    finally:
        # After Ctrl-C or an error, the executor would otherwise go through all that is left.
        for future in futures:
            if not future.done():
                future.cancel()


def _dead_worker_message(suspects: list[Order]) -> str:
    places = ", or ".join(f"{order.method!r} in {order.place}" for order in suspects)
    return f"A worker died while it played {places}. The runs that have ended are kept. {DEAD_WORKER}"
