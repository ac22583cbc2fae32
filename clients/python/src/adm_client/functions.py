"""A black box's objectives and constraints as functions of variables in [0, 1]: the user's, or the server's."""

import pickle
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol, cast

import numpy as np
from numpy.typing import NDArray

from .client import Client, log, path_of
from .connection import Response
from .points import Choices, arranged, as_matrix, default_names, labels_of
from .preference import Array
from .run import Evaluations
from .shipping import packed

# Maps a row for each point in [0, 1] to its values.
Evaluate = Callable[[Array], Evaluations]
Request = Callable[[str, str, object], Response]

# The server's limit.
POINTS_PER_REQUEST = 10_000


class Functions(Protocol):
    """What a run needs of its black box. It can be pickled, and so go to any process."""

    @property
    def variable_count(self) -> int: ...
    @property
    def constraint_count(self) -> int: ...

    def evaluator(self, request: Request) -> Evaluate:
        """`request` reaches the run's server."""


def within_bounds(bounds: Array, variables: Array) -> Array:
    """Maps [0, 1] onto each variable's bounds, which rounding cannot pass."""
    low, high = bounds.T
    return np.asarray((low + variables * (high - low)).clip(low, high))


class UserFunction:
    """Calls a user's function, and checks what it returns. The first call tells how many values it has."""

    def __init__(self, label: str, function: Callable[[Array], object], bounds: Array, names: list[str]) -> None:
        """`names` are the objectives', and empty where their number is not known yet."""
        self.label, self.bounds, self.objective_count = label, bounds, len(names)
        self._names = names
        self._columns: Choices = {}
        self._function: Callable[[Array], object] | bytes = function
        self._constraint_count: int | None = None

    @property
    def variable_count(self) -> int:
        return len(self.bounds)

    @property
    def constraint_count(self) -> int:
        return self._constraint_count or 0

    @cached_property
    def _packed(self) -> bytes:
        return packed(self.label, self._function, "black box")

    def __getstate__(self) -> dict[str, object]:
        function = self._function if isinstance(self._function, bytes) else self._packed
        return {**vars(self), "_function": function}

    def evaluator(self, request: Request) -> Evaluate:
        # Not when it is unpickled, where an error would end the worker without a word.
        if isinstance(self._function, bytes):
            self._function = pickle.loads(self._function)
        return self

    def __call__(self, variables: Array) -> Evaluations:
        count = len(variables)
        returned = cast(Callable[[Array], object], self._function)(within_bounds(self.bounds, variables))
        first, second = cast(tuple[object, object], returned) if _is_pair(returned) else (returned, None)
        if labels := labels_of(first):
            first = as_matrix(arranged(first, self._names or default_names(len(labels)), log.warning, self._columns))
        objectives = self._matrix(first, count, "objectives", self.objective_count or None)
        constraints = self._matrix([] if second is None else second, count, "constraints", self._constraint_count)
        if objectives.shape[1] < 2:
            raise self._wrong_shape(
                "objectives", np.shape(np.asarray(first)), count, "a column for each of two or more"
            )
        self.objective_count, self._constraint_count = objectives.shape[1], constraints.shape[1]
        self._check_finite(variables, objectives, constraints)
        return Evaluations(objectives, constraints)

    def _matrix(self, value: object, count: int, kind: str, columns: int | None) -> Array:
        """A flat list will do for one point, and for one constraint."""
        try:
            given = np.asarray(value)
            if value is None or given.dtype.kind in "bc":
                raise TypeError(f"they are {value if value is None else given.dtype}")
            given = given.astype(float)
        except (TypeError, ValueError) as error:
            raise ValueError(
                f"The {kind} that the function of {self.label!r} returned are no matrix of real numbers ({error})."
            ) from None
        is_flat = given.ndim < 2 and (count == 1 or given.size in (0, count))
        matrix = given.reshape(count, given.size // count) if is_flat else given
        if matrix.ndim != 2 or len(matrix) != count or columns not in (None, matrix.shape[1]):
            raise self._wrong_shape(
                kind, given.shape, count, "a column for each" if columns is None else f"{columns} columns"
            )
        return matrix

    def _wrong_shape(self, kind: str, shape: tuple[int, ...], count: int, columns: str) -> ValueError:
        return ValueError(
            f"For {count} point{'s' * (count != 1)}, the function of {self.label!r} returned {kind} of the shape "
            f"{shape}. They need a row for each point, and {columns}. Return np.column_stack([f1, f2]), or with "
            "constraints the pair np.column_stack([f1, f2]), np.column_stack([g1, g2])."
        )

    def _check_finite(self, variables: Array, objectives: Array, constraints: Array) -> None:
        """An infeasible point is never shown, so its objectives may be undefined."""
        is_bad = np.isnan(constraints).any(axis=1) | (is_feasible(constraints) & ~np.isfinite(objectives).all(axis=1))
        if is_bad.any():
            row = int(is_bad.argmax())
            values = f"the objectives {objectives[row].tolist()}"
            values += f" and the constraints {constraints[row].tolist()}" * (constraints.size > 0)
            raise ValueError(
                f"At {within_bounds(self.bounds, variables[row]).tolist()}, the function of {self.label!r} returned "
                f"{values}, which are not all finite. Where it has no value, return a constraint above 0."
            )


def _is_pair(returned: object) -> bool:
    """Whether these are the objectives and the constraints. A list may instead be the rows of two points."""
    if not isinstance(returned, tuple | list) or len(returned) != 2:
        return False
    return isinstance(returned, tuple) or getattr(returned[0], "ndim", None) == 2


@dataclass(frozen=True, eq=False)
class BuiltInFunctions:
    problem: str
    objective_count: int
    bounds: Array
    constraint_count: int

    @classmethod
    def fetch(cls, client: Client, problem: str, objective_count: int | None) -> "BuiltInFunctions":
        path, size = path_of("problems", problem, "evaluations"), {"objectiveCount": objective_count}
        bounds = np.array(client.call("POST", path, {**size, "variables": []}).json()["variableBounds"], dtype=float)
        sample = client.call("POST", path, {**size, "variables": [bounds.mean(axis=1)]}).json()
        return cls(problem, len(sample["objectives"][0]), bounds, len(sample.get("constraints", [[]])[0]))

    @property
    def variable_count(self) -> int:
        return len(self.bounds)

    def evaluator(self, request: Request) -> Evaluate:
        def evaluate(variables: Array) -> Evaluations:
            objectives, constraints = [], []
            for start in range(0, len(variables), POINTS_PER_REQUEST):
                points = within_bounds(self.bounds, variables[start : start + POINTS_PER_REQUEST])
                body = {"objectiveCount": self.objective_count, "variables": points}
                answer = request("POST", path_of("problems", self.problem, "evaluations"), body).json()
                objectives += answer["objectives"]
                constraints += answer.get("constraints", [[]] * len(points))
            return Evaluations(np.array(objectives, dtype=float), np.array(constraints, dtype=float))

        return evaluate


def is_feasible(constraints: Array) -> NDArray[np.bool_]:
    return np.asarray((constraints <= 0).all(axis=1))
