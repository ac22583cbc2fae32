"""One conversation between a method and a decision maker."""

import hashlib
import signal
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple, cast

import numpy as np
import requests
from numpy.typing import NDArray

from .client import Client, Refusal, Unreachable, path_of
from .encoding import as_notes
from .points import Choices, arranged, as_attributes
from .preference import Array, ArrayPreference, as_arrays
from .problem import Problem, Source
from .wire import BlindRunState, QueryAnswer, RunState, Session, Solution, Space

# Refusals that a method brings on itself, beside those of bad input.
OWN_FAULTS = ("queries-spent", "queries-closed", "evaluations-spent", "front-not-found")


class Evaluations(NamedTuple):
    """The values at some points, with a row for each."""

    objectives: Array
    """In the problem's own signs."""
    constraints: Array
    """A point is feasible if all are 0 or below. There may be no columns."""


class Run:
    """Iterate over it for the preferences, and answer each with one `send`.

    Points may be an array with a row for each, lists, or records or a data frame with the objectives' names.
    """

    problem: Problem
    instance: int
    """The decision maker's number in its study, or the run's in its benchmark, from 1."""
    seed: int
    """For the method's own draws. Every method gets the same one for this problem and instance."""
    max_iterations: int
    max_solutions: int | None
    """The most rows in an iteration or a query, if there is a limit."""
    max_evaluations: int | None = None
    """The most evaluations in an iteration, if there is a limit."""

    def __init__(self, client: Client, route: str, state: RunState) -> None:
        self._client = client
        self._path = path_of(route, state["id"])
        self._state = state
        self._mishap: Exception | None = None
        self._asked = self._answered = state["completedQueries"]
        self._open_loops = 0
        self._last_read = 0
        self._doubts: list[str] = []
        self._choices: Choices = {}

    @property
    def completed_iterations(self) -> int:
        return self._state["completedIterations"]

    @property
    def queries_left(self) -> int | None:
        """None if there is no limit. In a benchmark it is for this iteration."""
        return None

    @property
    def evaluations_left(self) -> int | None:
        """In a black-box run, for this iteration; otherwise None."""
        return None

    def __deepcopy__(self, _memo: object) -> "Run":
        """There is one conversation, even if a library such as pymoo copies the algorithm that holds it."""
        return self

    def __iter__(self) -> Iterator[ArrayPreference]:
        self._open_loops += 1
        try:
            while (preference := self._state.get("preference")) is not None:
                iteration = self._last_read = preference["iteration"]
                yield as_arrays(preference)
                if self.completed_iterations < iteration:
                    raise RuntimeError(
                        f"Nothing was sent in iteration {iteration}. With no solutions, call run.send([])."
                    )
        finally:
            self._open_loops -= 1

    def send(
        self,
        solutions: object,
        variables: object = None,
        *,
        attributes: object = None,
        evaluations: float | None = None,
    ) -> None:
        """Ends the iteration with the solutions that a person would be shown, perhaps none.

        In a black-box run, send their variables: `run.send(X)`.
        """
        body = {
            "solutions": self._arranged(solutions),
            "variables": as_notes(variables),
            "attributes": as_attributes(attributes),
            "evaluations": evaluations,
        }
        self._send(body)

    def _send(self, body: dict[str, object]) -> None:
        if self._open_loops and self.completed_iterations >= self._last_read:
            raise RuntimeError(
                f"run.send was called twice in iteration {self._last_read}, which would answer a preference that "
                "was never read. Send all rows at once, as in run.send([first, second])."
            )
        sent = {field: value for field, value in body.items() if value is not None or field == "solutions"}
        self._state = self._call("PUT", f"iterations/{self.completed_iterations + 1}", sent).json()
        self._asked = self._answered
        self._heed(self._state["warnings"])

    def evaluate(self, variables: object) -> Evaluations:
        """In a black-box run: the values at a matrix of points in [0, 1], or at one point. Each point is counted.

        A matrix with more rows than `evaluations_left` raises a `Refusal`, and costs nothing.
        """
        raise TypeError('Only a black-box run evaluates variables. Play a benchmark such as "black-box-1".')

    def choose(self, points: object) -> int:
        """The position, from 0, of the point that the decision maker prefers; the first of them in a tie."""
        return self._ask(kind="choice", points=self._arranged(points))["preferred"][0]

    def rank(self, points: object) -> NDArray[np.int64]:
        """A rank for each point: 1 is best, and a tie gives such as 1, 1, 3."""
        return np.array(self._ask(kind="ranking", points=self._arranged(points))["ranks"], dtype=np.int64)

    def aspire(self, best: object, worst: object) -> Array:
        """A reference point inside the box with these corners."""
        answer = self._ask(kind="aspiration", best=self._arranged(best), worst=self._arranged(worst))
        return np.array(answer["aspiration"], dtype=float)

    def _arranged(self, points: object) -> object:
        return arranged(points, self.problem.objectives, self._doubt, self._choices)

    def _doubt(self, message: str) -> None:
        """About how the method's points were read."""
        if message not in self._doubts:
            self._doubts.append(message)

    def _ask(self, **query: object) -> QueryAnswer:
        try:
            answer = cast(QueryAnswer, self._call("PUT", f"queries/{self._asked + 1}", query).json())
        except Refusal as refusal:
            if refusal.code != "query-conflict" or self._asked == self._answered:
                raise
            # The resumed method asks something else than before, so this is a further query.
            self._asked, self._mishap = self._answered, None
            return self._ask(**query)
        self._asked += 1
        self._answered = max(self._answered, self._asked)
        self._heed(answer["warnings"])
        return answer

    def _heed(self, warnings: list[dict[str, str]]) -> None:
        """In a study, the summary reports them."""

    def _end(self, error: BaseException | None = None) -> RunState:
        """Records how the method ended. What went wrong on the way to the server is never held against it."""
        if self._mishap is not None:
            raise self._mishap
        if _is_from_ctrl_c(error):
            raise KeyboardInterrupt from error
        if self._state["status"] == "active":
            reason = None if error is None else f"{type(error).__name__}: {error}"[:2000]
            self._state = self._call("POST", "finish", {"failure": reason}).json()
        return self._state

    def _call(self, verb: str, part: str, body: object = None) -> requests.Response:
        with self._watched():
            return self._client.call(verb, f"{self._path}/{part}", body)

    def _problem(self, name: str, space: Space, source: Source) -> Problem:
        """Its requests are watched like the run's own."""

        def sample(count: int) -> Array:
            with self._watched():
                return source.front(name, len(space["ideal"]), count)

        def project(body: object) -> list[Solution]:
            with self._watched():
                answer = self._client.call("POST", path_of("problems", name, "projections"), body)
            return cast(list[Solution], answer.json()["solutions"])

        names, senses = (tuple(each[field] for each in space["objectives"]) for field in ("name", "sense"))
        ideal, nadir = np.array([space["ideal"], space["nadir"]], dtype=float)
        return Problem(name, names, senses, ideal, nadir, sample, project if source.is_built_in else None)

    @contextmanager
    def _watched(self) -> Iterator[None]:
        """The method may catch or wrap an error that is not its fault, so the run remembers it and goes no further."""
        if self._mishap is not None:
            raise self._mishap
        try:
            yield
        except (Refusal, Unreachable) as error:
            if not (isinstance(error, Refusal) and self._is_own_fault(error)):
                self._mishap = error
            raise

    def _is_own_fault(self, refusal: Refusal) -> bool:
        is_bad_input = refusal.status in (400, 413) and refusal.code != ""
        is_late = refusal.status == 409 and self._state["status"] != "active"
        return is_bad_input or is_late or refusal.code in OWN_FAULTS


