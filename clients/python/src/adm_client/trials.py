"""From a researcher's functions to a trial in which real people steer them."""

import os
import shlex
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress

from .black_box_problem import ProblemLike
from .client import Client, log, path_of
from .methods import Method
from .own_problem import Definition
from .playing import lineup_of, progress_bar
from .rivals import rivals_among
from .trial_plan import TrialPlan, join_trial, problem_fields
from .trial_result import TrialResult
from .trial_server import connect, locate_trial, serve_flags
from .trial_twins import play_twins
from .trial_wire import Trial
from .trial_worker import TrialWorker

# In seconds: between two looks at the trial, and for the last person's final page to load before our server stops.
PAUSE, LAST_PAGE = 1, 5

ONLY_HERE = (
    'Only this computer can open these links. To let others on your network in, call again with host="0.0.0.0". '
    'Behind a proxy or a tunnel, pass public_url="https://…" and the port= that it forwards to. '
    "The codes stay the same."
)


def trial(
    methods: Mapping[str, Method],
    problem: ProblemLike | None = None,
    *,
    name: str = "trial",
    baselines: Iterable[str] = (),
    participants: int | None = None,
    answers: str | Mapping[str, str] | None = None,
    objectives: int | Iterable[str | Definition] | None = None,
    close: bool = False,
    twins: bool = True,
    external_ids: bool = False,
    host: str | None = None,
    port: int | None = None,
    public_url: str | None = None,
    url: str | None = None,
    db: str | os.PathLike[str] | None = None,
    parallel: bool = False,
    lease: int = 60,
    workers: int | None = None,
    progress: bool = True,
    **settings: object,
) -> TrialResult:
    """Prints a link, and serves the methods to the people who open it until the trial is full or closed.

    Ctrl-C gives the result so far. The same call again resumes, with the same link.

    Args:
        methods: Functions of a `Run`, by name. Each person's run is played in a thread of its own.
        problem: As one of `compare`'s problems. Without it, the trial of that name must exist.
        name: The trial's.
        baselines: Built-in methods, which the server plays, and on a black box "r-nsga-ii", "r-nsga-iii" and "nsga-ii".
        participants: How many people are wanted; by default 20. Nothing else may change once someone has joined.
        answers: What a person gives: `aspirations` (the default), `classifications` or `comparisons`. One for all of
            your methods, or by name.
        objectives: The size of a built-in problem, or each objective with its `description`, `unit` and `decimals`.
        close: Ends the trial for good, and gives its result.
        twins: Whether simulated people meet the methods once the trial has ended, for the report on habits.
        external_ids: Whether the tables get each person's `externalId` and completion code, to pay them by.
        host: Where the server of this call listens. "0.0.0.0" lets other computers in.
        port: Of that server. By default a free one, which is kept for the next call.
        public_url: The address that people use, behind a proxy or a tunnel.
        url: Of a running server; by default ADM_URL. Without either, `adm serve` is started for this call.
        db: The database of that server; by default adm-trials/NAME.sqlite. Its key is kept beside it.
        parallel: Whether runs may compute at the same time, which needs thread-safe methods. By default they take
            turns, and each has the global random generators to itself.
        lease: After how many seconds the runs of a process that was killed are offered again.
        workers: How many processes play the twins, or -1 for one on each core.
        progress: Whether to show progress bars.
        settings: Any other field of a trial's definition, such as `design="between"` or `max_iterations=6`. With a
            black box, `max_evaluations` in each iteration is by default 1,000.
    """
    lineup = lineup_of(methods, baselines)
    lineup = lineup.with_rivals(rivals_among(lineup.baselines))
    given = {"host": host, "port": port, "public_url": public_url}
    address: dict[str, object] = {option: value for option, value in given.items() if value is not None}
    location = locate_trial(name, url, db, address)
    with connect(location, address) as client:
        if close:
            # A misspelt name must not make a trial.
            client.call("GET", path_of("trials", name))
        fields, box = problem_fields(client, problem, objectives, location.surveys, progress)
        plan = join_trial(client, name, lineup, answers, {**fields, "participants": participants, **settings}, box)
        state: Trial = client.call("POST", f"{plan.path}/close").json() if close else plan.state
        _announce(state, is_ours=location.url is None)
        ended_at = None
        with suppress(KeyboardInterrupt):
            if state["status"] == "open":
                with TrialWorker(client, name, plan.methods, plan.run_of, lease, parallel) as worker:
                    _watch(client, plan, worker, progress)
                ended_at = time.monotonic()
                if twins:
                    worker.wait_for_methods()
            if twins:
                play_twins(client, plan, workers, progress)
            if ended_at is not None and location.url is None:
                time.sleep(max(ended_at + LAST_PAGE - time.monotonic(), 0))
        result = TrialResult.fetch(client, name, external_ids)
    if not result.summary["isOver"]:
        print("Stopped. The same call resumes, with the same link. With close=True, it ends the trial.")
    elif location.url is None:
        command = ["adm", "serve", "--db", location.db, *serve_flags(address)]
        print("To open the trial's pages again:", shlex.join(command))
    return result


def _announce(state: Trial, is_ours: bool) -> None:
    is_open = state["status"] == "open"
    lines = ["The trial {name} is {status}: {finished} of {participants} have finished."]
    if is_open:
        lines += ["Link for participants:      {joinUrl}", "Preview, never counted:     {previewUrl}"]
    if is_open or not is_ours:
        lines += ["Your page, to keep private: {url}"]
    print("\n".join(lines).format_map(state), flush=True)
    for warning in state["warnings"]:
        if warning["code"] != "address-unreachable":
            log.warning("%s", warning["message"])
        elif is_open:
            print(ONLY_HERE if is_ours else warning["message"], flush=True)


def _watch(client: Client, plan: TrialPlan, worker: TrialWorker, progress: bool) -> None:
    """Until the trial is full or closed."""
    state = plan.state
    # People come when they please, so a rate or a time left would mislead.
    layout = "{desc}: |{bar:20}| {n} of {total}{postfix}"
    with progress_bar(state["participants"], "person", progress, "Finished", layout) as bar:
        shown = None
        while state["status"] == "open":
            time.sleep(PAUSE)
            state = client.call("GET", path_of("trials", state["name"])).json()
            worker.check()
            if (counts := (state["finished"], state["participants"], state["underWay"], state["idle"])) != shown:
                shown = counts
                bar.n, bar.total = state["finished"], max(state["participants"], state["finished"])
                bar.set_postfix_str(f"{state['underWay']} under way, {state['idle']} idle")
