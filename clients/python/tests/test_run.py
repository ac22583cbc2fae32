import copy
import datetime
from collections import namedtuple
from pathlib import Path

import adm_client as adm
import numpy as np
import pandas as pd
import pytest

pytestmark = pytest.mark.usefixtures("server")

PLANT = {
    "objectives": [{"name": "unit_cost"}, {"name": "yield", "sense": "max"}],
    "ideal": np.array([100, 1]),
    "nadir": {"yield": 0, "unit_cost": 500},
}
ROWS = [[200, 0.5], [300, 0.75]]
FRAME = pd.DataFrame(ROWS, columns=["unit_cost", "yield"], index=[7, 3])


@pytest.mark.parametrize(
    "solutions",
    [
        np.array(ROWS),
        np.asfortranarray(ROWS, dtype=np.float32),
        np.array(ROWS, dtype=np.longdouble),
        [np.array(row) for row in ROWS],
        [(np.int64(cost), np.float32(share)) for cost, share in ROWS],
        pd.DataFrame(ROWS),
        FRAME[["yield", "unit_cost"]],
        FRAME.convert_dtypes(),
        [row[::-1] for _, row in FRAME.iterrows()],
        FRAME.to_dict("records"),
    ],
)
def test_every_form_arrives_as_the_same_rows(solutions: object) -> None:
    with adm.open_session(**PLANT) as run:
        run.send(solutions)
        assert run.history()[0]["solutions"] == ROWS


@pytest.mark.parametrize(
    ("solutions", "complaint"),
    [
        (np.array([[200, np.nan]]), "NaN"),
        (np.ma.masked_equal(ROWS, 200), "null"),
        (None, "no feasible solution"),
        (np.ones((2, 3)), "transposed"),
        (FRAME.rename(columns={"yield": "mass"}), "mass"),
        (FRAME[["yield", "unit_cost", "yield"]], "repeat a name"),
        ({200, 0.5}, "A set cannot be sent"),
    ],
)
def test_bad_solutions_are_refused_and_the_run_goes_on(solutions: object, complaint: str) -> None:
    with adm.open_session(**PLANT) as run:
        with pytest.raises((adm.Refusal, ValueError, TypeError), match=complaint):
            run.send(solutions)
        run.send(FRAME.iloc[:0])
        assert run.completed_iterations == 1


def test_a_preference_is_the_servers_as_arrays_of_floats() -> None:
    with adm.open_session(**PLANT, stop={"maxIterations": 2}) as run:
        heard = []
        for preference in run:
            heard.append(preference)
            run.send(np.array([200, 0.5]), np.array([3, 4]), evaluations=np.int64(9))
        sent = run.history()[1]["preference"]
    first, second = heard
    assert (first.current, first.aspiration.dtype, run.problem.ideal.dtype) == (None, float, float)
    assert (second.aspiration.tolist(), second.reservation.tolist()) == (sent["aspiration"], sent["reservation"])
    assert (second.current.tolist(), second.current_variables.tolist()) == ([200, 0.5], [3, 4])
    assert second.classification == sent["classification"]
    assert (run.problem.objectives, run.problem.senses) == (("unit_cost", "yield"), ("min", "max"))


def test_queries_are_answered_in_the_users_signs() -> None:
    points = np.array([[300, 0.5], [200, 0.75], [200, 0.75], [400, 0.25]])
    with adm.open_session(**PLANT, max_queries=3) as run:
        assert copy.deepcopy(run).choose(points) == 1
        assert run.rank(points).tolist() == [3, 1, 1, 4]
        # Equal weights put the aspiration in the middle of the whole box.
        assert run.aspire(run.problem.ideal, run.problem.nadir) == pytest.approx([300, 0.5], rel=1e-4)
        assert run.queries_left == 0
        with pytest.raises(adm.Refusal) as raised:
            run.choose(points)
        run.send(points[1])
    assert (raised.value.code, run.best["objectives"]) == ("queries-spent", [200, 0.75])


def test_a_loop_that_sends_nothing_ends_with_an_error() -> None:
    with pytest.raises(RuntimeError, match="Nothing was sent in iteration 1"), adm.open_session(**PLANT) as run:
        list(run)
    assert adm.call("GET", "/v1/sessions?limit=1").json()["sessions"][0]["status"] == "failed"


def test_a_warning_is_logged_once(caplog: pytest.LogCaptureFixture) -> None:
    with adm.open_session(**PLANT) as run:
        run.send([600, 0.5])
        run.send([700, 0.5])
    assert ["worse than its nadir" in message for message in caplog.messages].count(True) == 1


def test_a_second_send_for_one_preference_is_an_error_and_sends_nothing() -> None:
    with adm.open_session(**PLANT, stop={"maxIterations": 4}) as run:
        for _ in run:
            run.send(ROWS[0])
            with pytest.raises(RuntimeError, match="twice in iteration 1.*all rows at once"):
                run.send(ROWS[1])
            break
        assert run.completed_iterations == 1
        # Outside a loop, a method may well ignore the preferences.
        run.send(ROWS[0])
        run.send(ROWS[1])


def test_notes_that_json_lacks_come_back_as_null_or_text() -> None:
    loop = []
    loop += [loop, loop]
    notes = {
        "crowding": np.float32("inf"),
        "gaps": np.array([1, np.nan]),
        "took": datetime.timedelta(seconds=2),
        "at": pd.Timestamp("2024-05-01"),
        "day": np.datetime64("2024-05-01", "ns"),
        "missing": pd.NA,
        (1, 2): Path("log"),
        "loop": loop,
    }
    with adm.open_session(**PLANT) as run:
        run.send(ROWS[:1], pd.DataFrame({"depth": [np.nan]}), attributes=[notes])
    assert run.best["attributes"] == {
        "depth": None,
        "crowding": None,
        "gaps": [1, None],
        "took": "0:00:02",
        "at": "2024-05-01 00:00:00",
        "day": "2024-05-01T00:00:00.000000000",
        "missing": None,
        "(1, 2)": "log",
        "loop": [str(loop)] * 2,
    }


def test_a_named_tuple_stays_numbers_as_variables_and_has_names_as_attributes() -> None:
    design = namedtuple("Design", "width depth")(3, 4)
    with adm.open_session(**PLANT) as run:
        run.send(ROWS[:1], [design], attributes=[design])
    assert (run.best["variables"], run.best["attributes"]) == ([3, 4], {"width": 3, "depth": 4})
