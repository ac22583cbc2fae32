"""A run of a black-box benchmark, whose method sends variables for the server to evaluate."""

from dataclasses import replace
from typing import cast

import numpy as np

from .client import Client
from .points import as_matrix
from .preference import Array
from .problem import Problem, Source
from .run import BlindRun, Evaluations
from .wire import BlindRunState


class BlackBoxRun(BlindRun):
    def __init__(self, client: Client, state: BlindRunState) -> None:
        super().__init__(client, state, Source(client))
        space = state["problem"]
        self.problem: Problem = replace(
            self.problem,
            variable_count=space["variableCount"],
            constraint_count=space["constraintCount"],
            _sample=_no_front,
        )
        self.max_evaluations = state["maxEvaluations"]
        self._batches, self._left = state["completedBatches"], state["evaluationsLeft"]

    @property
    def evaluations_left(self) -> int:
        return self._left

    def evaluate(self, variables: object) -> Evaluations:
        given = as_matrix(variables)
        rows = np.atleast_2d(given)
        answer = {"objectives": [], "constraints": [], "evaluationsLeft": self._left}
        if given.size:
            answer = self._call("PUT", f"evaluations/{self._batches + 1}", {"variables": rows}).json()
            self._batches, self._left = self._batches + 1, cast(int, answer["evaluationsLeft"])
        shape = () if given.ndim == 1 and given.size else (len(rows) if given.size else 0,)
        return Evaluations(
            np.array(answer["objectives"], dtype=float).reshape(*shape, self.problem.objective_count),
            np.array(answer["constraints"], dtype=float).reshape(*shape, self.problem.constraint_count),
        )

    def send(
        self,
        solutions: object = None,
        variables: object = None,
        *,
        attributes: object = None,
        evaluations: float | None = None,
    ) -> None:
        """Objectives beside the variables, and `evaluations`, are left out: the server finds both itself."""
        self._send({"variables": as_matrix(solutions if variables is None else variables), "attributes": attributes})
        self._left = cast(BlindRunState, self._state)["evaluationsLeft"]


def _no_front(_count: int) -> Array:
    raise LookupError("A black-box run has no front and no exact solver. Search with run.evaluate.")