class SessionRun(Run):
    """A run of a study, or a session by itself."""

    def __init__(self, client: Client, session: Session, name: str, source: Source, instance: int = 1) -> None:
        super().__init__(client, "sessions", session)
        settings = session["settings"]
        self.problem = self._problem(name, settings, source)
        self.instance = instance
        # Hashed, so that a method's draws have nothing in common with the decision maker's.
        digest = hashlib.sha256(ascii((settings["seed"], name, len(settings["ideal"]))).encode()).digest()
        self.seed = int.from_bytes(digest[:4], "big") >> 1
        self.max_iterations = settings["stop"]["maxIterations"]
        self.max_solutions = settings.get("maxSolutions")
        self.max_evaluations = settings.get("maxEvaluations")
        self._max_queries = settings.get("maxQueries")
        if self._answered:
            # A resumed iteration asks its queries again under their numbers, so that they count once.
            queries = self._call("GET", "queries").json()["queries"]
            self._asked = sum(query["iteration"] <= self.completed_iterations for query in queries)

    @property
    def queries_left(self) -> int | None:
        return None if self._max_queries is None else self._max_queries - self._asked


class BlindRun(Run):
    """A run of a benchmark, which shows only what a person would reveal."""

    def __init__(self, client: Client, state: BlindRunState, source: Source) -> None:
        super().__init__(client, "runs", state)
        self.problem = self._problem(state["problem"].get("name", "black box"), state["problem"], source)
        self.instance, self.seed = state["run"], state["seed"]
        self.max_iterations, self.max_solutions = state["maxIterations"], state["maxSolutions"]
        self._takes_queries = state["answers"] == "comparisons"
        self._last_asked_after = -1
        # A resumed iteration may have had its one query already, so the latest number is tried first.
        self._asked = max(self._answered - 1, 0)

    @property
    def queries_left(self) -> int:
        return int(self._takes_queries and self._last_asked_after < self.completed_iterations)

    def _ask(self, **query: object) -> QueryAnswer:
        answer = super()._ask(**query)
        self._last_asked_after = self.completed_iterations
        return answer


def _is_from_ctrl_c(error: BaseException | None) -> bool:
    """A library may wrap the interrupt. In a thread, all that shows of it is the death of a solver's process."""
    if error is None or isinstance(error, KeyboardInterrupt):
        return error is not None
    is_killed = isinstance(error, subprocess.CalledProcessError) and error.returncode == -signal.SIGINT
    return is_killed or _is_from_ctrl_c(error.__context__)
