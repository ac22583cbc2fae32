"""Turns the arguments of `trial` into a trial on the server, and says how its runs are played here."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Integral

from .client import Client, log, path_of
from .fronts import BuiltInFront, TableFront
from .methods import Method
from .own_problem import Definition, front_of
from .playing import Lineup
from .preference import Array
from .problem import Problem
from .run import Run
from .settings import session_body
from .trial_conversation import TrialConversation
from .trial_wire import Trial


@dataclass(frozen=True)
class TrialPlan:
    state: Trial
    """As the call found it."""
    methods: Mapping[str, Method]
    """Those that are played here."""
    label: str
    table: Array | None
    call_id: str = field(default_factory=lambda: secrets.token_hex(8))

    @property
    def path(self) -> str:
        return path_of("trials", self.state["name"])

    def run_of(self, conversation: TrialConversation) -> Run:
        name = self.state["definition"].get("problem")
        front = TableFront(self.table) if name is None else BuiltInFront(conversation, name, self.call_id)
        return Run(conversation, Problem.of(name or self.label, conversation.space, front))


def join_trial(
    client: Client,
    name: str,
    lineup: Lineup,
    problem: object,
    answers: str | Mapping[str, str] | None,
    objectives: object,
    participants: int | None,
    settings: Definition,
    must_exist: bool,
) -> TrialPlan:
    path = path_of("trials", name)
    fields = _problem_fields(problem, objectives) | {key: value for key, value in settings.items() if value is not None}
    label = str(fields.pop("label", "problem"))
    fields.pop("frontWarnings", None)
    if participants is not None:
        fields["participants"] = participants
    if must_exist or not (fields or lineup.baselines or answers):
        state: Trial = client.call("GET", path).json()
    body = session_body(fields)
    if fields or lineup.baselines or answers:
        state = client.call("PUT", path, {**body, "methods": _methods_field(lineup, answers)}).json()
    _check_served(state, lineup)
    return TrialPlan(state, lineup.methods, label, front_of(body))


def _problem_fields(problem: object, objectives: object) -> dict[str, object]:
    if not isinstance(problem, str | Mapping | None):
        raise TypeError('A trial has one problem: a name such as "river-pollution", a dictionary or a black box.')
    fields = dict(problem) if isinstance(problem, Mapping) else {} if problem is None else {"problem": problem}
    if objectives is not None:
        fields["objectiveCount" if isinstance(objectives, Integral) else "objectives"] = objectives
    return fields


def _methods_field(lineup: Lineup, answers: str | Mapping[str, str] | None) -> list[Definition]:
    by_name = answers if isinstance(answers, Mapping) else dict.fromkeys(lineup.methods, answers)
    for method in by_name:
        lineup.check_name(method)
    return [
        {"name": method, "answers": by_name.get(method), "baseline": method in lineup.baselines}
        for method in lineup.names
    ]


def _check_served(state: Trial, lineup: Lineup) -> None:
    """Only a call that joins a trial by its name can lack a method, or have another."""
    wanted = [method["name"] for method in state["definition"]["methods"] if not method["baseline"]]
    if unknown := [method for method in lineup.methods if method not in wanted]:
        raise ValueError(f"The trial has no method {unknown[0]!r} for you to play. It has {wanted}.")
    if state["status"] == "open" and (others := [method for method in wanted if method not in lineup.methods]):
        log.warning("This call does not play %s. People wait for it unless another worker does.", ", ".join(others))
