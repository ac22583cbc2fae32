"""A session outside any study."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast

from .client import Client, log
from .conversation import SessionConversation
from .fronts import TableFront
from .own_problem import front_of
from .preference import Array
from .problem import Problem
from .run import Run
from .server import locate
from .settings import session_body
from .wire import Iteration, Notice, Session, Solution


class SoloConversation(SessionConversation):
    """There is no summary to report its warnings, so each kind is logged as it first comes."""

    def __init__(self, client: Client, session: Session, label: str) -> None:
        super().__init__(client, session, label)
        self.on_warnings(session["warnings"])

    def on_warnings(self, warnings: list[Notice]) -> None:
        known = len(self.warnings)
        super().on_warnings(warnings)
        for message in list(self.warnings.values())[known:]:
            log.warning("%s", message)


class SoloRun(Run):
    """A run that also tells how well the method is doing."""

    def __init__(self, client: Client, session: Session, front: Array | None = None) -> None:
        label = session["settings"].get("label", "")
        conversation = SoloConversation(client, session, label)
        super().__init__(conversation, Problem.of(label, conversation.space, TableFront(front)))

    @property
    def best(self) -> Solution | None:
        """The solution of highest true value so far."""
        return cast(Session, self._conversation.state).get("best")

    def history(self) -> list[Iteration]:
        """Each iteration's preference, solutions and value."""
        iterations: list[Iteration] = self._conversation.call("GET", "iterations").json()["iterations"]
        return iterations


@contextmanager
def open_session(
    *, url: str | None = None, db: str | os.PathLike[str] | None = None, **settings: object
) -> Iterator[SoloRun]:
    """One run, for a `with` block. `settings` are a session's, such as `ideal`, `nadir` and `pareto_front`."""
    body = session_body(settings)
    with locate(url, db).connect() as client:
        run = SoloRun(client, client.call("POST", "/v1/sessions", body).json(), front_of(body))
        try:
            yield run
        except Exception as error:
            run._conversation.finish(error)
            raise
        run._conversation.finish()
