"""What a method is told about the problem."""

from collections.abc import Callable
from dataclasses import dataclass, field

from .preference import Array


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

    @property
    def objective_count(self) -> int:
        return len(self.objectives)

    def front(self, count: int = 1000) -> Array:
        """For methods that work on a table: `count` points of a built-in problem's front, or all of your own."""
        return self._sample(count).copy()

    def __str__(self) -> str:
        return self.name
