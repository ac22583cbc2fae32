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
from adm_client.server import own_server
from methods import SMALL, mine

# The forked child stands for a pool's worker, which inherits the parent's pipes and outlives it.
HOLDER = """
import os, sys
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
