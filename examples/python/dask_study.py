"""One study, fanned out over a Dask cluster. For many machines, give Client a scheduler's address instead."""

from adm_client import call
from distributed import Client, LocalCluster
from study_worker import play_instance


def fan_out(client: Client, study: str, count: int) -> None:
    """Dask runs a lost worker's tasks again, and they resume their runs where those stood."""
    futures = [client.submit(play_instance, study, count, instance, retries=2) for instance in range(1, count + 1)]
    client.gather(futures)


if __name__ == "__main__":
    with (
        LocalCluster(host="127.0.0.1", threads_per_worker=1, dashboard_address=None) as cluster,
        Client(cluster) as own,
    ):
        fan_out(own, "dask", 12)
    print(call("GET", "/v1/studies/dask/summary.md").text)
