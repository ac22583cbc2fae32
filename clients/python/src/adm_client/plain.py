"""The HTTP API as it is, with retries. It reads ADM_URL, and ADM_API_KEY if the server has a key."""

import os
from collections.abc import Callable

import requests

from .client import Client, path_of
from .wire import Preference, Session


def call(verb: str, path: str, body: object = None) -> requests.Response:
    """Sends one request, and repeats it if it gets lost. A refusal raises `Refusal`."""
    return Client.at(os.environ.get("ADM_URL") or "http://127.0.0.1:8080").call(verb, path, body)


def play(session: Session, derive: Callable[[Preference], dict[str, object]]) -> Session:
    """Plays a session to its end. `derive` returns an iteration's body: solutions, and perhaps variables."""
    while session["status"] == "active":
        preference = session["preference"]
        path = path_of("sessions", session["id"], "iterations", preference["iteration"])
        session = call("PUT", path, derive(preference)).json()
        for warning in session["warnings"]:
            print("warning:", warning["message"])
    return session
