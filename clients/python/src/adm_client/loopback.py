"""Plain HTTP to this machine. A benchmark has 11,000 requests, and a general library spends longer on each than adm."""

import json
import socket
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from io import BufferedReader
from typing import Any, NamedTuple
from urllib.parse import quote, urlsplit

import requests

# A server closes idle connections, and a new one costs little here.
LONGEST_IDLE_SECONDS = 1


class LoopbackResponse(NamedTuple):
    """The part of a `requests.Response` that this package reads."""

    status_code: int
    reason: str
    headers: Mapping[str, str]
    """By their names in lower case."""
    content: bytes
    url: str
    history: Sequence[requests.Response] = ()

    def json(self) -> Any:  # noqa: ANN401 (as in requests; callers name the type from wire.py)
        return json.loads(self.content.decode())


class LoopbackConnection:
    def __init__(self, url: str, timeout: float) -> None:
        address = urlsplit(url)
        self._url, self._host, self._timeout = url, address.netloc, timeout
        self._address = (address.hostname, address.port or 80)
        self._prefix = address.path
        self._open: tuple[socket.socket, BufferedReader] | None = None
        self._last_used = 0.0

    def close(self) -> None:
        for part in self._open or ():
            part.close()
        self._open = None

    __del__ = close

    def exchange(self, verb: str, path: str, data: bytes | None, headers: Mapping[str, str]) -> LoopbackResponse:
        target = quote(self._prefix + path, safe="%/?&=+,:;@!$'()*")
        fields = {"Host": self._host, **headers, "Content-Length": str(len(data or b""))}
        lines = [f"{verb} {target} HTTP/1.1", *map(": ".join, fields.items())]
        if not "".join(lines).isprintable():
            raise ValueError("The key has a line break or another control character in it.")
        request = "\r\n".join([*lines, "", ""]).encode("latin-1") + (data or b"")
        try:
            sender, reader = self._connected()
            # A server may refuse a large body and hang up before it has all arrived. Its answer is still there.
            with suppress(BrokenPipeError, ConnectionResetError):
                sender.sendall(request)
            response = _read_response(reader, self._url + path)
        except BaseException as error:
            # Even after Ctrl-C: the next request must not get this one's answer.
            self.close()
            if isinstance(error, OSError | ValueError):
                raise requests.ConnectionError(error) from error
            raise
        self._last_used = time.monotonic()
        if response.headers.get("connection", "").lower() == "close":
            self.close()
        return response

    def _connected(self) -> tuple[socket.socket, BufferedReader]:
        if self._open is None or time.monotonic() - self._last_used > LONGEST_IDLE_SECONDS:
            self.close()
            connection = socket.create_connection(self._address, self._timeout)
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._open = connection, connection.makefile("rb")
        return self._open


def _read_response(reader: BufferedReader, url: str) -> LoopbackResponse:
    first, *fields = _read_head(reader)
    version, status, *reason = first.split(" ")
    headers = {name.lower(): value.strip() for name, _, value in [field.partition(":") for field in fields]}
    if version != "HTTP/1.1":
        headers["connection"] = "close"
    if status in ("204", "304"):
        content = b""
    elif headers.get("transfer-encoding", "").lower() == "chunked":
        content = _read_chunks(reader)
    elif "content-length" in headers:
        content = _read_exactly(reader, int(headers["content-length"]))
    else:
        content, headers["connection"] = reader.read(), "close"
    return LoopbackResponse(int(status), " ".join(reason), headers, content, url)


def _read_head(reader: BufferedReader) -> list[str]:
    """The lines before the next empty one."""
    lines: list[bytes] = []
    for line in reader:
        if line == b"\r\n":
            return b"".join(lines).decode("latin-1").split("\r\n")[:-1]
        lines.append(line)
    raise ConnectionError("The server closed the connection before it had answered.")


def _read_chunks(reader: BufferedReader) -> bytes:
    chunks = []
    while size := int(reader.readline().partition(b";")[0], 16):
        chunks.append(_read_exactly(reader, size + 2)[:size])
    _read_head(reader)
    return b"".join(chunks)


def _read_exactly(reader: BufferedReader, size: int) -> bytes:
    content = reader.read(size)
    if len(content) < size:
        raise ConnectionError("The server closed the connection in the middle of its answer.")
    return content
