"""Writes test/fixtures/trial-statistics.json: SciPy's results for the tests that trials and habits use."""

import json
from pathlib import Path

import numpy as np
from scipy import stats
from scipy.spatial.distance import cdist

random = np.random.default_rng(30)


def energy(first: np.ndarray, second: np.ndarray) -> float:
    return float(2 * cdist(first, second).mean() - cdist(first, first).mean() - cdist(second, second).mean())


def energy_case(sizes: tuple[int, int], shift: float) -> dict[str, object]:
    """The p-value is exact: it goes through every split."""
    points = random.normal(size=(sum(sizes), 4)).round(3)
    points[: sizes[0]] += shift
    rows = np.split(np.arange(sum(sizes)), [sizes[0]])
    test = stats.permutation_test(
        rows,
        lambda a, b: energy(points[a.astype(int)], points[b.astype(int)]),
        alternative="greater",
        n_resamples=np.inf,
    )
    first, second = (points[part].tolist() for part in rows)
    return {"first": first, "second": second, "distance": test.statistic, "pValue": test.pvalue}


def rank_sum_case(sizes: tuple[int, int], shift: float, decimals: int) -> dict[str, object]:
    first, second = (
        random.normal(mean, 1.5, size).round(decimals) for mean, size in zip((shift, 0), sizes, strict=True)
    )
    test = stats.mannwhitneyu(first, second)
    return {"first": first.tolist(), "second": second.tolist(), "statistic": test.statistic, "pValue": test.pvalue}


def crossover_case(sizes: tuple[int, int], lead: float, decimals: int) -> dict[str, object]:
    """Each person has two figures, in the order of their tasks. The first group meets the leading method first."""
    groups = [
        (random.normal(size=(size, 2)) + [3, 4] + effect).round(decimals).clip(1, 7)
        for size, effect in zip(sizes, ([lead, 0], [0, lead]), strict=True)
    ]
    periods = [(group[:, 0] - group[:, 1]).round(decimals) for group in groups]
    interval = stats.ttest_ind(periods[0] / 2, periods[1] / 2).confidence_interval()
    return {
        "groups": [group.tolist() for group in groups],
        "pValue": stats.mannwhitneyu(*periods).pvalue,
        "interval": {"low": interval.low, "high": interval.high},
    }


cases = {
    "energy": [energy_case(sizes, shift) for sizes in [(2, 9), (5, 7), (8, 6)] for shift in (0, 0.8)],
    "rankSum": [
        rank_sum_case(sizes, shift, decimals)
        for sizes in [(1, 1), (3, 4), (8, 8), (5, 30), (9, 9), (40, 25)]
        for shift in (0, 2)
        for decimals in (0, 4)
    ],
    "crossover": [
        crossover_case(sizes, lead, decimals)
        for sizes in [(14, 6), (10, 10)]
        for lead in (0, 1.5)
        for decimals in (0, 4)
    ],
}
(Path(__file__).parents[1] / "test/fixtures/trial-statistics.json").write_text(json.dumps(cases) + "\n")
