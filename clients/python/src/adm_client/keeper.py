"""`python keeper.py PARENT COMMAND...` runs a server until a line arrives, or the process PARENT is gone.

It is a process of its own, so that a parent that is killed outright leaves no server behind.
"""

import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress

# Seconds for open requests to end. Every acknowledged one is on disk already.
GRACE = 10


def stop(server: subprocess.Popen[bytes]) -> None:
    """With its children, since the command may be a script that starts Node."""
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/T", "/F", "/PID", str(server.pid)], capture_output=True)
    else:
        with suppress(ProcessLookupError):
            os.killpg(server.pid, signal.SIGTERM)
            try:
                server.wait(GRACE)
            except subprocess.TimeoutExpired:
                os.killpg(server.pid, signal.SIGKILL)
    server.wait()


def keep(parent: int, command: list[str]) -> None:
    told = threading.Event()

    def listen() -> None:
        os.read(0, 1)
        told.set()

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: told.set())
    threading.Thread(target=listen, daemon=True).start()
    server = subprocess.Popen(command, stdin=subprocess.DEVNULL, start_new_session=True)
    while server.poll() is None:
        # The end of the input is not enough: the parent's forked workers hold the pipe open.
        if told.wait(0.1) or (sys.platform != "win32" and os.getppid() != parent):
            stop(server)


if __name__ == "__main__":
    keep(int(sys.argv[1]), sys.argv[2:])
