"""Has the runs of a suite or a benchmark played, by the user's methods and by the server, under one progress bar."""

import sys
from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import NoReturn, Protocol
from urllib.parse import quote

from tqdm import tqdm

from .client import Client, log
from .encoding import listed
from .executors import Player
from .methods import Failure, Method, Outcome
from .tasks import RunTask


class Plan(Protocol):
    """A suite or a benchmark."""

    @property
    def client(self) -> Client: ...
    @property
    def path(self) -> str: ...
    @property
    def run_count(self) -> int: ...
    @property
    def effect_of_failure(self) -> str:
        """Completes "The runs failed, and"."""

    @property
    def can_redo(self) -> bool: ...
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

    def with_rivals(self, rivals: Mapping[str, Method]) -> "Lineup":
        """Moves the baselines that are played here among the methods."""
        return Lineup({**self.methods, **rivals}, [name for name in self.baselines if name not in rivals], self.redone)

    def check_name(self, name: str) -> None:
        if self.names and name not in self.names:
            raise ValueError(f"{name!r} is not among the methods, which are {self.names}.")


def lineup_of(methods: object, baselines: object = (), redo: object = ()) -> Lineup:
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
    return lineup


def clear_redone(plan: Plan, lineup: Lineup) -> None:
    """The other baselines start first, so that a misspelt one is refused before anything is deleted."""
    for baseline in lineup.baselines:
        if lineup.redone and baseline not in lineup.redone:
            _baseline_progress(plan, baseline)
    for method in lineup.redone:
        plan.forget(method)


def play_all(plan: Plan, lineup: Lineup, tasks: Sequence[RunTask], player: Player, progress: bool) -> list[Failure]:
    methods, baselines = lineup.methods, lineup.baselines
    # The server starts on its own methods now, and a misspelt one is refused before any time is spent.
    for baseline in baselines:
        _baseline_progress(plan, baseline)
    ended: list[tuple[RunTask, Outcome]] = []
    total = len(tasks) + len(baselines) * plan.run_count
    with (
        progress_bar(total, "run", progress) as bar,
        closing(player(methods, tasks)) as coming,
    ):
        told: set[tuple[str, str]] = set()
        for task, outcome in coming:
            news = {
                code: f"{task.method!r}: {text} (First in {task.label}.)" for code, text in outcome.warnings.items()
            }
            if outcome.trace:
                news["trace"] = f"{task.method!r} raised in {task.label}. The other runs go on.\n{outcome.trace}"
            for subject, message in news.items():
                if (task.method, subject) not in told:
                    told.add((task.method, subject))
                    bar.clear()
                    log.warning("%s", message)
            ended.append((task, outcome))
            bar.update()
        for baseline in baselines:
            before, count = bar.n, 0
            while count < plan.run_count:
                count = _baseline_progress(plan, baseline)
                bar.update(before + count - bar.n)
    for method in methods:
        _warn(plan, method, [outcome for task, outcome in ended if task.method == method])
    return sorted(
        Failure(task.owner, task.method, task.number, outcome.failure)
        for task, outcome in ended
        if outcome.failure is not None
    )


def progress_bar(
    total: int, unit: str, is_shown: bool, title: str | None = None, layout: str | None = None
) -> "tqdm[NoReturn]":
    """In a log file it is redrawn only now and then."""
    is_live = sys.stderr.isatty() or "ipykernel" in sys.modules
    interval = 0.2 if is_live else 30
    return tqdm(
        desc=title, bar_format=layout, total=total, unit=unit, disable=not is_shown, miniters=1, mininterval=interval
    )


def _baseline_progress(plan: Plan, baseline: str) -> int:
    """How many of its runs have ended. The server waits a little before it answers a repeated request."""
    answer = plan.client.call("PUT", f"{plan.path}/baselines/{quote(baseline, safe='')}").json()
    return plan.run_count if answer["done"] else min(int(answer["finished"] + answer["failed"]), plan.run_count - 1)


def _warn(plan: Plan, method: str, outcomes: list[Outcome]) -> None:
    def tell(count: int, fact: str) -> None:
        if count:
            log.warning("%d of the %d runs of %r %s", count, len(outcomes), method, fact)

    advice = f"If the method has changed, give it another name, or pass redo=[{method!r}]."
    if not plan.can_redo:
        advice = "In a contest, each run is played once."
    tell(sum(not outcome.was_played for outcome in outcomes), f"are kept from an earlier call. {advice}")
    tell(sum(outcome.failure is not None for outcome in outcomes), f"failed, and {plan.effect_of_failure}.")
    tell(
        sum("infeasible-rows" in outcome.warnings for outcome in outcomes),
        "sent infeasible rows, which the person never saw. A point is feasible if all its constraints are 0 or below.",
    )
