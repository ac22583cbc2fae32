"""What a method is given: one run with one person, in arrays."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .conversation import Conversation
from .encoding import as_notes
from .points import Choices, arranged, as_attributes
from .preference import Array, ArrayPreference, as_arrays
from .problem import Problem
from .wire import QueryAnswer

NO_BLACK_BOX = (
    "Only a black-box run has variables to evaluate, and this problem takes objectives. Give compare an adm.BlackBox, "
    'such as adm.BlackBox.builtin("zdt2"), or play a benchmark such as "black-box-2".'
)


class Evaluations(NamedTuple):
    """The values at some points, with a row for each."""

    objectives: Array
    """In the problem's own signs."""
    constraints: Array
    """A point is feasible if all are 0 or below. There may be no columns."""


class Run:
    """Iterate over it for the preferences, and answer each with one `send`.

    Points may be an array with a row for each, lists, or records or a data frame with the objectives' names.
    """

    problem: Problem
    instance: int
    """The decision maker's number in its study, or the run's in its benchmark, from 1."""
    seed: int
    """For the method's own draws. Every method gets the same one for this problem and instance."""
    max_iterations: int
    max_solutions: int | None
    """The most rows in an iteration or a query, if there is a limit."""
    max_evaluations: int | None
    """The most evaluations in an iteration, if there is a limit."""

    def __init__(self, conversation: Conversation, problem: Problem) -> None:
        self._conversation = conversation
        self.problem = problem
        self.instance, self.seed = conversation.number, conversation.seed
        self.max_iterations, self.max_solutions = conversation.max_iterations, conversation.max_solutions
        self.max_evaluations = conversation.max_evaluations
        self._open_loops = 0
        self._last_read = 0
        self._choices: Choices = {}

    @property
    def completed_iterations(self) -> int:
        return self._conversation.completed_iterations

    @property
    def warnings(self) -> list[str]:
        """The first warning of each kind so far, such as about rows that were infeasible."""
        return list(self._conversation.warnings.values())

    @property
    def queries_left(self) -> int | None:
        """None if there is no limit. In a benchmark, and by default on a black box, it is for this iteration."""
        return self._conversation.queries_left

    @property
    def evaluations_left(self) -> int | None:
        """In a black-box run, for this iteration; otherwise None."""
        return None

    def __deepcopy__(self, _memo: object) -> "Run":
        """There is one conversation, even if a library such as pymoo copies the algorithm that holds it."""
        return self

    def __iter__(self) -> Iterator[ArrayPreference]:
        self._open_loops += 1
        try:
            while (preference := self._conversation.preference()) is not None:
                iteration = self._last_read = preference["iteration"]
                yield as_arrays(preference)
                if self.completed_iterations < iteration:
                    raise RuntimeError(
                        f"Nothing was sent in iteration {iteration}. With no solutions, call run.send([])."
                    )
        finally:
            self._open_loops -= 1

    def send(
        self,
        solutions: object,
        variables: object = None,
        *,
        attributes: object = None,
        evaluations: float | None = None,
    ) -> None:
        """Ends the iteration with the solutions that a person would be shown, perhaps none.

        In a black-box run, send their variables: `run.send(X)`.
        """
        notes = {
            "variables": as_notes(variables),
            "attributes": None if attributes is None else as_attributes(attributes),
            "evaluations": evaluations,
        }
        body = {"solutions": self._arranged(solutions)} | {
            name: note for name, note in notes.items() if note is not None
        }
        with self._conversation.turn():
            self._check_unanswered()
            self._conversation.send(body)

    def _check_unanswered(self) -> None:
        if self._open_loops and self.completed_iterations >= self._last_read:
            raise RuntimeError(
                f"run.send was called twice in iteration {self._last_read}, which would answer a preference that "
                "was never read. Send all rows at once, as in run.send([first, second])."
            )

    def evaluate(self, variables: object) -> Evaluations:
        """In a black-box run: the values at a matrix of points in [0, 1], or at one point. Each point is counted.

        A matrix with more rows than `evaluations_left` raises a `Refusal`, and costs nothing.
        """
        raise TypeError(NO_BLACK_BOX)

    def choose(self, points: object) -> int:
        """The position, from 0, of the point that the decision maker prefers; the first of them in a tie."""
        return self._ask(kind="choice", points=self._arranged(points))["preferred"][0]

    def rank(self, points: object) -> NDArray[np.int64]:
        """A rank for each point: 1 is best, and a tie gives such as 1, 1, 3."""
        return np.array(self._ask(kind="ranking", points=self._arranged(points))["ranks"], dtype=np.int64)

    def aspire(self, best: object, worst: object) -> Array:
        """A reference point inside the box with these corners."""
        answer = self._ask(kind="aspiration", best=self._arranged(best), worst=self._arranged(worst))
        return np.array(answer["aspiration"], dtype=float)

    def _arranged(self, points: object) -> object:
        return arranged(points, self.problem.objectives, self._conversation.warn, self._choices)

    def _ask(self, **query: object) -> QueryAnswer:
        return self._conversation.ask(query)
