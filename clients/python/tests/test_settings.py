import adm_client as adm
import numpy as np
import pandas as pd
import pytest
from adm_client.settings import session_body
from methods import mine

pytestmark = pytest.mark.usefixtures("server")


def settings_of(**settings: object) -> dict[str, object]:
    with adm.open_session(**settings, seed=1):
        return adm.call(
            "GET", f"/v1/sessions/{adm.call('GET', '/v1/sessions?limit=1').json()['sessions'][0]['id']}"
        ).json()["settings"]


def test_snake_case_holds_at_any_depth_but_spares_the_objectives_names() -> None:
    box = {"ideal": [0, 0], "nadir": [1, 1], "objectives": [{"name": "error_rate"}, {"name": "run_time"}]}
    snake = settings_of(
        **box,
        decision_maker={"kind": "smooth-front", "imperfections": {"error_rate": 0.2}},
        value_function={"weights": {"run_time": 3, "error_rate": 1}},
        stop={"max_iterations": 3},
    )
    camel = {
        "decisionMaker": {"kind": "smooth-front", "imperfections": {"errorRate": 0.2}},
        "valueFunction": {"weights": [1, 3]},
        "stop": {"maxIterations": 3},
    }
    assert snake == adm.call("POST", "/v1/sessions", {**box, **camel, "seed": 1}).json()["settings"]


def test_a_kinds_name_stands_for_its_dictionary() -> None:
    settings = settings_of(ideal=[0, 0], nadir=[1, 1], value_function="linear", decision_maker="random")
    assert (settings["valueFunction"]["kind"], settings["decisionMaker"]["kind"]) == ("linear", "random")
    person = {"kind": "smooth-front", "imperfections": {"error_rate": 0.2}}
    result = adm.compare(
        {"mine": mine}, "dtlz2", decision_makers=iter([person]), value_function="linear", instances=2, iterations=1
    )
    study = adm.call("GET", f"/v1/studies/{result.summary['rows'][0]['study']}").json()["definition"]
    assert (study["valueFunction"]["kind"], study["decisionMaker"]["imperfections"]["errorRate"]) == ("linear", 0.2)


def test_a_front_gives_the_names_and_the_bounds_of_its_nondominated_rows() -> None:
    front = pd.DataFrame({"cost": [100, 200, 500, 900], "yield": [0.5, 0.8, 0.9, 0.1]})
    plant = {"pareto_front": front, "objectives": [{"sense": "min"}, {"sense": "max"}]}
    seen = []

    def note(run: adm.Run) -> None:
        seen.append((run.problem.objectives, run.problem.ideal.tolist(), run.problem.nadir.tolist()))
        run.send([])

    with adm.open_session(**plant) as run:
        note(run)
    adm.compare({"m": note}, [{"label": "plant", **plant}], instances=1)
    assert seen == [(("cost", "yield"), [100, 0.9], [500, 0.5])] * 3
    with pytest.raises(ValueError, match='no range.*"max"'):
        session_body({"pareto_front": [[1, 1], [2, 2]]})


@pytest.mark.parametrize("seed", range(10))
def test_the_nadir_is_that_of_a_plain_search_for_nondominated_rows(seed: int) -> None:
    rows = np.random.default_rng(seed).integers(0, 20, size=(40, 4))
    kept = [row for row in rows if not any((other <= row).all() and (other < row).any() for other in rows)]
    body = session_body({"pareto_front": (row for row in rows)})
    assert (body["ideal"], body["nadir"]) == (np.min(kept, axis=0).tolist(), np.max(kept, axis=0).tolist())
