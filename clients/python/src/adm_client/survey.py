"""Searches a black box for its whole front, where nobody knows it. All objectives here are minimised.

The search keeps one solution for each of many directions, as MOEA/D does (Zhang and Li, 2007). Its achievement function
is augmented, so it drops solutions that pay much in one objective for next to nothing in another. Those would stretch
the nadir, and make all methods look alike.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from .preference import Array

# Gives the objectives of some points in [0, 1], and how far each is from feasible.
Search = Callable[[Array], tuple[Array, Array]]

SMALLEST_POPULATION, LARGEST_POPULATION = 10, 100
FEWEST_GENERATIONS = 40
# A trade-off beyond one to a thousand, in shares of the ranges, does not keep a solution on the front.
AUGMENTATION = 1e-3
NEIGHBOURS = 15
# The share of the population that looks for the best of a single objective, since the ideal and nadir rest on those.
EXTREME_SHARE = 0.2
# A separate search for each objective's best, made where all of those fit into this share of the budget.
END_POPULATION, END_GENERATIONS, ENDS_SHARE = 20, 150, 0.3
MOST_CANDIDATES, MOST_ROWS = 5000, 1000


def search(evaluate: Search, variable_count: int, objective_count: int, budget: int) -> Array:
    """The objectives of good feasible solutions, after exactly `budget` evaluations. Its draws are seeded."""
    random = np.random.default_rng(0)
    size = max(min(budget // FEWEST_GENERATIONS, LARGEST_POPULATION), SMALLEST_POPULATION, 2 * objective_count)
    directions = _directions(objective_count, size, random)
    neighbours = np.argsort(_distances(directions), axis=1, kind="stable")[:, :NEIGHBOURS]
    variables = random.random((min(size, budget), variable_count))
    objectives, violations = evaluate(variables)
    late = [objectives[violations == 0]]
    for_ends = objective_count * END_POPULATION * END_GENERATIONS
    rest = budget - for_ends if for_ends <= ENDS_SHARE * budget else budget
    for spent in range(size, rest, size):
        offspring = _offspring(variables, neighbours, random)[: rest - spent]
        new_objectives, new_violations = evaluate(offspring)
        # Halfway, the ranges are roughly known, and there is time left to fill the front up to its new ends.
        if rest < budget and spent <= rest // 2 < spent + size:
            ends = _ends(evaluate, variable_count, objectives[violations == violations.min()], random)
            offspring, new_objectives, new_violations = map(
                np.concatenate, zip((offspring, new_objectives, new_violations), ends, strict=True)
            )
        late.append(new_objectives[new_violations == 0])
        variables, objectives = np.vstack([variables, offspring]), np.vstack([objectives, new_objectives])
        violations = np.concatenate([violations, new_violations])
        kept = _survivors(objectives, violations, directions)
        variables, objectives, violations = variables[kept], objectives[kept], violations[kept]
    # The survivors set the front's extent, and the latest offspring fill it in.
    front, others = front_among(objectives[violations == 0]), np.vstack(late)[-MOST_CANDIDATES:]
    return np.vstack([front, others[(others <= front.max(axis=0)).all(axis=1)]]) if len(front) else front


def _ends(evaluate: Search, width: int, known: Array, random: np.random.Generator) -> tuple[Array, Array, Array]:
    """The variables, objectives and violation of the best point found for each objective, on the scale of `known`.

    The main search soon loses its spread at the ends, and then cannot follow a ridge between constraints. Here each
    objective has a fresh population, in which a member competes only with its own offspring. The step is
    DE/current-to-pbest (Zhang and Sanderson, 2009).
    """
    count, size = known.shape[1], END_POPULATION
    axes = np.repeat(np.arange(count), size)
    members, firsts = np.arange(count * size), axes * size
    ranges = np.ptp(known, axis=0)
    weights = (np.eye(count)[axes] + AUGMENTATION) / np.where(ranges > 0, ranges, 1)

    def judged(points: Array) -> tuple[Array, Array, Array, Array]:
        objectives, violations = evaluate(points)
        # An infeasible point's objectives may be undefined.
        costs = (weights * np.where(violations[:, None] == 0, objectives, 0)).sum(axis=1)
        return points, objectives, violations, costs

    variables, objectives, violations, costs = population = judged(random.random((len(members), width)))
    for _ in range(END_GENERATIONS - 1):
        leaders = np.lexsort((costs, violations, axes))[firsts + random.integers(size // 4, size=len(members))]
        first, second = variables[firsts + random.integers(size, size=(2, len(members)))]
        steps = random.uniform(0.5, 1, (len(members), 1)) * (variables[leaders] - variables + first - second)
        _, _, new_violations, new_costs = offspring = judged((variables + steps).clip(0, 1))
        wins = (new_violations < violations) | ((new_violations == violations) & (new_costs <= costs))
        for old, new in zip(population, offspring, strict=True):
            old[wins] = new[wins]
    best = np.lexsort((costs, violations, axes))[::size]
    return variables[best], objectives[best], violations[best]


def front_among(rows: Array) -> Array:
    """Up to 1,000 well-spread rows that no other dominates, or nearly dominates."""
    front = _nondominated(np.unique(rows, axis=0), 0)
    # Each pass can narrow the ranges by which the next one judges.
    while len(front) > 1 and len(narrower := _nondominated(front, AUGMENTATION)) < len(front):
        front = narrower
    if len(front) <= MOST_ROWS:
        return front
    extremes = np.unique([front.argmin(axis=0), front.argmax(axis=0)])
    return front[sorted(_spread(_scaled(front), list(extremes), MOST_ROWS))]


def _nondominated(rows: Array, augmentation: float) -> Array:
    if len(rows) == 0:
        return rows
    scaled = _scaled(rows)
    points = scaled + augmentation * scaled.sum(axis=1, keepdims=True)
    # In this order no row dominates an earlier one.
    left, kept = np.lexsort(points.T[::-1]), []
    while len(left):
        kept.append(left[0])
        left = left[~(points[left] >= points[left[0]]).all(axis=1)]
    return rows[sorted(kept)]


def _scaled(rows: Array, among: Array | None = None) -> Array:
    """From 0 to 1 over the rows, or over `among`."""
    low, high = (rows if among is None else among).min(axis=0), (rows if among is None else among).max(axis=0)
    return np.asarray((rows - low) / np.where(high > low, high - low, 1))


def _distances(points: Array) -> Array:
    return np.asarray(np.linalg.norm(points[:, None] - points, axis=2))


def _spread(points: Array, chosen: list[int], count: int) -> list[int]:
    """Adds the point that is farthest from all chosen ones, until there are `count`."""
    gaps = np.min([np.linalg.norm(points - points[index], axis=1) for index in chosen], axis=0)
    while len(chosen) < count:
        chosen.append(int(gaps.argmax()))
        gaps = np.minimum(gaps, np.linalg.norm(points - points[chosen[-1]], axis=1))
    return chosen


def _directions(objective_count: int, count: int, random: np.random.Generator) -> Array:
    """Weights that cover the simplex. The first look for each objective's best, and the next for its worst."""
    axes = np.eye(objective_count)
    copies = max(1, int(EXTREME_SHARE * count / objective_count))
    corners = np.vstack([axes] * copies + [(1 - axes) / (objective_count - 1)] * (objective_count > 2))
    inner = random.dirichlet(np.ones(objective_count), 50 * count)
    # A direction to a point of the front needs weights that are the inverses of its coordinates.
    inverses = 1 / inner[_spread(inner, [0], count - len(corners))]
    return np.vstack([corners, inverses / inverses.sum(axis=1, keepdims=True)])[:count]


