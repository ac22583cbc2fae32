"""The tests talk to the built server in dist/."""

import os
import shlex
import signal
import socket
from collections.abc import Iterator
from pathlib import Path

import pytest
from adm_client.client import Client
from adm_client.server import own_server

MAIN = Path(__file__).parents[3] / "dist/cli/main.js"


@pytest.fixture(scope="session", autouse=True)
def command(tmp_path_factory: pytest.TempPathFactory) -> Iterator[None]:
    """Puts `adm` on the path as a script that stays Node's parent, which is the harder kind to stop."""
    assert MAIN.exists(), "Build the server first: npm run build"
    script = tmp_path_factory.mktemp("bin") / "adm"
    script.write_text(f'#!/bin/sh\ntrap : TERM\nnode {shlex.quote(str(MAIN))} "$@"\n')
    script.chmod(0o755)
    with pytest.MonkeyPatch.context() as patch, socket.socket() as closed:
        # No test may reach a server that somebody runs at the real default address.
        closed.bind(("127.0.0.1", 0))
        patch.setattr("adm_client.client.DEFAULT_URL", f"http://127.0.0.1:{closed.getsockname()[1]}")
        patch.setenv("PATH", str(script.parent), prepend=os.pathsep)
        patch.setenv("PYTHONPATH", os.pathsep.join(str(Path(__file__).parents[1] / each) for each in ("src", "tests")))
        for name in ("ADM_URL", "ADM_API_KEY"):
            patch.delenv(name, raising=False)
        yield


@pytest.fixture(scope="session")
def shared_server(command: None) -> Iterator[Client]:
    with own_server(":memory:") as client:
        yield client


@pytest.fixture
def server(shared_server: Client, monkeypatch: pytest.MonkeyPatch) -> Client:
    monkeypatch.setenv("ADM_URL", shared_server.url)
    monkeypatch.setenv("ADM_API_KEY", str(shared_server.key))
    return shared_server


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def quick_trials(monkeypatch: pytest.MonkeyPatch) -> None:
    # These tests press Ctrl-C, which a shell's background job ignores.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    monkeypatch.setattr("adm_client.trials.PAUSE", 0.05)
    monkeypatch.setattr("adm_client.trials.LAST_PAGE", 0.5)
