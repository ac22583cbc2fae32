"""Has the runs of a suite or a benchmark played, by the user's methods and by the server, under one progress bar."""

import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass, replace
from typing import Protocol
from urllib.parse import quote

from tqdm import tqdm

from .client import Client, log
from .encoding import listed
from .executors import check_importable, outcomes_of
from .worker import Failure, Method, Order, Outcome


class Plan(Protocol):
    """A suite or a benchmark."""

    @property
    def client(self) -> Client: ...
    @property
    def path(self) -> str: ...
    @property
    def run_count(self) -> int: ...
    def forget(self, method: str) -> None: ...


@dataclass(frozen=True)
class Lineup:
    """Who plays in a call."""

    methods: Mapping[str, Method]
    baselines: list[str]
    redone: list[str]

    @property
    def names(self) -> list[str]:
        return [*self.methods, *self.baselines]

    def check_name(self, name: str) -> None:
        if self.names and name not in self.names:
            raise ValueError(f"{name!r} is not among the methods, which are {self.names}.")


def lineup_of(methods: object, baselines: object = (), redo: object = (), executor: Executor | None = None) -> Lineup:
    """Names each mistake that shows without a server."""
    if not isinstance(methods, Mapping) or not all(
        isinstance(name, str) and callable(methods[name]) for name in methods
    ):
        raise TypeError('methods must be a dictionary of functions by name, such as {"mine": mine}.')
    if isinstance(redo, bool):
        redo = list(methods) if redo else []
    built_in, redone = ([*dict.fromkeys(map(str, listed(names)))] for names in (baselines, redo))
    if twice := [method for method in built_in if method in methods]:
        raise ValueError(f"{twice[0]!r} is both a baseline and one of your methods. Give yours another name.")
    lineup = Lineup(methods, built_in, redone)
    for name in redone:
        lineup.check_name(name)
    check_importable(methods, executor)
    return lineup


def clear_redone(plan: Plan, lineup: Lineup) -> None:
    """The other baselines start first, so that a misspelt one is refused before anything is deleted."""
    for baseline in lineup.baselines:
        if lineup.redone and baseline not in lineup.redone:
            _baseline_progress(plan, baseline)
    for method in lineup.redone:
        plan.forget(method)


def play_all(
    plan: Plan, lineup: Lineup, orders: Sequence[Order], executor: Executor | None, progress: bool
) -> list[Failure]:
    methods, baselines = lineup.methods, lineup.baselines
    # The server starts on its own methods now, and a misspelt one is refused before any time is spent.
    for baseline in baselines:
        _baseline_progress(plan, baseline)
    outcomes: list[Outcome] = []
    is_live = sys.stderr.isatty() or "ipykernel" in sys.modules
    total = len(orders) + len(baselines) * plan.run_count
    with (
        tqdm(total=total, unit="run", disable=not progress, miniters=1, mininterval=0.2 if is_live else 30) as bar,
        closing(outcomes_of(methods, _with_some_watched(orders), executor)) as coming,
    ):
        told: set[tuple[str, str]] = set()
        for outcome in coming:
            order = outcome.order
            news = {doubt: f"{order.method!r}: {doubt}" for doubt in outcome.doubts}
            if outcome.trace:
                news["trace"] = f"{order.method!r} raised in {order.place}. The other runs go on.\n{outcome.trace}"
            for subject, message in news.items():
                if (order.method, subject) not in told:
                    told.add((order.method, subject))
                    bar.clear()
                    log.warning("%s", message)
            outcomes.append(outcome)
            bar.update()
        for baseline in baselines:
            before, ended = bar.n, 0
            while ended < plan.run_count:
                ended = _baseline_progress(plan, baseline)
                bar.update(before + ended - bar.n)
    _warn(outcomes)
    return sorted(
        Failure(outcome.order.study, outcome.order.method, outcome.order.instance, outcome.failure)
        for outcome in outcomes
        if outcome.failure is not None
    )


def _with_some_watched(orders: Sequence[Order]) -> list[Order]:
    """Each method's second and last runs. In its first, it may merely load a model or fill a cache."""
    places: dict[str, list[int]] = {}
    for place, order in enumerate(orders):
        places.setdefault(order.method, []).append(place)
    watched = {own[at] for own in places.values() if len(own) > 1 for at in (1, -1)}
    return [replace(order, is_watched=True) if place in watched else order for place, order in enumerate(orders)]


def _baseline_progress(plan: Plan, baseline: str) -> int:
    """How many of its runs have ended. The server waits a little before it answers a repeated request."""
    answer = plan.client.call("PUT", f"{plan.path}/baselines/{quote(baseline, safe='')}").json()
    return plan.run_count if answer["done"] else min(int(answer["finished"] + answer["failed"]), plan.run_count - 1)


def _warn(outcomes: list[Outcome]) -> None:
    runs = Counter(outcome.order.method for outcome in outcomes)
    kept = Counter(outcome.order.method for outcome in outcomes if not outcome.was_played)
    failed = Counter(outcome.order.method for outcome in outcomes if outcome.failure is not None)
    for method, count in kept.items():
        advice = f"If the method has changed, give it another name, or pass redo=[{method!r}]."
        if outcomes[0].order.has_one_try:
            advice = "In a contest, each run is played once."
        log.warning("%d of the %d runs of %r are kept from an earlier call. %s", count, runs[method], method, advice)
    for method, count in failed.items():
        effect = "keep what they had reached" if outcomes[0].order.is_blind else "are left out of the figures"
        log.warning("%d of the %d runs of %r failed, and %s.", count, runs[method], method, effect)
