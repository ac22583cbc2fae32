"""What a method is told about the problem, and the exact solver that it may use."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import overload

import numpy as np

from .client import Client, log, path_of
from .points import arranged, as_matrix
from .preference import Array
from .wire import Solution

# As the server's solver has them.
AUGMENTATION = 1e-6
SUBPROBLEMS_PER_REQUEST = 1000


@dataclass(frozen=True, eq=False)
class Source:
    """Where a problem's front is: built into the server, stored with a study, or in a table of this call."""

    client: Client
    batch: str = ""
    is_built_in: bool = False
    study: str | None = None
    table: Array | None = None

    def front(self, problem: str, objective_count: int, count: int) -> Array:
        if self.is_built_in:
            path = f"{path_of('problems', problem, 'front')}?objectiveCount={objective_count}&count={count}"
            return _fetch_front(self.client, path, self.batch)
        if self.study is not None:
            return _fetch_front(self.client, path_of("studies", self.study, "front"), self.batch)
        if self.table is None:
            raise LookupError("This problem is not built in, and this call was given no pareto_front for it.")
        return self.table


@lru_cache(maxsize=32)
def _fetch_front(client: Client, path: str, _batch: str) -> Array:
    return np.array(client.call("GET", path).json()["paretoFront"], dtype=float)


@dataclass(frozen=True, eq=False)
class Problem:
    name: str
    """A built-in problem's name, or the label of your own."""
    objectives: tuple[str, ...]
    """Their names."""
    senses: tuple[str, ...]
    """`min` or `max`, for each objective."""
    ideal: Array
    nadir: Array
    _sample: Callable[[int], Array] = field(repr=False)
    _project: Callable[[object], list[Solution]] | None = field(default=None, repr=False)
    """The server's solver, which only a built-in problem has."""
    variable_count: int | None = None
    """In a black-box run, where each variable is in [0, 1]."""
    constraint_count: int = 0

    @property
    def objective_count(self) -> int:
        return len(self.objectives)

    def front(self, count: int = 1000) -> Array:
        """For methods that work on a table: `count` points of a built-in problem's front, or all of your own."""
        return self._sample(count).copy()

    @overload
    def solve(self, reference: object, weights: object = None) -> Array: ...
    @overload
    def solve(self, reference: object, weights: object = None, bounds: object = None) -> Array | None: ...
    def solve(self, reference: object, weights: object = None, bounds: object = None) -> Array | None:
        """The point of the front that minimises the largest weighted shortfall from `reference`, in your own signs.

        Args:
            reference: A point, or a matrix with a row for each subproblem. A matrix gives a matrix, in one request.
            weights: One row for all subproblems, or one for each. By default 1 / range; 0 leaves an objective out.
            bounds: Likewise, the worst level allowed for each objective, perhaps infinite. If no solution is within
                them, the result is None, or in a matrix a row of NaN.
        """
        given = {"reference": reference, "weights": weights, "bounds": bounds}
        parts = {
            name: self._rows(name, value) for name, value in given.items() if value is not None or name == "reference"
        }
        if "bounds" in parts:
            # JSON has no infinity.
            far = 1e3 * abs(self.nadir - self.ideal) + abs(self.nadir)
            parts["bounds"] = np.where(np.isinf(parts["bounds"]), np.copysign(far, parts["bounds"]), parts["bounds"])
        counts = {len(part) for part in parts.values() if part.ndim == 2}
        if len(counts - {1}) > 1:
            raise ValueError("reference, weights and bounds must each have one row, or as many as the others.")
        matrices = np.broadcast_arrays(*map(np.atleast_2d, parts.values()))
        subproblems = [dict(zip(parts, rows, strict=True)) for rows in zip(*matrices, strict=True)]
        points = np.full((len(subproblems), self.objective_count), np.nan)
        for start in range(0, len(subproblems), SUBPROBLEMS_PER_REQUEST):
            for row, point in enumerate(self._solutions(subproblems[start : start + SUBPROBLEMS_PER_REQUEST]), start):
                if point is not None:
                    points[row] = point
        if counts:
            return points
        return None if np.isnan(points[0, 0]) else points[0]

    def _rows(self, name: str, value: object) -> Array:
        rows = as_matrix(arranged(value, self.objectives, log.warning))
        if rows.ndim not in (1, 2) or rows.shape[-1] != self.objective_count:
            found = "is None" if value is None else f"has the shape {rows.shape}"
            raise ValueError(f"{name} must have {self.objective_count} numbers, or rows of as many, and it {found}.")
        if np.isnan(rows).any() or (name != "bounds" and np.isinf(rows).any()):
            raise ValueError(f"{name} has a number that is not finite.")
        return rows

    def _solutions(self, subproblems: list[dict[str, Array]]) -> list[object]:
        if self._project is None:
            return [self._best_row(**subproblem) for subproblem in subproblems]
        solutions = self._project({"objectiveCount": self.objective_count, "subproblems": subproblems})
        return [solution.get("objectives") for solution in solutions]

    def _best_row(self, reference: Array, weights: Array | None = None, bounds: Array | None = None) -> Array | None:
        """What the baselines do on a table: the first row with the least augmented achievement function."""
        signs = np.where(np.array(self.senses) == "max", -1.0, 1.0)
        scales = 1 / ((1 + 1e-6) * abs(self.nadir - self.ideal))
        weights = scales if weights is None else weights
        if (weights < 0).any() or not weights.any():
            raise ValueError("weights must not be negative, and at least one must be positive.")
        rows = self._sample(0)
        if bounds is not None:
            rows = rows[(signs * rows <= signs * bounds).all(axis=1)]
        shortfalls = (weights * signs * (rows - reference))[:, weights > 0]
        costs = shortfalls.max(axis=1) + AUGMENTATION * rows @ (signs * scales)
        return rows[costs.argmin()] if len(rows) else None

    def __str__(self) -> str:
        return self.name
