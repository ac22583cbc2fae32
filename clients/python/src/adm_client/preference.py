"""A preference, as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np
from numpy.typing import NDArray

from .wire import ObjectiveClass, Preference

Array = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class ArrayPreference:
    """What the decision maker wants next, in your own signs. A form that it has not given is None."""

    iteration: int
    """From 1."""
    aspiration: Array
    """The reference point. Only a benchmark's entry that takes comparisons has None."""
    reservation: Array | None
    """The worst levels that it would accept."""
    weights: Array | None
    """For an achievement function. They are not those of the value function."""
    current: Array | None
    """The objectives of the solution that it likes best so far."""
    current_variables: Array | None
    current_attributes: dict[str, object] | None
    classification: list[ObjectiveClass] | None
    """NIMBUS's class for each objective of `current`."""
    ranges: Array | None
    """A row for each objective: the best and the worst desired value."""
    preferred_solutions: Array | None
    phase: str | None


def as_arrays(sent: Preference) -> ArrayPreference:
    current, ranges = sent.get("current"), sent.get("ranges")
    return ArrayPreference(
        iteration=sent["iteration"],
        aspiration=cast(Array, _array(sent.get("aspiration"))),
        reservation=_array(sent.get("reservation")),
        weights=_array(sent.get("weights")),
        current=_array(current["objectives"] if current else None),
        current_variables=_array(current.get("variables") if current else None),
        current_attributes=current.get("attributes") if current else None,
        classification=sent.get("classification"),
        ranges=_array([[each["best"], each["worst"]] for each in ranges] if ranges else None),
        preferred_solutions=_array(sent.get("preferredSolutions")),
        phase=sent.get("phase"),
    )


def _array(values: Sequence[float] | Sequence[Sequence[float]] | None) -> Array | None:
    # JSON writes 1.0 as 1, and an array of integers would round what is assigned to it.
    return None if values is None else np.array(values, dtype=float)
