"""Plays one instance of a study with both SciPy methods: `python study_worker.py STUDY COUNT INSTANCE`."""

import sys

from adm_client import call, play
from three_wells import nimbus, rpm


def play_instance(study: str, count: int, instance: int) -> None:
    """Every step can be repeated, so a worker that was killed is simply started again."""
    definition = {"problem": "three-wells", "instances": {"count": count}, "stop": {"maxIterations": 10}}
    call("PUT", f"/v1/studies/{study}", definition)
    for method in (rpm, nimbus):
        play(call("PUT", f"/v1/studies/{study}/methods/scipy-{method.__name__}/runs/{instance}").json(), method)


if __name__ == "__main__":
    play_instance(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
