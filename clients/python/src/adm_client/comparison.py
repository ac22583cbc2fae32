"""From a researcher's functions to a verdict."""

import os
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from numbers import Real

from .black_box_problem import ProblemLike
from .client import Client, log
from .encoding import listed
from .executors import player_for
from .methods import Failure, Method
from .own_problem import Definition
from .playing import clear_redone, lineup_of, play_all
from .result import Result, fetch_files, query_of
from .rivals import RIVALS, rivals_among
from .server import Location, locate
from .settings import prepared_problems, suite_body
from .suite import Suite, join


def compare(
    methods: Mapping[str, Method],
    problems: Iterable[ProblemLike] | None = None,
    *,
    objectives: int | Iterable[int] | None = None,
    answers: str | Mapping[str, str] | None = None,
    baselines: Iterable[str] = (),
    decision_makers: Iterable[str | Definition] | None = None,
    instances: int | Definition | None = None,
    iterations: int | None = None,
    reference: str | None = None,
    indicator: str | None = None,
    name: str | None = None,
    redo: Iterable[str] | bool = (),
    url: str | None = None,
    db: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = True,
    **settings: object,
) -> Result:
    """Plays every method on every problem before the same decision makers. The same call again resumes.

    Args:
        methods: Functions of a `Run`, by name.
        problems: Names of built-in problems, or dictionaries with a `label` and a `pareto_front`, its bounds, or both;
            on these a method sends objectives. On a `BlackBox` or a pymoo problem, it evaluates and sends variables.
        objectives: The sizes of each built-in problem that takes any number of objectives.
        answers: Holds methods to what a benchmark's entry gets: `aspirations` and no query, or `comparisons`, which is
            one query in each iteration and no aspiration. One for all, or by method. By default they get both.
        baselines: Built-in methods, which the server runs, and on black boxes "r-nsga-ii", "r-nsga-iii" and "nsga-ii".
        decision_makers: Kinds, or dictionaries as the API takes them. By default `smooth-front` and the placebo.
        instances: How many of each decision maker, or the API's dictionary.
        iterations: Of each run.
        reference: The method that the table's signs refer to.
        indicator: What the methods are compared by.
        name: The suite's. By default it follows from the definition. Alone, it joins a suite that exists.
        redo: Methods whose earlier runs are deleted first, or True for all of yours. The summary counts these restarts.
        url: Of a running server; by default ADM_URL. Without either, `adm serve` is started for this call.
        db: The database of that server; by default adm-results/study.sqlite.
        workers: How many processes play the runs, or -1 for one on each core. By default they are played here.
        executor: Plays the runs in place of `workers`, such as on a cluster.
        progress: Whether to show a progress bar.
        settings: Any other setting of a study, such as `max_solutions=5` or `seed=2`. With a black box,
            `max_evaluations` in each iteration is by default 1,000, and `max_solutions` 5.
    """
    lineup = lineup_of(methods, baselines, redo)
    by_method = _answers_by_method(answers, methods)
    if reference is not None:
        lineup.check_name(reference)
    rivals = rivals_among(lineup.baselines)
    lineup = lineup.with_rivals(rivals)
    location = locate(url, db)
    with player_for(lineup.methods, workers, executor) as player, location.connect() as client:
        sizes = None if objectives is None else listed(objectives)
        entries, boxes = prepared_problems(client, problems, sizes, location.surveys, progress)
        body = suite_body(client, entries, sizes, decision_makers, instances, iterations, settings)
        suite = join(client, name, body, boxes)
        _check_rivals(suite, methods, rivals)
        tasks = suite.tasks(lineup.methods, boxes=boxes, answers=by_method)
        if indicator is not None and lineup.names:
            # The server knows its indicators, and refuses a wrong one before any run is deleted or played.
            client.call("GET", f"{suite.path}/summary?{query_of({'indicator': indicator})}")
        clear_redone(suite, lineup)
        failures = play_all(suite, lineup, tasks, player, progress)
        # Methods of earlier calls would move the ranks and the p-values.
        chosen = lineup.names if lineup.names and suite.methods() - set(lineup.names) else None
        options = {"methods": chosen, "reference": reference, "indicator": indicator}
        return Result(fetch_files(client, suite.path, options), failures, location, options)


def work(
    methods: Mapping[str, Method],
    problems: Iterable[ProblemLike] | None = None,
    *,
    only: int | str | Iterable[int | str],
    objectives: int | Iterable[int] | None = None,
    answers: str | Mapping[str, str] | None = None,
    decision_makers: Iterable[str | Definition] | None = None,
    instances: int | Definition | None = None,
    iterations: int | None = None,
    name: str | None = None,
    url: str | None = None,
    workers: int | None = None,
    **settings: object,
) -> list[Failure]:
    """One task of a job array: plays the instances in `only`, from 1, of the suite that `compare` would make."""
    lineup, chosen = lineup_of(methods), _instance_numbers(only)
    by_method = _answers_by_method(answers, methods)
    if not (url := url or os.environ.get("ADM_URL")):
        raise ValueError("Workers must share one server. Pass url= or set ADM_URL.")
    client = Client.at(url)
    sizes = None if objectives is None else listed(objectives)
    entries, boxes = prepared_problems(client, problems, sizes, Location(url).surveys, progress=False)
    body = suite_body(client, entries, sizes, decision_makers, instances, iterations, settings)
    suite = join(client, name, body, boxes)
    _check_rivals(suite, methods, {})
    with player_for(methods, workers, None) as player:
        return play_all(suite, lineup, suite.tasks(methods, chosen, boxes, by_method), player, progress=False)


def _answers_by_method(answers: str | Mapping[str, str] | None, methods: Mapping[str, Method]) -> Mapping[str, str]:
    if answers is None:
        return {}
    by_method = answers if isinstance(answers, Mapping) else dict.fromkeys(methods, answers)
    for method, kind in by_method.items():
        if method not in methods:
            raise ValueError(f"answers names {method!r}, which is not among your methods.")
        if kind not in ("aspirations", "comparisons"):
            raise ValueError(f'answers must be "aspirations" or "comparisons", and is {kind!r}.')
    return by_method


def _check_rivals(suite: Suite, methods: Mapping[str, Method], rivals: Mapping[str, Method]) -> None:
    others = [study for study in suite.studies if "variableCount" not in study]
    if rivals and others:
        name = others[0].get("problem")
        advice = f'Pass adm.BlackBox.builtin("{name}"), or take' if name else "Take"
        raise ValueError(
            f"{next(iter(rivals))} searches variables, and {name or others[0].get('label')!r} is no black box. "
            f"{advice} a baseline such as rpm."
        )
    taken = [name for name, method in methods.items() if RIVALS.get(name, method) is not method]
    if taken and len(others) < len(suite.studies):
        raise ValueError(f"On a black box, {taken[0]!r} is the name of a baseline. Give your method another name.")


def _instance_numbers(only: object) -> list[int] | None:
    """A scheduler gives them as text, in the environment."""
    if only is None:
        return None
    entries = only.split(",") if isinstance(only, str) else listed(only)
    if not entries:
        log.warning("only is empty, so this task plays nothing.")
    for entry in entries:
        if not (float(entry).is_integer() if isinstance(entry, Real) else str(entry).strip().isdecimal()):
            raise ValueError(f"only takes the numbers of instances, such as [1, 2], and {entry!r} is none.")
    return [int(float(str(entry))) for entry in entries]
