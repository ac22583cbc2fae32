"""Writes arrays and data frames as JSON. It only rearranges: the server matches the names and checks the numbers."""

import json
from collections.abc import Iterator, Mapping, Sequence
from numbers import Integral

import numpy as np


def to_json(body: object) -> bytes:
    return json.dumps(body, default=_plain, separators=(",", ":")).encode()


def camel_cased(settings: Mapping[str, object]) -> dict[str, object]:
    """`max_solutions` is the API's `maxSolutions`. Nested keys stay, since they may be the names of objectives."""
    named = {}
    for name, value in settings.items():
        first, *others = name.split("_")
        named[first + "".join(word.capitalize() for word in others)] = value
    return named


def _plain(value: object) -> object:
    """pandas and polars are known by their attributes, so that neither needs to be installed."""
    if hasattr(value, "columns") and hasattr(value, "__getitem__"):
        names = _names(list(value.columns))
        columns = [value[label].to_list() for label in value.columns]
        return list(zip(*columns, strict=True)) if names is None else dict(zip(names, columns, strict=True))
    if hasattr(value, "iloc") and hasattr(value, "index") and hasattr(value, "tolist"):
        names = _names(list(value.index))
        return value.tolist() if names is None else dict(zip(names, value.tolist(), strict=True))
    # A long double's tolist() is a long double again.
    if isinstance(value, np.floating):
        return float(value)
    for name in ("tolist", "to_list"):
        if hasattr(value, name):
            return getattr(value, name)()
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Sequence | Iterator) and not isinstance(value, bytes):
        return list(value)
    raise TypeError(f"A {type(value).__name__} cannot be sent. Send numbers, as lists, arrays or a data frame.")


def _names(labels: list[object]) -> list[str] | None:
    """None for pandas' own numbering, which names nothing."""
    names = [str(label) for label in labels]
    if len(set(names)) < len(names):
        raise ValueError(f"The labels {names} repeat a name. Give each its own.")
    return None if all(isinstance(label, Integral) for label in labels) else names
