"""Where a problem's front is: built into the server, stored with a study, in a table of this call, or nowhere."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Protocol

import numpy as np

from .client import path_of
from .conversation import Conversation
from .preference import Array

Subproblem = dict[str, list[float]]


class Front(Protocol):
    def sample(self, count: int) -> Array:
        """`count` points of a built-in front, or all rows of a table."""


@dataclass(frozen=True)
class BuiltInFront:
    """The only kind on which the server solves subproblems."""

    conversation: Conversation
    problem: str
    call_id: str

    def sample(self, count: int) -> Array:
        query = f"objectiveCount={len(self.conversation.space['ideal'])}&count={count}"
        return _fetch(self.conversation, f"{path_of('problems', self.problem, 'front')}?{query}", self.call_id)

    def project(self, subproblems: list[Subproblem]) -> list[list[float] | None]:
        body = {"objectiveCount": len(self.conversation.space["ideal"]), "subproblems": subproblems}
        answer = self.conversation.request("POST", path_of("problems", self.problem, "projections"), body).json()
        return [solution.get("objectives") for solution in answer["solutions"]]


@dataclass(frozen=True)
class StudyFront:
    conversation: Conversation
    study: str
    call_id: str

    def sample(self, count: int) -> Array:
        return _fetch(self.conversation, path_of("studies", self.study, "front"), self.call_id)


@dataclass(frozen=True)
class TableFront:
    rows: Array | None

    def sample(self, count: int) -> Array:
        if self.rows is None:
            raise LookupError("This problem is not built in, and this call was given no pareto_front for it.")
        return self.rows


class NoFront:
    def sample(self, count: int) -> Array:
        raise LookupError("A black-box run has no front and no exact solver. Search with run.evaluate.")


def _fetch(conversation: Conversation, path: str, call_id: str) -> Array:
    """Once for all the runs of a call."""
    fetched = _cache_entry(path, call_id)
    if not fetched:
        fetched.append(np.array(conversation.request("GET", path).json()["paretoFront"], dtype=float))
    return fetched[0]


@lru_cache(maxsize=32)
def _cache_entry(_path: str, _call_id: str) -> list[Array]:
    return []
