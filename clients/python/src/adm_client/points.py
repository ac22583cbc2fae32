"""Matches whatever names its numbers to the objectives, by the rules for a table's header. The server checks them."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from numbers import Number, Real

import numpy as np

from .encoding import as_notes, is_frame, unpacked
from .preference import Array

Warn = Callable[[str], None]
# For each set of labels that has been seen, those that are the objectives, in their order.
Choices = dict[frozenset[str], list[str]]

# What programs call objectives, before their numbers.
NUMBERED = re.compile(r"(f|y|objs?|objectives?|objfn|popobj|func?|fit|fitness|values?)(\d{1,3})")
# What R, MATLAB, polars and spreadsheets call unnamed columns.
PLACEHOLDER = re.compile(r"(?:[Vv]|Var|[Cc]ol(?:umn)?[ _]?)?\d+")
# Names of what is no objective, though it may have as many columns.
OTHER = re.compile(r"(?:x|var|variable|param|g|constr|constraint)\d+|params.+|index|id|number|feasible|cv")
# Labels of rows that pandas' agg and describe make.
SUMMARY = re.compile("mean|median|std|sem|var|sum|total")

# float comes first, since the test for a Number is slow.
PLAIN_TYPES = (float, str, Number)


def default_names(count: int) -> list[str]:
    return [f"f{axis + 1}" for axis in range(count)]


def key_of(name: str) -> str:
    """A name without its letter case and the signs between its words: `f_2` and `F[2]` are `f2`."""
    return re.sub(r"[\s_.'()\[\]]|(?<=\w)-(?=\w)", "", unicodedata.normalize("NFC", name).lower())


def is_own_name(label: str) -> bool:
    """Whether a person may have given it to an objective."""
    return not (PLACEHOLDER.fullmatch(label) or NUMBERED.fullmatch(key_of(label)) or OTHER.fullmatch(key_of(label)))


def fields_of(value: object) -> dict[str, object] | None:
    """The parts of a record or the columns of a table, in their order. None if they have no names."""
    if isinstance(value, Sequence) and (names := getattr(value, "_fields", None)):
        return dict(zip(names, value, strict=True))
    if names := getattr(getattr(value, "dtype", None), "names", None):
        return {name: value[name] for name in names}  # type: ignore[index]
    # A database's row has keys, though it is no mapping.
    if callable(keys := getattr(value, "keys", None)) and hasattr(value, "__getitem__") and not hasattr(value, "iloc"):
        return {str(key): value[key] for key in keys()}
    return None


def arranged(value: object, objectives: Sequence[str], warn: Warn, earlier: Choices | None = None) -> object:
    """One point or several. Each record or table becomes a dictionary with exactly the objectives' names."""
    chosen = {} if earlier is None else earlier

    def arrange(part: object, depth: int) -> object:
        if is_plain(part) or depth > 1:
            return part
        content = _with_objectives(part, objectives)
        if isinstance(content, list | tuple):
            return [arrange(entry, depth + 1) for entry in content]
        if not isinstance(content, dict):
            return content
        is_table = any(hasattr(part, mark) for mark in ("shape", "dims"))
        if is_frame(part) and (totals := [row for row in _row_labels(part) if SUMMARY.fullmatch(key_of(row))]):
            warn(
                f"The rows {totals} look like statistics, and were read as solutions. Leave them out if they are none."
            )
        # A record of arrays may hold the objectives' columns, or rows, or one solution's variables and objectives.
        is_ordered = is_table or (not isinstance(part, Mapping) and all(map(np.isscalar, content.values())))
        # Where order decides, it decides once: the same labels may come again in another order.
        if (labels := frozenset(content)) not in chosen:
            chosen[labels] = _columns_for(list(content), objectives, is_ordered, warn)
        point = {objective: content[label] for objective, label in zip(objectives, chosen[labels], strict=True)}
        _check_pairs(list(point.values()), is_table, warn)
        return point

    return arrange(value, 0)


def as_attributes(value: object) -> object:
    """One record, a list of them, or a table."""
    rows = value if fields_of(value) or not isinstance(value, list | tuple | Iterator) else list(value)
    return as_notes([fields_of(row) or row for row in rows] if isinstance(rows, list) else fields_of(rows) or rows)


def labels_of(value: object) -> list[str]:
    """The names in a point or a table, if it has any."""
    content = value if is_plain(value) else _with_objectives(value, ())
    if isinstance(content, list | tuple) and content and not is_plain(content[0]):
        content = _with_objectives(content[0], ())
    return list(content) if isinstance(content, dict) else []


def as_matrix(points: object) -> Array:
    """What `arranged` gives, as one point or as a row for each."""
    if isinstance(points, dict):
        return np.array(list(points.values()), dtype=float).T
    if isinstance(points, list):
        points = [list(row.values()) if isinstance(row, dict) else row for row in points]
    return np.asarray(points, dtype=float)


