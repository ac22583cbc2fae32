"""Has the runs of a suite played, by the user's methods and by the server, under one progress bar."""

import sys
from collections import Counter
from collections.abc import Generator, Mapping, Sequence
from concurrent.futures import Executor, as_completed
from contextlib import closing

from tqdm import tqdm

from .client import log, path_of
from .suite import Suite
from .worker import Failure, Method, Order, Outcome, play_run


def play_all(
    suite: Suite,
    methods: Mapping[str, Method],
    orders: Sequence[Order],
    baselines: Sequence[str],
    executor: Executor | None,
    progress: bool,
) -> list[Failure]:
    # The server starts on its own methods now, and a misspelt one is refused before any time is spent.
    for baseline in baselines:
        _baseline_progress(suite, baseline)
    outcomes: list[Outcome] = []
    is_live = sys.stderr.isatty() or "ipykernel" in sys.modules
    total = len(orders) + len(baselines) * suite.run_count
    with (
        tqdm(total=total, unit="run", disable=not progress, miniters=1, mininterval=0.2 if is_live else 30) as bar,
        closing(_outcomes(methods, orders, executor)) as coming,
    ):
        raisers = set()
        for outcome in coming:
            order = outcome.order
            if outcome.trace and order.method not in raisers:
                raisers.add(order.method)
                bar.clear()
                where = f"instance {order.instance} of {order.study}"
                log.warning("%r raised in %s. The other runs go on.\n%s", order.method, where, outcome.trace)
            outcomes.append(outcome)
            bar.update()
        for baseline in baselines:
            before, ended = bar.n, 0
            while ended < suite.run_count:
                ended = _baseline_progress(suite, baseline)
                bar.update(before + ended - bar.n)
    _warn(outcomes)
    return sorted(
        Failure(outcome.order.study, outcome.order.method, outcome.order.instance, outcome.failure)
        for outcome in outcomes
        if outcome.failure is not None
    )


def _outcomes(
    methods: Mapping[str, Method], orders: Sequence[Order], executor: Executor | None
) -> Generator[Outcome, None, None]:
    if executor is None:
        yield from (play_run(methods[order.method], order) for order in orders)
        return
    futures = []
    try:
        for order in orders:
            futures.append(executor.submit(play_run, methods[order.method], order))
        yield from (future.result() for future in as_completed(futures))
    finally:
        # After Ctrl-C or an error, the executor would otherwise go through all that is left.
        for future in futures:
            if not future.done():
                future.cancel()


def _baseline_progress(suite: Suite, baseline: str) -> int:
    """How many of its runs have ended. The server waits a little before it answers a repeated request."""
    answer = suite.client.call("PUT", path_of("suites", suite.name, "baselines", baseline)).json()
    return suite.run_count if answer["done"] else min(int(answer["finished"] + answer["failed"]), suite.run_count - 1)


def _warn(outcomes: list[Outcome]) -> None:
    runs = Counter(outcome.order.method for outcome in outcomes)
    kept = Counter(outcome.order.method for outcome in outcomes if not outcome.was_played)
    failed = Counter(outcome.order.method for outcome in outcomes if outcome.failure is not None)
    for method, count in kept.items():
        advice = f"If the method has changed, give it another name, or call compare with redo=[{method!r}]."
        log.warning("%d of the %d runs of %r are kept from an earlier call. %s", count, runs[method], method, advice)
    for method, count in failed.items():
        log.warning("%d of the %d runs of %r failed, and are left out of the figures.", count, runs[method], method)