def _survivors(objectives: Array, violations: Array, directions: Array) -> NDArray[np.intp]:
    """Each direction in turn takes the best solution that is left. An infeasible one comes after all feasible ones."""
    costs = np.zeros((len(directions), len(objectives)))
    if len(feasible := np.flatnonzero(violations == 0)):
        scaled = _scaled(objectives[feasible], _nondominated(objectives[feasible], AUGMENTATION))
        scaled = scaled + AUGMENTATION * scaled.sum(axis=1, keepdims=True)
        costs[:, feasible] = (directions[:, None] * scaled).max(axis=2)
    order = np.lexsort((costs, np.broadcast_to(violations, costs.shape)), axis=1)
    taken: dict[int, None] = {}
    for ranking in order.tolist():
        taken[next(index for index in ranking if index not in taken)] = None
    return np.array(list(taken), dtype=np.intp)


def _offspring(parents: Array, neighbours: NDArray[np.intp], random: np.random.Generator) -> Array:
    """Half come from differential evolution, which follows a constraint's edge, and half cross and mutate."""
    count, width = parents.shape
    near = neighbours[np.arange(count), random.integers(neighbours.shape[1], size=(2, count))]
    first, second = parents[np.where(random.random(count) < 0.8, near, random.integers(count, size=(2, count)))]
    shifted = parents + random.uniform(0.4, 1.2, (count, 1)) * (first - second)
    mixed = np.where(random.random(parents.shape) < 0.5, parents, first)
    # Steps of all sizes, from the whole range down to a thousandth of it.
    steps = random.normal(size=parents.shape) * 10 ** random.uniform(-3, 0, parents.shape)
    mutated = mixed + steps * (random.random(parents.shape) < 1.5 / width)
    return np.asarray(np.where(random.random((count, 1)) < 0.5, shifted, mutated).clip(0, 1))
