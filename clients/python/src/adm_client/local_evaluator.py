"""Plays the server's part of a black-box benchmark here, for a run whose server sees only objectives."""

from typing import cast

import numpy as np

from .black_box import BlackBoxRun
from .client import Refusal
from .conversation import Conversation
from .functions import Functions, is_feasible
from .preference import Array
from .problem import Problem
from .run import Evaluations

# The server's doubts about objectives, which the method did not compute.
ABOUT_OBJECTIVES = ("beyond-nadir", "beyond-ideal", "suspect-sign")
SEND_VARIABLES = "On a black box, run.send takes the variables, each in [0, 1], and not the objectives."


def black_box_run(conversation: Conversation, name: str, functions: Functions) -> BlackBoxRun:
    """The conversation must have `max_evaluations`."""
    problem = Problem.of_black_box(name, conversation.space, functions.variable_count, functions.constraint_count)
    return BlackBoxRun(conversation, problem, LocalEvaluator(conversation, functions))


class LocalEvaluator:
    def __init__(self, conversation: Conversation, functions: Functions) -> None:
        self._conversation = conversation
        self._evaluate = functions.evaluator(conversation.request)
        self._variable_count = functions.variable_count
        self._objective_count = len(conversation.space["ideal"])
        self._budget = self.evaluations_left = cast(int, conversation.max_evaluations)
        # The objectives and then the constraints of each point so far, so that sending one costs no second call.
        self._known: dict[bytes, Array] = {}

    def evaluate(self, rows: Array) -> Evaluations:
        self._check(rows, "Scale them: the package maps 0 and 1 onto the bounds.")
        if len(rows) > self.evaluations_left:
            raise Refusal(
                f"The batch has {len(rows):,} points, but this iteration has {self.evaluations_left:,} evaluations "
                "left. Nothing was counted. Send fewer, or send the iteration.",
                409,
                "evaluations-spent",
            )
        # Counted first, so that a method gains nothing by catching the function's errors.
        self.evaluations_left -= len(rows)
        return self._remembered(rows)

    def send(self, rows: Array, attributes: object) -> None:
        if attributes is not None:
            raise TypeError("A black-box run takes variables alone. Remove attributes.")
        solutions, variables = self._feasible(rows) if len(rows) else ([], [])
        spent = self._budget - self.evaluations_left
        self._conversation.send({"solutions": solutions, "variables": variables, "evaluations": spent})
        self.evaluations_left = self._budget
        for code in ABOUT_OBJECTIVES:
            self._conversation.warnings.pop(code, None)

    def _feasible(self, rows: Array) -> tuple[object, object]:
        """The feasible rows' objectives and variables. As in a benchmark, a row that was never evaluated is free."""
        self._check(rows, SEND_VARIABLES)
        if len(rows) > (most := self._conversation.max_solutions or len(rows)):
            raise ValueError(f"{len(rows)} rows were sent, and max_solutions is {most}. Send only those to show.")
        if unknown := [row for row in rows if row.tobytes() not in self._known]:
            self._check_not_objectives(unknown)
            self._remembered(np.array(unknown))
        values = np.array([self._known[row.tobytes()] for row in rows])
        objectives, constraints = np.hsplit(values, [self._objective_count])
        is_shown = is_feasible(constraints)
        if not is_shown.all():
            message = f"The person is not shown a row that breaks a constraint, such as row {is_shown.argmin() + 1}."
            self._conversation.on_warnings([{"code": "infeasible-rows", "message": message}])
        return objectives[is_shown], rows[is_shown]

    def _remembered(self, rows: Array) -> Evaluations:
        values = self._evaluate(rows)
        self._known.update(zip((row.tobytes() for row in rows), np.hstack(values), strict=True))
        return values

    def _check(self, rows: Array, advice: str) -> None:
        if rows.ndim != 2 or rows.shape[1] != self._variable_count:
            hint = f" {SEND_VARIABLES}" if advice == SEND_VARIABLES else ""
            raise ValueError(
                f"The points have the shape {rows.shape}, but each needs {self._variable_count} variables.{hint}"
            )
        if len(outside := np.argwhere(~((rows >= 0) & (rows <= 1)))):
            row, column = outside[0]
            raise ValueError(
                f"Variable {column + 1} of row {row + 1} is {rows[row, column]}, but must be from 0 to 1. {advice}"
            )

    def _check_not_objectives(self, unknown: list[Array]) -> None:
        """Only with as many variables as objectives can one pass for the other."""
        if self._variable_count != self._objective_count:
            return
        found = np.array([values[: self._objective_count] for values in self._known.values()])
        if len(found) and all(np.isclose(found, row, rtol=1e-6, atol=0).all(axis=1).any() for row in unknown):
            raise ValueError(f"These rows are the objectives of points that were evaluated. {SEND_VARIABLES}")
        self._conversation.warn(f"Rows that were never evaluated were read as variables. {SEND_VARIABLES}")
