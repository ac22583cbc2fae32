"""One kept connection for each thread."""

import ipaddress
import os
import threading
from contextlib import suppress
from http.client import HTTPConnection, HTTPException
from urllib.parse import unquote, urlsplit

import requests
from urllib3.util import wait_for_read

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
        self._address = urlsplit(url)
        self._direct: HTTPConnection | None = None
        if is_loopback(url):
            # A cluster's HTTP proxy cannot reach this machine's loopback, but its certificates still apply.
            self.trust_env = False
            self.verify = os.environ.get("REQUESTS_CA_BUNDLE") or os.environ.get("CURL_CA_BUNDLE") or True
            if self._address.scheme == "http" and self._address.username is None:
                self._direct = HTTPConnection(self._address.netloc, timeout=READ_TIMEOUT)

    def __del__(self) -> None:
        if self._direct is not None:
            self._direct.close()

    def exchange(self, verb: str, path: str, data: bytes | None, key: str | None, is_quick: bool) -> requests.Response:
        headers = {} if data is None else {"Content-Type": "application/json"}
        if key:
            headers["Authorization"] = f"Bearer {key}"
        if is_quick and self._direct is not None:
            response = self._exchange_directly(self._direct, verb, path, data, headers)
            # A redirection has changed nothing, so requests can start again and follow it.
            if not response.is_redirect:
                return response
        # Without an `auth`, the key would give way to an entry in .netrc.
        auth = (lambda request: request) if key else None
        timeouts = (CONNECT_TIMEOUT, READ_TIMEOUT)
        return self.request(verb, self._url + path, data=data, headers=headers, auth=auth, timeout=timeouts)

    def _exchange_directly(
        self, direct: HTTPConnection, verb: str, path: str, data: bytes | None, headers: dict[str, str]
    ) -> requests.Response:
        """On the loopback, requests' own work takes longer than the server's, and a benchmark has 11,000 requests."""
        response = requests.Response()
        try:
            # An idle connection has something to read only if the server has closed it.
            if direct.sock is not None and wait_for_read(direct.sock, timeout=0):
                direct.close()
            # A server may refuse a large body and hang up before it has all arrived. Its answer is still there.
            with suppress(BrokenPipeError, ConnectionResetError):
                direct.request(verb, requests.utils.requote_uri(self._address.path + path), data, headers)
            answer = direct.getresponse()
            response._content = answer.read()
        except BaseException as error:
            # Even after Ctrl-C: the next request must not get this one's answer.
            direct.close()
            if isinstance(error, OSError | HTTPException):
                raise requests.ConnectionError(error) from error
            raise
        response.status_code, response.reason, response.url = answer.status, answer.reason, self._url + path
        response.headers.update(answer.getheaders())
        response.encoding = "utf-8"
        return response

    def get_redirect_target(self, resp: requests.Response) -> str | None:
        """Only where the same request can follow: after 301, 302 or 303 it would lose its body, or become a GET."""
        target = super().get_redirect_target(resp)
        if target is None or not (resp.status_code in (307, 308) or resp.request.method == "GET"):
            return None
        route = "".join(unquote(urlsplit(resp.url).path).partition("/v1/")[1:])
        return target if unquote(urlsplit(target).path).endswith(route) else None
