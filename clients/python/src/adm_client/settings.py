"""Turns Python's keywords into the settings of a session or a suite. What is not given is left to the server."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping
from numbers import Integral

import numpy as np

from .client import Client, log
from .encoding import is_series, to_json
from .points import arranged, as_matrix, default_names, fields_of, is_own_name, key_of, labels_of
from .preference import Array

Definition = Mapping[str, object]

# Fields that a kind's name alone may stand for.
KINDS = ("valueFunction", "valueFunctions", "decisionMaker", "decisionMakers")
# Fields of a problem that hold points.
POINTS = ("ideal", "nadir", "paretoFront")


def session_body(settings: Definition) -> Definition:
    problem = _problem(settings)
    return _as_json(_with_api_names(problem, [_names_in(problem)]))


def front_of(problem: Definition) -> Array | None:
    """The table of a problem that the server has accepted."""
    front = problem.get("paretoFront")
    return np.atleast_2d(as_matrix(front)) if front else None


def suite_body(
    client: Client,
    problems: Iterable[str | Definition] | None,
    objectives: int | Iterable[int] | None,
    decision_makers: Iterable[str | Definition] | None,
    instances: int | Definition | None,
    iterations: int | None,
    settings: Definition,
) -> Definition:
    """The body of `PUT /v1/suites/{name}`. It is empty if nothing is given."""
    body = {_camel_cased(name): value for name, value in settings.items()}
    body |= _problems_field(client, problems, objectives)
    if decision_makers is not None:
        body["decisionMakers"] = decision_makers
    if instances is not None:
        body["instances"] = {"count": instances} if isinstance(instances, Integral) else instances
    own = [problem for problem in listed(body.get("problems")) if isinstance(problem, Mapping)]
    body = _with_api_names(body, [_names_in(problem) for problem in (body, *own)])
    if iterations is not None:
        stop = body.get("stop")
        body["stop"] = {**(stop if isinstance(stop, Mapping) else {}), "maxIterations": iterations}
        body.setdefault("horizon", iterations)
    return _as_json(body)


def benchmark_body(client: Client, problems: object, objectives: object, settings: Definition) -> Definition:
    """The body of `PUT /v1/benchmarks/{name}`. It is empty if nothing is given."""
    body = {_camel_cased(name): value for name, value in settings.items() if value is not None}
    return _as_json(body | _problems_field(client, problems, objectives))


def name_for(kind: str, body: Definition) -> str:
    """The same definition gets the same name, which is how a second call resumes."""
    return f"{kind}-{hashlib.sha256(json.dumps(body, sort_keys=True).encode()).hexdigest()[:8]}"


def _as_json(body: Definition) -> Definition:
    """It can be read more than once, even if it held a generator."""
    return dict(json.loads(to_json(body)))


def listed(items: object) -> list[object]:
    """One name, number or dictionary stands for a list of one."""
    is_one = isinstance(items, str | Mapping) or getattr(items, "ndim", None) == 0
    return list(items) if isinstance(items, Iterable) and not is_one else [items]


def _problems_field(client: Client, problems: object, sizes: object) -> dict[str, object]:
    """A built-in problem comes in each size, unless it has only one."""
    if problems is None:
        if sizes is not None:
            raise ValueError("objectives gives the sizes of the problems, so it needs problems too.")
        return {}
    counts = [] if sizes is None else listed(sizes)
    catalogue = client.call("GET", "/v1/problems").json()["problems"] if counts else []
    scalable = {problem["name"] for problem in catalogue if problem.get("scalable")}
    entries: list[object] = []
    for problem in listed(problems):
        if not isinstance(problem, str):
            entries.append(_problem(problem) if isinstance(problem, Mapping) else problem)
        elif problem in scalable:
            entries += [{"problem": problem, "objectiveCount": count} for count in counts]
        else:
            entries.append({"problem": problem})
    return {"problems": entries}


def _camel_cased(name: str) -> str:
    first, *others = name.split("_")
    return first + "".join(word.capitalize() for word in others)


def _with_api_names(settings: Definition, objectives: list[list[str]]) -> dict[str, object]:
    """`max_solutions` is `maxSolutions`, at any depth. Keys that are the names of a problem's objectives stay."""

    def convert(value: object, field: str) -> object:
        if field in POINTS:
            return value
        if field in KINDS and isinstance(value, str):
            return {"kind": value}
        if field == "weights" or is_series(value) or fields_of(value):
            keys = sorted(map(key_of, labels_of(value)))
            if names := next((names for names in objectives if keys and keys == sorted(map(key_of, names))), None):
                return arranged(value, names, log.warning)
        if isinstance(value, Mapping):
            return convert_all(value)
        return [convert(entry, field) for entry in value] if isinstance(value, list | tuple) else value

    def convert_all(fields: Definition) -> dict[str, object]:
        converted = {}
        for name, value in fields.items():
            field = _camel_cased(str(name))
            if field in converted:
                raise ValueError(f"{field} is given twice, in two spellings. Remove one.")
            is_list = isinstance(value, Iterator) or (field in KINDS and field.endswith("s") and value is not None)
            converted[field] = convert(listed(value) if is_list else value, field)
        return converted

    return convert_all(settings)


