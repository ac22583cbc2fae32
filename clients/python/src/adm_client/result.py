"""The summary and exports of a suite or a benchmark, as the server made them."""

import html
import io
import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, cast
from urllib.parse import urlencode

from .client import Client, Refusal, path_of
from .encoding import listed
from .file_names import file_names
from .methods import Failure
from .own_problem import Definition
from .server import Location
from .wire import BenchmarkSummary, SuiteSummary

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

TEXT_COLUMNS = ("study", "problem", "method", "entry", "question", "text", "externalId")

Options = Mapping[str, object]


@dataclass(frozen=True, repr=False)
class Report:
    """A report holds everything, so it outlives the server. The data frames need pandas, and have the API's names."""

    files: Mapping[str, str]
    """The text of each file that `save` writes."""
    failures: list[Failure]
    """The failed runs of your methods, with the reasons."""

    @property
    def verdict(self) -> str:
        """A few sentences, one on each line."""
        return "\n".join(json.loads(self.files["summary.json"])["verdict"])

    @property
    def iterations(self) -> "DataFrame":
        """results.csv: a row for each iteration of each run."""
        return self._read_csv("results.csv")

    def _read_csv(self, file: str) -> "DataFrame":
        pandas = _pandas()
        # Before 3.1, the default parser loses a number's last digits.
        is_exact = tuple(map(int, pandas.__version__.split(".")[:2])) >= (3, 1)
        frame: DataFrame = pandas.read_csv(
            io.StringIO(self.files[file]),
            # A method may be called "NA" or "1".
            dtype=dict.fromkeys(TEXT_COLUMNS, str),
            keep_default_na=False,
            na_values=[""],
            **({} if is_exact else {"float_precision": "round_trip"}),
        )
        return frame

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Writes the summary as JSON, Markdown and LaTeX, results.csv, report.html, and each chart as SVG."""
        target = Path(folder).expanduser()
        target.mkdir(parents=True, exist_ok=True)
        for name, content in self._contents().items():
            (target / name).write_bytes(content)

    def _contents(self) -> dict[str, bytes]:
        return {name: text.encode() for name, text in self.files.items()}

    def _repr_html_(self) -> str:
        """In a frame, so that the report's style and the notebook's leave each other alone."""
        page = html.escape(self.files["report.html"])
        style = "width: 100%; height: 48rem; border: 0"
        return f'<iframe title="Report" sandbox="allow-downloads" style="{style}" srcdoc="{page}"></iframe>'


@dataclass(frozen=True, repr=False)
class Result(Report):
    """What `compare` found."""

    _location: Location | None = None
    _options: Options = field(default_factory=dict)

    @property
    def summary(self) -> SuiteSummary:
        return cast(SuiteSummary, json.loads(self.files["summary.json"]))

    @property
    def table(self) -> "DataFrame":
        """A row for each problem, decision maker and method."""
        cells = [
            {**row, **cell, "problem": row.get("label") or row.get("problem"), "method": cell["name"]}
            for row in self.summary["rows"]
            for cell in row["methods"]
        ]
        return frame_of(
            cells, "problem objectiveCount decisionMaker method runs failedRuns mean sd sign adjustedPValue"
        )

    @property
    def rankings(self) -> "DataFrame":
        """Each method's mean rank under each decision maker, best first, and its overall mean with a 95% interval."""
        rows = [
            {**ranking, **ranked, **ranked.get("interval", {}), "method": ranked["name"]}
            for ranking in self.summary["rankings"]
            for ranked in ranking["methods"]
        ]
        return frame_of(rows, "decisionMaker method meanRank problemCount mean low high")

    @property
    def listening(self) -> "DataFrame":
        """Each method's gain over the placebo, with its 95% interval."""
        gains = [{**gain, **gain.get("interval", {})} for gain in self.summary["listening"]]
        return frame_of(gains, "decisionMaker method meanGain low high pValue pairs")

    def summarise(
        self,
        *,
        indicator: str | None = None,
        methods: Iterable[str] | None = None,
        reference: str | None = None,
        horizon: int | None = None,
    ) -> "Result":
        """The same runs under other options, from the same server or database. It plays nothing."""
        location = self._kept_at()
        names = self.summary["methods"] if methods is None else [str(method) for method in listed(methods)]
        if not names:
            raise ValueError("methods is empty. Name at least one.")
        kept = {name: value for name, value in self._options.items() if name != "reference" or value in names}
        given = {"indicator": indicator, "methods": names, "reference": reference, "horizon": horizon}
        options = kept | {name: value for name, value in given.items() if value is not None}
        failures = [failure for failure in self.failures if failure.method in names]
        with location.connect() as client:
            files = fetch_files(client, path_of("suites", self.summary["name"]), options)
        return Result(files, failures, location, options)

    def nondominated(self) -> list[Definition]:
        """Each problem again, for `compare`, with the best that any method has sent as its front, ideal and nadir."""
        with self._kept_at().connect() as client:
            answer = client.call("GET", path_of("suites", self.summary["name"], "nondominated")).json()
        # A later server's answer may have more fields, which a request must not have.
        return [
            {
                **{name: found[name] for name in ("label", "ideal", "nadir", "paretoFront")},
                "objectives": [{"name": each["name"], "sense": each["sense"]} for each in found["objectives"]],
                "frontWarnings": [
                    {"code": each["code"], "message": each["message"]} for each in found["frontWarnings"]
                ],
            }
            for found in answer["problems"]
        ]

    def _kept_at(self) -> Location:
        if self._location is None or self._location.db == ":memory:":
            raise LookupError("The runs of this result were not kept. Give compare a db= that is a file.")
        return self._location

    def __repr__(self) -> str:
        return self.verdict


