"""The program of a process that `workers.py` starts."""

import os
import pickle
import queue
import socket
import sys
import threading
import traceback
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import cast

from .methods import Method, Outcome, play_run
from .tasks import RunTask
from .workers import ADDRESS_VARIABLE


def serve() -> None:
    """Gets the packed methods, all tasks and the caller's arguments; then one task's index at a time; then None."""
    port, secret = os.environ[ADDRESS_VARIABLE].split()
    try:
        caller = socket.create_connection(("127.0.0.1", int(port)))
    except OSError:
        return
    caller.sendall(secret.encode())
    messages: queue.SimpleQueue[object] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(caller, messages), daemon=True).start()
    packed, tasks, sys.argv = cast(tuple[Mapping[str, bytes], Sequence[RunTask], list[str]], messages.get())
    methods: dict[str, Method] = {}
    while (message := messages.get()) is not None:
        index, is_watched = cast(tuple[int, bool], message)
        task = tasks[index]
        answer: Outcome | BaseException
        try:
            if task.method not in methods:
                methods[task.method] = _unpacked(task.method, packed[task.method])
            answer = play_run(methods[task.method], task, is_watched, os.getpid())
        except BaseException as error:
            answer = error
        for stream in filter(None, (sys.stdout, sys.stderr)):
            stream.flush()
        caller.sendall(pickle.dumps(answer))


def _listen(caller: socket.socket, messages: queue.SimpleQueue[object]) -> None:
    """Ends the process when the caller is gone, even in the middle of a run."""
    with suppress(EOFError, OSError, pickle.UnpicklingError), caller.makefile("rb") as reader:
        while (message := pickle.load(reader)) is not None:
            messages.put(message)
        messages.put(None)
        return
    os._exit(1)


def _unpacked(name: str, packed: bytes) -> Method:
    try:
        return cast(Method, pickle.loads(packed))
    except Exception:
        raise RuntimeError(f"A worker cannot load the method {name!r}:\n{traceback.format_exc()}") from None
