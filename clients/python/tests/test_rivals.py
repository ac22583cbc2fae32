"""The package's rivals. test/integration/black-box.test.ts holds them to the reference entries' stored regrets."""

import subprocess
import sys

import adm_client as adm
import numpy as np
import pytest
from adm_client.preference import Array
from adm_client.rivals import ABOUT, RIVALS, rivals_among
from pymoo.problems import get_problem
from test_pymoo import LocalRun


class SizedRun(LocalRun):
    """DTLZ2 with any number of objectives."""

    def __init__(self, k: int, budget: int) -> None:
        super().__init__("dtlz2", budget)
        self.functions, self.max_evaluations = get_problem("dtlz2", n_obj=k, n_var=k + 4), budget
        vars(self.problem).update(variable_count=k + 4, objective_count=k, ideal=np.zeros(k), nadir=np.ones(k))
        self.batches: list[int] = []

    def evaluate(self, variables: Array) -> tuple[Array, Array]:
        self.batches.append(len(variables))
        return super().evaluate(variables)


def played(name: str, k: int, budget: int) -> SizedRun:
    run = SizedRun(k, budget)
    RIVALS[name](run)
    return run


@pytest.mark.parametrize("name", RIVALS)
@pytest.mark.parametrize(("k", "budget"), [(2, 1), (3, 2), (8, 7), (2, 100), (3, 137), (15, 100), (32, 100), (5, 500)])
def test_a_rival_spends_any_budget_on_any_number_of_objectives(name: str, k: int, budget: int) -> None:
    run = played(name, k, budget)
    assert run.unspent == [0, 0] and all(run.sent)


@pytest.mark.parametrize("name", RIVALS)
def test_a_small_budget_still_buys_generations(name: str) -> None:
    run = played(name, 2, 100)
    random = run.functions.evaluate(np.random.default_rng(1).random((200, 6)))
    # DTLZ2's front is at a distance of 1.
    reached = np.linalg.norm(run.functions.evaluate(np.array(run.sent[-1])), axis=1).mean()
    assert len(run.batches) >= 16 and reached < np.quantile(np.linalg.norm(random, axis=1), 0.1)


def test_the_populations_are_as_described() -> None:
    assert [played("r-nsga-iii", k, 1000).batches[0] for k in (2, 3, 5, 8)] == [102, 94, 75, 44]
    assert "102, 94, 75 and 44 with 2, 3, 5 and 8 objectives" in ABOUT["r-nsga-iii"]
    assert [played("nsga-ii", 2, budget).batches[0] for budget in (5, 50, 500, 1500)] == [5, 10, 50, 100]


def test_only_a_rival_needs_pymoo() -> None:
    assert list(rivals_among(["rpm", "nsga-ii"])) == ["nsga-ii"]
    script = (
        "import sys; sys.modules['pymoo'] = None; from adm_client.rivals import rivals_among;"
        "print(rivals_among(['rpm'])); rivals_among(['nsga-ii'])"
    )
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert ended.stdout == "{}\n" and "nsga-ii needs pymoo" in ended.stderr


def middle(run: adm.Run) -> None:
    for _ in run:
        run.send([0.5, 0.5])


@pytest.mark.usefixtures("server")
def test_a_rival_is_a_baseline_of_a_black_box_benchmark() -> None:
    small = {"like": "black-box-2", "problems": ["river-pollution"], "instances": 1, "seed": 5}
    result = adm.benchmark({"mine": middle}, baselines=["nsga-ii"], workers=2, **small)
    assert result.failures == [] and result.scores["nsga-ii"] > result.scores["mine"] + 10

    with pytest.raises(ValueError, match="played by the baseline"):
        adm.benchmark({"nsga-ii": middle}, **small)
    assert adm.benchmark({"nsga-ii": middle}, redo=True, **small).scores["nsga-ii"] == result.scores["mine"]
    with pytest.raises(ValueError, match="played by a method of yours"):
        adm.benchmark({}, baselines=["nsga-ii"], **small)


@pytest.mark.usefixtures("server")
def test_a_rival_cannot_play_under_the_exact_rules() -> None:
    with pytest.raises(ValueError, match="exact rules"):
        adm.benchmark({}, baselines=["r-nsga-ii"], problems=["zdt1"], instances=1)
