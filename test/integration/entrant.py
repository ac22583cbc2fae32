"""An entrant of a contest. In its second run it waits, having said so, until the file `go` exists."""

import sys
import time
from pathlib import Path

import adm_client as adm
import numpy as np


def method(run: adm.Run) -> None:
    random = np.random.default_rng(run.seed)
    for preference in run:
        if (run.instance, run.completed_iterations) == (2, 3):
            print("waiting", flush=True)
            while not Path("go").exists():
                time.sleep(0.02)
        if run.max_evaluations:
            variables = random.random((100, run.problem.variable_count))
            shortfall = (run.evaluate(variables).objectives - preference.aspiration).max(axis=1)
            run.send(variables=variables[shortfall.argsort()[:5]])
        else:
            run.send(run.problem.solve(preference.aspiration))


url, token = sys.argv[1:]
print(adm.benchmark({"mine": method}, url=url, token=token, progress=False))
