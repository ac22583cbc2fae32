"""A session outside any study."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast

from .client import Client, log
from .own_problem import front_of
from .preference import Array
from .problem import Source
from .run import SessionRun
from .server import locate
from .settings import session_body
from .wire import Iteration, Session, Solution


class SoloRun(SessionRun):
    """A run that also tells how well the method is doing."""

    def __init__(self, client: Client, session: Session, front: Array | None = None) -> None:
        super().__init__(client, session, session["settings"].get("label", ""), Source(client, table=front))
        self._heeded: set[str] = set()
        self._heed(session["warnings"])

    @property
    def best(self) -> Solution | None:
        """The solution of highest true value so far."""
        return cast(Session, self._state).get("best")

    def history(self) -> list[Iteration]:
        """Each iteration's preference, solutions and value."""
        iterations: list[Iteration] = self._call("GET", "iterations").json()["iterations"]
        return iterations

    def _doubt(self, message: str) -> None:
        self._heed([{"code": message, "message": message}])

    def _heed(self, warnings: list[dict[str, str]]) -> None:
        for warning in warnings:
            if warning["code"] not in self._heeded:
                self._heeded.add(warning["code"])
                log.warning("%s", warning["message"])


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
            run._end(error)
            raise
        run._end()
