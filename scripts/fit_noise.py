"""Finds the `noise` at which simulated people choose as inconsistently as real ones did.

    python scripts/fit_noise.py FOLDER

FOLDER holds clones of github.com/adammmorris/ma_choice2 and github.com/vijaykeswani/Preference-Instability.
A linear logit is fitted to each person's choices between pairs, and its errors are counted on held-out folds.
Simulated people then answer the same pairs, and go through the same fit.
"""

import argparse
import csv
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

NOISE_LEVELS = np.array([0.0, 0.15, 0.3, 0.45, 0.6, 0.8, 1.0, 1.3])
PRIOR_DEVIATION = 4.0
FOLDS = 10
TWINS = 5
"""Simulated people for each real one, at each level of noise."""
MOST_ON_ONE_SIDE = 0.8
RESAMPLES = 2000


@dataclass(frozen=True)
class Choices:
    """A row for each choice between two options, in the order in which they were made."""

    person: NDArray[np.str_]
    first: Array
    second: Array
    chose_first: NDArray[np.bool_]


def find(folder: Path, ending: str) -> Path:
    """The one file under `folder` whose path has this ending, whatever its clone is called."""
    found = sorted(folder.glob(f"**/{ending}"))
    if len(found) != 1:
        raise SystemExit(f"{folder} must hold one {ending}, and holds {len(found)}. See --help.")
    return found[0]


def read_morris(folder: Path, study: str) -> Choices:
    """Three files without headers, whose rows correspond. The first column is the person."""
    first, second, choice = (
        np.loadtxt(find(folder, f"{study}/real1/modeling_{name}.csv"), delimiter=",", encoding="utf-8-sig")
        for name in ("opts1", "opts2", "choice")
    )
    if not (np.array_equal(first[:, 0], second[:, 0]) and np.array_equal(first[:, 0], choice[:, 0])):
        raise SystemExit(f"The rows of the three files of {study} do not belong to the same people.")
    return Choices(choice[:, 0].astype(str), first[:, 1:], second[:, 1:], choice[:, 1] == 1)


def read_kidney(folder: Path, file: str, person: str) -> Choices:
    """Leaves out the attention checks, and the six fixed pairs that were asked in every session."""
    with find(folder, file).open(newline="", encoding="utf-8-sig") as lines:
        rows = [row for row in csv.DictReader(lines) if not row["pairid"].startswith(("att", "easy", "hard"))]
    attributes = [name[1:] for name in rows[0] if name.startswith("l") and f"r{name[1:]}" in rows[0]]
    left, right = (np.array([[float(row[side + name]) for name in attributes] for row in rows]) for side in "lr")
    return Choices(
        np.array([row[person] for row in rows]), left, right, np.array([row["chosen"] == "0" for row in rows])
    )


DATA_SETS: dict[str, tuple[int, Callable[[Path], Choices]]] = {
    "homes": (100, lambda folder: read_morris(folder, "v4")),
    "movies": (100, lambda folder: read_morris(folder, "v4_movies")),
    "kidneys 1": (200, lambda folder: read_kidney(folder, "ipmdata0316722.csv", "uid")),
    "kidneys 2": (200, lambda folder: read_kidney(folder, "final_exp_2_data.csv", "id")),
}
"""For each: how many of a person's choices count, and how to read it."""


def by_person(choices: Choices, count: int) -> tuple[Array, Array]:
    """The first `count` choices of each person who made that many, and did not keep to one side.

    Gives the differences of the options, with each attribute scaled to [0, 1], and 1 where the first was chosen.
    """
    differences = (choices.first - choices.second) / np.ptp(np.vstack([choices.first, choices.second]), axis=0)
    people = [np.flatnonzero(choices.person == person)[:count] for person in dict.fromkeys(choices.person)]
    kept = [rows for rows in people if len(rows) == count]
    kept = [rows for rows in kept if np.bincount(choices.chose_first[rows]).max() <= MOST_ON_ONE_SIDE * count]
    if not kept:
        raise SystemExit(f"Nobody made {count} choices that can be used.")
    return differences[np.array(kept)], choices.chose_first[np.array(kept)].astype(float)


