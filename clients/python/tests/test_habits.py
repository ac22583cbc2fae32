import io
from pathlib import Path

import adm_client as adm
import numpy as np
import pandas as pd
import pytest
from adm_client.client import Client

FOREST = Path(__file__).parents[3] / "examples/habits/forest.csv"
BOX = {
    "objectives": [{"name": name, "sense": "max"} for name in ("income", "co2", "habitat")],
    "ideal": [6.285, 8.269, 3.244],
    "nadir": [1.877, 6.733, 2.139],
}
CHECK = [[0.031, 0.5, 0.061, -0.048], [0.064, 0.667, 0.095, -0.054]]
HABITS = ["step", "changed", "reach", "hope"]


def test_a_file_needs_no_running_server_and_leaves_no_database() -> None:
    result = adm.habits(FOREST, **BOX)
    np.testing.assert_allclose(result.sessions[HABITS], CHECK, atol=5e-4)
    assert result.models.empty
    assert list(Path().iterdir()) == []


def test_a_data_frame_and_lists_give_what_the_file_does(server: Client) -> None:
    frame = pd.read_csv(FOREST)
    expected = adm.habits(str(FOREST), BOX).summary
    renamed = frame.rename(columns={"person": "who"}).set_index(["who", "iteration"]).iloc[:, ::-1]
    assert adm.habits(renamed, BOX, person="who").summary == expected
    sessions = [
        [
            {"aspiration": rows.iloc[0][["habitat", "co2", "income"]], "solutions": rows.iloc[1:, 4:]}
            for _, rows in session.groupby("iteration")
        ]
        for _, session in frame.groupby("session")
    ]
    assert adm.habits(sessions, BOX, people=["forest expert"] * 2).summary == expected


def test_people_who_ask_at_random_differ_from_every_model(server: Client, tmp_path: Path) -> None:
    random = np.random.default_rng(1)
    front = np.array([[x, 1 - np.sqrt(x)] for x in np.linspace(0, 1, 50)])
    sessions = [
        [
            {"aspiration": wish, "solutions": front[[(front - wish).max(axis=1).argmin()]]}
            for wish in random.random((4, 2))
        ]
        for _ in range(20)
    ]
    result = adm.habits(sessions, pareto_front=front, method="asf", progress=False)
    assert len(result.models) == 5
    assert (result.models.pValue < 0.05).all()
    assert result.summary["alike"] == []
    result.save(tmp_path / "out")
    assert (tmp_path / "out/habits.svg").read_text().startswith("<svg")


def test_an_unclear_log_is_refused_with_the_option_that_settles_it(server: Client) -> None:
    frame = pd.read_csv(io.StringIO("who,iteration,kind,f1,f2\n1,1,aspiration,0,0\n"))
    with pytest.raises(adm.Refusal, match='option "person"'):
        adm.habits(frame, "dtlz2", objectives=2)
