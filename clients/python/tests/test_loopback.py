"""The quick connection reads what http.client reads, and takes no part of an answer for the whole."""

import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from http.client import HTTPConnection

import pytest
import requests
from adm_client.loopback import LoopbackConnection

OK = b"HTTP/1.1 200 All right\r\nX-Note:  a: b \r\n"
FRAMED = [
    OK + b"Content-Length: 6\r\n\r\n\r\n\r\nab",
    OK + b"transfer-encoding: Chunked\r\n\r\n2;x=1\r\n\r\n\r\nA\r\n0123456789\r\n0\r\nTrailer: 1\r\n\r\n",
    b"HTTP/1.1 204 No Content\r\nX-Note: none\r\n\r\n",
]


@contextmanager
def answering(answers: list[bytes]) -> Iterator[str]:
    """Gives each answer to one request on a new connection, and hangs up."""

    def serve() -> None:
        for answer in answers:
            with listener.accept()[0] as connection:
                connection.recv(4096)
                connection.sendall(answer)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=serve, daemon=True).start()
        yield f"127.0.0.1:{listener.getsockname()[1]}"


@pytest.mark.parametrize("answer", [*FRAMED, b"HTTP/1.0 404 Not Found\r\nX-Note: old\r\n\r\nto the end"])
def test_an_answer_is_read_as_http_client_reads_it(answer: bytes) -> None:
    with answering([answer] * 2) as address:
        ours = LoopbackConnection(f"http://{address}", 60).exchange("GET", "/", None, {})
        (standard := HTTPConnection(address)).request("GET", "/")
        theirs = standard.getresponse()
        assert (ours.status_code, ours.reason, ours.content) == (theirs.status, theirs.reason, theirs.read())
        assert ours.headers["x-note"] == theirs.headers["X-Note"].strip()


@pytest.mark.parametrize("answer", FRAMED)
def test_an_answer_that_is_cut_anywhere_is_lost(answer: bytes) -> None:
    with answering([answer[:length] for length in range(len(answer))]) as address:
        connection = LoopbackConnection(f"http://{address}", 60)
        for _ in answer:
            with pytest.raises(requests.ConnectionError):
                connection.exchange("GET", "/", None, {})


def test_a_key_cannot_add_a_header() -> None:
    with answering([]) as address, pytest.raises(ValueError, match="line break"):
        LoopbackConnection(f"http://{address}", 60).exchange("GET", "/", None, {"Authorization": "a\r\nX: b"})
