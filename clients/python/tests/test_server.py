import json
import os
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import urlsplit

import adm_client as adm
import pytest
import requests
from adm_client.client import Client
from adm_client.server import own_server
from methods import SMALL, mine

# The forked child stands for a pool's worker, which inherits the parent's pipes and outlives it.
HOLDER = """
import os, sys
from adm_client.client import Client
from adm_client.server import own_server
with own_server(":memory:") as client:
    if os.fork() == 0:
        sys.stdin.read()
        os._exit(0)
    print(client.url, flush=True)
    sys.stdin.read()
"""


def is_listening(url: str) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", urlsplit(url).port)) == 0


def test_its_own_server_is_private_and_ends_with_the_block(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("ADM_HOST", "0.0.0.0")
    monkeypatch.setenv("ADM_THREADS", "not for this server")
    with pytest.raises(KeyboardInterrupt), own_server(":memory:") as client:
        assert urlsplit(client.url).hostname == "127.0.0.1"
        assert requests.get(f"{client.url}/v1/studies").status_code == 401
        raise KeyboardInterrupt
    assert not is_listening(client.url)


def test_its_own_server_does_not_outlive_a_killed_parent() -> None:
    with subprocess.Popen([sys.executable, "-c", HOLDER], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as parent:
        url = parent.stdout.readline().decode().strip()
        assert is_listening(url)
        parent.send_signal(signal.SIGKILL)
        deadline = time.monotonic() + 60
        while is_listening(url):
            assert time.monotonic() < deadline
            time.sleep(0.05)


def test_a_server_that_cannot_start_says_why() -> None:
    Path("notes.txt").write_text("This is no database, and it must stay as it is.")
    with pytest.raises(adm.NoServer, match="did not start: .*notes.txt"):
        adm.compare({"mine": mine}, **SMALL, db="notes.txt")


def test_without_the_command_it_says_how_to_get_a_server(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("PATH", "")
    with pytest.raises(adm.NoServer, match="(?s)ADM_URL.*npm link"):
        adm.compare({"mine": mine}, **SMALL)
    assert list(Path().iterdir()) == []


def test_without_the_command_it_uses_a_server_at_the_default_address(
    server: Client, monkeypatch: pytest.MonkeyPatch, caplog: pytest.LogCaptureFixture
) -> None:
    monkeypatch.setenv("PATH", "")
    monkeypatch.delenv("ADM_URL")
    monkeypatch.setattr("adm_client.client.DEFAULT_URL", server.url)
    assert adm.compare({"mine": mine}, **SMALL, name="by default").summary["complete"]
    assert caplog.messages == [f"The adm command is not installed, so the server at {server.url} is used."]
    assert server.call("GET", "/v1/suites/by default").json()["progress"][0]["finished"] == 3
    with pytest.raises(adm.NoServer):
        adm.compare({"mine": mine}, **SMALL, db="chosen.sqlite")


def test_when_its_own_server_dies_the_error_shows_the_log(monkeypatch: pytest.MonkeyPatch) -> None:
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        announcement = f"adm is listening on http://127.0.0.1:{closed.getsockname()[1]}"
        Path("adm").write_text(f"#!/bin/sh\necho {announcement}\necho heap out of memory >&2\n")
        Path("adm").chmod(0o755)
        monkeypatch.setenv("PATH", os.getcwd(), prepend=os.pathsep)
        with pytest.raises(adm.Unreachable, match="(?s)has stopped.*heap out of memory"):
            adm.compare({"mine": mine}, **SMALL)
        with pytest.raises(adm.Refusal, match="(?s)A fault.*heap out of memory"), own_server(":memory:"):
            time.sleep(0.2)
            raise adm.Refusal("A fault.", 500, "internal-error")


def test_a_second_call_on_one_database_is_told_who_has_it_and_harms_nothing() -> None:
    errors = []

    def with_a_rival(run: adm.Run) -> None:
        run.send([1, 0, 0])
        with pytest.raises(adm.NoServer) as raised:
            adm.compare({"m": mine}, **{**SMALL, "instances": 1})
        errors.append((str(raised.value), json.loads(Path("adm-results/study.sqlite-owner.json").read_text())["pid"]))
        mine(run)

    result = adm.compare({"m": with_a_rival}, **{**SMALL, "instances": 1})
    [(message, owner)] = errors
    assert str(owner) in message and "db= of its own" in message
    assert (result.failures, len(result.iterations)) == ([], 4)
