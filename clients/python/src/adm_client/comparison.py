"""From a researcher's functions to a verdict."""

import os
from collections.abc import Collection, Iterable, Mapping
from concurrent.futures import Executor

from .client import Client
from .playing import play_all
from .result import Result, fetch
from .server import connect
from .suite import Definition, define, join, listed
from .worker import Failure, Method


def compare(
    methods: Mapping[str, Method],
    problems: Iterable[str | Definition],
    *,
    objectives: int | Iterable[int] | None = None,
    baselines: Iterable[str] = (),
    decision_makers: Iterable[str | Definition] | None = None,
    instances: int | Definition | None = None,
    iterations: int | None = None,
    reference: str | None = None,
    indicator: str | None = None,
    name: str | None = None,
    redo: Iterable[str] = (),
    url: str | None = None,
    db: str | os.PathLike[str] | None = None,
    executor: Executor | None = None,
    progress: bool = True,
    **settings: object,
) -> Result:
    """Plays every method on every problem before the same decision makers. The same call again resumes.

    Args:
        methods: Functions of a `Run`, by name.
        problems: Names of built-in problems, or dictionaries with `label`, `ideal`, `nadir` and perhaps `pareto_front`.
        objectives: The sizes of each built-in problem that takes any number of objectives.
        baselines: Built-in methods, which the server runs.
        decision_makers: Kinds, or dictionaries as the API takes them. By default `smooth-front` and the placebo.
        instances: How many of each decision maker, or the API's dictionary.
        iterations: Of each run.
        reference: The method that the table's signs refer to.
        indicator: What the methods are compared by.
        name: The suite's. By default it follows from the definition.
        redo: Methods whose earlier runs are deleted first. The summary counts these restarts.
        url: Of a running server; by default ADM_URL. Without either, `adm serve` is started for this call.
        db: The database of that server; by default adm-results/study.sqlite.
        executor: Where the runs are played; by default here, one by one.
        progress: Whether to show a progress bar.
        settings: Any other setting of a study, such as `max_solutions=5` or `seed=2`.
    """
    _check(methods)
    built_in, again = ([*dict.fromkeys(map(str, listed(names)))] for names in (baselines, redo))
    if twice := [method for method in built_in if method in methods]:
        raise ValueError(f"{twice[0]!r} is both a baseline and one of your methods. Give yours another name.")
    names = [*methods, *built_in]
    if strangers := [method for method in (*again, reference) if names and method is not None and method not in names]:
        raise ValueError(f"{strangers[0]!r} is not among the methods, which are {names}.")
    with connect(url, db) as client:
        suite = join(
            client, name, define(client, problems, objectives, decision_makers, instances, iterations, settings)
        )
        for method in again:
            suite.forget(method)
        failures = play_all(suite, methods, suite.orders(methods), built_in, executor, progress)
        # Methods of earlier calls would move the ranks and the p-values.
        chosen = ",".join(names) if names and suite.methods() - set(names) else None
        return fetch(suite, {"methods": chosen, "reference": reference, "indicator": indicator}, failures)


def work(
    methods: Mapping[str, Method],
    problems: Iterable[str | Definition],
    *,
    only: Collection[int],
    objectives: int | Iterable[int] | None = None,
    decision_makers: Iterable[str | Definition] | None = None,
    instances: int | Definition | None = None,
    iterations: int | None = None,
    name: str | None = None,
    url: str | None = None,
    **settings: object,
) -> list[Failure]:
    """One task of a job array: plays the instances in `only`, from 1, of the suite that `compare` would make."""
    _check(methods)
    if not (url := url or os.environ.get("ADM_URL")):
        raise ValueError("Workers must share one server. Pass url= or set ADM_URL.")
    client = Client.at(url)
    suite = join(client, name, define(client, problems, objectives, decision_makers, instances, iterations, settings))
    return play_all(suite, methods, suite.orders(methods, only), [], executor=None, progress=False)


def _check(methods: object) -> None:
    if not isinstance(methods, Mapping) or not all(
        isinstance(name, str) and callable(methods[name]) for name in methods
    ):
        raise TypeError('methods must be a dictionary of functions by name, such as {"mine": mine}.')
