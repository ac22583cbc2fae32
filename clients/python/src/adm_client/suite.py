"""Creates or joins a suite, and lists the runs that are left in it."""

import secrets
from collections.abc import Collection
from dataclasses import dataclass

from .client import Client, Refusal, log_warnings, path_of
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
        """Those that have opened a run by now."""
        return {progress["method"] for progress in self.client.call("GET", self.path).json()["progress"]}

    def tasks(self, methods: Collection[str], only: Collection[int] | None = None) -> list[StudyTask]:
        """Instance by instance, so that a suite that is cut off has something of every study and method."""
        most, call_id = max(study["instanceCount"] for study in self.studies), secrets.token_hex(8)
        if only is not None and (unknown := [instance for instance in only if not 1 <= instance <= most]):
            raise ValueError(f"The suite has no instance {unknown[0]}: they run from 1 to {most}.")
        return [
            StudyTask(
                self.client,
                study["name"],
                method,
                instance,
                call_id,
                problem=study.get("problem") or study.get("label", study["name"]),
                is_built_in="problem" in study,
            )
            for instance in range(1, most + 1)
            for study in self.studies
            for method in methods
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
    """With a name alone, the suite must exist. With a name and more problems or instances than it has, it grows."""
    if name is None and not definition:
        raise ValueError("Give the problems, or the name of a suite that exists.")
    name = name_for("suite", definition) if name is None else name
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
