"""The HTTP API as it is, with retries. It reads ADM_URL, and ADM_API_KEY if the server has a key."""

import os
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import cast

import requests

from . import client as http
from .client import Client, log, path_of
from .points import arranged, labels_of
from .wire import Preference, Session

POINT_FIELDS = ("solutions", "points", "best", "worst")


def call(verb: str, path: str, body: object = None) -> requests.Response:
    """Sends one request, and repeats it if it gets lost. A refusal raises `Refusal`."""
    client = replace(Client.at(os.environ.get("ADM_URL") or http.DEFAULT_URL), is_quick=False)
    if isinstance(body, Mapping) and (owner := re.match(r"/v1/(?:sessions|runs)/[^/]+(?=/)", path)):
        body = _with_points_arranged(client, owner[0], body)
    return cast(requests.Response, client.call(verb, path, body))


def _with_points_arranged(client: Client, owner: str, body: Mapping[str, object]) -> Mapping[str, object]:
    """JSON would drop the names of a named tuple or a record array. The server matches those of a dictionary."""
    fields = {name: list(value) if isinstance(value, Iterator) else value for name, value in body.items()}
    for field in POINT_FIELDS:
        points = fields.get(field)
        first = points[0] if isinstance(points, list) and points else points
        if not isinstance(first, dict) and labels_of(points):
            state = client.call("GET", owner).json()
            names = [each["name"] for each in (state.get("settings") or state["problem"])["objectives"]]
            fields[field] = arranged(points, names, log.warning)
    return fields


def play(session: Session, derive: Callable[[Preference], dict[str, object]]) -> Session:
    """Plays a session to its end. `derive` returns an iteration's body: solutions, and perhaps variables."""
    while session["status"] == "active":
        preference = session["preference"]
        path = path_of("sessions", session["id"], "iterations", preference["iteration"])
        session = call("PUT", path, derive(preference)).json()
        for warning in session["warnings"]:
            print("warning:", warning["message"])
    return session
