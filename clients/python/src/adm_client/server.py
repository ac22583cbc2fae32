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
from dataclasses import dataclass
from pathlib import Path

import requests

from . import client as http
from .client import Client, Refusal, Unreachable, log

DEFAULT_DB = "adm-results/study.sqlite"
# The characters at the end of a failed server's log that an error shows.
LOG_TAIL = 4000

IN_USE = "If another call is using this database, wait for it to end, or give this call a db= of its own."
HOW_TO_GET_ONE = """There is no adm server to talk to: no URL was given, and the adm command is not installed. Either
- start one with `npm start` in adm's folder, or pass url= or set ADM_URL if one is running elsewhere, or
- install the command, which needs Node 20 or later: `npm install && npm link` in adm's folder."""


class NoServer(RuntimeError):
    """No URL was given, and a server could not be started."""


@dataclass(frozen=True)
class Location:
    """Where runs are kept: on a running server, or in a database for which one is started."""

    url: str | None = None
    db: str = DEFAULT_DB

    @property
    def surveys(self) -> Path:
        """The folder that keeps the surveys of black boxes."""
        return Path(DEFAULT_DB if self.db == ":memory:" else self.db).parent / "surveys"

    def connect(self) -> AbstractContextManager[Client]:
        return own_server(self.db) if self.url is None else nullcontext(Client.at(self.url))


def locate(url: str | None, db: str | os.PathLike[str] | None) -> Location:
    """What the caller gives comes first, then ADM_URL, a server of our own, and one at the default address."""
    if url is not None and db is not None:
        raise ValueError("Give url or db, not both: a running server has its own database.")
    if db is None and (url := url or os.environ.get("ADM_URL")):
        return Location(url)
    if db is None and shutil.which("adm") is None and _is_adm(http.DEFAULT_URL):
        log.warning("The adm command is not installed, so the server at %s is used.", http.DEFAULT_URL)
        return Location(http.DEFAULT_URL)
    path = DEFAULT_DB if db is None else os.fspath(db)
    return Location(db=path if path == ":memory:" else os.path.abspath(os.path.expanduser(path)))


def _is_adm(url: str) -> bool:
    """Asked without the key, since another program may have the port."""
    try:
        with requests.Session() as session:
            session.trust_env = False
            health = session.get(f"{url}/health", timeout=5, allow_redirects=False).json()
    except requests.RequestException:
        return False
    return isinstance(health, dict) and health.get("status") == "ok" and "version" in health


def own_server(db: str) -> AbstractContextManager[Client]:
    """`adm serve` on a free port of the loopback, with a key that shuts out the machine's other users."""
    return started_server(db, ["--port", "0"], secrets.token_hex(16))


@contextmanager
def started_server(db: str, flags: list[str], key: str | None) -> Iterator[Client]:
    command = shutil.which("adm")
    if command is None:
        raise NoServer(HOW_TO_GET_ONE)
    Path(db).parent.mkdir(parents=True, exist_ok=True)
    # Settings that are meant for a lab's server must not reach this one.
    environment = {name: value for name, value in os.environ.items() if not name.startswith("ADM_")}
    serve = [command, "serve", "--db", db, "--log-level", "error", *flags]
    with tempfile.TemporaryFile() as errors:
        keeper = subprocess.Popen(
            [sys.executable, "-I", "-S", Path(__file__).with_name("keeper.py"), str(os.getpid()), *serve],
            env={**environment, "ADM_API_KEY": key or ""},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=errors,
            start_new_session=True,
        )

        def stop() -> str:
            """Gives the end of the server's log."""
            if keeper.returncode is None:
                keeper.communicate(b"\n")
            errors.seek(0)
            return errors.read().decode(errors="replace").strip()[-LOG_TAIL:]

        try:
            announcements = (re.search(rb"listening on (http://\S+)", line) for line in keeper.stdout or ())
            address = next(filter(None, announcements), None)
            if address is None:
                advice = f"\n{IN_USE}" if os.path.exists(f"{db}-owner.json") else ""
                raise NoServer(f"`{command} serve` did not start: {stop()}{advice}")
            # This server does not come back once it is gone, so there is little to wait for.
            yield Client(address[1].decode(), key, patience=1)
        except Unreachable as error:
            raise Unreachable(f"The server of this call has stopped. Its log:\n{stop() or '(empty)'}") from error
        except Refusal as error:
            if error.status >= 500:
                raise Refusal(f"{error}\nThe server's log:\n{stop()}", error.status, error.code) from error
            raise
        finally:
            stop()
