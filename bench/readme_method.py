"""Plays the README's method on exact-1 at ADM_URL, and prints what that cost. The argument is `workers`."""

import json
import os
import resource
import sys

import adm_client as adm
import numpy as np


def mine(run: adm.Run) -> None:
    random = np.random.default_rng(run.seed)
    spread = 0.1 * abs(run.problem.nadir - run.problem.ideal)
    for preference in run:
        nearby = random.normal(preference.aspiration, spread, (4, len(spread)))
        run.send(run.problem.solve([preference.aspiration, *nearby]))


if __name__ == "__main__":
    workers = int(sys.argv[1])
    # An earlier release has no such option.
    result = adm.benchmark({"mine": mine}, "exact-1", progress=False, **({"workers": workers} if workers > 1 else {}))
    caller, worker = (
        resource.getrusage(who).ru_maxrss / 1024 for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    )
    memory = caller + (workers * worker if workers > 1 else 0)
    print(json.dumps({"score": result.scores["mine"], "clientCpu": sum(os.times()[:4]), "clientMemory": memory}))
