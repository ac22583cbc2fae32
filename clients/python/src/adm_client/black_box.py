"""A run whose method searches a problem's variables, and sends those in place of objectives."""

from typing import Protocol, cast

import numpy as np

from .conversation import Conversation
from .preference import Array
from .problem import Problem
from .run import Evaluations, Run
from .variables import as_variables
from .wire import BlindRunState


class Evaluator(Protocol):
    """Computes the values at points in [0, 1], and keeps the budget. It gets one call at a time."""

    @property
    def evaluations_left(self) -> int: ...

    def evaluate(self, rows: Array) -> Evaluations:
        """`rows` is never empty."""

    def send(self, rows: Array, attributes: object) -> None:
        """Ends the iteration with these rows, which renews the budget."""


class ServerEvaluator:
    """In a black-box benchmark, the server computes the values and keeps the budget."""

    def __init__(self, conversation: Conversation) -> None:
        self._conversation = conversation
        state = cast(BlindRunState, conversation.state)
        self._batches, self.evaluations_left = state["completedBatches"], state["evaluationsLeft"]

    def evaluate(self, rows: Array) -> Evaluations:
        answer = self._conversation.call("PUT", f"evaluations/{self._batches + 1}", {"variables": rows}).json()
        self._batches, self.evaluations_left = self._batches + 1, answer["evaluationsLeft"]
        return Evaluations(np.array(answer["objectives"], dtype=float), np.array(answer["constraints"], dtype=float))

    def send(self, rows: Array, attributes: object) -> None:
        # The server refuses attributes, and says why.
        self._conversation.send({"variables": rows} | ({} if attributes is None else {"attributes": attributes}))
        self.evaluations_left = cast(BlindRunState, self._conversation.state)["evaluationsLeft"]


class BlackBoxRun(Run):
    def __init__(self, conversation: Conversation, problem: Problem, evaluator: Evaluator) -> None:
        super().__init__(conversation, problem)
        self._evaluator = evaluator

    @property
    def evaluations_left(self) -> int:
        return self._evaluator.evaluations_left

    def evaluate(self, variables: object) -> Evaluations:
        given = self._as_variables(variables)
        if given.size == 0:
            return Evaluations(
                np.empty((0, self.problem.objective_count)), np.empty((0, self.problem.constraint_count))
            )
        with self._conversation.turn():
            values = self._evaluator.evaluate(np.atleast_2d(given))
        return Evaluations(values.objectives[0], values.constraints[0]) if given.ndim == 1 else values

    def send(
        self,
        solutions: object = None,
        variables: object = None,
        *,
        attributes: object = None,
        evaluations: float | None = None,
    ) -> None:
        """Objectives beside the variables, and `evaluations`, are left out: the evaluator finds both itself."""
        given = self._as_variables(solutions if variables is None else variables)
        with self._conversation.turn():
            self._check_unanswered()
            self._evaluator.send(np.atleast_2d(given) if given.size else np.empty((0, 0)), attributes)

    def _as_variables(self, points: object) -> Array:
        return as_variables(points, cast(int, self.problem.variable_count), self._conversation.warn)
