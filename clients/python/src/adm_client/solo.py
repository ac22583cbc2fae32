"""A session outside any study."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from .client import Client, log
from .encoding import camel_cased
from .preference import Array
from .run import Run
from .server import connect
from .wire import Iteration, Session, Solution


class SoloRun(Run):
    """A run that also tells how well the method is doing."""

    def __init__(self, client: Client, session: Session) -> None:
        super().__init__(client, session, session["settings"].get("label", ""), _no_front)
        self._heeded: set[str] = set()
        self._heed(session["warnings"])

    @property
    def best(self) -> Solution | None:
        """The solution of highest true value so far."""
        return self._session.get("best")

    def history(self) -> list[Iteration]:
        """Each iteration's preference, solutions and value."""
        iterations: list[Iteration] = self._call("GET", "iterations").json()["iterations"]
        return iterations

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
    with connect(url, db) as client:
        run = SoloRun(client, client.call("POST", "/v1/sessions", camel_cased(settings)).json())
        try:
            yield run
        except Exception as error:
            run._end(error)
            raise
        run._end()


def _no_front(_count: int) -> Array:
    raise LookupError("A session keeps no front. Only a run of `compare` has one.")
