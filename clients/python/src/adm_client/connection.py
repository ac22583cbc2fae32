"""One kept connection for each thread."""

import ipaddress
import os
import threading
from urllib.parse import unquote, urlsplit

import requests

from .loopback import LoopbackConnection, LoopbackResponse

Response = requests.Response | LoopbackResponse

# In seconds. A large report takes long.
CONNECT_TIMEOUT, READ_TIMEOUT = 10, 600

_kept = threading.local()


def connection_to(url: str) -> "Connection":
    # A forked process must not write to its parent's sockets.
    owner = (os.getpid(), url)
    if getattr(_kept, "owner", None) != owner:
        _kept.owner, _kept.connection = owner, Connection(url)
    connection: Connection = _kept.connection
    return connection


def is_loopback(url: str) -> bool:
    host = urlsplit(url).hostname or ""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


class Connection(requests.Session):
    def __init__(self, url: str) -> None:
        super().__init__()
        self._url = url
        self._direct: LoopbackConnection | None = None
        if is_loopback(url):
            # A cluster's HTTP proxy cannot reach this machine's loopback, but its certificates still apply.
            self.trust_env = False
            self.verify = os.environ.get("REQUESTS_CA_BUNDLE") or os.environ.get("CURL_CA_BUNDLE") or True
            if url.startswith("http://") and urlsplit(url).username is None:
                self._direct = LoopbackConnection(url, READ_TIMEOUT)

    def exchange(self, verb: str, path: str, data: bytes | None, key: str | None, is_quick: bool) -> Response:
        headers = {} if data is None else {"Content-Type": "application/json"}
        if key:
            headers["Authorization"] = f"Bearer {key}"
        if is_quick and self._direct is not None:
            response = self._direct.exchange(verb, path, data, headers)
            # A redirection has changed nothing, so requests can start again and follow it.
            if response.status_code not in range(300, 400):
                return response
        # Without an `auth`, the key would give way to an entry in .netrc.
        auth = (lambda request: request) if key else None
        timeouts = (CONNECT_TIMEOUT, READ_TIMEOUT)
        return self.request(verb, self._url + path, data=data, headers=headers, auth=auth, timeout=timeouts)

    def get_redirect_target(self, resp: requests.Response) -> str | None:
        """Only where the same request can follow: after 301, 302 or 303 it would lose its body, or become a GET."""
        target = super().get_redirect_target(resp)
        if target is None or not (resp.status_code in (307, 308) or resp.request.method == "GET"):
            return None
        route = "".join(unquote(urlsplit(resp.url).path).partition("/v1/")[1:])
        return target if unquote(urlsplit(target).path).endswith(route) else None
