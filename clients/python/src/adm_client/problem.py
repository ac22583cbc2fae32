"""What a method is told about the problem, and the exact solver that it may use."""

from dataclasses import dataclass, field, replace
from typing import overload

import numpy as np

from .client import log
from .fronts import BuiltInFront, Front, NoFront, Subproblem
from .points import arranged, as_matrix
from .preference import Array
from .wire import Space

# As the server's solver has them.
AUGMENTATION = 1e-6
SUBPROBLEMS_PER_REQUEST = 1000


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
    _front: Front = field(repr=False)
    variable_count: int | None = None
    """In a black-box run, where each variable is in [0, 1]."""
    constraint_count: int = 0

    @classmethod
    def of(cls, name: str, space: Space, front: Front) -> "Problem":
        names, senses = (tuple(each[part] for each in space["objectives"]) for part in ("name", "sense"))
        ideal, nadir = np.array([space["ideal"], space["nadir"]], dtype=float)
        return cls(name, names, senses, ideal, nadir, front)

    @classmethod
    def of_black_box(cls, name: str, space: Space, variable_count: int, constraint_count: int) -> "Problem":
        return replace(cls.of(name, space, NoFront()), variable_count=variable_count, constraint_count=constraint_count)

    @property
    def objective_count(self) -> int:
        return len(self.objectives)

    def front(self, count: int = 1000) -> Array:
        """For methods that work on a table: `count` points of a built-in problem's front, or all of your own."""
        return self._front.sample(count).copy()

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
        count = max(counts - {1}, default=1)
        columns = [
            part.tolist() if part.shape[:-1] == (count,) else [part.ravel().tolist()] * count for part in parts.values()
        ]
        subproblems = [dict(zip(parts, rows, strict=True)) for rows in zip(*columns, strict=True)]
        missing = [np.nan] * self.objective_count
        points = np.array([point or missing for point in self._solutions(subproblems)], dtype=float)
        points = points.reshape(count, self.objective_count)
        if counts:
            return points
        return None if np.isnan(points[0, 0]) else points[0]

    def _rows(self, name: str, value: object) -> Array:
        rows = as_matrix(arranged(value, self.objectives, log.warning))
        if rows.ndim not in (1, 2) or rows.shape[-1] != self.objective_count:
            found = "is None" if value is None else f"has the shape {rows.shape}"
            raise ValueError(f"{name} must have {self.objective_count} numbers, or rows of as many, and it {found}.")
        if np.isnan(rows).any() if name == "bounds" else not np.isfinite(rows).all():
            raise ValueError(f"{name} has a number that is not finite.")
        return rows

    def _solutions(self, subproblems: list[Subproblem]) -> list[list[float] | None]:
        if not isinstance(self._front, BuiltInFront):
            return [self._best_row(**{name: np.array(row) for name, row in each.items()}) for each in subproblems]
        return [
            point
            for start in range(0, len(subproblems), SUBPROBLEMS_PER_REQUEST)
            for point in self._front.project(subproblems[start : start + SUBPROBLEMS_PER_REQUEST])
        ]

    def _best_row(
        self, reference: Array, weights: Array | None = None, bounds: Array | None = None
    ) -> list[float] | None:
        """What the baselines do on a table: the first row with the least augmented achievement function."""
        signs = np.where(np.array(self.senses) == "max", -1.0, 1.0)
        scales = 1 / ((1 + 1e-6) * abs(self.nadir - self.ideal))
        weights = scales if weights is None else weights
        if (weights < 0).any() or not weights.any():
            raise ValueError("weights must not be negative, and at least one must be positive.")
        rows = self._front.sample(0)
        if bounds is not None:
            rows = rows[(signs * rows <= signs * bounds).all(axis=1)]
        shortfalls = (weights * signs * (rows - reference))[:, weights > 0]
        costs = shortfalls.max(axis=1) + AUGMENTATION * rows @ (signs * scales)
        return rows[costs.argmin()].tolist() if len(rows) else None

    def __str__(self) -> str:
        return self.name
