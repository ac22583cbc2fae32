"""Whatever names its numbers is read by those names, or refused."""

import sqlite3
from collections import namedtuple
from dataclasses import make_dataclass

import adm_client as adm
import numpy as np
import pandas as pd
import platypus
import polars as pl
import pytest
import requests
import xarray as xr
from adm_client.client import Client
from deap import base, creator, tools

pytestmark = pytest.mark.usefixtures("server")

BOX = {"ideal": [0, 0], "nadir": [1, 1]}
NAMED = {**BOX, "objectives": [{"name": "cost"}, {"name": "mass"}]}
ROWS = [[0.1, 0.9], [0.8, 0.3]]
SWAPPED = pd.DataFrame({"mass": [0.9, 0.3], "cost": [0.1, 0.8]})
Swapped = namedtuple("Swapped", "mass cost")


def read(solutions: object, settings: dict[str, object] = NAMED) -> list[list[float]]:
    with adm.open_session(**settings) as run:
        run.send(solutions)
        return run.history()[0]["solutions"]


def database_rows() -> list[sqlite3.Row]:
    database = sqlite3.connect(":memory:")
    database.row_factory = sqlite3.Row
    rows = database.execute("SELECT 0.9 AS mass, 0.1 AS cost UNION ALL SELECT 0.3, 0.8").fetchall()
    database.close()
    return rows


def platypus_objectives() -> list[object]:
    solutions = [platypus.Solution(platypus.Problem(1, 2)) for _ in ROWS]
    for solution, row in zip(solutions, ROWS, strict=True):
        solution.objectives[:] = row
    return [solution.objectives for solution in solutions]


def deap_front() -> tools.ParetoFront:
    creator.create("Fitness", base.Fitness, weights=(-1, -1))
    creator.create("Individual", list, fitness=creator.Fitness)
    individuals = [creator.Individual([0.5, place]) for place in range(2)]
    for individual, row in zip(individuals, ROWS, strict=True):
        individual.fitness.values = row
    front = tools.ParetoFront()
    front.update(individuals)
    return front


