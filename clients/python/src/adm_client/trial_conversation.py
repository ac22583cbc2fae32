"""A run's exchange with the server in a trial, where a real person takes their time, and may leave."""

import threading
from contextlib import suppress
from typing import cast

from .client import Client, Refusal, Unreachable
from .connection import Response
from .conversation import BlindConversation
from .points import as_matrix
from .trial_turns import Turn
from .trial_wire import TrialRunState
from .wire import Preference, QueryAnswer

# For how many seconds the server may hold a request while it is the person's turn.
WAIT = 20
# The run is no longer this worker's to play: it has ended or lapsed, or its person has withdrawn.
ENDINGS = ("session-ended", "claim-lost", "run-not-found")


class RunEnded(BaseException):
    """Leaves a method that asks for an answer which will never come. No `except Exception` takes it for a failure."""


class TrialConversation(BlindConversation):
    def __init__(
        self, client: Client, state: TrialRunState, turn: Turn, stopping: threading.Event, can_resume: bool
    ) -> None:
        super().__init__(client, state)
        self.is_cut_off = False
        self._turn, self._stopping = turn, stopping
        self._earlier_steps = state["earlierSteps"]
        self._sent = len(self._earlier_steps) if can_resume else 0
        self._asked = max((step.get("query", 0) for step in self._earlier_steps), default=0)

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in super().__getstate__().items() if name not in ("_turn", "_stopping")}

    @property
    def is_active(self) -> bool:
        return not self.is_cut_off and self.state["status"] in ("active", "waiting")

    @property
    def completed_iterations(self) -> int:
        """As the method sees it, which is behind the person while it hears the earlier steps."""
        return self._sent

    @property
    def _is_catching_up(self) -> bool:
        return self._sent < len(self._earlier_steps)

    def preference(self) -> Preference | None:
        with suppress(RunEnded):
            self._wait_for_person()
        if not self.is_active:
            return None
        return self._earlier_steps[self._sent]["preference"] if self._is_catching_up else self.state["preference"]

    def send(self, body: dict[str, object]) -> None:
        with self.turn():
            self._check_active()
            # If the run has ended meanwhile, the method's loop ends at its next round.
            with suppress(RunEnded):
                self._wait_for_person()
                self.state = self.call("PUT", f"iterations/{self._sent + 1}", body).json()
                self.on_warnings(self.state["warnings"])
            self._sent += 1

    def ask(self, query: dict[str, object]) -> QueryAnswer:
        with self.turn():
            self._wait_for_person()
            self._check_active()
            if self._is_catching_up:
                answer = self._answer_from_earlier(query)
            else:
                answer = self._answer(self._asked + 1, query)
                self._asked += 1
            self._last_asked_after = self._sent
            self.on_warnings(answer["warnings"])
            return answer

    def finish(self, error: BaseException | None = None) -> None:
        if not self.is_cut_off:
            super().finish(error)

    def request(self, verb: str, path: str, body: object = None) -> Response:
        """Repeats the request for as long as the server is away, and lets other runs compute meanwhile."""
        with self.turn(), self._turn.given_up():
            while not (self.is_cut_off or self._stopping.is_set()):
                try:
                    return super().request(verb, path, body)
                except Unreachable:
                    self._server_error = None
                except Refusal as refusal:
                    if refusal.code not in ENDINGS:
                        raise
                    break
            self.is_cut_off = True
            raise RunEnded

    def _check_active(self) -> None:
        if not self.is_active:
            raise RunEnded

    def _wait_for_person(self) -> None:
        while self.state["status"] == "waiting" and not self._is_catching_up:
            self.state = self.request("GET", f"{self._path}?wait={WAIT}").json()

    def _answer(self, number: int, query: dict[str, object]) -> QueryAnswer:
        while (response := self.call("PUT", f"queries/{number}?wait={WAIT}", query)).status_code == 202:
            pass
        return cast(QueryAnswer, response.json())

    def _answer_from_earlier(self, query: dict[str, object]) -> QueryAnswer:
        """The server answers from the points that the person judged. If they have judged none, all points tie."""
        if number := self._earlier_steps[self._sent].get("query", self._asked):
            return self._answer(number, query)
        count = len(as_matrix(query["points"]))
        return {"preferred": list(range(count)), "ranks": [1] * count, "warnings": []}
