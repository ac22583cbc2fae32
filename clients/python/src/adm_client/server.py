"""Finds the server to use, or starts one."""

import os
import re
import secrets
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path

from .client import Client

DEFAULT_DB = "adm-results/study.sqlite"

HOW_TO_GET_ONE = """There is no adm server to talk to: no URL was given, and the adm command is not installed. Either
- pass url= or set ADM_URL, if a server is running (`npm start` in adm's folder serves http://127.0.0.1:8080), or
- install the command, which needs Node 20 or later: `npm install && npm link` in adm's folder."""


class NoServer(RuntimeError):
    """No URL was given, and a server could not be started."""


def connect(url: str | None, db: str | os.PathLike[str] | None) -> AbstractContextManager[Client]:
    """What the caller gives comes first, then ADM_URL, and then a server of our own."""
    if url is not None and db is not None:
        raise ValueError("Give url or db, not both: a running server has its own database.")
    if db is None and (url := url or os.environ.get("ADM_URL")):
        return nullcontext(Client.at(url))
    return own_server(DEFAULT_DB if db is None else os.fspath(db))


@contextmanager
def own_server(db: str) -> Iterator[Client]:
    """`adm serve` on a free port of the loopback, with a key that shuts out the machine's other users."""
    command = shutil.which("adm")
    if command is None:
        raise NoServer(HOW_TO_GET_ONE)
    if db != ":memory:":
        db = os.path.abspath(os.path.expanduser(db))
        os.makedirs(os.path.dirname(db), exist_ok=True)
    key = secrets.token_hex(16)
    # Settings that are meant for a lab's server must not reach this one.
    environment = {name: value for name, value in os.environ.items() if not name.startswith("ADM_")}
    serve = [command, "serve", "--host", "127.0.0.1", "--port", "0", "--db", db, "--log-level", "error"]
    with tempfile.TemporaryFile() as errors:
        keeper = subprocess.Popen(
            [sys.executable, "-I", "-S", Path(__file__).with_name("keeper.py"), str(os.getpid()), *serve],
            env={**environment, "ADM_API_KEY": key},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=errors,
            start_new_session=True,
        )
        try:
            announcements = (re.search(rb"listening on (http://\S+)", line) for line in keeper.stdout or ())
            address = next(filter(None, announcements), None)
            if address is None:
                errors.seek(0)
                raise NoServer(f"`{command} serve` did not start: {errors.read().decode(errors='replace').strip()}")
            # This server does not come back once it is gone, so there is little to wait for.
            yield Client(address[1].decode(), key, patience=1)
        finally:
            keeper.communicate(b"\n")
