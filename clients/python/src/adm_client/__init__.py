"""Test interactive multiobjective optimization methods against adm, an artificial decision maker.

A method is a function of a `Run`. `benchmark` gives it the standard score, `compare` plays methods over a suite of your
own, `trial` lets real people steer them, and `open_session` gives one run.
"""

from .benchmarks import benchmark
from .black_box_problem import BlackBox
from .client import Refusal, Unreachable
from .comparison import compare, work
from .habits import HabitsResult, habits
from .methods import Failure, Method, resumable
from .plain import call, play
from .preference import ArrayPreference
from .problem import Problem
from .result import BenchmarkResult, Result
from .run import Evaluations, Run
from .server import NoServer
from .solo import SoloRun, open_session
from .trial_result import TrialResult
from .trials import trial
from .wire import ObjectiveClass, Preference, Session, Solution

__all__ = [
    "ArrayPreference",
    "BenchmarkResult",
    "BlackBox",
    "Evaluations",
    "Failure",
    "HabitsResult",
    "Method",
    "NoServer",
    "ObjectiveClass",
    "Preference",
    "Problem",
    "Refusal",
    "Result",
    "Run",
    "Session",
    "SoloRun",
    "Solution",
    "TrialResult",
    "Unreachable",
    "benchmark",
    "call",
    "compare",
    "habits",
    "open_session",
    "play",
    "resumable",
    "trial",
    "work",
]
