"""Requests to a server, repeated when they get lost."""

import logging
import os
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import count
from urllib.parse import quote, urlsplit

import requests

from .connection import Response, connection_to, is_loopback
from .encoding import to_json
from .wire import Notice

log = logging.getLogger("adm_client")

LONGEST_PAUSE = 5
# From adm, 503 means that it is busy. From a proxy, all three mean that adm is away.
AWAY = (502, 503, 504)
BUSY_PATIENCE = 600
DEFAULT_URL = "http://127.0.0.1:8080"


class Refusal(RuntimeError):
    """The server refused a request, which changed nothing. `code` is the API's stable code."""

    def __init__(self, detail: str, status: int = 0, code: str = "") -> None:
        super().__init__(detail)
        self.status = status
        self.code = code


class Unreachable(requests.ConnectionError):
    """The server stayed out of reach. Whatever it acknowledged is kept."""


@lru_cache(maxsize=256, typed=True)
def path_of(*parts: str | int) -> str:
    return "/v1/" + "/".join(quote(str(part), safe="") for part in parts)


def key_from_environment() -> str | None:
    return os.environ.get("ADM_API_KEY", "").strip() or None


def log_warnings(answer: Mapping[str, Sequence[Notice]]) -> None:
    for message in dict.fromkeys(warning["message"] for warning in answer.get("warnings", [])):
        log.warning("%s", message)


@dataclass(frozen=True)
class Client:
    """A server's address and key. A client holds no connection, so it can go to another thread or process."""

    url: str
    key: str | None = field(default=None, repr=False)
    patience: float = 60
    """For how many seconds a server may be out of reach."""
    is_quick: bool = True
    """Whether a response may lack what requests adds to its status, headers and body."""

    @classmethod
    def at(cls, url: str) -> "Client":
        if not url.startswith(("http://", "https://")):
            raise ValueError(f"The server's URL must start with http:// or https://, and {url!r} does not.")
        return cls(url.rstrip("/"), key_from_environment())

    def call(self, verb: str, path: str, body: object = None) -> Response:
        """Every request of the API is safe to repeat. At worst, a repeated POST leaves one unused session."""
        data = None if body is None else to_json(body)
        started = None
        for attempt in count():
            pause, patience = min(0.05 * 2**attempt, LONGEST_PAUSE), self.patience
            try:
                response = connection_to(self.url).exchange(verb, path, data, self.key, self.is_quick)
            except requests.exceptions.SSLError as error:
                raise Unreachable(f"Cannot connect securely to {self._route()}: {error}") from error
            except (requests.ConnectionError, requests.Timeout, requests.exceptions.ChunkedEncodingError) as error:
                cause: Exception = error
            else:
                # A lost answer to a DELETE leaves nothing to delete.
                if response.status_code < 300 or (verb == "DELETE" and attempt > 0 and response.status_code == 404):
                    break
                cause = self._refusal(response)
                if response.status_code not in AWAY:
                    raise cause
                if (wait := response.headers.get("retry-after", "")).isdecimal():
                    pause, patience = max(pause, min(int(wait), 60)), BUSY_PATIENCE
            started = started or time.monotonic()
            if time.monotonic() - started >= patience:
                if isinstance(cause, Refusal) and cause.code:
                    raise cause
                raise Unreachable(f"Cannot reach {self._route()}. Is adm serve running there?") from cause
            if attempt == 6:
                log.warning("%s is busy or out of reach. Trying again for up to %d s.", self._route(), patience)
            time.sleep(pause)
        return response

    def _route(self) -> str:
        """The URL, and the proxy in between, without its password."""
        proxies = {} if is_loopback(self.url) else requests.utils.get_environ_proxies(self.url)
        if not (proxy := requests.utils.select_proxy(self.url, proxies)):
            return self.url
        advice = f"to go round it, add {urlsplit(self.url).hostname} to no_proxy"
        return f"{self.url} through the proxy {proxy.rpartition('@')[2]} ({advice})"

    def _refusal(self, response: Response) -> Refusal:
        status = f"{response.status_code} {response.reason}"
        # A redirection to another host drops the key, so what that host answers may mislead.
        is_keyless = response.history and self.key and response.status_code == 401
        if location := (response.url if is_keyless else response.headers.get("location")):
            advice = "Give the address that it leads to as the server's URL."
            return Refusal(f"{self._route()} redirects to {location} ({status}). {advice}", response.status_code)
        if "problem+json" not in response.headers.get("content-type", ""):
            detail = f"{self._route()} answered {status}, and not as adm does. Check the URL."
            return Refusal(detail, response.status_code)
        problem = response.json()
        return Refusal(problem["detail"], response.status_code, problem["code"])
