"""A problem whose methods search over variables: a user's function, a pymoo problem, or a built-in problem."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from numbers import Real
from pathlib import Path
from typing import Protocol, cast

import numpy as np

from .client import Client, log
from .encoding import listed
from .functions import BuiltInFunctions, Functions, UserFunction, within_bounds
from .own_problem import Definition, completed, is_maximised
from .points import arranged, as_matrix, default_names
from .preference import Array
from .survey import front_among
from .survey_cache import fingerprint_of, surveyed

DEFAULT_SURVEY = 30_000
# pymoo's own margin for an equality constraint.
EQUALITY_TOLERANCE = 1e-4


class PymooProblem(Protocol):
    n_obj: int
    xl: object
    xu: object

    def evaluate(self, variables: Array, /, *, return_values_of: list[str]) -> tuple[Array, Array, Array]: ...


@dataclass(frozen=True)
class Prepared:
    """A black box that is ready to be played."""

    definition: Definition
    """For the server: an entry of a suite's `problems`."""
    functions: Functions
    """For `black_box_run`."""
    fingerprint: str | None = None
    """Tells a user's function from another that has the same definition."""


@dataclass(frozen=True, eq=False)
class BlackBox:
    """Your own problem. Its methods evaluate variables in [0, 1] and send those, as in a black-box benchmark.

    Args:
        evaluate: Maps a matrix with a row of variables for each point to a matrix of objectives, or to the pair of
            that and a matrix of constraints. A point is feasible if all its constraints are 0 or below. A pymoo problem
            will do in its place, and needs no bounds.
        bounds: The lowest and the highest value of each variable, such as `[(0, 10), (1, 2)]`.
        objectives: Their names, or dictionaries such as `{"name": "yield", "sense": "max"}`. The default sense is min.
        label: What the reports call it. By default the function's name.
        survey: How many evaluations may go into the search for the front. By default 30,000, or none where a
            `pareto_front` or `earlier_results` is given.
        earlier_results: The objectives of feasible solutions, with a row for each. The best join the approximate front.
        pareto_front: A sample of the true front, where you know it.
        ideal: By default the best value of each objective on the front.
        nadir: By default the worst.
    """

    evaluate: Callable[[Array], object] | PymooProblem
    bounds: object = None
    objectives: Iterable[str | Definition] | Mapping[str, str] | None = None
    label: str | None = field(default=None, kw_only=True)
    survey: int | None = field(default=None, kw_only=True)
    earlier_results: object = field(default=None, kw_only=True, repr=False)
    pareto_front: object = field(default=None, kw_only=True, repr=False)
    ideal: object = field(default=None, kw_only=True)
    nadir: object = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        if not (callable(self.evaluate) or is_pymoo_problem(self.evaluate)):
            raise TypeError('BlackBox takes a function or a pymoo problem. For a name, call BlackBox.builtin("zdt2").')
        if self.survey is not None and not (isinstance(self.survey, Real) and self.survey >= 0 == self.survey % 1):
            raise ValueError(f"survey must be a whole number of evaluations, and is {self.survey!r}.")
        if self.pareto_front is not None and (self.survey or self.earlier_results is not None):
            raise ValueError("pareto_front is the true front, so it needs no survey and no earlier_results.")
        # Both may be generators, and the problem may serve many calls.
        object.__setattr__(self, "bounds", _bounds_of(self.evaluate, self.bounds))
        object.__setattr__(self, "objectives", _objectives_of(self.objectives))

    @staticmethod
    def builtin(name: str, objectives: int | None = None) -> "BuiltInBlackBox":
        """One of the server's problems, with its exact front. `objectives` is for one that takes any number."""
        return BuiltInBlackBox(name, objectives)

    def design(self, variables: object) -> Array:
        """What `evaluate` is given for some variables in [0, 1], such as those that a run's page shows."""
        return within_bounds(cast(Array, self.bounds), np.asarray(variables, dtype=float))

    def prepare(self, client: Client, folder: Path, progress: bool = True) -> Prepared:
        """Checks the function, and surveys it unless `folder` has its survey."""
        objectives = cast(list[Definition], self.objectives)
        source = self.evaluate
        name = getattr(source.func if isinstance(source, partial) else source, "__name__", type(source).__name__)
        label = self.label or ("black box" if name == "<lambda>" else name)
        call = partial(_evaluate_pymoo, cast(PymooProblem, source)) if is_pymoo_problem(source) else source
        declared = [
            str(each.get("name", name)) for name, each in zip(default_names(len(objectives)), objectives, strict=True)
        ]
        function = UserFunction(label, cast(Callable[[Array], object], call), cast(Array, self.bounds), declared)
        fingerprint = fingerprint_of(function)
        names = default_names(function.objective_count)
        objectives = [{"name": name, **each} for name, each in zip(names, objectives or [{}] * len(names), strict=True)]
        definition = {"label": label, "objectives": objectives, "variableCount": function.variable_count}
        given = {"ideal": self.ideal, "nadir": self.nadir, "paretoFront": self.pareto_front}
        definition |= {name: value for name, value in given.items() if value is not None}
        if self.pareto_front is None:
            signs = np.where([is_maximised(each) for each in objectives], -1.0, 1.0)
            rows = self._earlier_rows([str(each["name"]) for each in objectives])
            if budget := int(self.survey if self.survey is not None else DEFAULT_SURVEY * (len(rows) == 0)):
                rows = np.vstack([rows, surveyed(function, fingerprint, signs, budget, folder, progress)])
            if len(rows):
                definition |= {"paretoFront": signs * front_among(signs * rows), "approximateFront": True}
            self._check_ranges(definition, label, objectives)
        return Prepared(completed(definition), function, fingerprint)

    def _earlier_rows(self, names: list[str]) -> Array:
        if self.earlier_results is None:
            return np.empty((0, len(names)))
        rows = np.atleast_2d(as_matrix(arranged(self.earlier_results, names, log.warning)))
        if rows.shape[1:] != (len(names),) or not len(rows) or not np.isfinite(rows).all():
            raise ValueError(
                f"earlier_results needs a row of {len(names)} finite objectives for each feasible solution, and has "
                f"the shape {rows.shape}{'' if np.isfinite(rows).all() else ' and numbers that are not finite'}."
            )
        return rows

    def _check_ranges(self, definition: Definition, label: str, objectives: list[Definition]) -> None:
        if self.ideal is not None and self.nadir is not None:
            return
        if "paretoFront" not in definition:
            raise ValueError("With survey=0, give earlier_results, or both ideal and nadir.")
        spans = np.ptp(cast(Array, definition["paretoFront"]), axis=0)
        if not spans.all():
            raise ValueError(
                f"The best solutions found of {label!r} give {objectives[int(spans.argmin())]['name']!r} no range, so "
                'the objectives may not conflict. Check which have the sense "max", or raise survey=.'
            )


