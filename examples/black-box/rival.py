"""Plays one of the package's rivals: `python rival.py r-nsga-ii black-box-2`."""

import sys

import adm_client as adm
from adm_client.rivals import ABOUT, RIVALS

if __name__ == "__main__":
    rival, benchmark = sys.argv[1:]
    print(adm.benchmark({rival: RIVALS[rival]}, benchmark, about=ABOUT[rival]))
