"""`python trial_worker.py PROBLEM PEOPLE` serves the README's method in a trial, for trial.mjs."""

import sys

import adm_client as adm
from readme_method import mine

adm.trial({"mine": mine}, sys.argv[1], participants=int(sys.argv[2]), name="class", twins=False, progress=False)
