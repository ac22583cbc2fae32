"""Creates or joins a suite, and lists the runs that are left in it."""

import secrets
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from .black_box_problem import Prepared
from .client import Client, Refusal, log_warnings, path_of
from .encoding import listed
from .functions import BuiltInFunctions, Functions
from .own_problem import Definition
from .settings import name_for
from .tasks import StudyTask
from .wire import SuiteStudy


@dataclass(frozen=True)
class Suite:
    client: Client
    name: str
    studies: list[SuiteStudy]

    effect_of_failure = "are left out of the figures"
    can_redo = True

    @property
    def path(self) -> str:
        return path_of("suites", self.name)

    @property
    def run_count(self) -> int:
        """Of one method."""
        return sum(study["instanceCount"] for study in self.studies)

    def methods(self) -> set[str]:
        """The methods that have opened a run by now."""
        return {progress["method"] for progress in self.client.call("GET", self.path).json()["progress"]}

    def tasks(
        self,
        methods: Collection[str],
        only: Collection[int] | None = None,
        boxes: Collection[Prepared] = (),
        answers: Mapping[str, str] | None = None,
    ) -> list[StudyTask]:
        """Instance by instance, so that a suite that is cut off has something of every study and method."""
        most, call_id = max(study["instanceCount"] for study in self.studies), secrets.token_hex(8)
        if only is not None and (unknown := [instance for instance in only if not 1 <= instance <= most]):
            raise ValueError(f"The suite has no instance {unknown[0]}: they run from 1 to {most}.")
        functions = self._functions(boxes) if methods else {}
        return [
            StudyTask(
                self.client,
                study["name"],
                method,
                instance,
                call_id,
                problem=study.get("problem") or study.get("label", study["name"]),
                is_built_in="problem" in study,
                functions=functions.get(_key_of(study)) if "variableCount" in study else None,
                answers=(answers or {}).get(method),
            )
            for instance in range(1, most + 1)
            for study in self.studies
            for method in methods
            if instance <= study["instanceCount"] and (only is None or instance in only)
        ]

    def _functions(self, boxes: Collection[Prepared]) -> dict[tuple[object, object], Functions]:
        """The functions of each black box. A built-in one's come from the server, if the call only names the suite."""
        functions = {_key_of(box.definition): box.functions for box in boxes}
        for study in self.studies:
            if "variableCount" not in study or _key_of(study) in functions:
                continue
            if "problem" not in study:
                raise ValueError(
                    f"{study.get('label', study['name'])!r} is a black box, whose function the server does not have. "
                    "Repeat the call that made the suite, with its problems and settings."
                )
            functions[_key_of(study)] = BuiltInFunctions.fetch(self.client, study["problem"], study["objectiveCount"])
        return functions

    def forget(self, method: str) -> None:
        for study in self.studies:
            try:
                self.client.call("DELETE", path_of("studies", study["name"], "methods", method))
            except Refusal as refusal:
                if refusal.code != "method-not-found":
                    raise


def _key_of(problem: Definition) -> tuple[object, object]:
    """Tells a suite's problems apart, whether from a request or from one of its studies."""
    count = problem.get("objectiveCount") or len(listed(problem["objectives"]))
    return problem.get("problem") or problem.get("label"), count


def join(client: Client, name: str | None, definition: Definition, boxes: Collection[Prepared] = ()) -> Suite:
    """With a name alone, the suite must exist. With a name and more problems or instances than it has, it grows."""
    if name is None and not definition:
        raise ValueError("Give the problems, or the name of a suite that exists.")
    if name is None:
        # Another function with the same label and front must not resume this one's runs.
        fingerprints = [box.fingerprint for box in boxes if box.fingerprint]
        name = name_for("suite", {**definition, "functions": fingerprints} if fingerprints else definition)
    path = path_of("suites", name)
    try:
        response = client.call("PUT", path, definition) if definition else client.call("GET", path)
    except Refusal as conflict:
        if conflict.code != "suite-conflict":
            raise
        try:
            response = client.call("PATCH", path, definition)
        except Refusal as refusal:
            # A lab's server may be too old to let a suite grow.
            raise (conflict if refusal.status in (404, 405) else refusal) from None
    answer = response.json()
    log_warnings(answer)
    return Suite(client, name, answer["studies"])
