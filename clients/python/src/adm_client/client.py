"""Requests to a server, over kept connections, repeated when they get lost."""

import ipaddress
import logging
import os
import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from urllib.parse import quote, unquote, urlsplit

import requests

from .encoding import to_json

log = logging.getLogger("adm_client")

# In seconds: to connect, and to wait for a large report.
TIMEOUTS = (10, 600)
LONGEST_PAUSE = 5
# From adm, 503 means that it is busy. From a proxy, all three mean that adm is away.
AWAY = (502, 503, 504)
BUSY_PATIENCE = 600
DEFAULT_URL = "http://127.0.0.1:8080"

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


def log_warnings(answer: Mapping[str, Sequence[Mapping[str, str]]]) -> None:
    for message in dict.fromkeys(warning["message"] for warning in answer.get("warnings", [])):
        log.warning("%s", message)


def _is_loopback(url: str) -> bool:
    host = urlsplit(url).hostname or ""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


class _Connection(requests.Session):
    def __init__(self, url: str) -> None:
        super().__init__()
        if _is_loopback(url):
            # A cluster's HTTP proxy cannot reach this machine's loopback, but its certificates still apply.
            self.trust_env = False
            self.verify = os.environ.get("REQUESTS_CA_BUNDLE") or os.environ.get("CURL_CA_BUNDLE") or True

    def get_redirect_target(self, resp: requests.Response) -> str | None:
        """Only where the same request can follow: after 301, 302 or 303 it would lose its body, or become a GET."""
        target = super().get_redirect_target(resp)
        if target is None or not (resp.status_code in (307, 308) or resp.request.method == "GET"):
            return None
        route = "".join(unquote(urlsplit(resp.url).path).partition("/v1/")[1:])
        return target if unquote(urlsplit(target).path).endswith(route) else None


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
                if (wait := response.headers.get("Retry-After", "")).isdecimal():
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

    def _send(self, verb: str, path: str, data: bytes | None) -> requests.Response:
        # A forked process must not write to its parent's sockets.
        owner = (os.getpid(), self.url)
        if getattr(_kept, "owner", None) != owner:
            _kept.owner, _kept.http = owner, _Connection(self.url)
        http: requests.Session = _kept.http
        headers = {} if data is None else {"Content-Type": "application/json"}
        auth = self._authorize if self.key else None
        return http.request(verb, self.url + path, data=data, headers=headers, auth=auth, timeout=TIMEOUTS)

    def _authorize(self, request: requests.PreparedRequest) -> requests.PreparedRequest:
        """As a plain header, the key would give way to an entry in .netrc."""
        request.headers["Authorization"] = f"Bearer {self.key}"
        return request

    def _route(self) -> str:
        """The URL, and the proxy in between, without its password."""
        proxies = {} if _is_loopback(self.url) else requests.utils.get_environ_proxies(self.url)
        if not (proxy := requests.utils.select_proxy(self.url, proxies)):
            return self.url
        advice = f"to go round it, add {urlsplit(self.url).hostname} to no_proxy"
        return f"{self.url} through the proxy {proxy.rpartition('@')[2]} ({advice})"

    def _refusal(self, response: requests.Response) -> Refusal:
        status = f"{response.status_code} {response.reason}"
        # A redirection to another host drops the key, so what that host answers may mislead.
        is_keyless = response.history and self.key and response.status_code == 401
        if location := (response.url if is_keyless else response.headers.get("Location")):
            advice = "Give the address that it leads to as the server's URL."
            return Refusal(f"{self._route()} redirects to {location} ({status}). {advice}", response.status_code)
        if "problem+json" not in response.headers.get("Content-Type", ""):
            detail = f"{self._route()} answered {status}, and not as adm does. Check the URL."
            return Refusal(detail, response.status_code)
        problem = response.json()
        return Refusal(problem["detail"], response.status_code, problem["code"])