@dataclass(frozen=True)
class BuiltInBlackBox:
    """What `BlackBox.builtin` gives."""

    name: str
    objectives: int | None = None

    def prepare(self, client: Client, folder: Path, progress: bool = True) -> Prepared:
        functions = BuiltInFunctions.fetch(client, self.name, self.objectives)
        sizes = {"objectiveCount": functions.objective_count, "variableCount": functions.variable_count}
        return Prepared({"problem": self.name, **sizes}, functions)


# Whatever names a problem in `compare`.
ProblemLike = str | Definition | BlackBox | BuiltInBlackBox | PymooProblem


def as_black_box(problem: object) -> BlackBox | BuiltInBlackBox | None:
    """None for a problem whose methods send objectives."""
    if is_pymoo_problem(problem):
        return BlackBox(cast(PymooProblem, problem))
    return problem if isinstance(problem, BlackBox | BuiltInBlackBox) else None


def is_pymoo_problem(problem: object) -> bool:
    """By its attributes, so that pymoo need not be installed."""
    return all(hasattr(problem, name) for name in ("evaluate", "n_obj", "xl", "xu"))


def _evaluate_pymoo(problem: PymooProblem, variables: Array) -> tuple[Array, Array]:
    if getattr(problem, "vtype", None) in (int, bool):
        variables = np.rint(variables).astype(problem.vtype)  # type: ignore[attr-defined]
    objectives, inequalities, equalities = problem.evaluate(variables, return_values_of=["F", "G", "H"])
    return objectives, np.hstack([inequalities, abs(equalities) - EQUALITY_TOLERANCE])


def _bounds_of(source: object, bounds: object) -> Array:
    """A row for each variable."""
    is_from_pymoo = bounds is None and is_pymoo_problem(source)
    if is_from_pymoo:
        problem = cast(PymooProblem, source)
        if not isinstance(problem.xl, np.ndarray) or not isinstance(problem.xu, np.ndarray):
            raise TypeError(
                f"{type(source).__name__} needs arrays xl and xu. For mixed variables, give BlackBox a function that "
                "decodes them from real numbers."
            )
        bounds = zip(problem.xl, problem.xu, strict=True)
    # SciPy's Bounds.
    elif hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        bounds = zip(bounds.lb, bounds.ub, strict=True)
    advice = "Give the lowest and the highest value of each variable, as in [(0, 10), (1, 2)] or zip(lowest, highest)."
    try:
        pairs = np.array(list(bounds.values()) if isinstance(bounds, Mapping) else listed(bounds), dtype=float)
    except (TypeError, ValueError):
        pairs = np.empty(0)
    if pairs.shape[1:] != (2,) or not np.isfinite(pairs).all():
        raise ValueError(f"bounds must be a pair of finite numbers for each variable. {advice}")
    # With two variables, equal bounds are what shows that a list of all the lowest came first.
    if (is_wrong := pairs[:, 0] > pairs[:, 1] if is_from_pymoo else pairs[:, 0] >= pairs[:, 1]).any():
        index = int(is_wrong.argmax())
        raise ValueError(f"Variable {index + 1} has the bounds {pairs[index].tolist()}, which leave no range. {advice}")
    if _may_be_corners(bounds, pairs):
        raise ValueError(f"bounds may be a pair for each variable, or all the lowest and all the highest. {advice}")
    return pairs


def _may_be_corners(bounds: object, pairs: Array) -> bool:
    """With two variables, `(lowest, highest)` has the shape of two pairs. Only its containers hint at it."""
    if not isinstance(bounds, tuple | list) or len(pairs) != 2 or not (pairs[0] < pairs[1]).all():
        return False
    return all(isinstance(each, (list, np.ndarray) if isinstance(bounds, tuple) else np.ndarray) for each in bounds)


def _objectives_of(objectives: object) -> list[Definition]:
    if isinstance(objectives, Mapping):
        objectives = [{"name": name, "sense": sense} for name, sense in objectives.items()]
    entries = (
        [] if objectives is None else [{"name": each} if isinstance(each, str) else each for each in listed(objectives)]
    )
    for each in entries:
        if not isinstance(each, Mapping) or not str(each.get("sense", "min")).strip().lower().startswith(
            ("min", "max")
        ):
            raise ValueError(
                f'An objective is a name, or such as {{"name": "yield", "sense": "max"}}, and {each!r} is neither.'
            )
    if len(entries) > 0 and all(each.get("name") in ("min", "max") for each in cast(list[Definition], entries)):
        raise ValueError('objectives lists their names. Give the senses as in {"cost": "min", "yield": "max"}.')
    return cast(list[Definition], entries)
