"""Simulated participants, who use the routes of a real person's page."""

import os
import signal
import threading
import time
from collections.abc import Callable
from dataclasses import replace

import adm_client as adm
import numpy as np
from adm_client.client import Client, path_of


def until(look: Callable[[], object], seconds: float = 60):
    deadline = time.monotonic() + seconds
    while not (found := look()):
        assert time.monotonic() < deadline, "It did not happen in time."
        time.sleep(0.02)
    return found


def trial_state(client: Client, name: str):
    """None until the trial exists."""
    try:
        return client.call("GET", path_of("trials", name)).json()
    except adm.Refusal:
        return None


class Person:
    def __init__(self, client: Client, name: str, is_preview: bool = False, **fields: object) -> None:
        state = until(lambda: trial_state(client, name))
        code = state["previewUrl" if is_preview else "joinUrl"].rpartition("/")[2]
        body = {"code": code, "consent": True, **fields}
        token = replace(client, key=None).call("POST", path_of("trials", name, "participants"), body).json()["token"]
        self.client = replace(client, key=token)

    def look(self):
        """Once the method has had its turn."""
        return until(lambda: (view := self.glance(5))["stage"] != "waiting" and view)

    def glance(self, wait: int = 0):
        return self.client.call("GET", f"/v1/participant?wait={wait}").json()

    def step(self, content: object = None, view=None) -> None:
        view = view or self.look()
        self.client.call("PUT", f"/v1/participant/steps/{view['step']}", content or usual_step(view))

    def stop(self) -> None:
        self.step({"current": 0, "finish": True})

    def finish(self) -> None:
        while (view := self.look())["stage"] != "done":
            self.step(view=view)

    def solutions(self) -> list[list[float]]:
        return [solution["objectives"] for solution in self.look()["solutions"]]

    def withdraw(self) -> None:
        self.client.call("DELETE", "/v1/participant")


def aspiration_of(view) -> list[float]:
    ideal, nadir = np.array([view["ideal"], view["nadir"]])
    return (ideal + (1 + (view["iteration"] + np.arange(len(ideal))) % 5) / 7 * (nadir - ideal)).tolist()


def usual_step(view):
    if view["stage"] == "questions":
        return {"responses": {each["id"]: 4 if each["kind"] == "rating" else "007" for each in view["questions"]}}
    if view["stage"] == "final-choice":
        return {"preferred": 0}
    if view["stage"] == "query":
        count = len(view["query"]["points"])
        return {"preferred": 1} if view["query"]["kind"] == "choice" else {"ranks": list(range(count, 0, -1))}
    current = len(view["solutions"]) - 1 if view["solutions"] else None
    if view.get("mustFinish"):
        return {"current": current, "finish": True}
    if view["answers"] == "aspirations":
        return {"current": current, "aspiration": aspiration_of(view)}
    ideal, nadir = np.array([view["ideal"], view["nadir"]])
    gaps = (view["solutions"][current]["objectives"] - ideal) / (nadir - ideal)
    return {"current": current, "classification": np.where(gaps == gaps.max(), "improve", "free").tolist()}


def press_ctrl_c() -> None:
    os.kill(os.getpid(), signal.SIGINT)


def hold(people: Callable[[], object], *arguments: object, **options: object) -> adm.TrialResult:
    """Calls `adm.trial` while `people` act in another thread. If they fail, the call is stopped."""

    has_returned, errors = threading.Event(), []

    def act() -> None:
        try:
            people()
        except BaseException as error:
            errors.append(error)
            if not has_returned.is_set():
                press_ctrl_c()

    thread = threading.Thread(target=act, daemon=True)
    thread.start()
    try:
        result = adm.trial(*arguments, **{"twins": False, "progress": False, "max_iterations": 3, **options})
    finally:
        has_returned.set()
    thread.join()
    if errors:
        raise errors[0]
    return result