def is_plain(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.dtype.kind not in "OV"
    return value is None or isinstance(value, PLAIN_TYPES)


def _with_objectives(value: object, objectives: Sequence[str]) -> object:
    """`opened`, for a container that holds objectives."""
    # xarray keeps its labels in coordinates.
    if hasattr(value, "dims") and hasattr(value, "to_pandas"):
        value = value.to_pandas()
    if is_frame(value) and objectives and sorted(map(key_of, _row_labels(value))) == sorted(map(key_of, objectives)):
        value = value.T  # type: ignore[attr-defined]
    # DEAP's individual is a list of its variables.
    if hasattr(value, "fitness") and hasattr(value.fitness, "wvalues"):
        return value.fitness.values
    return opened(value)


def opened(value: object) -> object:
    """The outermost container as a dictionary if its parts have names, and otherwise as a list."""
    if (fields := fields_of(value)) is not None:
        # numpy's own names for the fields of a structured array.
        is_unnamed = hasattr(value, "dtype") and list(fields) == [f"f{axis}" for axis in range(len(fields))]
        return unpacked(value) if is_unnamed else fields
    return value if isinstance(value, list | tuple) else unpacked(value)


def _row_labels(frame: object) -> list[str]:
    return [label for label in getattr(frame, "index", ()) if isinstance(label, str)]


def _columns_for(labels: list[str], objectives: Sequence[str], is_ordered: bool, warn: Warn) -> list[str]:
    # itertuples puts the row's label first.
    if len(labels) > len(objectives) and labels[0] in ("Index", "index") and labels[0] not in objectives:
        labels = labels[1:]
    taken = _by_number(labels, objectives) or _by_name(labels, objectives)
    if taken is None and is_ordered and _goes_by_order(labels, objectives):
        taken = labels
    if taken is None:
        raise ValueError(
            f"The names {labels} do not match the objectives {list(objectives)}. "
            "Name them after the objectives, or send an array with the objectives in that order."
        )
    if others := [label for label in labels if label not in taken]:
        warn(f"Took {taken} as the objectives, and left out {others}. Every row counts, so send only feasible ones.")
    return taken


def _by_name(labels: list[str], objectives: Sequence[str]) -> list[str] | None:
    found = [
        [name] if name in labels else [label for label in labels if key_of(label) == key_of(name)]
        for name in objectives
    ]
    taken = [matches[0] for matches in found if len(matches) == 1]
    # Beside f0, it is not clear whether f1 is the first objective or the second.
    counts_from_zero = list(objectives) == default_names(len(objectives)) and "f0" in map(key_of, labels)
    return taken if len(set(taken)) == len(objectives) and not counts_from_zero else None


def _by_number(labels: list[str], objectives: Sequence[str]) -> list[str] | None:
    """For `f1`, `f2` and so on, any series from 0 or 1 will do, such as `values_1`, `values_0`."""
    matches = [(match, label) for label in labels if (match := NUMBERED.fullmatch(key_of(label)))]
    series = sorted((int(match[2]), label) for match, label in matches)
    count = len(objectives)
    is_whole = [number for number, _ in series] in (list(range(count)), list(range(1, count + 1)))
    if list(objectives) == default_names(count) and is_whole and len({match[1] for match, _ in matches}) == 1:
        return [label for _, label in series]
    return None


def _goes_by_order(labels: list[str], objectives: Sequence[str]) -> bool:
    """Only where one side has no names of its own."""
    if len(labels) != len(objectives) or set(map(key_of, labels)) & set(map(key_of, objectives)):
        return False
    if list(objectives) == default_names(len(objectives)):
        return not any(OTHER.fullmatch(key_of(label)) for label in labels)
    # A named tuple has _0 in place of a name that is no identifier, which may have been an objective's.
    may_be_renamed = not all(name.isidentifier() for name in objectives)
    return all(PLACEHOLDER.fullmatch(label if may_be_renamed else label.lstrip("_")) for label in labels)


def _check_pairs(columns: list[object], is_table: bool, warn: Warn) -> None:
    """Ax gives one trial as a tuple of a mean and its error for each metric, which looks like two solutions."""
    pairs = [column for column in columns if isinstance(column, list | tuple) and len(column) == 2]
    if len(pairs) < len(columns) or not all(isinstance(number, Real) for pair in pairs for number in pair):
        return
    are_tuples = all(isinstance(pair, tuple) for pair in pairs)
    are_small = all(0 <= error <= abs(mean) for mean, error in pairs)
    doubt = "Each objective has a pair of numbers, which may be a mean and its error"
    advice = "Send the means alone, or send two solutions as a list of two rows."
    if are_tuples and are_small:
        raise ValueError(f"{doubt}. {advice}")
    if are_tuples or (are_small and not is_table):
        warn(f"{doubt}, and was read as two solutions. {advice}")
