"""Surveys a user's function once, says what that cost, and keeps the result in a file."""

import hashlib
import json
import os
import re
import secrets
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
from tqdm import tqdm

from .client import log
from .functions import UserFunction
from .preference import Array
from .survey import front_among, search

# The evaluations that `fingerprint_of` spends.
PROBES = 4


def fingerprint_of(function: UserFunction) -> str:
    """The values at three fixed points, which reveal a changed function, or a wrong shape before any search."""
    points = np.random.default_rng(0).random((PROBES - 1, function.variable_count))
    try:
        alone, together = np.hstack(function(points[:1])), np.hstack(function(points))
    except (IndexError, TypeError) as error:
        raise TypeError(
            f"The function of {function.label!r} raised {error!r}. It is given a matrix with a row for each point, "
            "so the first variable is x[:, 0]."
        ) from error
    if np.allclose(alone[0], together[0], rtol=1e-6, equal_nan=True):
        return " ".join(f"{value:.6g}" for value in together.ravel())
    log.warning(
        "The function of %r gave other values for the same point. Noise then counts as merit, and a change to the "
        "function cannot be seen: give a changed one another label.",
        function.label,
    )
    return "noisy"


def surveyed(
    function: UserFunction, fingerprint: str, signs: Array, budget: int, folder: Path, progress: bool
) -> Array:
    """The front that a search finds, in the user's signs."""
    key = json.dumps([function.label, function.bounds.tolist(), signs.tolist(), budget, fingerprint])
    stem = re.sub(r"[^A-Za-z0-9]+", "-", function.label)[:40].strip("-") or "survey"
    path = folder / f"{stem}-{hashlib.sha256(key.encode()).hexdigest()[:12]}.json"
    # A file that cannot be read is written anew.
    with suppress(OSError, ValueError, KeyError, TypeError):
        front = np.array(json.loads(path.read_bytes())["paretoFront"], dtype=float).reshape(-1, len(signs))
        log.warning("Using the survey of %r in %s, which took %s evaluations.", function.label, path, f"{budget:,}")
        return front
    started = time.monotonic()
    front = signs * front_among(_searched(function, signs, budget, progress))
    cost = f"{budget:,} evaluations and {time.monotonic() - started:.1f} s"
    if len(front) == 0:
        raise ValueError(
            f"The survey of {function.label!r} found no feasible point in {cost}. A point is feasible if all its "
            "constraints are 0 or below: check their signs, raise survey=, or pass earlier_results=."
        )
    try:
        _write(path, {"label": function.label, "evaluations": budget, "paretoFront": front.tolist()})
        kept = f"It is kept in {path} for the next call."
    except OSError as error:
        kept = f"It could not be kept ({error}), so the next call surveys again."
    log.warning("Surveyed %r with %s, and found a front of %d solutions. %s", function.label, cost, len(front), kept)
    return front


def _searched(function: UserFunction, signs: Array, budget: int, progress: bool) -> Array:
    with tqdm(total=budget, desc="Survey", unit="evaluation", disable=not progress, delay=5, mininterval=5) as bar:

        def evaluate(variables: Array) -> tuple[Array, Array]:
            objectives, constraints = function(variables)
            bar.update(len(variables))
            return signs * objectives, constraints.clip(min=0).sum(axis=1)

        return search(evaluate, function.variable_count, len(signs), budget)


def _write(path: Path, content: object) -> None:
    """Whole or not at all, since the tasks of a job array may read it at any time."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(f".{secrets.token_hex(4)}.part")
    draft.write_text(json.dumps(content))
    os.replace(draft, path)
