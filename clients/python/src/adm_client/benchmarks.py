"""From a researcher's functions to their scores in a benchmark."""

import os
import secrets
from collections.abc import Collection, Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import Literal, cast

from .client import Client, Refusal, log_warnings, path_of
from .connection import Response
from .contests import Entrant, EntryResult, checked_token
from .encoding import listed
from .executors import player_for
from .methods import Failure, Method
from .own_problem import Definition, front_of
from .playing import clear_redone, lineup_of, play_all
from .preference import Array
from .result import EXPORTS, BenchmarkResult, fetch_files
from .rivals import ABOUT, rivals_among
from .server import locate
from .settings import benchmark_body, name_for
from .tasks import BenchmarkTask
from .wire import BenchmarkProblem

STANDARD = "exact-1"


def benchmark(
    methods: Mapping[str, Method],
    name: str | None = None,
    *,
    answers: str | Mapping[str, str] | None = None,
    about: str | Mapping[str, str] | None = None,
    baselines: Iterable[str] = (),
    redo: Iterable[str] | bool = (),
    entries: Iterable[str] | None = None,
    like: str | None = None,
    seed: int | None = None,
    instances: int | None = None,
    problems: Iterable[str | Definition] | None = None,
    objectives: int | Iterable[int] | None = None,
    models: str | Iterable[str] | None = None,
    noise: float | Iterable[float] | None = None,
    max_evaluations: int | None = None,
    token: str | None = None,
    practice: bool = False,
    url: str | None = None,
    db: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = True,
    **settings: object,
) -> BenchmarkResult:
    """Plays each method as an entry of a benchmark. The same call again resumes.

    Any argument from `like` to `max_evaluations` makes a benchmark of your own, with other people, for tuning.

    Args:
        methods: Functions of a `Run`, by name.
        name: The benchmark's, such as `exact-2` or `black-box-2`. By default `exact-1`, or for one of your own a name
            that follows from the definition.
        answers: What the person gives: `aspirations` (the default) or `comparisons`. One for all, or by method.
        about: Free text on the version, settings and tuning. One for all, or by method.
        baselines: Built-in methods. The server runs those of the exact rules. Those of the black-box rules,
            `r-nsga-ii`, `r-nsga-iii` and `nsga-ii`, are played here and need pymoo. A standard shows them anyway.
        redo: Methods whose earlier entries are deleted first, or True for all of yours.
        entries: Limits the summary to these entries, so that others, such as a sweep's, do not move a p-value.
        like: The standard whose rules it takes; by default `exact-1`.
        seed: Its people follow from it.
        instances: People for each problem and value function. If the benchmark `name` has fewer, it grows, and only
            the new runs are played.
        problems: As for `compare`. By default the standard's.
        objectives: The sizes of each built-in problem that takes any number of objectives.
        models: The models of its people, such as `trade-off`. By default the standard's.
        noise: The levels of their noise. By default the standard's.
        max_evaluations: In each iteration, under the black-box rules. By default the standard's.
        token: Of a contest; ADM_API_KEY may hold it instead. The one method then plays the token's entry, once.
        practice: With a token, plays the contest's practice benchmark, where `redo` is allowed.
        url: Of a running server; by default ADM_URL. Without either, `adm serve` is started for this call.
        db: The database of that server; by default adm-results/study.sqlite.
        workers: How many processes play the runs, or -1 for one on each core. By default they are played here.
        executor: Plays the runs in place of `workers`, such as on a cluster.
        progress: Whether to show a progress bar.
        settings: Any other field of a benchmark's definition.
    """
    lineup = lineup_of(methods, baselines, redo)
    declared = {"answers": answers, "about": about}
    for by_method in declared.values():
        for method in by_method if isinstance(by_method, Mapping) else ():
            lineup.check_name(method)
    declarations = [
        {field: text.get(method) if isinstance(text, Mapping) else text for field, text in declared.items()}
        for method in methods
    ]
    rivals = rivals_among(lineup.baselines)
    declarations += [{"about": ABOUT[rival]} for rival in rivals]
    location = locate(url, db)
    key = None if token is None else checked_token(token, location.url)
    with player_for({**methods, **rivals}, workers, executor) as player, location.connect() as connected:
        client = replace(connected, key=key or connected.key)
        if entrant := Entrant.of(client):
            name, lineup = entrant.benchmark(name, practice), entrant.renamed(lineup)
        elif practice:
            raise ValueError("practice is for the entrant of a contest. Give the token too.")
        fields: dict[str, object] = {
            "like": like,
            "seed": seed,
            "instanceCount": instances,
            "maxEvaluations": max_evaluations,
        }
        fields |= {field: listed(given) for field, given in (("models", models), ("noise", noise)) if given is not None}
        plan = _join(client, name, benchmark_body(client, problems, objectives, fields | settings))
        if rivals and not plan.is_black_box:
            raise ValueError(f"{next(iter(rivals))} searches variables, and {plan.name} has the exact rules. Try rpm.")
        lineup = lineup.with_rivals(rivals)
        for method, declaration in zip(lineup.methods, declarations, strict=True):
            if method in ABOUT and method not in lineup.redone:
                plan.check_rival(method, declaration["about"] == ABOUT[method])
        clear_redone(plan, lineup)
        failures: list[Failure] = []
        if plan.contest != "closed":
            for method, declaration in zip(lineup.methods, declarations, strict=True):
                client.call("PUT", plan.entry_path(method), declaration)
            failures = play_all(plan, lineup, plan.tasks(lineup.methods), player, progress)
        if entrant and plan.contest != "closed":
            return EntryResult.of(plan.name, client.call("GET", plan.entry_path(entrant.entry)).json(), failures)
        options = {
            # Otherwise the verdict is about all the user's entries, with those of earlier calls.
            "entry": lineup.names[0] if len(lineup.names) == 1 else None,
            "entries": entries if entries is None or isinstance(entries, str) else list(entries),
        }
        files = fetch_files(client, plan.path, options, EXPORTS | {"summary.txt": "summary.txt"})
        # An archive would hold an open contest's secret.
        archived = [] if plan.contest == "open" else [method for method in lineup.methods if method not in rivals]
        archives = {method: client.call("GET", f"{plan.entry_path(method)}/archive.jsonl.gz") for method in archived}
        return BenchmarkResult(files, failures, {method: archive.content for method, archive in archives.items()})


