"""The server's JSON about a trial, as far as this package reads it."""

from typing_extensions import NotRequired, TypedDict

from .wire import BlindRunState, Notice, Preference


class EarlierStep(TypedDict):
    preference: Preference
    query: NotRequired[int]


class TrialRunState(BlindRunState):
    earlierSteps: list[EarlierStep]


class TrialMethod(TypedDict):
    name: str
    answers: str
    baseline: bool


class TrialDefinition(TypedDict):
    problem: NotRequired[str]
    variableCount: NotRequired[int]
    maxEvaluations: NotRequired[int]
    methods: list[TrialMethod]


class TrialHeading(TypedDict):
    name: str
    status: str
    participants: int
    finished: int
    underWay: int
    idle: int
    withdrawn: int


class Trial(TrialHeading):
    definition: TrialDefinition
    joinUrl: str
    previewUrl: str
    url: str
    warnings: list[Notice]


class MethodTwins(TypedDict):
    method: str
    baseline: bool
    played: int
    total: int


class Twins(TypedDict):
    suite: NotRequired[str]
    methods: list[MethodTwins]


class TrialMethodSummary(TrialMethod):
    finished: int
    failed: int
    unfinished: int
    restarted: int
    outcomes: list[dict[str, object]]


class TrialSummary(TrialHeading):
    verdict: list[str]
    isOver: bool
    primary: str
    methods: list[TrialMethodSummary]
    comparisons: list[dict[str, object]]
    habits: list[dict[str, object]]
    twins: list[MethodTwins]
    cautions: list[Notice]
    notes: list[Notice]
