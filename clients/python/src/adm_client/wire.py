"""The server's JSON, as far as this package reads it. The OpenAPI document has every field."""

from typing_extensions import NotRequired, TypedDict


class Notice(TypedDict):
    code: str
    message: str


class Solution(TypedDict):
    objectives: list[float]
    relativeValue: NotRequired[float]
    variables: NotRequired[list[float]]
    attributes: NotRequired[dict[str, object]]


class ObjectiveClass(TypedDict):
    action: str
    symbol: NotRequired[str]
    level: NotRequired[float]


class Range(TypedDict):
    best: float
    worst: float


class Preference(TypedDict):
    iteration: int
    aspiration: list[float]
    reservation: NotRequired[list[float]]
    weights: NotRequired[list[float]]
    current: NotRequired[Solution]
    classification: NotRequired[list[ObjectiveClass]]
    phase: NotRequired[str]
    ranges: NotRequired[list[Range]]
    preferredSolutions: NotRequired[list[list[float]]]


class Space(TypedDict):
    ideal: list[float]
    nadir: list[float]
    objectives: list[dict[str, str]]


class Settings(Space):
    stop: dict[str, int]
    seed: int
    label: NotRequired[str]
    maxSolutions: NotRequired[int]
    maxQueries: NotRequired[int]
    maxEvaluations: NotRequired[int]


class RunState(TypedDict):
    """What a session and a benchmark's run have in common."""

    id: str
    status: str
    stopReason: NotRequired[str]
    failure: NotRequired[str]
    completedIterations: int
    completedQueries: int
    preference: NotRequired[Preference]
    warnings: list[Notice]


class Session(RunState):
    best: NotRequired[Solution]
    settings: Settings


class BenchmarkProblem(Space):
    name: str


class RunProblem(Space):
    name: NotRequired[str]
    variableCount: NotRequired[int]
    constraintCount: NotRequired[int]


class BlindRunState(RunState):
    run: int
    seed: int
    problem: RunProblem
    answers: str
    maxIterations: int
    maxSolutions: int
    maxEvaluations: NotRequired[int]
    completedBatches: NotRequired[int]
    evaluationsLeft: NotRequired[int]


class Iteration(TypedDict):
    iteration: int
    preference: Preference
    solutions: list[list[float]]
    value: NotRequired[float]
    relativeValue: NotRequired[float]


class QueryAnswer(TypedDict):
    preferred: NotRequired[list[int]]
    ranks: NotRequired[list[int]]
    aspiration: NotRequired[list[float]]
    warnings: list[Notice]


class SuiteStudy(TypedDict):
    name: str
    problem: NotRequired[str]
    label: NotRequired[str]
    objectiveCount: int
    instanceCount: int
    variableCount: NotRequired[int]


class Row(TypedDict):
    study: str
    problem: NotRequired[str]
    label: NotRequired[str]
    methods: list[dict[str, object]]


class RankedMethod(TypedDict):
    name: str
    meanRank: float
    mean: NotRequired[float]
    interval: NotRequired[dict[str, float]]


class Ranking(TypedDict):
    decisionMaker: str
    methods: list[RankedMethod]
    pValue: NotRequired[float]


class Listening(TypedDict):
    method: str
    decisionMaker: str
    meanGain: float
    interval: NotRequired[dict[str, float]]
    pValue: NotRequired[float]


class SuiteSummary(TypedDict):
    name: str
    verdict: list[str]
    complete: bool
    methods: list[str]
    baselines: list[str]
    rivals: NotRequired[list[str]]
    rows: list[Row]
    rankings: list[Ranking]
    listening: list[Listening]
    cautions: list[dict[str, str]]
    notes: list[dict[str, str]]


class RankedEntry(TypedDict):
    name: str
    score: float
    interval: NotRequired[dict[str, float]]
    isReference: bool


class Entry(TypedDict):
    name: str
    done: bool
    finished: int
    failed: int
    runCount: int
    score: NotRequired[float]


class BenchmarkSummary(TypedDict):
    name: str
    digest: str
    verdict: list[str]
    entries: list[RankedEntry]
