"""Reads a black box's variables from any container. They have no names, so a label counts by the number in it."""

import re
from collections.abc import Iterable, Sequence
from numbers import Integral

import numpy as np

from .encoding import is_frame, is_series
from .points import NUMBERED, Warn, as_matrix, is_plain, key_of, opened
from .preference import Array

# How far outside [0, 1] a value may be and still count as rounded, even in single precision.
ROUNDING = 1e-6

NUMBERED_LABEL = re.compile(r"(.*?)(\d+)")
CONSTRAINT = re.compile(r"(?:g|h|con|cons|constr|constraints?)\d+")


def as_variables(value: object, count: int, warn: Warn) -> Array:
    """One point, or a row for each. The evaluator checks their width and range."""
    if value is None:
        raise TypeError("The variables are None. With no solutions, call run.send([]).")
    points = as_matrix(_in_order(value, count, warn, depth=0))
    clipped = points.clip(0, 1)
    return np.where(abs(points - clipped) <= ROUNDING, clipped, points)


def _in_order(value: object, count: int, warn: Warn, depth: int) -> object:
    if is_plain(value) or depth > 1:
        return value
    content = _opened(value, count)
    if isinstance(content, list | tuple):
        return [_in_order(entry, count, warn, depth + 1) for entry in content]
    if not isinstance(content, dict):
        return content
    labels = list(content)
    taken = _numbered_series(labels, count)
    # A named tuple has an order of its own, where a table's columns may have been sorted.
    if taken is None and isinstance(value, tuple) and len(labels) == count and not any(map(_is_output, labels)):
        taken = labels
    if taken is None:
        raise ValueError(
            f"The names {labels} do not say which of the {count} variables is which. "
            f"Name them x1 to x{count}, or send an array with the variables in their order."
        )
    if others := [label for label in labels if label not in taken]:
        warn(f"Took {taken[0]} to {taken[-1]} as the variables, and left out {others}.")
    # A column may be any container too.
    return {label: _in_order(_column(content[label]), count, warn, depth=1) for label in taken}


def _column(value: object) -> object:
    """The labels of a pandas series that is a column are those of rows."""
    return np.asarray(value) if is_series(value) else value


def _opened(value: object, count: int) -> object:
    if hasattr(value, "dims") and hasattr(value, "to_pandas"):
        value = value.to_pandas()
    if is_frame(value):
        rows = [label for label in getattr(value, "index", ()) if isinstance(label, str)]
        columns = list(value.columns)  # type: ignore[attr-defined]
        # Rows may be called "solution 1" and so on, so only x1, x2 and so on show that the variables run downwards.
        is_transposed = all(key_of(row).removeprefix("params").startswith(("x", "var")) for row in rows)
        if is_transposed and _numbered_series(rows, count) and not _numbered_series(_texts(columns), count):
            return _opened(value.T, count)  # type: ignore[attr-defined]
        if _are_shuffled(columns):
            return opened(value.rename(columns=str))  # type: ignore[attr-defined]
    if is_series(value) and _are_shuffled(list(value.index)):  # type: ignore[attr-defined]
        return opened(value.rename(index=str))  # type: ignore[attr-defined]
    return opened(value)


def _texts(labels: Iterable[object]) -> list[str]:
    return [label for label in labels if isinstance(label, str)]


def _are_shuffled(labels: Sequence[object]) -> bool:
    """Whether they are pandas' own numbers, out of their order."""
    numbers = [int(label) for label in labels if isinstance(label, Integral)]
    return len(numbers) == len(labels) and numbers != sorted(numbers)


def _numbered_series(labels: Sequence[str], count: int) -> list[str] | None:
    """The only series, such as `params_x0` to `params_x29`, that counts all the variables from 0 or 1."""
    by_stem: dict[str, list[tuple[int, str]]] = {}
    for label in labels:
        if (match := NUMBERED_LABEL.fullmatch(key_of(label))) and not _is_output(label):
            by_stem.setdefault(match[1], []).append((int(match[2]), label))
    whole = [
        [label for _, label in series]
        for series in map(sorted, by_stem.values())
        if [number for number, _ in series] in (list(range(count)), list(range(1, count + 1)))
    ]
    return whole[0] if len(whole) == 1 else None


def _is_output(label: str) -> bool:
    """Whether programs call an objective or a constraint so."""
    return bool(NUMBERED.fullmatch(key_of(label)) or CONSTRAINT.fullmatch(key_of(label)))