@dataclass(frozen=True)
class Benchmark:
    client: Client
    name: str
    run_count: int
    tables: Mapping[tuple[str, int], Array | None]
    contest: Literal["open", "closed"] | None
    is_black_box: bool

    effect_of_failure = "keep what they had reached"

    @property
    def can_redo(self) -> bool:
        return self.contest is None

    @property
    def path(self) -> str:
        return path_of("benchmarks", self.name)

    def entry_path(self, method: str) -> str:
        return path_of("benchmarks", self.name, "entries", method)

    def tasks(self, methods: Collection[str]) -> list[BenchmarkTask]:
        call_id = secrets.token_hex(8)
        return [
            BenchmarkTask(self.client, self.name, method, number, call_id, self.tables, self.contest is not None)
            for number in range(1, self.run_count + 1)
            for method in methods
        ]

    def check_rival(self, method: str, is_rival: bool) -> None:
        """A rival's runs and those of a user's method of the same name never share an entry."""
        entry = self._on_entry("GET", method)
        if entry is not None and (entry.json().get("about") == ABOUT[method]) != is_rival:
            player = "a method of yours" if is_rival else "the baseline of that name"
            raise ValueError(f"The entry {method!r} was played by {player}. To replace it, pass redo=[{method!r}].")

    def forget(self, method: str) -> None:
        self._on_entry("DELETE", method)

    def _on_entry(self, verb: str, method: str) -> Response | None:
        """None if there is no such entry."""
        try:
            return self.client.call(verb, self.entry_path(method))
        except Refusal as refusal:
            if refusal.status != 404:
                raise
            return None


def _join(client: Client, name: str | None, definition: Definition) -> Benchmark:
    if definition:
        definition = {"like": STANDARD, **definition}
        name = name_for("benchmark", definition) if name is None else name
        answer = _put(client, path_of("benchmarks", name), definition).json()
    else:
        answer = client.call("GET", path_of("benchmarks", STANDARD if name is None else name)).json()
    log_warnings(answer)
    tables = _tables(client, answer["problems"], cast(list[Definition], definition.get("problems", [])))
    state: Literal["open", "closed"] = "closed" if answer.get("isClosed") else "open"
    contest = state if "isClosed" in answer else None
    return Benchmark(
        client, answer["name"], answer["runCount"], tables, contest, answer["rules"]["kind"] == "black-box"
    )


def _put(client: Client, path: str, definition: Definition) -> Response:
    """Makes or joins a benchmark. One that differs only in having fewer instances grows."""
    try:
        return client.call("PUT", path, definition)
    except Refusal as conflict:
        wanted = definition.get("instanceCount")
        if conflict.code != "benchmark-conflict" or not isinstance(wanted, int):
            raise
        present = client.call("GET", path).json()["instanceCount"]
        if present > wanted:
            raise
    # Joining at the present size refuses the definition of another benchmark, before anything grows.
    client.call("PUT", path, {**definition, "instanceCount": present})
    return client.call("PATCH", path, {"instanceCount": wanted})


def _tables(
    client: Client, problems: list[BenchmarkProblem], given: list[Definition]
) -> dict[tuple[str, int], Array | None]:
    """The problems that the server cannot solve for a method, each with its table if this call gave one."""
    # Under the black-box rules, a contest's token sees no problems and may not ask for any.
    if not problems:
        return {}
    built_in = {problem["name"] for problem in client.call("GET", "/v1/problems").json()["problems"]}
    tables = [front_of(problem) for problem in given] or [None] * len(problems)
    return {
        (problem["name"], len(problem["ideal"])): table
        for problem, table in zip(problems, tables, strict=True)
        if table is not None or problem["name"] not in built_in
    }
