"""How real people set their aspirations in recorded sessions, and which of adm's models they resemble."""

import base64
import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, cast

from typing_extensions import NotRequired, TypedDict

from .client import Client, log
from .encoding import camel_cased, is_frame, listed
from .own_problem import Definition, completed, names_in
from .playing import progress_bar
from .points import arranged
from .result import Report, frame_of
from .server import locate

if TYPE_CHECKING:
    from pandas import DataFrame

LOG_OPTIONS = ("person", "session", "iteration", "kind", "columns", "aspiration", "solution", "only", "decimal")
HABITS = "step changed reach hope"


class HabitsSummary(TypedDict):
    verdict: list[str]
    sessions: list[dict[str, object]]
    peopleCount: int
    mean: NotRequired[dict[str, float]]
    models: NotRequired[list[dict[str, object]]]
    alike: NotRequired[list[str]]
    cautions: list[dict[str, str]]
    notes: list[dict[str, str]]


@dataclass(frozen=True, repr=False)
class HabitsResult(Report):
    """What `habits` found. It prints as its tables and its verdict, and a notebook shows its chart too."""

    @property
    def summary(self) -> HabitsSummary:
        return cast(HabitsSummary, json.loads(self.files["summary.json"]))

    @property
    def sessions(self) -> "DataFrame":
        """The four habits of each session."""
        return frame_of(self.summary["sessions"], f"person iterations {HABITS}")

    @property
    def models(self) -> "DataFrame":
        """A row for each model, nearest first. It is empty unless twins were played."""
        return frame_of(self.summary.get("models", []), f"model distance pValue {HABITS}")

    def __repr__(self) -> str:
        return self.files["summary.txt"].rstrip("\n")


def habits(
    sessions: object,
    problem: str | Definition | None = None,
    *,
    method: str | None = None,
    objectives: int | Iterable[str | Definition] | None = None,
    people: Iterable[object] | None = None,
    url: str | None = None,
    progress: bool = True,
    **settings: object,
) -> HabitsResult:
    """Measures four habits of each session. With a `method`, it also says which model the people resemble.

    Args:
        sessions: A log, as a file's path or a data frame. Or a list of sessions, each a list of iterations with an
            `aspiration` and the `solutions` that followed.
        problem: A built-in problem's name, or a dictionary with a `pareto_front`, an `ideal` and a `nadir`, or all.
        method: The baseline that simulated twins of each model meet, such as "rpm". It needs a front to solve.
        objectives: How many a built-in problem has. Or their names, or dictionaries with a `name` and a `sense`.
        people: Whose each session of a list is. By default each is another person's.
        url: Of a running server; by default ADM_URL. Without either, `adm serve` is started for this call.
        progress: Whether to show a progress bar while slow twins play.
        settings: `ideal`, `nadir`, `pareto_front` and `seed`. Where a log's header is unclear, also its columns:
            `person`, `session`, `iteration`, `kind`, `columns`, `aspiration` and `solution`; and `only` and `decimal`.
    """
    options = {name: settings.pop(name, None) for name in LOG_OPTIONS}
    given = {"problem": problem} if isinstance(problem, str) else dict(problem or {})
    settings["objectiveCount" if isinstance(objectives, Integral) else "objectives"] = objectives
    given |= {name: value for name, value in settings.items() if value is not None}
    body = completed({name: value for name, value in given.items() if name != "label"})
    if "problem" in body and "objectives" in body:
        body["objectives"] = [{"name": each} if isinstance(each, str) else each for each in listed(body["objectives"])]
    body |= _recorded(sessions, [] if "problem" in body else names_in(body))
    body |= {
        "method": method,
        "people": None if people is None else [str(person) for person in listed(people)],
        "logOptions": {name: ",".join(map(str, listed(value))) for name, value in options.items() if value is not None},
        "files": True,
    }
    location = locate(url, None)
    # Nothing is stored, so a server of this call needs no database, and leaves that of another call alone.
    with (location if location.url else locate(None, ":memory:")).connect() as client:
        summary = _summary_of(client, body, progress)
    files = {file["name"]: file["text"] for file in cast(list[dict[str, str]], summary.pop("files"))}
    return HabitsResult({"summary.json": json.dumps(summary, indent=2), **files}, [])


def _recorded(sessions: object, objectives: list[str]) -> dict[str, object]:
    """The request's `log` or `sessions`."""
    if isinstance(sessions, str | os.PathLike):
        return {"log": base64.b64encode(Path(sessions).expanduser().read_bytes()).decode()}
    if is_frame(sessions):
        return {"log": base64.b64encode(_csv_of(sessions).encode()).decode()}
    return {"sessions": [[_iteration(each, objectives) for each in listed(session)] for session in listed(sessions)]}


def _csv_of(frame: object) -> str:
    if hasattr(frame, "write_csv"):
        return str(frame.write_csv())
    table = cast("DataFrame", frame)
    # An index counts as a column only if somebody named it.
    return table.to_csv(index=any(name is not None for name in table.index.names))


def _iteration(iteration: object, objectives: list[str]) -> dict[str, object]:
    if not isinstance(iteration, Mapping):
        raise TypeError('Each session must be a list of iterations such as {"aspiration": [...], "solutions": [...]}.')
    return {
        camel_cased(name): arranged(points, objectives, log.warning) if objectives else points
        for name, points in iteration.items()
    }


def _summary_of(client: Client, body: Definition, progress: bool) -> dict[str, object]:
    """The server answers 202 for as long as the twins are playing."""
    response = client.call("POST", "/v1/habits?wait=2", body)
    if response.status_code == 202:
        with progress_bar(response.json()["total"], "twin", progress) as bar:
            while response.status_code == 202:
                bar.update(response.json()["played"] - bar.n)
                response = client.call("POST", "/v1/habits?wait=2", body)
            bar.update(bar.total - bar.n)
    return dict(response.json())