def _problem(given: Definition) -> dict[str, object]:
    """As with a table, a front's columns may name the objectives, and it gives the bounds that are left out."""
    problem = {
        _camel_cased(name): list(value) if isinstance(value, Iterator) else value for name, value in given.items()
    }
    if "problem" in problem:
        return problem
    objectives, labels = _objectives_in(problem), _naming_labels(problem)
    if labels and len(objectives) in (0, len(labels)) and not any("name" in each for each in objectives):
        senses = objectives or [{}] * len(labels)
        problem["objectives"] = [{"name": name, **each} for name, each in zip(labels, senses, strict=True)]
    if names := _names_in(problem):
        problem.update({field: arranged(problem[field], names, log.warning) for field in POINTS if field in problem})
    missing = [bound for bound in ("ideal", "nadir") if problem.get(bound) is None]
    if missing and problem.get("paretoFront") is not None:
        bounds = _bounds_of(np.atleast_2d(as_matrix(problem["paretoFront"])), objectives)
        problem.update({bound: bounds[bound] for bound in missing})
    return problem


def _naming_labels(problem: Definition) -> list[str]:
    """The labels of its front or its bounds, unless they are a program's own. A tuple's order speaks for itself."""
    tables = [problem.get(field) for field in POINTS if not isinstance(problem.get(field), tuple | list | np.ndarray)]
    labels = next(filter(None, map(labels_of, tables)), [])
    return labels if all(map(is_own_name, labels)) else []


def _objectives_in(problem: Definition) -> list[Definition]:
    objectives = problem.get("objectives")
    return [each for each in listed(objectives) if isinstance(each, Mapping)]


def _names_in(problem: Definition) -> list[str]:
    """Empty if nothing tells how many objectives there are."""
    objectives = _objectives_in(problem)
    count = len(objectives) or next((width for field in POINTS if (width := _width_of(problem.get(field)))), 0)
    names = default_names(count)
    return [str(each.get("name") or name) for each, name in zip(objectives, names, strict=False)] or names


def _width_of(points: object) -> int:
    try:
        return len(labels_of(points)) or np.shape(np.asarray(points))[-1]
    except (IndexError, ValueError):
        # It is no array, and the server will say what is wrong with it.
        return 0


def _bounds_of(front: Array, objectives: list[Definition]) -> dict[str, Array]:
    """The extremes of the nondominated rows."""
    if front.size == 0 or not np.isfinite(front).all() or len(objectives) not in (0, front.shape[1]):
        raise ValueError("pareto_front must have a row of finite numbers for each solution, one for each objective.")
    is_maximised = [str(each.get("sense")).strip().lower().startswith("max") for each in objectives]
    signs = np.where(is_maximised or False, -1.0, 1.0)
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
