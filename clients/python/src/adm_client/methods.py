"""Plays one run of a study or a benchmark, in whatever thread or process it is sent to."""

import os
import signal
import traceback
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar, cast

from .black_box import BlackBoxRun
from .client import Client, log, path_of
from .preference import Array
from .problem import Source
from .run import BlindRun, Run, SessionRun
from .state import fingerprints
from .wire import BlindRunState, RunState, Session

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
    """A run that is marked as failed. In a benchmark, `study` is its name, and `instance` the run's number."""

    study: str
    method: str
    instance: int
    reason: str


@dataclass(frozen=True)
class Order:
    """One run to play."""

    client: Client
    path: str
    """Opens the run."""
    study: str
    method: str
    instance: int
    can_resume: bool
    batch: str
    """Differs from call to call, so that no cache, ours or Dask's, answers for an earlier one."""
    problem: str | None = None
    """None in a benchmark, whose runs name their problems."""
    own_fronts: Mapping[tuple[str, int], Array | None] = field(default_factory=dict)
    """A benchmark's problems that are not built in, by name and number of objectives."""
    is_built_in: bool = False
    has_one_try: bool = False
    """In a contest, where a run cannot start afresh."""
    is_watched: bool = False
    """Whether to check that the method leaves nothing behind."""
    caller: int = field(default_factory=os.getpid)

    @property
    def is_blind(self) -> bool:
        return self.problem is None

    @property
    def place(self) -> str:
        return f"{'run' if self.is_blind else 'instance'} {self.instance} of {self.study}"


@dataclass(frozen=True)
class Outcome:
    order: Order
    was_played: bool
    failure: str | None = None
    trace: str | None = None
    """Of what the method raised, even if that was after the run's end."""
    doubts: Sequence[str] = ()


def play_run(method: Method, order: Order) -> Outcome:
    state = _open(order)
    if state["status"] != "active":
        return Outcome(order, was_played=False, failure=state.get("failure"))
    run = _run_of(state, order)
    is_copy = os.getpid() != order.caller
    before = fingerprints(method, is_copy) if order.is_watched else None
    try:
        method(run)
        if run.completed_iterations == 0:
            raise RuntimeError("The method returned without calling run.send.")
    except (Exception, SystemExit) as error:
        if _is_from_signal_handler(error):
            raise
        return Outcome(order, True, run._end(error).get("failure"), traceback.format_exc(), run._doubts)
    run._end()
    if before is not None and (
        kept := [name for name, now in fingerprints(method, is_copy).items() if before.get(name) != now]
    ):
        run._doubt(
            f"It keeps state between runs, in {', '.join(kept)}. If a later run uses that, the figures depend on the "
            "order of the runs and on the executor. Make what a run needs inside the method."
        )
    return Outcome(order, was_played=True, doubts=run._doubts)


def _open(order: Order) -> RunState:
    state: RunState = order.client.call("PUT", order.path).json()
    has_progress = state["completedIterations"] + state["completedQueries"] > 0 or state.get("completedBatches")
    # The summary counts every deletion, so a run that is as good as new stays.
    if state["status"] == "active" and has_progress and not order.can_resume:
        if order.has_one_try:
            log.warning("The method was cut off in %s, which ends with what it had reached.", order.place)
            return cast(RunState, order.client.call("POST", path_of("runs", state["id"], "finish"), {}).json())
        # A session goes by its id, since a late repeat of the request must not delete the new run.
        order.client.call("DELETE", order.path if order.is_blind else path_of("sessions", state["id"]))
        state = order.client.call("PUT", order.path).json()
    return state


def _run_of(state: RunState, order: Order) -> Run:
    client = order.client
    if order.problem is not None:
        source = Source(client, order.batch, order.is_built_in, study=order.study)
        return SessionRun(client, cast(Session, state), order.problem, source, order.instance)
    blind = cast(BlindRunState, state)
    if "variableCount" in blind["problem"]:
        return BlackBoxRun(client, blind)
    key = (blind["problem"]["name"], len(blind["problem"]["ideal"]))
    source = Source(client, order.batch, key not in order.own_fronts, table=order.own_fronts.get(key))
    return BlindRun(client, blind, source)


def _is_from_signal_handler(error: BaseException) -> bool:
    """A job that exits when its scheduler signals it was cut off, and its method has not failed."""
    if not isinstance(error, SystemExit):
        return False
    handlers = {getattr(signal.getsignal(number), "__code__", None) for number in signal.valid_signals()}
    return any(frame.f_code in handlers for frame, _ in traceback.walk_tb(error.__traceback__))
