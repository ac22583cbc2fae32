"""A run's exchange with the server. `Run` stands between this and the method, and converts the points."""

import hashlib
import os
import signal
import subprocess
import threading
from typing import cast

from .client import Client, Refusal, Unreachable, path_of
from .connection import Response
from .wire import BlindRunState, Notice, Preference, QueryAnswer, RunState, Session, Space

# Refusals that a method brings on itself, beside those of bad input.
METHODS_FAULTS = ("queries-spent", "queries-closed", "evaluations-spent", "front-not-found")

OTHER_PROCESS = (
    "A run can be used only in the process that it was given to. Evaluate all points as one batch, as in "
    "run.evaluate(matrix), which is also faster than a pool. To use several cores, pass workers=."
)


class Conversation:
    """Numbers the moves of one run, and remembers its state. A subclass reads the limits of its kind of run."""

    space: Space
    number: int
    seed: int
    max_iterations: int
    max_solutions: int | None
    max_evaluations: int | None

    def __init__(self, client: Client, route: str, state: RunState) -> None:
        self.client = client
        self.state = state
        self.warnings: dict[str, str] = {}
        """The first message with each code."""
        self._path = path_of(route, state["id"])
        self._process = os.getpid()
        self._lock = threading.RLock()
        self._server_error: Exception | None = None
        self._asked = self._answered = state["completedQueries"]

    def __deepcopy__(self, _memo: object) -> "Conversation":
        """A copy of a run's problem still belongs to that run."""
        return self

    def __getstate__(self) -> dict[str, object]:
        """A pool may copy a run to another process, where `turn` says what to do instead."""
        return {name: value for name, value in vars(self).items() if name != "_lock"}

    def __setstate__(self, fields: dict[str, object]) -> None:
        vars(self).update(fields, _lock=threading.RLock())

    @property
    def is_active(self) -> bool:
        return self.state["status"] == "active"

    @property
    def completed_iterations(self) -> int:
        return self.state["completedIterations"]

    @property
    def queries_left(self) -> int | None:
        raise NotImplementedError

    def turn(self) -> threading.RLock:
        """To hold during a move. Moves are numbered, so a method's threads must make them one at a time."""
        if os.getpid() != self._process:
            raise RuntimeError(OTHER_PROCESS)
        return self._lock

    def preference(self) -> Preference | None:
        """What the person wants next, or None once the run has ended."""
        return self.state.get("preference")

    def send(self, body: dict[str, object]) -> None:
        with self.turn():
            self.state = self.call("PUT", f"iterations/{self.completed_iterations + 1}", body).json()
            self._asked = self._answered
            self.on_warnings(self.state["warnings"])

    def ask(self, query: dict[str, object]) -> QueryAnswer:
        with self.turn():
            try:
                answer = cast(QueryAnswer, self.call("PUT", f"queries/{self._asked + 1}", query).json())
            except Refusal as refusal:
                if refusal.code != "query-conflict" or self._asked == self._answered:
                    raise
                # The resumed method asks something else than before, so this is a further query.
                self._asked, self._server_error = self._answered, None
                return self.ask(query)
            self._asked += 1
            self._answered = max(self._answered, self._asked)
            self.on_warnings(answer["warnings"])
            return answer

    def finish(self, error: BaseException | None = None) -> None:
        """Records how the method ended. What went wrong on the way to the server is never held against it."""
        if self._server_error is not None:
            raise self._server_error
        if _is_from_ctrl_c(error):
            raise KeyboardInterrupt from error
        if self.is_active:
            reason = None if error is None else f"{type(error).__name__}: {error}"[:2000]
            self.state = self.call("POST", "finish", {"failure": reason}).json()

    def on_warnings(self, warnings: list[Notice]) -> None:
        for warning in warnings:
            self.warnings.setdefault(warning["code"], warning["message"])

    def warn(self, message: str) -> None:
        """Adds a warning of this package, such as about how the method's points were read."""
        self.on_warnings([{"code": message, "message": message}])

    def call(self, verb: str, part: str, body: object = None) -> Response:
        return self.request(verb, f"{self._path}/{part}", body)

    def request(self, verb: str, path: str, body: object = None) -> Response:
        """The method may catch or wrap an error that is not its fault, so the run remembers it and goes no further."""
        if self._server_error is not None:
            raise self._server_error
        try:
            return self.client.call(verb, path, body)
        except (Refusal, Unreachable) as error:
            if not (isinstance(error, Refusal) and self._is_methods_fault(error)):
                self._server_error = error
            raise

    def _is_methods_fault(self, refusal: Refusal) -> bool:
        is_bad_input = refusal.status in (400, 413) and refusal.code != ""
        is_late = refusal.status == 409 and not self.is_active
        return is_bad_input or is_late or refusal.code in METHODS_FAULTS


