"""A problem of the user's own. As with a table, its front may name the objectives and give the bounds."""

from collections.abc import Iterator, Mapping

import numpy as np

from .client import log
from .encoding import camel_cased, listed
from .points import arranged, as_matrix, default_names, is_own_name, labels_of
from .preference import Array

Definition = Mapping[str, object]

# Fields of a problem that hold points.
POINTS = ("ideal", "nadir", "paretoFront")


def front_of(problem: Definition) -> Array | None:
    """The table of a problem that the server has accepted."""
    front = problem.get("paretoFront")
    return np.atleast_2d(as_matrix(front)) if front else None


def completed(given: Definition) -> dict[str, object]:
    """With the API's names for its fields, its points matched to the objectives, and what its front can supply."""
    problem = {
        camel_cased(name): list(value) if isinstance(value, Iterator) else value for name, value in given.items()
    }
    if "problem" in problem:
        return problem
    if isinstance(entries := problem.get("objectives"), list | tuple):
        problem["objectives"] = [{"name": each} if isinstance(each, str) else each for each in entries]
    missing = [bound for bound in ("ideal", "nadir") if problem.get(bound) is None]
    objectives, labels = _objectives_in(problem), _naming_labels(problem, has_bounds=not missing)
    if labels and len(objectives) in (0, len(labels)) and not any("name" in each for each in objectives):
        senses = objectives or [{}] * len(labels)
        problem["objectives"] = [{"name": name, **each} for name, each in zip(labels, senses, strict=True)]
    if names := names_in(problem):
        problem.update({field: arranged(problem[field], names, log.warning) for field in POINTS if field in problem})
    if missing and problem.get("paretoFront") is not None:
        bounds = _bounds_of(np.atleast_2d(as_matrix(problem["paretoFront"])), objectives)
        problem.update({bound: bounds[bound] for bound in missing})
    return problem


def _naming_labels(problem: Definition, has_bounds: bool) -> list[str]:
    """The labels of its bounds or its front, unless they are a program's own."""
    tables = [problem.get(field) for field in POINTS]
    if has_bounds:
        # Sequences are a whole definition by their order, under the names f1, f2 and so on.
        tables = [table for table in tables if not isinstance(table, tuple | list | np.ndarray)]
    labels = next(filter(None, map(labels_of, tables)), [])
    return labels if all(map(is_own_name, labels)) else []


def _objectives_in(problem: Definition) -> list[Definition]:
    objectives = problem.get("objectives")
    return [each for each in listed(objectives) if isinstance(each, Mapping)]


def names_in(problem: Definition) -> list[str]:
    """Empty if nothing tells how many objectives there are."""
    objectives = _objectives_in(problem)
    count = len(objectives) or next((width for field in POINTS if (width := _width_of(problem.get(field)))), 0)
    names = default_names(count)
    return [str(each.get("name") or name) for each, name in zip(objectives, names, strict=False)] or names


def _width_of(points: object) -> int:
    try:
        return len(labels_of(points)) or np.shape(np.asarray(points))[-1]
    except (IndexError, ValueError):
        # The points are no array. The server will say what is wrong with them.
        return 0


def is_maximised(objective: Definition) -> bool:
    return str(objective.get("sense")).strip().lower().startswith("max")


def _bounds_of(front: Array, objectives: list[Definition]) -> dict[str, Array]:
    """The extremes of the nondominated rows."""
    if front.size == 0 or not np.isfinite(front).all() or len(objectives) not in (0, front.shape[1]):
        raise ValueError("pareto_front must have a row of finite numbers for each solution, one for each objective.")
    signs = np.where([is_maximised(each) for each in objectives] or False, -1.0, 1.0)
    rows = signs * front
    nadir = []
    for axis in range(rows.shape[1]):
        candidates = rows
        while True:
            worst = candidates[candidates[:, axis].argmax()]
            better = candidates[(candidates <= worst).all(axis=1) & (candidates < worst).any(axis=1)]
            if len(better) == 0:
                break
            # All that the best of them dominates goes at once, so that a whole population takes few rounds.
            best = better[better.sum(axis=1).argmin()]
            candidates = candidates[~((best <= candidates).all(axis=1) & (best < candidates).any(axis=1))]
        nadir.append(worst[axis])
    ideal = rows.min(axis=0)
    if (ideal == nadir).any():
        raise ValueError(
            "The nondominated rows of pareto_front give an objective no range. "
            'Check which objectives have the sense "max", or give ideal and nadir.'
        )
    return {"ideal": signs * ideal, "nadir": signs * np.array(nadir)}
