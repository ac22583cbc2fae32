"""Creates or joins a suite, and lists the runs that are left in it."""

import hashlib
import json
import secrets
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from numbers import Integral

from .client import Client, Refusal, log, path_of
from .encoding import camel_cased, to_json
from .wire import SuiteStudy
from .worker import Method, Order, can_resume

Definition = Mapping[str, object]


@dataclass(frozen=True)
class Suite:
    client: Client
    name: str
    studies: list[SuiteStudy]

    @property
    def path(self) -> str:
        return path_of("suites", self.name)

    @property
    def run_count(self) -> int:
        """Of one method."""
        return sum(study["instanceCount"] for study in self.studies)

    def methods(self) -> set[str]:
        """Those that have opened a run by now."""
        return {progress["method"] for progress in self.client.call("GET", self.path).json()["progress"]}

    def orders(self, methods: Mapping[str, Method], only: Collection[int] | None = None) -> list[Order]:
        """Instance by instance, so that a suite that is cut off has something of every study and method."""
        most, batch = max(study["instanceCount"] for study in self.studies), secrets.token_hex(8)
        if only is not None and (unknown := [instance for instance in only if not 1 <= instance <= most]):
            raise ValueError(f"The suite has no instance {unknown[0]}: they run from 1 to {most}.")
        return [
            Order(
                client=self.client,
                study=study["name"],
                problem=study.get("problem") or study.get("label", study["name"]),
                is_built_in="problem" in study,
                method=name,
                instance=instance,
                can_resume=can_resume(method),
                batch=batch,
            )
            for instance in range(1, most + 1)
            for study in self.studies
            for name, method in methods.items()
            if instance <= study["instanceCount"] and (only is None or instance in only)
        ]

    def forget(self, method: str) -> None:
        for study in self.studies:
            try:
                self.client.call("DELETE", path_of("studies", study["name"], "methods", method))
            except Refusal as refusal:
                if refusal.code != "method-not-found":
                    raise


def join(client: Client, name: str | None, definition: Definition) -> Suite:
    """Without a name, the same definition gets the same one, which is how a second call resumes."""
    if name is None:
        content = json.dumps(json.loads(to_json(definition)), sort_keys=True)
        name = f"suite-{hashlib.sha256(content.encode()).hexdigest()[:8]}"
    answer = client.call("PUT", path_of("suites", name), definition).json()
    for message in dict.fromkeys(warning["message"] for warning in answer.get("warnings", [])):
        log.warning("%s", message)
    return Suite(client, name, answer["studies"])


def define(
    client: Client,
    problems: Iterable[str | Definition],
    objectives: int | Iterable[int] | None,
    decision_makers: Iterable[str | Definition] | None,
    instances: int | Definition | None,
    iterations: int | None,
    settings: Definition,
) -> Definition:
    """The body of `PUT /v1/suites/{name}`. What is not given is left to the server."""
    body = camel_cased(settings)
    body["problems"] = _sized(client, listed(problems), [] if objectives is None else listed(objectives))
    if decision_makers is not None:
        body["decisionMakers"] = [{"kind": each} if isinstance(each, str) else each for each in listed(decision_makers)]
    if instances is not None:
        body["instances"] = {"count": instances} if isinstance(instances, Integral) else instances
    if iterations is not None:
        stop = body.get("stop")
        body["stop"] = {**(stop if isinstance(stop, Mapping) else {}), "maxIterations": iterations}
        body.setdefault("horizon", iterations)
    return body


def listed(items: object) -> list[object]:
    """One name, number or dictionary stands for a list of one."""
    return list(items) if isinstance(items, Iterable) and not isinstance(items, str | Mapping) else [items]


def _sized(client: Client, problems: list[object], sizes: list[object]) -> list[object]:
    """A built-in problem comes in each size, unless it has only one."""
    catalogue = client.call("GET", "/v1/problems").json()["problems"] if sizes else []
    scalable = {problem["name"] for problem in catalogue if problem.get("scalable")}
    entries: list[object] = []
    for problem in problems:
        if not isinstance(problem, str):
            entries.append(camel_cased(problem) if isinstance(problem, Mapping) else problem)
        elif problem in scalable:
            entries += [{"problem": problem, "objectiveCount": size} for size in sizes]
        else:
            entries.append({"problem": problem})
    return entries
