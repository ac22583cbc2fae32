"""Plays a suite and a benchmark serially, and on Dask, where each method's worker is killed once in mid-run."""

import os
import signal
from functools import partial
from pathlib import Path

import adm_client as adm
import dask
import numpy as np
from distributed import Client


def drifting(drift: float, fuse: Path | None, run: adm.Run) -> None:
    """With a drift, each solution depends on all the earlier draws, so a run that merely resumed would differ."""
    random, offset = np.random.default_rng(run.seed), np.zeros(3)
    for preference in run:
        if fuse and (run.instance, preference.iteration) == (2, 5) and not fuse.exists():
            fuse.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        offset += drift * random.random(3)
        point = np.abs(preference.aspiration) + offset + 1e-9
        run.send(point / np.linalg.norm(point))


def methods(resumes: Path | None = None, restarts: Path | None = None) -> dict[str, adm.Method]:
    return {"resumes": adm.resumable(partial(drifting, 0, resumes)), "restarts": partial(drifting, 0.02, restarts)}


if __name__ == "__main__":
    compare = partial(adm.compare, problems=["dtlz2"], decision_makers=["smooth-front"], instances=4)
    compare(methods(), name="serial")
    benchmark = partial(adm.benchmark, problems=["dtlz2"], objectives=3, instances=1)
    benchmark(methods(), name="serial")
    fuses = [Path(f"fuse {number}").absolute() for number in range(4)]
    # By default a local cluster gives up a worker that is away 15 s after its death, even if it died again since.
    dask.config.set({"distributed.deploy.lost-worker-timeout": "10 minutes"})
    with Client(host="127.0.0.1", n_workers=2, threads_per_worker=1, dashboard_address=None) as cluster:
        compare(methods(*fuses[:2]), name="killed", executor=cluster.get_executor())
        benchmark(methods(*fuses[2:]), name="killed", executor=cluster.get_executor())
    assert all(fuse.exists() for fuse in fuses), "No worker was killed."
