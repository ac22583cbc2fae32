"""Writes test/fixtures/tails.json: SciPy's tail probabilities, from about 1 down to 1e-300."""

import json
from pathlib import Path

import numpy as np
from scipy import stats

TAILS = [0.9, 0.3, 0.05, 0.0101, 0.0099, 1e-3, 1e-6, 1e-13, 1e-17, 1e-35, 1e-100, 1e-200, 1e-300]


def student(degrees: int, tail: float) -> list[float]:
    # SciPy squares t, so it has no tail beyond 1e154.
    t = min(abs(float(stats.t.isf(tail / 2, degrees))), 1e150)
    return [t, degrees, float(2 * stats.t.sf(t, degrees))]


def chi_squared(degrees: int, tail: float) -> list[float]:
    x = float(stats.chi2.isf(tail, degrees))
    return [x, degrees, float(stats.chi2.sf(x, degrees))]


def signed_rank(pairs: int) -> list[float]:
    """The differences are 1 to `pairs`."""
    return [pairs, float(stats.wilcoxon(np.arange(1, pairs + 1)).pvalue)]


rows = [student(degrees, tail) for degrees in (1, 2, 3, 4, 9, 30, 239, 1000, 99_999) for tail in TAILS]
cases = {
    "student": [row for row in rows if row[2] > 0],
    "chiSquared": [chi_squared(degrees, tail) for degrees in (1, 2, 3, 10, 49, 99, 400) for tail in TAILS],
    "signedRank": [signed_rank(pairs) for pairs in (6, 50, 51, 100, 400, 1000, 1800)],
}
(Path(__file__).parent.parent / "test/fixtures/tails.json").write_text(json.dumps(cases) + "\n")
