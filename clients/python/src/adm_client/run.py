"""One conversation between a method and a decision maker."""

import hashlib
import signal
import subprocess
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import cast

import numpy as np
import requests
from numpy.typing import NDArray

from .client import Client, Refusal, Unreachable, path_of
from .preference import Array, ArrayPreference, as_arrays
from .problem import Problem
from .wire import QueryAnswer, Session


class Run:
    """Iterate over it for the preferences, and answer each with one `send`.

    Points may be an array with a row for each, lists, dictionaries or a data frame with the objectives' names.
    """

    problem: Problem
    instance: int
    """The decision maker's number in its study, from 1."""
    seed: int
    """For the method's own draws. Every method gets the same one for this problem and instance."""
    max_iterations: int
    max_solutions: int | None
    """The most rows in an iteration or a query, if the study sets a limit."""

    def __init__(
        self, client: Client, session: Session, name: str, sample: Callable[[int], Array], instance: int = 1
    ) -> None:
        settings = session["settings"]
        names, senses = (tuple(each[field] for each in settings["objectives"]) for field in ("name", "sense"))
        ideal, nadir = np.array([settings["ideal"], settings["nadir"]], dtype=float)
        self.problem = Problem(name, names, senses, ideal, nadir, sample)
        self.instance = instance
        # Hashed, so that a method's draws have nothing in common with the decision maker's.
        digest = hashlib.sha256(ascii((settings["seed"], name, len(names))).encode()).digest()
        self.seed = int.from_bytes(digest[:4], "big") >> 1
        self.max_iterations = settings["stop"]["maxIterations"]
        self.max_solutions = settings.get("maxSolutions")
        self._client = client
        self._session = session
        self._mishap: Exception | None = None
        self._asked = self._answered = session["completedQueries"]
        if self._answered:
            # A resumed iteration asks its queries again under their numbers, so that they count once.
            queries = self._call("GET", "queries").json()["queries"]
            self._asked = sum(query["iteration"] <= self.completed_iterations for query in queries)

    @property
    def completed_iterations(self) -> int:
        return self._session["completedIterations"]

    @property
    def queries_left(self) -> int | None:
        """None unless the study sets `max_queries`."""
        most = self._session["settings"].get("maxQueries")
        return None if most is None else most - self._asked

    def __deepcopy__(self, _memo: object) -> "Run":
        """There is one conversation, even if a library such as pymoo copies the algorithm that holds it."""
        return self

    def __iter__(self) -> Iterator[ArrayPreference]:
        while (preference := self._session.get("preference")) is not None:
            yield as_arrays(preference)
            if self.completed_iterations < preference["iteration"]:
                raise RuntimeError(
                    f"Nothing was sent in iteration {preference['iteration']}. With no solutions, call run.send([])."
                )

    def send(
        self,
        solutions: object,
        variables: object = None,
        *,
        attributes: object = None,
        evaluations: float | None = None,
    ) -> None:
        """Ends the iteration with the solutions that a person would be shown, perhaps none."""
        body = {"solutions": solutions, "variables": variables, "attributes": attributes, "evaluations": evaluations}
        self._session = self._call("PUT", "iterations", self.completed_iterations + 1, body=body).json()
        self._asked = self._answered
        self._heed(self._session["warnings"])

    def choose(self, points: object) -> int:
        """The position, from 0, of the point that the decision maker prefers; the first of them in a tie."""
        return self._ask(kind="choice", points=points)["preferred"][0]

    def rank(self, points: object) -> NDArray[np.int64]:
        """A rank for each point: 1 is best, and a tie gives such as 1, 1, 3."""
        return np.array(self._ask(kind="ranking", points=points)["ranks"], dtype=np.int64)

    def aspire(self, best: object, worst: object) -> Array:
        """A reference point inside the box with these corners."""
        return np.array(self._ask(kind="aspiration", best=best, worst=worst)["aspiration"], dtype=float)

    def _ask(self, **query: object) -> QueryAnswer:
        try:
            answer = cast(QueryAnswer, self._call("PUT", "queries", self._asked + 1, body=query).json())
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

    def _end(self, error: Exception | None = None) -> Session:
        """Records how the method ended. What went wrong on the way to the server is never held against it."""
        if self._mishap is not None:
            raise self._mishap
        if _is_from_ctrl_c(error):
            raise KeyboardInterrupt from error
        if self._session["status"] == "active":
            reason = None if error is None else f"{type(error).__name__}: {error}"[:2000]
            self._session = self._call("POST", "finish", body={"failure": reason}).json()
        return self._session

    def _call(self, verb: str, *parts: object, body: object = None) -> requests.Response:
        with self._watched():
            return self._client.call(verb, path_of("sessions", self._session["id"], *parts), body)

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
        is_late = refusal.status == 409 and self._session["status"] != "active"
        return is_bad_input or is_late or refusal.code in ("queries-spent", "front-not-found")


def _is_from_ctrl_c(error: BaseException | None) -> bool:
    """A library may wrap the interrupt. In a thread, all that shows of it is the death of a solver's process."""
    if error is None or isinstance(error, KeyboardInterrupt):
        return error is not None
    is_killed = isinstance(error, subprocess.CalledProcessError) and error.returncode == -signal.SIGINT
    return is_killed or _is_from_ctrl_c(error.__context__)
