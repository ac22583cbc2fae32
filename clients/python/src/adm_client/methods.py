"""A user's method, and how it plays one run in whatever thread or process it is sent to."""

import os
import signal
import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar

from .run import Run
from .state import fingerprints
from .tasks import RunTask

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
class Outcome:
    was_played: bool
    failure: str | None = None
    trace: str | None = None
    """Of what the method raised, even if that was after the run's end."""
    warnings: Mapping[str, str] = field(default_factory=dict)
    """The first message with each code."""


def is_watched(earlier_runs: int, is_last: bool) -> bool:
    """A method's second and last runs are checked for kept state. In its first, it may merely fill a cache."""
    return earlier_runs == 1 or (earlier_runs > 1 and is_last)


def play_run(method: Method, task: RunTask, is_watched: bool, home: int) -> Outcome:
    """`home` is the process in which this copy of the method plays run after run."""
    state = task.open(can_resume(method))
    if state["status"] != "active":
        return Outcome(was_played=False, failure=state.get("failure"))
    run = task.run_of(state)
    conversation, is_copy = run._conversation, os.getpid() != home
    before = fingerprints(method, is_copy) if is_watched else None
    try:
        method(run)
        if run.completed_iterations == 0:
            raise RuntimeError("The method returned without calling run.send.")
    except (Exception, SystemExit) as error:
        if _is_from_signal_handler(error):
            raise
        conversation.finish(error)
        return Outcome(True, conversation.state.get("failure"), traceback.format_exc(), conversation.warnings)
    conversation.finish()
    if before is not None and (
        kept := [name for name, now in fingerprints(method, is_copy).items() if before.get(name) != now]
    ):
        conversation.warn(
            f"It keeps state between runs, in {', '.join(kept)}. If a later run uses that, the figures depend on the "
            "order of the runs and on the workers. Make what a run needs inside the method."
        )
    return Outcome(was_played=True, warnings=conversation.warnings)


def _is_from_signal_handler(error: BaseException) -> bool:
    """A job that exits when its scheduler signals it was cut off, and its method has not failed."""
    if not isinstance(error, SystemExit):
        return False
    handlers = {getattr(signal.getsignal(number), "__code__", None) for number in signal.valid_signals()}
    return any(frame.f_code in handlers for frame, _ in traceback.walk_tb(error.__traceback__))
