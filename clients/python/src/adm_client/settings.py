"""Turns Python's keywords into the settings of a session or a suite. What is not given is left to the server."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from numbers import Integral
from pathlib import Path
from typing import cast

from .black_box_problem import BuiltInBlackBox, Prepared, as_black_box
from .client import Client, log
from .encoding import camel_cased, is_series, listed, to_json
from .own_problem import POINTS, Definition, completed, names_in
from .points import arranged, fields_of, key_of, labels_of

# Fields that a kind's name alone may stand for.
KINDS = ("valueFunction", "valueFunctions", "decisionMaker", "decisionMakers")


# As in the standard benchmarks, so that their methods play any black box unchanged.
BLACK_BOX_LIMITS = {"maxEvaluations": 1000, "maxSolutions": 5}


def session_body(settings: Definition) -> Definition:
    problem = completed(settings)
    return _as_json(_with_api_names(problem, [names_in(problem)]))


def prepared_problems(
    client: Client, problems: object, sizes: object, folder: Path, progress: bool
) -> tuple[list[object] | None, list[Prepared]]:
    """The problems with a definition in place of each black box, and those black boxes."""
    if problems is None:
        return None, []
    entries: list[object] = []
    boxes: list[Prepared] = []
    for problem in listed(problems):
        box = as_black_box(problem)
        variants = [] if box is None else [box]
        if (
            isinstance(box, BuiltInBlackBox)
            and box.objectives is None
            and sizes is not None
            and box.name in _scalable(client)
        ):
            variants = [replace(box, objectives=cast(int, size)) for size in listed(sizes)]
        prepared = [variant.prepare(client, folder, progress) for variant in variants]
        entries += [each.definition for each in prepared] or [problem]
        boxes += prepared
    return entries, boxes


def suite_body(
    client: Client,
    problems: object,
    objectives: object,
    decision_makers: Iterable[str | Definition] | None,
    instances: int | Definition | None,
    iterations: int | None,
    settings: Definition,
) -> Definition:
    """The body of `PUT /v1/suites/{name}`. It is empty if nothing is given."""
    body = {camel_cased(name): value for name, value in settings.items()}
    body |= _problems_field(client, problems, objectives)
    if any("variableCount" in each for each in listed(body.get("problems")) if isinstance(each, Mapping)):
        body = BLACK_BOX_LIMITS | body
        if body["maxEvaluations"] is None:
            raise ValueError("A black box needs max_evaluations, which a method reads to plan its search.")
    if decision_makers is not None:
        body["decisionMakers"] = decision_makers
    if instances is not None:
        body["instances"] = {"count": instances} if isinstance(instances, Integral) else instances
    definitions = [problem for problem in listed(body.get("problems")) if isinstance(problem, Mapping)]
    body = _with_api_names(body, [names_in(problem) for problem in (body, *definitions)])
    if iterations is not None:
        stop = body.get("stop")
        body["stop"] = {**(stop if isinstance(stop, Mapping) else {}), "maxIterations": iterations}
        body.setdefault("horizon", iterations)
    return _as_json(body)


def benchmark_body(client: Client, problems: object, objectives: object, settings: Definition) -> Definition:
    """The body of `PUT /v1/benchmarks/{name}`. It is empty if nothing is given."""
    body = {camel_cased(name): value for name, value in settings.items() if value is not None}
    return _as_json(body | _problems_field(client, problems, objectives))


def name_for(kind: str, body: Definition) -> str:
    """The same definition gets the same name, which is how a second call resumes."""
    return f"{kind}-{hashlib.sha256(json.dumps(body, sort_keys=True).encode()).hexdigest()[:8]}"


def _as_json(body: Definition) -> Definition:
    """A plain copy, which can be read more than once even if the body held a generator."""
    return dict(json.loads(to_json(body)))


def _problems_field(client: Client, problems: object, sizes: object) -> dict[str, object]:
    """A built-in problem comes in each size, unless it has only one."""
    if problems is None:
        if sizes is not None:
            raise ValueError("objectives gives the sizes of the problems, so it needs problems too.")
        return {}
    counts = [] if sizes is None else listed(sizes)
    scalable = _scalable(client) if counts else set()
    entries: list[object] = []
    for problem in listed(problems):
        if as_black_box(problem):
            raise TypeError("A benchmark takes problems by name or as fronts. Pass a black box to compare.")
        if not isinstance(problem, str):
            entries.append(completed(problem) if isinstance(problem, Mapping) else problem)
        elif problem in scalable:
            entries += [{"problem": problem, "objectiveCount": count} for count in counts]
        else:
            entries.append({"problem": problem})
    return {"problems": entries}


def _scalable(client: Client) -> set[str]:
    return {each["name"] for each in client.call("GET", "/v1/problems").json()["problems"] if each.get("scalable")}


def _with_api_names(settings: Definition, objectives: list[list[str]]) -> dict[str, object]:
    """`max_solutions` is `maxSolutions`, at any depth. Keys that are the names of a problem's objectives stay."""

    def convert(value: object, field: str) -> object:
        if field in POINTS:
            return value
        if field in KINDS and isinstance(value, str):
            return {"kind": value}
        if field == "weights" or is_series(value) or fields_of(value):
            keys = set(map(key_of, labels_of(value)))
            for names in objectives:
                known = set(map(key_of, names))
                if keys & known and (keys == known or field == "weights"):
                    return arranged(value, names, log.warning)
        if isinstance(value, Mapping):
            return convert_all(value)
        return [convert(entry, field) for entry in value] if isinstance(value, list | tuple) else value

    def convert_all(fields: Definition) -> dict[str, object]:
        converted = {}
        for name, value in fields.items():
            field = camel_cased(str(name))
            if field in converted:
                raise ValueError(f"{field} is given twice, in two spellings. Remove one.")
            is_list = isinstance(value, Iterator) or (field in KINDS and field.endswith("s") and value is not None)
            converted[field] = convert(listed(value) if is_list else value, field)
        return converted

    return convert_all(settings)
