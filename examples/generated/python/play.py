"""A session and a study through the client that openapi-python-client generates."""

import math
import os
import time
from collections.abc import Callable

import httpx
from adm import AuthenticatedClient, models
from adm.api.sessions import create_session, submit_iteration
from adm.api.studies import get_summary, open_run, put_study

URL = os.environ.get("ADM_URL", "http://127.0.0.1:8080")
client = AuthenticatedClient(URL, token=os.environ.get("ADM_API_KEY", "none"))


def call[Answer](send: Callable[..., Answer | models.ProblemDetails | None], *path: object, **body: object) -> Answer:
    """Repeats a request that gets lost or finds the server busy."""
    for attempt in range(8):
        try:
            answer = send(*path, client=client, **body)
        except httpx.TransportError:
            answer = None
        if isinstance(answer, models.ProblemDetails):
            if answer.status != 503:
                raise RuntimeError(answer.detail)
        elif answer is not None:
            return answer
        time.sleep(0.1 * 2**attempt)
    raise RuntimeError(f"Cannot reach {URL}.")


def play(session: models.Session) -> models.Session:
    while isinstance(preference := session.preference, models.Preference):
        # Your method goes here. This one scales the aspiration onto the front of DTLZ2.
        solution = [level / math.hypot(*preference.aspiration) for level in preference.aspiration]
        body = models.IterationRequest(solutions=[solution])
        session = call(submit_iteration.sync, session.id, preference.iteration, body=body)
    return session


session = play(call(create_session.sync, body=models.SessionRequest(ideal=[0, 0, 0], nadir=[1, 1, 1])))
print(f"best: {session.best.value:.6f}")

definition = models.StudyRequest(problem="dtlz2", instances=models.InstancesRequest(count=2))
for instance in call(put_study.sync, "python", body=definition).instances:
    play(call(open_run.sync, "python", "mine", instance.instance))
print(f"accuracy: {call(get_summary.sync, 'python').methods[0].accuracy.mean:.6f}")