@dataclass(frozen=True, repr=False)
class BenchmarkResult(Report):
    """What `benchmark` found. It prints as the table of all entries."""

    archives: Mapping[str, bytes]
    """The archive of each of your entries, by its name. `save` writes it as NAME.jsonl.gz."""

    @property
    def summary(self) -> BenchmarkSummary:
        return cast(BenchmarkSummary, json.loads(self.files["summary.json"]))

    @property
    def scores(self) -> dict[str, float]:
        """Of each complete entry, from 0 to 100, best first."""
        return {entry["name"]: entry["score"] for entry in self.summary["entries"]}

    @property
    def table(self) -> "DataFrame":
        """A row for each complete entry, with its score's 95% interval."""
        entries = [{**entry, **entry.get("interval", {})} for entry in self.summary["entries"]]
        return frame_of(entries, "rank name score low high answers isReference")

    def _contents(self) -> dict[str, bytes]:
        return super()._contents() | dict(
            zip(file_names(self.archives, ".jsonl.gz"), self.archives.values(), strict=True)
        )

    def __repr__(self) -> str:
        return self.files["summary.txt"].rstrip("\n")


def query_of(options: Options) -> str:
    given = {name: value for name, value in options.items() if value is not None}
    # Every version of the server takes a list with commas. Only a repeated parameter keeps a name with a comma apart.
    if isinstance(methods := given.get("methods"), list) and not any("," in method for method in methods):
        given["methods"] = ",".join(methods)
    return urlencode(given, doseq=True)


def fetch_files(client: Client, path: str, options: Options, exports: Mapping[str, str] = EXPORTS) -> dict[str, str]:
    query = query_of(options)
    files = {name: client.call("GET", f"{path}/{route}?{query}").content.decode() for name, route in exports.items()}
    try:
        charts = client.call("GET", f"{path}/charts?{query}").json()["charts"]
    except Refusal as refusal:
        # A lab's server may be older than this package.
        if refusal.status != 404:
            raise
        charts = []
    names = file_names([chart["name"] for chart in charts], ".svg")
    return files | {name: chart["svg"] for name, chart in zip(names, charts, strict=True)}


def frame_of(records: list[dict[str, object]], columns: str) -> "DataFrame":
    names = columns.split()
    # A suite names its value functions only where it has several.
    if any("valueFunction" in record for record in records):
        names.insert(names.index("decisionMaker") + 1, "valueFunction")
    frame: DataFrame = _pandas().DataFrame(records, columns=names)
    return frame


def _pandas() -> ModuleType:
    try:
        import pandas
    except ImportError as error:
        raise ImportError(
            "Data frames need pandas: pip install pandas. result.summary has the same figures."
        ) from error
    return pandas
