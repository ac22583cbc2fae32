"""Writes test/fixtures/wilcoxon.json: SciPy's answers for paired differences with ties and zeros."""

import json
from pathlib import Path

import numpy as np
import scipy
from numpy.typing import NDArray
from scipy import stats

SIZES = [5, 6, 9, 13, 14, 25, 50, 51, 100, 200]


def case(kind: str, differences: NDArray[np.float64]) -> dict[str, object]:
    nonzero = differences[differences != 0]
    ranks = stats.rankdata(np.abs(nonzero))
    return {
        "kind": kind,
        "differences": differences.tolist(),
        "pValue": float(stats.wilcoxon(differences).pvalue),
        "effectSize": float(np.sum(ranks * np.sign(nonzero)) / np.sum(ranks)),
        "mean": float(np.mean(differences)),
        "sd": float(np.std(differences, ddof=1)),
        "median": float(np.median(differences)),
    }


def main() -> None:
    random = np.random.default_rng(2021)
    cases = []
    for size in SIZES:
        for shift in (0.0, 0.4, -1.5):
            plain = random.normal(shift, 1, size).round(6)
            cases += [
                case("plain", plain),
                case("ties", np.sign(plain) * np.ceil(2 * np.abs(plain))),
                case("zeros", np.where(np.arange(size) % 4 == 0, 0, plain)),
                case("ties and zeros", np.round(2 * plain)),
            ]
    lines = ",\n".join(json.dumps(entry) for entry in cases)
    target = Path(__file__).parent.parent / "test/fixtures/wilcoxon.json"
    target.write_text(f'{{"scipy": "{scipy.__version__}", "cases": [\n{lines}\n]}}\n')


if __name__ == "__main__":
    main()
