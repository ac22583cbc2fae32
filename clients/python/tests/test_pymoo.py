"""`evolve` with each of pymoo's multiobjective algorithms, on a stand-in for a run that needs no server."""

import importlib
import inspect
import pkgutil
from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np
import pymoo.algorithms.moo
import pytest
from adm_client.preference import Array
from adm_client.pymoo import evolve
from pymoo.core.algorithm import Algorithm
from pymoo.problems import get_problem
from pymoo.util.ref_dirs import get_reference_directions

MODULES = [module.name for module in pkgutil.iter_modules(pymoo.algorithms.moo.__path__, "pymoo.algorithms.moo.")]
ALGORITHMS = {
    name: member
    for module in MODULES
    for name, member in inspect.getmembers(importlib.import_module(module), inspect.isclass)
    if issubclass(member, Algorithm) and member.__module__ == module
}
# As docs/reference/python.md lists them.
CANNOT_PLAY = {"MOPSO_CD", "PINSGA2"}
UNCONSTRAINED = {"DNSGA2", "KGB", "MOEAD", "ParallelMOEAD"}
UNSEEDED = {"CMOPSO"}


class LocalRun:
    def __init__(self, problem: str, budget: int = 110) -> None:
        self.functions, self.budget, self.seed = get_problem(problem), budget, 3
        self.max_solutions = 5
        k = self.functions.n_obj
        self.problem = SimpleNamespace(
            variable_count=self.functions.n_var,
            objective_count=k,
            constraint_count=self.functions.n_ieq_constr,
            ideal=np.zeros(k),
            nadir=np.ones(k),
        )
        self.sent: list[object] = []
        self.unspent: list[int] = []

    def __iter__(self) -> Iterator[SimpleNamespace]:
        for iteration in (1, 2):
            self.evaluations_left = self.budget
            yield SimpleNamespace(iteration=iteration, aspiration=self.problem.nadir * iteration / 4)

    def evaluate(self, variables: Array) -> tuple[Array, Array]:
        self.evaluations_left -= len(variables)
        return self.functions.evaluate(variables, return_values_of=["F", "G"])

    def send(self, variables: Array) -> None:
        self.sent.append(variables.tolist())
        self.unspent.append(self.evaluations_left)


def play(name: str, run: LocalRun) -> LocalRun:
    def make(aspiration: Array, start: object) -> Algorithm:
        directions = get_reference_directions(
            "das-dennis", len(aspiration), n_partitions={2: 14, 3: 4}[len(aspiration)]
        )
        offered = {"ref_dirs": directions, "ref_points": aspiration[None], "pop_per_ref_point": 15}
        wanted = {key: offered[key] for key in inspect.signature(ALGORITHMS[name]).parameters if key in offered}
        size = {} if wanted.keys() - {"ref_points"} else {"pop_size": 15}
        return ALGORITHMS[name](**wanted, **size, sampling=start)

    evolve(run, make)
    return run


@pytest.mark.parametrize("name", sorted(ALGORITHMS.keys() - CANNOT_PLAY - UNSEEDED))
def test_an_algorithm_spends_its_budget_and_learns_nothing_from_other_runs(name: str) -> None:
    first = play(name, LocalRun("zdt1"))
    other = play(name, LocalRun("dtlz2" if name in UNCONSTRAINED else "c2dtlz2"))
    assert play(name, LocalRun("zdt1")).sent == first.sent
    assert first.unspent == other.unspent == [0, 0] and all(first.sent)


@pytest.mark.parametrize("budget", [30, 31, 44, 45, 150])
def test_rvea_spends_any_budget(budget: int) -> None:
    assert play("RVEA", LocalRun("dtlz2", budget)).unspent == [0, 0]


class TiedRun(LocalRun):
    """Most points are infeasible, and many equally so."""

    def evaluate(self, variables: Array) -> tuple[Array, Array]:
        return super().evaluate(variables)[0], np.floor(4 * variables[:, :4]).sum(axis=1, keepdims=True) - 2


@pytest.mark.parametrize("name", sorted(ALGORITHMS.keys() - CANNOT_PLAY - UNSEEDED - UNCONSTRAINED))
def test_ties_between_infeasible_points_follow_the_seed(name: str) -> None:
    first, second = (play(name, TiedRun("c2dtlz2")).sent for _ in range(2))
    assert first == second and first[-1]


@pytest.mark.parametrize("name", sorted(UNSEEDED))
def test_an_algorithm_that_draws_without_the_seed_plays_with_a_warning(name: str) -> None:
    with pytest.warns(UserWarning, match=f"{name}.*seed"):
        assert play(name, LocalRun("zdt1")).unspent == [0, 0]


@pytest.mark.parametrize("name", sorted(UNCONSTRAINED))
def test_some_algorithms_refuse_constraints(name: str) -> None:
    with pytest.raises(AssertionError, match="constrain"):
        play(name, LocalRun("c2dtlz2"))


@pytest.mark.parametrize("name", sorted(CANNOT_PLAY))
def test_an_algorithm_that_cannot_play_is_refused_before_it_evaluates(name: str) -> None:
    run = LocalRun("zdt1")
    with pytest.raises(TypeError, match=f"{name}.*RunProblem"):
        play(name, run)
    assert run.evaluations_left == run.budget
