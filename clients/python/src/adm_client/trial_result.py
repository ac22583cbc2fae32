"""What a trial has found so far, as the server wrote it."""

import csv
import io
import json
from dataclasses import dataclass
from typing import TYPE_CHECKING, cast

from .client import Client, path_of
from .methods import Failure
from .result import EXPORTS, Report, fetch_files, frame_of
from .trial_wire import TrialSummary

if TYPE_CHECKING:
    from pandas import DataFrame

FURTHER_FILES = ("summary.txt", "steps.csv", "responses.csv", "participants.csv")


@dataclass(frozen=True, repr=False)
class TrialResult(Report):
    """What `trial` found. It has neither the links nor the key. `save` writes each of its tables as CSV too."""

    @classmethod
    def fetch(cls, client: Client, name: str, has_external_ids: bool) -> "TrialResult":
        options = {"externalId": "true" if has_external_ids else None}
        files = fetch_files(client, path_of("trials", name), options, EXPORTS | {file: file for file in FURTHER_FILES})
        tasks = csv.DictReader(io.StringIO(files["results.csv"], newline=""))
        failed = [task for task in tasks if task["taskStatus"] == "failed"]
        return cls(files, [Failure(name, task["method"], int(task["participant"]), task["failure"]) for task in failed])

    @property
    def summary(self) -> TrialSummary:
        return cast(TrialSummary, json.loads(self.files["summary.json"]))

    @property
    def table(self) -> "DataFrame":
        """A row for each method and outcome, over the finished tasks."""
        rows = [{"method": method["name"], **row} for method in self.summary["methods"] for row in method["outcomes"]]
        return frame_of(rows, "method outcome count mean sd median adjustedMean")

    @property
    def steps(self) -> "DataFrame":
        """A row for each step that a person took, and one with no `step` for each point that they were shown."""
        return self._read_csv("steps.csv")

    iterations = steps

    @property
    def responses(self) -> "DataFrame":
        """A row for each answer to a question."""
        return self._read_csv("responses.csv")

    @property
    def tasks(self) -> "DataFrame":
        """results.csv: a row for each task, with its outcomes."""
        return self._read_csv("results.csv")

    @property
    def participants(self) -> "DataFrame":
        """A row for each person, with their order of methods and whether they finished."""
        return self._read_csv("participants.csv")

    def __repr__(self) -> str:
        return self.files["summary.txt"].rstrip("\n")
