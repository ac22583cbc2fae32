"""Runs the Dask example, and kills a worker while it is in the middle of a run."""

import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor

from adm_client import call
from dask_study import fan_out
from distributed import Client, LocalCluster


def is_mid_run() -> bool:
    active = call("GET", "/v1/sessions?status=active").json()["sessions"]
    return sum(s.get("run", {}).get("study") == "dask" and 0 < s["completedIterations"] < 7 for s in active) >= 2


if __name__ == "__main__":
    cluster = LocalCluster(host="127.0.0.1", n_workers=2, threads_per_worker=1, dashboard_address=None)
    with cluster, Client(cluster) as client, ThreadPoolExecutor() as threads:
        victim = next(iter(client.run(os.getpid).values()))
        study = threads.submit(fan_out, client, "dask", 12)
        while not is_mid_run():
            assert not study.done(), "The study ended before a worker could be killed."
            time.sleep(0.01)
        os.kill(victim, signal.SIGKILL)
        study.result()