LABELLED = xr.DataArray(SWAPPED.to_numpy(), dims=("solution", "objective"), coords={"objective": ["mass", "cost"]})
FORMS = {
    "records": SWAPPED.to_records(index=False),
    "records with the index": SWAPPED.to_records(),
    "a list of records": list(SWAPPED.to_records(index=False)),
    "itertuples": SWAPPED.itertuples(index=False),
    "itertuples with the index": SWAPPED.itertuples(),
    "a named tuple of columns": Swapped(np.array([0.9, 0.3]), np.array([0.1, 0.8])),
    "dataclasses": [make_dataclass("Row", ["mass", "cost"])(mass, cost) for cost, mass in ROWS],
    "a database's rows": database_rows(),
    "other spellings": SWAPPED.rename(columns=str.upper),
    "a transposed frame": SWAPPED.T,
    "polars": pl.DataFrame(SWAPPED.to_dict("list")),
    "polars' structured array": pl.DataFrame(SWAPPED.to_dict("list")).to_numpy(structured=True),
    "polars' structs": pl.DataFrame(SWAPPED.to_dict("list")).to_struct(),
    "xarray": xr.DataArray(ROWS),
    "xarray with labels": LABELLED,
    "xarray, transposed": LABELLED.T,
    "xarray, row by row": list(LABELLED),
    "xarray's dataset": LABELLED.to_dataset("objective"),
    "numpy's unnamed fields": np.array([tuple(row) for row in ROWS], dtype="f8,f8"),
    "unnamed tuples": pd.DataFrame(ROWS).itertuples(index=False),
    "Platypus": platypus_objectives(),
    "DEAP": deap_front(),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_container_gives_the_objectives_in_their_order(form: str, caplog: pytest.LogCaptureFixture) -> None:
    assert (read(FORMS[form]), caplog.messages) == (ROWS, [])


def test_names_count_in_bounds_weights_queries_and_plain_requests() -> None:
    settings = {**NAMED, "nadir": Swapped(2, 1), "value_function": {"weights": Swapped(1, 9)}}
    with adm.open_session(**settings) as run:
        assert (run.problem.nadir.tolist(), run.choose(SWAPPED.itertuples())) == ([1, 2], 0)
        assert run.aspire(Swapped(1.5, 0), Swapped(2, 0.5))[1] >= 1.5
    session = adm.call("POST", "/v1/sessions", {**NAMED, "stop": {"maxIterations": 1}}).json()
    assert adm.play(session, lambda _: {"solutions": [Swapped(0.9, 0.1)]})["best"]["objectives"] == [0.1, 0.9]


HEADERS = """values_0,values_1 values_1,values_0 column_0,column_1 V1,V2 F1,F2 f_2,f_1 f1,f0 obj2,obj1 cost,mass
Mass,COST mass,price price,weight f1,f3 f2,width id,cost f0,f1,f2 x1,f2,f1 number,values_1,values_0 mass,width,cost"""


@pytest.mark.parametrize("header", HEADERS.split())
@pytest.mark.parametrize("settings", [BOX, NAMED], ids=["unnamed", "named"])
def test_a_frame_is_read_as_its_csv_is(server: Client, header: str, settings: dict[str, object]) -> None:
    names = header.split(",")
    frame = pd.DataFrame(
        [[1 if name in ("id", "number") else (at + 1) / 4 for at, name in enumerate(names)]], None, names
    )
    path = f"/v1/sessions/{adm.call('POST', '/v1/sessions', settings).json()['id']}/iterations"
    headers = {"Authorization": f"Bearer {server.key}", "Content-Type": "text/csv"}
    if requests.put(f"{server.url}{path}/1", frame.to_csv(index=False), headers=headers).ok:
        assert read(frame, settings) == adm.call("GET", path).json()["iterations"][0]["solutions"]
    else:
        with pytest.raises(ValueError, match="do not match the objectives"):
            read(frame, settings)


def test_columns_that_are_left_out_are_named_even_from_a_study(caplog: pytest.LogCaptureFixture) -> None:
    frame = pd.DataFrame({"f1": [0.25], "f2": [0.5], "feasible": [False]})
    adm.compare({"m": lambda run: run.send(frame)}, "zdt1", instances=2, name="left out")
    assert ["left out ['feasible']" in message for message in caplog.messages] == [True]


def test_order_decides_only_where_it_is_known() -> None:
    assert read([namedtuple("Point", "x y")(*row) for row in ROWS], BOX) == ROWS
    assert read([pd.Series({"a": 0.1, "b": 0.9}), pd.Series({"b": 0.3, "a": 0.8})], BOX) == ROWS
    spaced = {**BOX, "objectives": [{"name": "unit cost"}, {"name": "dry mass"}]}
    nameless = SWAPPED.set_axis(["dry mass", "unit cost"], axis=1).itertuples(index=False)
    outcome = make_dataclass("Outcome", ["F", "X"])(np.array([0.1, 0.9]), np.array([0.5, 0.5]))
    for solutions, settings in (({"a": 0.1, "b": 0.9}, BOX), (nameless, spaced), (outcome, BOX)):
        with pytest.raises(ValueError, match="do not match the objectives"):
            read(solutions, settings)


def test_means_with_their_errors_are_not_silently_two_solutions(caplog: pytest.LogCaptureFixture) -> None:
    with pytest.raises(ValueError, match="mean and its error"):
        read({"cost": (0.4, 0.0), "mass": (0.7, 0.05)})
    assert (read({"cost": [0.1, 0.8], "mass": [0.9, 0.3]}), caplog.messages) == (ROWS, [])
    read({"cost": [0.4, 0.0], "mass": [0.7, 0.05]})
    assert read({"cost": (0.1, 0.8), "mass": (0.9, 0.3)}) == ROWS
    assert ["mean and its error" in message for message in caplog.messages] == [True, True]
    read(SWAPPED.agg(["mean", "sem"]))
    assert "['mean', 'sem'] look like statistics" in caplog.text


def test_labels_keep_their_meaning_through_a_run() -> None:
    with adm.open_session(**BOX) as run:
        run.send(SWAPPED[["cost", "mass"]])
        run.send(SWAPPED)
        assert [iteration["solutions"] for iteration in run.history()] == [ROWS, ROWS]
    assert read(SWAPPED, {"pareto_front": SWAPPED[["cost", "mass"]].itertuples(index=False)}) == ROWS
    assert read(SWAPPED, {**BOX, "objectives": ["cost", "mass"]}) == ROWS
