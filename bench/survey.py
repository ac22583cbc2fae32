"""How close a survey comes to fronts that are known. Needs pymoo, and the adm package on the path."""

import logging
import sys
import tempfile
import time
from pathlib import Path

import adm_client as adm
import numpy as np
from adm_client.client import Client
from pymoo.problems import get_problem

# Each with the nadir of its true front. The welded beam's ends are from SciPy's SLSQP.
PROBLEMS = [
    ("zdt1", {}, [1, 1]),
    ("zdt2", {}, [1, 1]),
    ("zdt4", {}, [1, 1]),
    ("dtlz1", {"n_var": 7, "n_obj": 3}, [0.5] * 3),
    ("dtlz2", {"n_var": 12, "n_obj": 3}, [1] * 3),
    ("dtlz4", {"n_var": 12, "n_obj": 3}, [1] * 3),
    ("c2dtlz2", {"n_var": 12, "n_obj": 3}, [1] * 3),
    ("dtlz2", {"n_var": 14, "n_obj": 5}, [1] * 5),
    ("wfg4", {"n_var": 12, "n_obj": 3}, [2, 4, 6]),
    ("welded_beam", {}, [36.421, 0.015759]),
]
# Elsewhere the ideal is 0.
IDEALS = {"welded_beam": [2.381, 0.000439]}

logging.disable()
budget = int(sys.argv[1]) if len(sys.argv) > 1 else None
print("problem     objectives  seconds  rows  worst error of the ideal, and of the nadir, as a share of the range")
for name, sizes, nadir in PROBLEMS:
    with tempfile.TemporaryDirectory() as folder:
        started = time.process_time()
        # A user's function needs no server, so the client has no address.
        box = adm.BlackBox(get_problem(name, **sizes), survey=budget)
        found = box.prepare(Client(""), Path(folder), progress=False).definition
    true = {"ideal": np.array(IDEALS.get(name, 0)), "nadir": np.array(nadir)}
    errors = [np.max(abs(np.array(found[bound]) - true[bound]) / (true["nadir"] - true["ideal"])) for bound in true]
    seconds, rows = time.process_time() - started, len(np.array(found["paretoFront"]))
    print(f"{name:11} {len(nadir):10} {seconds:8.1f} {rows:5} {errors[0]:8.3f} {errors[1]:8.3f}")
