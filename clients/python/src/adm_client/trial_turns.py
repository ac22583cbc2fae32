"""Keeps apart the runs that one process plays at the same time, each in a thread."""

import copy
import random
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from types import MethodType
from typing import cast

import numpy as np

from .client import log
from .methods import Method

# In seconds. A longer wait for another run's computation is worth a warning.
LONG_WAIT = 10

QUEUEING = (
    "Someone has waited %d s while a method computed for other people. Methods take turns, since many are not "
    "thread-safe. If yours are, and spend their time outside Python, as in a solver's process, pass parallel=True."
)


class Turns:
    """Lets one run compute at a time. A run gives up its turn whenever it waits for the person or the server."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._has_warned = False

    def acquire(self) -> None:
        while not self._lock.acquire(timeout=LONG_WAIT):
            if not self._has_warned:
                self._has_warned = True
                log.warning(QUEUEING, LONG_WAIT)

    def release(self) -> None:
        self._lock.release()


class Turn:
    """One run's use of the turns, during which the global generators of `random` and NumPy are that run's alone.

    With no `turns`, runs compute in parallel and share those generators.
    """

    def __init__(self, turns: Turns | None, seed: int) -> None:
        self._turns = turns
        self._is_held = False
        # The states of the two generators that are not in use: the run's, or in its turn the caller's.
        self._python_state = random.Random(seed).getstate()
        self._numpy_state = np.random.RandomState(seed).get_state(legacy=False)

    def __enter__(self) -> None:
        if self._turns is not None:
            self._turns.acquire()
            self._is_held = True
            self._swap_generators()

    def __exit__(self, *_error: object) -> None:
        if self._turns is not None:
            self._swap_generators()
            self._is_held = False
            self._turns.release()

    @contextmanager
    def given_up(self) -> Iterator[None]:
        # Code that has kept a run's problem may use it after that run's last turn.
        if not self._is_held:
            yield
            return
        self.__exit__()
        try:
            yield
        finally:
            self.__enter__()

    def _swap_generators(self) -> None:
        states = random.getstate(), np.random.get_state(legacy=False)
        random.setstate(self._python_state)
        np.random.set_state(self._numpy_state)
        self._python_state, self._numpy_state = states


def copy_for_run(method: Method) -> Method:
    """A method that is an object gets a shallow copy, so that what it assigns to `self` belongs to one run."""
    if isinstance(method, partial):
        return partial(copy_for_run(method.func), *method.args, **method.keywords)
    if isinstance(method, MethodType):
        return MethodType(method.__func__, copy_for_run(cast(Method, method.__self__)))
    try:
        # A copy that was collected would close what the original still uses.
        return method if hasattr(method, "__del__") else copy.copy(method)
    except TypeError:
        return method
