"""The variables of a black-box run, in each container, and from several threads or processes."""

import multiprocessing
from collections import namedtuple
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import make_dataclass
from types import SimpleNamespace

import adm_client as adm
import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr
from adm_client.preference import Array
from adm_client.variables import as_variables

POINTS = np.random.default_rng(1).random((3, 12))
FRAME = pd.DataFrame(POINTS).add_prefix("x")
SORTED = FRAME.sort_index(axis=1)
RECORDS = SORTED.to_dict("records")
THREE_RUNS = {"like": "black-box-1", "instances": 1, "redo": True}


class Individual(list[float]):
    """As DEAP has it."""

    fitness = SimpleNamespace(values=(7, 8), wvalues=(-7, -8))


CONTAINERS: dict[str, Callable[[], object]] = {
    "map": lambda: map(list, POINTS),
    "generators": lambda: (iter(row) for row in POINTS.tolist()),
    "objects": lambda: POINTS.astype(object),
    "deap": lambda: [Individual(row) for row in POINTS],
    "unlabelled": lambda: pd.DataFrame(POINTS),
    "shuffled numbers": lambda: pd.DataFrame(POINTS).iloc[::1, ::-1],
    "numbers as text": lambda: pd.DataFrame(POINTS).rename(columns=str).sort_index(axis=1),
    "sorted": lambda: SORTED,
    "transposed": lambda: SORTED.T,
    "from one": lambda: pd.DataFrame(POINTS, columns=[f"X[{n}]" for n in range(1, 13)]).sort_index(axis=1),
    "records": lambda: RECORDS,
    "columns": lambda: SORTED.to_dict("list"),
    "columns of series": lambda: dict(SORTED.set_axis([5, 2, 9]).items()),
    "series": lambda: [row for _, row in SORTED.iterrows()],
    "itertuples": lambda: SORTED.itertuples(),
    "record array": lambda: SORTED.to_records(index=False),
    "dataclasses": lambda: [make_dataclass("Point", list(row))(**row) for row in RECORDS],
    "named tuples": lambda: [namedtuple("Point", list("lkjihgfedcba"))(*row) for row in POINTS],
    "polars": lambda: pl.DataFrame(SORTED.to_dict("list")),
    "xarray": lambda: xr.DataArray(SORTED),
}


@pytest.mark.parametrize("kind", CONTAINERS)
def test_each_container_gives_the_same_matrix(kind: str) -> None:
    assert as_variables(CONTAINERS[kind](), 12, lambda _: None).tolist() == POINTS.tolist()


def test_any_order_of_optunas_columns_gives_the_same_matrix() -> None:
    random = np.random.default_rng(2)
    for count in range(1, 32):
        points, warnings = random.random((2, count)), []
        trials = pd.DataFrame(points).add_prefix("params_x").assign(number=[0, 1], values_0=5, values_1=6, state="OK")
        shuffled = trials[random.permutation(trials.columns)]
        assert as_variables(shuffled, count, warnings.append).tolist() == points.tolist()
        assert as_variables(shuffled.iloc[1], count, warnings.append).tolist() == points[1].tolist()
        assert len(warnings) == 2 and "values_0" in warnings[0]


@pytest.mark.parametrize("labels", ["width height", "f1 f2", "x1 x3", "x0 x1 x2", "x1 x2 z1 z2", "x1 x01", "x1"])
def test_names_that_do_not_tell_the_order_are_refused(labels: str) -> None:
    frame = pd.DataFrame(0.5, index=[0], columns=labels.split())
    for value in (frame, frame.to_dict("records")):
        with pytest.raises(ValueError, match="Name them x1 to x2"):
            as_variables(value, 2, print)


def test_only_rounding_is_clipped() -> None:
    given = [(0.1 + 0.2) / 0.3, -1e-17, np.nextafter(np.float32(1), np.float32(2)), 1.001, -0.001, 0.3]
    assert as_variables(given, 6, print).tolist() == [1, 0, 1, 1.001, -0.001, 0.3]


@pytest.mark.usefixtures("server")
def test_a_run_evaluates_and_sends_any_container() -> None:
    def method(run: adm.Run) -> None:
        points = np.random.default_rng(run.seed).random((2, 30))
        frame = pd.DataFrame(points).add_prefix("params_x").sort_index(axis=1)
        assert run.evaluate(frame).objectives.tolist() == run.evaluate(points).objectives.tolist()
        run.send(frame.iloc[:1])
        assert next(iter(run)).current_variables.tolist() == points[0].tolist()
        run.send([(0.1 + 0.2) / 0.3] * 30)
        run.send(map(list, points))

    assert adm.benchmark({"containers": method}, problems=["zdt1"], **THREE_RUNS).failures == []


def points_for(run: adm.Run) -> Array:
    return np.random.default_rng(run.seed).random((12, run.problem.variable_count))


@pytest.mark.usefixtures("server")
def test_threads_may_evaluate_at_once() -> None:
    def method(run: adm.Run) -> None:
        with ThreadPoolExecutor(4) as pool:
            values = [each.objectives.tolist() for each in pool.map(run.evaluate, points_for(run))]
        assert run.evaluations_left == 988
        assert values == run.evaluate(points_for(run)).objectives.tolist()
        run.send([])

    assert adm.benchmark({"threads": method}, problems=["river-pollution"], **THREE_RUNS).failures == []


@pytest.mark.usefixtures("server")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_processes_are_told_to_send_one_batch() -> None:
    def method(run: adm.Run) -> None:
        with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
            list(pool.map(run.evaluate, points_for(run)))

    failures = adm.benchmark({"processes": method}, problems=["river-pollution"], **THREE_RUNS).failures
    assert ["as one batch" in failure.reason for failure in failures] == [True] * 3


@pytest.mark.usefixtures("server")
def test_infeasible_rows_are_reported_to_the_entrant(caplog: pytest.LogCaptureFixture) -> None:
    def method(run: adm.Run) -> None:
        for _ in run:
            run.send(points_for(run)[run.evaluate(points_for(run)).constraints.max(axis=1).argmax()])
        assert len(run.warnings) == 1

    result = adm.benchmark({"ported": method}, problems=["car-side-impact"], **THREE_RUNS)
    first, count = caplog.messages
    assert (result.scores["ported"], result.failures) == (0, [])
    assert first.startswith("'ported'") and "constraint" in first and "run 1 of" in first
    assert count.startswith("3 of the 3 runs of 'ported' sent infeasible rows")
