"""One run to play, as a small value that can go to any thread or process. Each kind knows how to open its run."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import cast

from .black_box import BlackBoxRun, ServerEvaluator
from .client import Client, log, path_of
from .conversation import BlindConversation, EntryConversation, SessionConversation
from .fronts import BuiltInFront, StudyFront, TableFront
from .functions import Functions
from .local_evaluator import black_box_run
from .preference import Array
from .problem import Problem
from .run import Run
from .wire import BlindRunState, RunState, Session


@dataclass(frozen=True)
class RunTask(ABC):
    client: Client
    owner: str
    """The name of the study or the benchmark."""
    method: str
    number: int
    call_id: str
    """Differs from call to call, so that no cache, ours or Dask's, answers for an earlier one."""

    @property
    @abstractmethod
    def label(self) -> str:
        """For messages."""

    @property
    @abstractmethod
    def path(self) -> str: ...

    def open(self, can_resume: bool) -> RunState:
        """The run as it stands, which may have ended. One that was cut off is reset, unless the method can resume."""
        state: RunState = self.client.call("PUT", self.path).json()
        has_progress = state["completedIterations"] + state["completedQueries"] > 0 or state.get("completedBatches")
        # The summary counts every deletion, so a run that is as good as new stays.
        return self._reset(state) if state["status"] == "active" and has_progress and not can_resume else state

    @abstractmethod
    def _reset(self, state: RunState) -> RunState: ...

    @abstractmethod
    def run_of(self, state: RunState) -> Run:
        """What the method is given."""


@dataclass(frozen=True)
class StudyTask(RunTask):
    problem: str
    is_built_in: bool
    functions: Functions | None = None
    """Where the problem is a black box."""
    answers: str | None = None
    """Where the method is held to what a benchmark's entry gets."""

    @property
    def label(self) -> str:
        return f"instance {self.number} of {self.owner}"

    @property
    def path(self) -> str:
        return path_of("studies", self.owner, "methods", self.method, "runs", self.number)

    def _reset(self, state: RunState) -> RunState:
        # By its id, since a late repeat of the request must not delete the new run.
        self.client.call("DELETE", path_of("sessions", state["id"]))
        return cast(Session, self.client.call("PUT", self.path).json())

    def run_of(self, state: RunState) -> Run:
        arguments = self.client, cast(Session, state), self.problem, self.number
        is_entry = self.functions is not None or self.answers is not None
        conversation = EntryConversation(*arguments, self.answers) if is_entry else SessionConversation(*arguments)
        if self.functions is not None:
            return black_box_run(conversation, self.problem, self.functions)
        kind, name = (BuiltInFront, self.problem) if self.is_built_in else (StudyFront, self.owner)
        return Run(conversation, Problem.of(self.problem, conversation.space, kind(conversation, name, self.call_id)))


@dataclass(frozen=True)
class BenchmarkTask(RunTask):
    tables: Mapping[tuple[str, int], Array | None]
    """The fronts of the problems that are not built in, by name and number of objectives."""
    is_contest: bool

    @property
    def label(self) -> str:
        return f"run {self.number} of {self.owner}"

    @property
    def path(self) -> str:
        return path_of("benchmarks", self.owner, "entries", self.method, "runs", self.number)

    def _reset(self, state: RunState) -> RunState:
        if self.is_contest:
            log.warning("The method was cut off in %s, which ends with what it had reached.", self.label)
            return cast(BlindRunState, self.client.call("POST", path_of("runs", state["id"], "finish"), {}).json())
        self.client.call("DELETE", self.path)
        return cast(BlindRunState, self.client.call("PUT", self.path).json())

    def run_of(self, state: RunState) -> Run:
        blind = cast(BlindRunState, state)
        conversation, space = BlindConversation(self.client, blind), blind["problem"]
        name = space.get("name", "black box")
        if "variableCount" in space:
            problem = Problem.of_black_box(name, space, space["variableCount"], space["constraintCount"])
            return BlackBoxRun(conversation, problem, ServerEvaluator(conversation))
        key = (name, len(space["ideal"]))
        front = TableFront(self.tables[key]) if key in self.tables else BuiltInFront(conversation, name, self.call_id)
        return Run(conversation, Problem.of(name, space, front))
