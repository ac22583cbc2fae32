"""The scripts in examples/black-box are fair to the methods whose names they carry."""

import importlib
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType

import numpy as np
import pytest
from pymoo.util import value_functions
from test_pymoo import LocalRun

EXAMPLES = Path(__file__).parents[3] / "examples/black-box"


@pytest.fixture(scope="module")
def examples() -> Iterator[None]:
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(EXAMPLES)
        # PI-NSGA-II's script replaces this.
        patch.setattr(value_functions, "create_linear_vf", value_functions.create_linear_vf)
        yield


@pytest.fixture
def rvea(examples: None) -> ModuleType:
    pytest.importorskip("desdeo")
    return importlib.import_module("rvea")


@pytest.fixture
def pi_nsga_ii(examples: None) -> ModuleType:
    return importlib.import_module("pi_nsga_ii")


def selections(rvea: ModuleType, run: LocalRun, monkeypatch: pytest.MonkeyPatch) -> list[tuple[np.ndarray, int]]:
    """The vectors that each generation selected by, and its number of survivors."""
    seen, survivors = [], rvea.Selector.survivors

    def watched(selector: object, *populations: object) -> object:
        kept = survivors(selector, *populations)
        seen.append((selector.adapted_reference_vectors, len(kept[0])))
        return kept

    monkeypatch.setattr(rvea.Selector, "survivors", watched)
    run.evaluations_left = run.budget
    rvea.rvea(run)
    return seen


def test_rvea_aims_at_the_aspiration_under_constraints(rvea: ModuleType, monkeypatch: pytest.MonkeyPatch) -> None:
    # The aspiration lies on the diagonal, and this population's two ranges differ.
    for vectors, _ in selections(rvea, LocalRun("bnh", 300), monkeypatch):
        aim = vectors[:-2].mean(axis=0)
        assert np.degrees(np.arctan2(*aim)) == pytest.approx(45, abs=0.01)


def test_rvea_keeps_a_population_far_from_the_front(rvea: ModuleType, monkeypatch: pytest.MonkeyPatch) -> None:
    sizes = [size for _, size in selections(rvea, LocalRun("zdt1", 300), monkeypatch)]
    assert len(sizes) == 6 and min(sizes) >= 20


def test_rvea_has_the_described_vectors_and_desdeos_angles(rvea: ModuleType) -> None:
    selectors = [rvea.selector_towards(np.arange(1.0, k + 1), rvea.outline(2, k, 0)) for k in (2, 3, 5, 8)]
    assert [len(selector.reference_vectors) for selector in selectors] == [102, 94, 75, 44]
    assert "102, 94, 75 and 44 vectors" in rvea.ABOUT
    selector = selectors[-1]
    selector._adapt()
    angles = selector.reference_vectors_gamma
    rvea.RVEASelector._adapt(selector)
    assert angles == pytest.approx(selector.reference_vectors_gamma)


def test_pi_nsga_ii_fits_every_ranking_that_a_linear_value_gives(pi_nsga_ii: ModuleType) -> None:
    random = np.random.default_rng(1)
    for k in [2, 3, 5, 8] * 10:
        points = -random.random((5, k))
        points = points[np.argsort(-points @ random.dirichlet(np.ones(k)))]
        fitted = pi_nsga_ii.fit_linear_value(points, [1, 2, 3, 4, 5], eps_max=1000)
        assert fitted.fit and fitted.params.min() >= 0 and (np.diff(fitted.vf(points)) < 0).all()


@pytest.mark.parametrize("ranks", [[1, 2, 3], [1, 1, 3], [1, 2, 2]])
def test_pi_nsga_ii_finds_pymoos_weights(pi_nsga_ii: ModuleType, ranks: list[int]) -> None:
    points = -np.array([[0.1, 0.7, 0.5], [0.6, 0.2, 0.6], [0.7, 0.8, 0.1]])
    fitted = pi_nsga_ii.fit_linear_value(points, ranks, eps_max=1000)
    theirs = value_functions.create_vf_scipy_linear(points, ranks, 0.1, 1000)
    assert [*fitted.params, fitted.epsilon] == pytest.approx([*theirs.params, theirs.epsilon], abs=2e-3)


def test_pi_nsga_ii_fits_no_ranking_that_no_linear_value_gives(pi_nsga_ii: ModuleType) -> None:
    middle_last = -np.array([[0, 1], [1, 0], [0.4, 0.4]])
    level_on_one_objective = -np.array([[0, 0.9], [0, 0.5]])
    assert not pi_nsga_ii.fit_linear_value(middle_last, [1, 2, 3], eps_max=1000).fit
    assert not pi_nsga_ii.fit_linear_value(level_on_one_objective, [1, 2], eps_max=1000).fit


def test_pi_nsga_ii_is_linear_for_the_reason_given(pi_nsga_ii: ModuleType) -> None:
    assert "linear" in pi_nsga_ii.ABOUT
    with pytest.raises(ValueError, match="broadcast"):
        value_functions.create_poly_vf(-np.eye(3), [1, 2, 3])