class SessionConversation(Conversation):
    """A run of a study, or a session by itself."""

    def __init__(self, client: Client, session: Session, problem: str, instance: int = 1) -> None:
        super().__init__(client, "sessions", session)
        self.space = settings = session["settings"]
        self.number = instance
        # Hashed, so that a method's draws have nothing in common with the decision maker's.
        digest = hashlib.sha256(ascii((settings["seed"], problem, len(settings["ideal"]))).encode()).digest()
        self.seed = int.from_bytes(digest[:4], "big") >> 1
        self.max_iterations = settings["stop"]["maxIterations"]
        self.max_solutions = settings.get("maxSolutions")
        self.max_evaluations = settings.get("maxEvaluations")
        self._max_queries = settings.get("maxQueries")
        if self._answered:
            # A resumed iteration asks its queries again under their numbers, so that they count once.
            queries = self.call("GET", "queries").json()["queries"]
            self._asked = sum(query["iteration"] <= self.completed_iterations for query in queries)

    @property
    def queries_left(self) -> int | None:
        return None if self._max_queries is None else self._max_queries - self._asked


class EntryConversation(SessionConversation):
    """A run of a study, as a benchmark's entry with these `answers` sees it.

    With no `answers`, the method may have entered either way: it gets the aspiration, and `queries_left` counts one
    query in each iteration, though more are answered.
    """

    def __init__(self, client: Client, session: Session, problem: str, instance: int, answers: str | None) -> None:
        super().__init__(client, session, problem, instance)
        self._answers = answers
        self._last_asked_after = -1

    @property
    def queries_left(self) -> int:
        in_run = super().queries_left
        if self._answers is None and in_run is not None:
            return in_run
        return int(
            self._answers != "aspirations" and self._last_asked_after < self.completed_iterations and in_run != 0
        )

    def preference(self) -> Preference | None:
        preference = super().preference()
        if preference is None or self._answers != "comparisons":
            return preference
        return cast(Preference, {"iteration": preference["iteration"]})

    def ask(self, query: dict[str, object]) -> QueryAnswer:
        with self.turn():
            if self._answers is not None and (self.queries_left == 0 or query["kind"] == "aspiration"):
                limit = "one choice or ranking in each iteration" if self._answers == "comparisons" else "no query"
                raise Refusal(f'With answers="{self._answers}", a method may ask {limit}.', 409, "queries-spent")
            answer = super().ask(query)
            self._last_asked_after = self.completed_iterations
            return answer


class BlindConversation(Conversation):
    """A run of a benchmark, which shows only what a person would reveal."""

    def __init__(self, client: Client, state: BlindRunState) -> None:
        super().__init__(client, "runs", state)
        self.space, self.number, self.seed = state["problem"], state["run"], state["seed"]
        self.max_iterations, self.max_solutions = state["maxIterations"], state["maxSolutions"]
        self.max_evaluations = state.get("maxEvaluations")
        self._takes_queries = state["answers"] == "comparisons"
        self._last_asked_after = -1
        # A resumed iteration may have had its one query already, so the latest number is tried first.
        self._asked = max(self._answered - 1, 0)

    @property
    def queries_left(self) -> int:
        return int(self._takes_queries and self._last_asked_after < self.completed_iterations)

    def ask(self, query: dict[str, object]) -> QueryAnswer:
        answer = super().ask(query)
        self._last_asked_after = self.completed_iterations
        return answer


def _is_from_ctrl_c(error: BaseException | None) -> bool:
    """A library may wrap the interrupt. In a thread, all that shows of it is the death of a solver's process."""
    if error is None or isinstance(error, KeyboardInterrupt):
        return error is not None
    is_killed = isinstance(error, subprocess.CalledProcessError) and error.returncode == -signal.SIGINT
    return is_killed or _is_from_ctrl_c(error.__context__)
