"""One suite, fanned out over a Dask cluster. For many machines, give Client a scheduler's address, and set ADM_URL."""

import adm_client as adm
from distributed import Client
from three_wells import nimbus, rpm

if __name__ == "__main__":
    methods = {"scipy-rpm": rpm, "scipy-nimbus": nimbus}
    with Client(host="127.0.0.1", threads_per_worker=1, dashboard_address=None) as cluster:
        print(adm.compare(methods, problems=["three-wells"], instances=4, name="dask", executor=cluster.get_executor()))