def fitted_weights(differences: Array, chosen: Array) -> Array:
    """Each person's most probable logit weights under a normal prior, by Newton's method."""
    people, _, attributes = differences.shape
    weights = np.zeros((people, attributes, 1))
    transposed = differences.transpose(0, 2, 1)
    for _ in range(50):
        chance = (1 + np.tanh(differences @ weights / 2)) / 2
        gradient = transposed @ (chosen[..., None] - chance) - weights / PRIOR_DEVIATION**2
        curvature = transposed @ (differences * chance * (1 - chance)) + np.eye(attributes) / PRIOR_DEVIATION**2
        step = np.linalg.solve(curvature, gradient)
        weights += step
        if np.abs(step).max() < 1e-6:
            return weights[..., 0]
    raise ArithmeticError("The logit fit did not converge.")


def error_rates(differences: Array, chosen: Array) -> Array:
    """Each person's share of held-out choices that their fit gets wrong. A tie counts as half an error."""
    folds = np.arange(chosen.shape[1]) % FOLDS
    errors = np.empty_like(chosen)
    for fold in range(FOLDS):
        held = folds == fold
        weights = fitted_weights(differences[:, ~held], chosen[:, ~held])
        predicted = (1 + np.sign(differences[:, held] @ weights[..., None])[..., 0]) / 2
        errors[:, held] = np.abs(predicted - chosen[:, held])
    rates: Array = errors.mean(axis=1)
    return rates


def simulated_rates(differences: Array, directions: Array, random: np.random.Generator) -> Array:
    """For each person and level of noise, the mean error rate of twins who answer the same pairs.

    A twin has simplex weights and a linear value, and likes each attribute in the direction that the person does. As in
    adm, each weight is multiplied by a fresh exp(N(0, noise²)), here for each choice.
    """
    rates = np.zeros((len(differences), len(NOISE_LEVELS)))
    for _ in range(TWINS):
        weights = directions * random.exponential(size=directions.shape)
        draws, coins = random.normal(size=differences.shape), random.random(differences.shape[:2]) < 0.5
        for index, noise in enumerate(NOISE_LEVELS):
            lead = (differences * weights[:, None] * np.exp(noise * draws)).sum(axis=2)
            rates[:, index] += error_rates(differences, np.where(lead == 0, coins, lead > 0).astype(float)) / TWINS
    return rates


def matching_noise(real: Array, simulated: Array) -> float:
    """Where the twins' mean error rate meets the people's, interpolated. Infinite beyond the highest level."""
    return float(np.interp(real.mean(), np.maximum.accumulate(simulated.mean(axis=0)), NOISE_LEVELS, right=np.inf))


def report(name: str, real: Array, simulated: Array, random: np.random.Generator) -> None:
    resamples = random.integers(len(real), size=(RESAMPLES, len(real)))
    matches = [matching_noise(real[people], simulated[people]) for people in resamples]
    low, high = np.quantile(matches, [0.025, 0.975], method="nearest")
    steady, typical = (simulated[:, list(NOISE_LEVELS).index(level)].mean() for level in (0.15, 0.6))
    print(
        f"{name}: {len(real)} people, errors {real.mean():.1%}; twins' errors {steady:.1%} at noise 0.15"
        f" and {typical:.1%} at 0.6; matching noise {matching_noise(real, simulated):.2f}"
        f" (95% interval {low:.2f} to {high:.2f}); as steady as 0.15: {(real <= steady).mean():.0%}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    folder = parser.parse_args().folder
    data_sets = {name: by_person(read(folder), count) for name, (count, read) in DATA_SETS.items()}
    random = np.random.default_rng(1)
    results = []
    for name, (differences, chosen) in data_sets.items():
        directions = np.where(fitted_weights(differences, chosen) < 0, -1.0, 1.0)
        results.append((error_rates(differences, chosen), simulated_rates(differences, directions, random)))
        report(name, *results[-1], random)
    real, simulated = (np.concatenate(parts) for parts in zip(*results, strict=True))
    report("all", real, simulated, random)


if __name__ == "__main__":
    main()
