"""Plays one instance of a suite with both SciPy methods: `python study_worker.py NAME COUNT INSTANCE`."""

import sys

import adm_client as adm
from three_wells import nimbus, rpm

if __name__ == "__main__":
    name, count, instance = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
    methods = {"scipy-rpm": rpm, "scipy-nimbus": nimbus}
    adm.work(methods, problems=["three-wells"], instances=count, name=name, only=[instance])
