"""A suite's summary and exports, as the server made them."""

import html
import io
import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, cast
from urllib.parse import urlencode

from .suite import Suite
from .wire import SuiteSummary
from .worker import Failure

if TYPE_CHECKING:
    from pandas import DataFrame

# By file.
EXPORTS = {
    "summary.json": "summary",
    "summary.md": "summary.md",
    "summary.tex": "summary.tex",
    "results.csv": "results.csv",
    "report.html": "report.html",
}


@dataclass(frozen=True, repr=False)
class Result:
    """It holds everything, so it outlives the server. The data frames need pandas, and have the API's names."""

    files: Mapping[str, str]
    """The text of each file that `save` writes."""
    failures: list[Failure]
    """The failed runs of your methods, with the reasons."""

    @property
    def summary(self) -> SuiteSummary:
        return cast(SuiteSummary, json.loads(self.files["summary.json"]))

    @property
    def verdict(self) -> str:
        """A few sentences, one on each line."""
        return "\n".join(self.summary["verdict"])

    @property
    def table(self) -> "DataFrame":
        """A row for each problem, decision maker and method."""
        cells = [
            {**row, **cell, "problem": row.get("label") or row.get("problem"), "method": cell["name"]}
            for row in self.summary["rows"]
            for cell in row["methods"]
        ]
        return _frame(cells, "problem objectiveCount decisionMaker method runs failedRuns mean sd sign adjustedPValue")

    @property
    def rankings(self) -> "DataFrame":
        """Each method's mean rank under each decision maker, best first."""
        places = [
            {**ranking, **place, "method": place["name"]}
            for ranking in self.summary["rankings"]
            for place in ranking["methods"]
        ]
        return _frame(places, "decisionMaker method meanRank problemCount")

    @property
    def listening(self) -> "DataFrame":
        """Each method's gain over the placebo, with its 95% interval."""
        gains = [{**gain, **gain.get("interval", {})} for gain in self.summary["listening"]]
        return _frame(gains, "decisionMaker method meanGain low high pValue pairs")

    @property
    def iterations(self) -> "DataFrame":
        """results.csv: a row for each iteration of each run."""
        pandas = _pandas()
        # Before 3.1, the default parser loses a number's last digits.
        is_exact = tuple(map(int, pandas.__version__.split(".")[:2])) >= (3, 1)
        frame: DataFrame = pandas.read_csv(
            io.StringIO(self.files["results.csv"]),
            # A method may be called "NA" or "1".
            dtype=dict.fromkeys(["study", "problem", "method"], str),
            keep_default_na=False,
            na_values=[""],
            **({} if is_exact else {"float_precision": "round_trip"}),
        )
        return frame

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Writes summary.json, summary.md, summary.tex, results.csv and report.html."""
        target = Path(folder).expanduser()
        target.mkdir(parents=True, exist_ok=True)
        for name, text in self.files.items():
            (target / name).write_bytes(text.encode())

    def __repr__(self) -> str:
        return self.verdict

    def _repr_html_(self) -> str:
        """In a frame, so that the report's style and the notebook's leave each other alone."""
        page = html.escape(self.files["report.html"])
        style = "width: 100%; height: 48rem; border: 0"
        return f'<iframe title="Report" sandbox="allow-downloads" style="{style}" srcdoc="{page}"></iframe>'


def fetch(suite: Suite, options: Mapping[str, str | None], failures: list[Failure]) -> Result:
    query = urlencode({name: value for name, value in options.items() if value is not None})
    files = {
        name: suite.client.call("GET", f"{suite.path}/{route}?{query}").content.decode()
        for name, route in EXPORTS.items()
    }
    return Result(files, failures)


def _frame(records: list[dict[str, object]], columns: str) -> "DataFrame":
    frame: DataFrame = _pandas().DataFrame(records, columns=columns.split())
    return frame


def _pandas() -> ModuleType:
    try:
        import pandas
    except ImportError as error:
        raise ImportError(
            "Data frames need pandas: pip install pandas. result.summary has the same figures."
        ) from error
    return pandas
