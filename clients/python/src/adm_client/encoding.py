"""Turns the containers of other libraries into what JSON can hold. They are known by their attributes alone."""

import dataclasses
import json
import math
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from numbers import Real

import numpy as np

# The server takes 32 levels, and the last ones may be an array's.
DEEPEST_NOTE = 24


def to_json(body: object) -> bytes:
    return _ENCODER.encode(body).encode()


def listed(items: object) -> list[object]:
    """One name, number or dictionary stands for a list of one."""
    is_one = isinstance(items, str | Mapping) or getattr(items, "ndim", None) == 0
    return list(items) if isinstance(items, Iterable) and not is_one else [items]


def camel_cased(name: str) -> str:
    first, *others = name.split("_")
    return first + "".join(word.capitalize() for word in others)


def unpacked(value: object) -> object:
    """A container as a list or a dictionary, or a number as Python's own. What it holds may need the same."""
    if type(value) is np.ndarray:
        return value.tolist()
    if is_frame(value) or is_series(value):
        return _from_labelled(value)
    if hasattr(value, "to_pydict"):
        return value.to_pydict()
    # A long double's tolist() is a long double again.
    if isinstance(value, np.floating | Decimal) or (isinstance(value, Real) and not isinstance(value, np.generic)):
        return float(value)
    for name in ("tolist", "to_list", "model_dump"):
        if hasattr(value, name) and type(content := getattr(value, name)()) is not type(value):
            return content
    if isinstance(value, Mapping):
        return dict(value)
    if dataclasses.is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    # A number with a unit would lose it as an array.
    if not isinstance(value, bytes | Set | type) and not hasattr(value, "magnitude"):
        if hasattr(value, "__array__") or hasattr(value, "__array_interface__"):
            return np.asarray(value).tolist()
        if isinstance(value, Iterable):
            return list(value)
        if hasattr(value, "__len__") and hasattr(value, "__getitem__"):
            return [value[index] for index in range(len(value))]
    raise TypeError(f"A {type(value).__name__} cannot be sent. Send numbers, as lists, arrays or a data frame.")


_ENCODER = json.JSONEncoder(default=unpacked, separators=(",", ":"))


def is_frame(value: object) -> bool:
    """Of pandas or polars. In Arrow, `columns` are no labels."""
    return hasattr(value, "columns") and hasattr(value, "__getitem__") and not hasattr(value, "to_pydict")


def is_series(value: object) -> bool:
    return hasattr(value, "iloc") and hasattr(value, "index") and hasattr(value, "tolist")


def _from_labelled(value: object) -> object:
    """Labels that are all numbers, such as pandas' own, name nothing."""
    labels = list(getattr(value, "columns" if is_frame(value) else "index"))
    names = [str(label) for label in labels]
    is_named = not all(isinstance(label, Real) for label in labels)
    if len(set(names)) < len(names) and (is_named or is_frame(value)):
        raise ValueError(f"The labels {names} repeat a name. Give each its own.")
    if is_frame(value):
        columns = [value[label].to_list() for label in labels]  # type: ignore[index]
        return dict(zip(names, columns, strict=True)) if is_named else list(zip(*columns, strict=True))
    entries = value.tolist()  # type: ignore[attr-defined]
    return dict(zip(names, entries, strict=True)) if is_named else entries


def as_notes(value: object, holders: tuple[int, ...] = ()) -> object:
    """Variables or attributes, which change no result and so must not lose a run: what JSON lacks is null or text."""
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, np.ndarray) and value.dtype.kind in "biuf":
        return value
    if isinstance(value, np.ndarray) and value.dtype.kind in "mM":
        value = value.astype(str)
    if len(holders) > DEEPEST_NOTE or id(value) in holders or isinstance(value, np.datetime64 | np.timedelta64):
        return str(value)
    try:
        content = value if isinstance(value, dict | list | tuple) else unpacked(value)
    except (TypeError, ValueError):
        if not holders:
            raise
        return None if type(value).__name__ in ("NAType", "NaTType") else str(value)
    within = (*holders, id(value))
    if isinstance(content, dict):
        return {_as_key(key): as_notes(entry, within) for key, entry in content.items()}
    if isinstance(content, list | tuple):
        return [as_notes(entry, within) for entry in content]
    return as_notes(content, within)


def _as_key(key: object) -> object:
    return key if key is None or isinstance(key, str | int | float) else str(key)
