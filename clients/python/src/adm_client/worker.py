"""Plays one run of a study, in whatever thread or process it is sent to."""

import traceback
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import TypeVar

import numpy as np

from .client import Client, path_of
from .preference import Array
from .run import Run
from .wire import Session

Method = Callable[[Run], object]
Marked = TypeVar("Marked", bound=Callable[..., object])


def resumable(method: Marked) -> Marked:
    """Says that a method keeps nothing between iterations, or saves it. A run that was cut off then carries on."""
    vars(method)["adm_resumable"] = True
    return method


def can_resume(method: Method) -> bool:
    return getattr(method, "adm_resumable", False) is True or (isinstance(method, partial) and can_resume(method.func))


@dataclass(frozen=True, order=True)
class Failure:
    """A run that is marked as failed."""

    study: str
    method: str
    instance: int
    reason: str


@dataclass(frozen=True)
class Order:
    client: Client
    study: str
    problem: str
    is_built_in: bool
    method: str
    instance: int
    can_resume: bool
    batch: str
    """Differs from call to call, so that no cache, ours or Dask's, answers for an earlier one."""


@dataclass(frozen=True)
class Outcome:
    order: Order
    was_played: bool
    failure: str | None = None
    trace: str | None = None
    """Of what the method raised, even if that was after the run's end."""


def play_run(method: Method, order: Order) -> Outcome:
    session = _open(order)
    if session["status"] != "active":
        return Outcome(order, was_played=False, failure=session.get("failure"))

    def sample(count: int) -> Array:
        path = path_of("studies", order.study, "front")
        if order.is_built_in:
            size = len(session["settings"]["ideal"])
            path = f"{path_of('problems', order.problem, 'front')}?objectiveCount={size}&count={count}"
        with run._watched():
            return _front(order.client, path, order.batch)

    run = Run(order.client, session, order.problem, sample, order.instance)
    try:
        method(run)
        if run.completed_iterations == 0:
            raise RuntimeError("The method returned without calling run.send.")
    except Exception as error:
        return Outcome(order, True, run._end(error).get("failure"), traceback.format_exc())
    run._end()
    return Outcome(order, was_played=True)


def _open(order: Order) -> Session:
    path = path_of("studies", order.study, "methods", order.method, "runs", order.instance)
    session: Session = order.client.call("PUT", path).json()
    has_progress = session["completedIterations"] + session["completedQueries"] > 0
    # The summary counts every deletion, so a run that is as good as new stays.
    if session["status"] == "active" and has_progress and not order.can_resume:
        # By its id, since a late repeat of the request must not delete the new run.
        order.client.call("DELETE", path_of("sessions", session["id"]))
        session = order.client.call("PUT", path).json()
    return session


@lru_cache(maxsize=4)
def _front(client: Client, path: str, _batch: str) -> Array:
    return np.array(client.call("GET", path).json()["paretoFront"], dtype=float)
