"""Requests to a server, over kept connections, repeated when they get lost."""

import logging
import os
import threading
import time
from dataclasses import dataclass, field
from itertools import count
from urllib.parse import quote, urlsplit

import requests

from .encoding import to_json

log = logging.getLogger("adm_client")

# In seconds: to connect, and to wait for a large report.
TIMEOUTS = (10, 600)
LONGEST_PAUSE = 5
# From adm, 503 means that it is busy. From a proxy, all three mean that adm is away.
AWAY = (502, 503, 504)
BUSY_PATIENCE = 600

_kept = threading.local()


class Refusal(RuntimeError):
    """The server refused a request, which changed nothing. `code` is the API's stable code."""

    def __init__(self, detail: str, status: int = 0, code: str = "") -> None:
        super().__init__(detail)
        self.status = status
        self.code = code


class Unreachable(requests.ConnectionError):
    """The server stayed out of reach. Whatever it acknowledged is kept."""


def path_of(*parts: object) -> str:
    return "/v1/" + "/".join(quote(str(part), safe="") for part in parts)


@dataclass(frozen=True)
class Client:
    """It holds no connection itself, so it can go to another thread or process."""

    url: str
    key: str | None = field(default=None, repr=False)
    patience: float = 60
    """For how many seconds a server may be out of reach."""

    @classmethod
    def at(cls, url: str) -> "Client":
        if not url.startswith(("http://", "https://")):
            raise ValueError(f"The server's URL must start with http:// or https://, and {url!r} does not.")
        return cls(url.rstrip("/"), os.environ.get("ADM_API_KEY", "").strip() or None)

    def call(self, verb: str, path: str, body: object = None) -> requests.Response:
        """Every request of the API is safe to repeat. At worst, a repeated POST leaves one unused session."""
        data = None if body is None else to_json(body)
        started = None
        for attempt in count():
            pause, patience = min(0.05 * 2**attempt, LONGEST_PAUSE), self.patience
            try:
                response = self._send(verb, path, data)
            except requests.exceptions.SSLError as error:
                raise Unreachable(f"Cannot connect securely to {self.url}: {error}") from error
            except (requests.ConnectionError, requests.Timeout, requests.exceptions.ChunkedEncodingError) as error:
                cause: Exception = error
            else:
                # A lost answer to a DELETE leaves nothing to delete.
                if response.ok or (verb == "DELETE" and attempt > 0 and response.status_code == 404):
                    break
                cause = self._refusal(response)
                if response.status_code not in AWAY:
                    raise cause
                if (wait := response.headers.get("Retry-After", "")).isdecimal():
                    pause, patience = max(pause, min(int(wait), 60)), BUSY_PATIENCE
            started = started or time.monotonic()
            if time.monotonic() - started >= patience:
                if isinstance(cause, Refusal) and cause.code:
                    raise cause
                raise Unreachable(f"Cannot reach {self.url}. Is adm serve running there?") from cause
            if attempt == 6:
                log.warning("%s is busy or out of reach. Trying again for up to %d s.", self.url, patience)
            time.sleep(pause)
        return response

    def _send(self, verb: str, path: str, data: bytes | None) -> requests.Response:
        # A forked process must not write to its parent's sockets.
        owner = (os.getpid(), self.url)
        if getattr(_kept, "owner", None) != owner:
            _kept.owner, _kept.http = owner, requests.Session()
            # A cluster's HTTP proxy cannot reach this machine's loopback.
            _kept.http.trust_env = urlsplit(self.url).hostname not in ("127.0.0.1", "localhost", "::1")
        http: requests.Session = _kept.http
        headers = {} if data is None else {"Content-Type": "application/json"}
        auth = self._authorize if self.key else None
        return http.request(verb, self.url + path, data=data, headers=headers, auth=auth, timeout=TIMEOUTS)

    def _authorize(self, request: requests.PreparedRequest) -> requests.PreparedRequest:
        """As a plain header, the key would give way to an entry in .netrc."""
        request.headers["Authorization"] = f"Bearer {self.key}"
        return request

    def _refusal(self, response: requests.Response) -> Refusal:
        if "problem+json" not in response.headers.get("Content-Type", ""):
            status = f"{response.status_code} {response.reason}"
            return Refusal(f"{self.url} answered {status}, and not as adm does. Check the URL.", response.status_code)
        problem = response.json()
        return Refusal(problem["detail"], response.status_code, problem["code"])
