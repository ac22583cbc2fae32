"""All that a Python method needs to talk to adm. Set ADM_URL, and ADM_API_KEY if the server has a key."""

import os
from collections.abc import Callable
from typing import NotRequired, TypedDict, cast

import requests
from requests.adapters import HTTPAdapter, Retry


class Solution(TypedDict):
    objectives: list[float]
    relativeValue: NotRequired[float]
    variables: NotRequired[list[float]]


class ObjectiveClass(TypedDict):
    action: str
    level: NotRequired[float]


class Preference(TypedDict):
    iteration: int
    aspiration: list[float]
    current: NotRequired[Solution]
    classification: NotRequired[list[ObjectiveClass]]


class Session(TypedDict):
    id: str
    status: str
    preference: NotRequired[Preference]
    best: NotRequired[Solution]
    warnings: list[dict[str, str]]


def call(verb: str, path: str, body: object = None) -> requests.Response:
    """Repeats a request that gets lost. That is safe: at worst, a repeated POST leaves one unused session."""
    retry = Retry(total=8, backoff_factor=0.2, status_forcelist=[503], allowed_methods=None, raise_on_status=False)
    url = os.environ.get("ADM_URL", "http://127.0.0.1:8080")
    headers = {"Authorization": f"Bearer {os.environ.get('ADM_API_KEY', 'none')}"}
    with requests.Session() as http:
        http.mount(url, HTTPAdapter(max_retries=retry))
        response = http.request(verb, url + path, json=body, headers=headers, timeout=600)
    if not response.ok:
        raise RuntimeError(response.json()["detail"])
    return response


def play(session: Session, derive: Callable[[Preference], dict[str, object]]) -> Session:
    """Plays a session to its end. `derive` returns an iteration's body: solutions, and perhaps variables."""
    while session["status"] == "active":
        preference = session["preference"]
        path = f"/v1/sessions/{session['id']}/iterations/{preference['iteration']}"
        session = cast(Session, call("PUT", path, derive(preference)).json())
        for warning in session["warnings"]:
            print("warning:", warning["message"])
    return session
