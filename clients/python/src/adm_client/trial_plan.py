"""Turns the arguments of `trial` into a trial on the server, and says how its runs are played here."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Integral
from pathlib import Path

from .black_box_problem import Prepared
from .client import Client, log, path_of
from .fronts import BuiltInFront, TableFront
from .functions import Functions
from .local_evaluator import black_box_run
from .methods import Method
from .own_problem import Definition, front_of
from .playing import Lineup
from .preference import Array
from .problem import Problem
from .rivals import RIVALS
from .run import Run
from .settings import BLACK_BOX_LIMITS, prepared_problems, session_body
from .trial_conversation import TrialConversation
from .trial_wire import Trial


@dataclass(frozen=True)
class TrialPlan:
    state: Trial
    """The trial as it stood when the call began."""
    methods: Mapping[str, Method]
    """The methods that this call plays, and not the server."""
    label: str
    table: Array | None
    functions: Functions | None
    """Where the problem is a black box."""
    call_id: str = field(default_factory=lambda: secrets.token_hex(8))

    @property
    def path(self) -> str:
        return path_of("trials", self.state["name"])

    @property
    def boxes(self) -> list[Prepared]:
        """For the suite of the twins, whose studies have the trial's problem."""
        return [] if self.functions is None else [Prepared(self.state["definition"], self.functions)]

    @property
    def entry_answers(self) -> dict[str, str]:
        """Each method's `answers` as a benchmark's entry would declare them, so that twins give it what people gave."""
        return {
            method["name"]: "comparisons" if method["answers"] == "comparisons" else "aspirations"
            for method in self.state["definition"]["methods"]
        }

    def run_of(self, conversation: TrialConversation) -> Run:
        definition = self.state["definition"]
        name = definition.get("problem")
        conversation.max_evaluations = definition.get("maxEvaluations")
        if self.functions is not None:
            return black_box_run(conversation, name or self.label, self.functions)
        front = TableFront(self.table) if name is None else BuiltInFront(conversation, name, self.call_id)
        return Run(conversation, Problem.of(name or self.label, conversation.space, front))


def problem_fields(
    client: Client, problem: object, objectives: object, surveys: Path, progress: bool
) -> tuple[Definition, Functions | None]:
    """What the definition says of the problem, and its functions if it is a black box."""
    size = objectives if isinstance(objectives, Integral) else None
    entries, boxes = prepared_problems(client, None if problem is None else [problem], size, surveys, progress)
    [entry] = entries or [{}]
    if not isinstance(entry, str | Mapping):
        raise TypeError('A trial has one problem: a name such as "river-pollution", a dictionary or a black box.')
    fields = dict(entry) if isinstance(entry, Mapping) else {"problem": entry}
    if objectives is not None:
        if size is None and "objectives" in fields:
            raise ValueError("The problem has its objectives already. Give each its description and unit there.")
        fields["objectives" if size is None else "objectiveCount"] = objectives
    return fields, boxes[0].functions if boxes else None


def join_trial(
    client: Client,
    name: str,
    lineup: Lineup,
    answers: str | Mapping[str, str] | None,
    fields: Definition,
    functions: Functions | None,
) -> TrialPlan:
    """With no fields, the trial must exist."""
    path = path_of("trials", name)
    body = dict(session_body({key: value for key, value in fields.items() if value is not None}))
    label = str(body.pop("label", "problem"))
    # A front that `compare` found comes with these. The server reviews a trial's front itself.
    body.pop("frontWarnings", None)
    if functions is not None:
        body = BLACK_BOX_LIMITS | body
    _check_rivals(lineup, body.get("problem"), functions is not None)
    if body or lineup.baselines or answers:
        if not body.keys() & {"problem", "ideal"}:
            raise ValueError("Give the problem. To change or resume a trial, repeat the whole call that made it.")
        state: Trial = client.call("PUT", path, {**body, "methods": _methods_field(lineup, answers)}).json()
    else:
        state = client.call("GET", path).json()
        _check_joined(state, lineup)
    return TrialPlan(state, lineup.methods, label, front_of(body), functions)


def _check_rivals(lineup: Lineup, problem: object, is_black_box: bool) -> None:
    for name, method in lineup.methods.items():
        if RIVALS.get(name) is method and not is_black_box:
            example = f'adm.BlackBox.builtin("{problem}")' if problem else "an adm.BlackBox"
            raise ValueError(f"{name} searches variables. Pass {example}, or take a baseline such as rpm.")


def _methods_field(lineup: Lineup, answers: str | Mapping[str, str] | None) -> list[Definition]:
    rivals = [name for name, method in lineup.methods.items() if RIVALS.get(name) is method]
    by_name = answers if isinstance(answers, Mapping) else dict.fromkeys(lineup.methods.keys() - rivals, answers)
    for method, kind in by_name.items():
        lineup.check_name(method)
        if method in rivals and kind == "comparisons":
            raise ValueError(f"The baseline {method} cannot take comparisons. Leave it out of answers.")
    return [
        {"name": method, "answers": by_name.get(method), "baseline": method in lineup.baselines}
        for method in lineup.names
    ]


def _check_joined(state: Trial, lineup: Lineup) -> None:
    """A call that gives only the trial's name can lack a method or the problem's function."""
    if lineup.methods and "variableCount" in state["definition"]:
        raise ValueError("The trial's problem is a black box. Repeat the call that made it, with its problem.")
    wanted = [method["name"] for method in state["definition"]["methods"] if not method["baseline"]]
    if unknown := [method for method in lineup.methods if method not in wanted]:
        raise ValueError(f"The trial has no method {unknown[0]!r} for you to play. It has {wanted}.")
    if state["status"] == "open" and (others := [method for method in wanted if method not in lineup.methods]):
        log.warning("This call does not play %s. People wait for it unless another worker does.", ", ".join(others))
