"""What differs for the holder of a contest's token, who plays one entry and sees little else."""

import html
import re
from dataclasses import dataclass
from typing import TYPE_CHECKING, NoReturn

from .client import Client
from .methods import Failure
from .playing import Lineup
from .result import BenchmarkResult
from .wire import Entry

if TYPE_CHECKING:
    from pandas import DataFrame

TOKEN_PREFIX = "adm_entry_"


def checked_token(token: str, url: str | None) -> str:
    if url is None:
        raise ValueError("A token needs its server. Give the address as url=, or in ADM_URL.")
    if not re.fullmatch(f"{TOKEN_PREFIX}[0-9a-z]+", token.strip()):
        raise ValueError(f"That is not a contest's token, which is {TOKEN_PREFIX} and then digits and letters.")
    return token.strip()


@dataclass(frozen=True)
class Entrant:
    """What a token is for."""

    contest: str
    entry: str
    practice: str | None

    @classmethod
    def of(cls, client: Client) -> "Entrant | None":
        """None if the client has the server's key, or nothing."""
        if not (client.key or "").startswith(TOKEN_PREFIX):
            return None
        answer = client.call("GET", "/v1/token").json()
        return cls(answer["benchmark"], answer["entry"], answer.get("practice"))

    def benchmark(self, name: str | None, practice: bool) -> str:
        if not practice:
            return self.contest if name is None else name
        if self.practice is None:
            raise ValueError(f"The contest {self.contest!r} has no practice benchmark.")
        if name not in (None, self.contest, self.practice):
            raise ValueError(f"This token is for the contest {self.contest!r}, and not {name!r}.")
        return self.practice

    def renamed(self, lineup: Lineup) -> Lineup:
        """Whatever the method is called, it plays under the entry's name."""
        if len(lineup.methods) != 1 or lineup.baselines:
            raise ValueError(f"This token plays one entry, {self.entry!r}. Give one method, and no baselines.")
        [method] = lineup.methods.values()
        return Lineup({self.entry: method}, [], [self.entry] if lineup.redone else [])


@dataclass(frozen=True, repr=False)
class EntryResult(BenchmarkResult):
    """An entrant's own progress, and in the practice benchmark their score. There is no summary to go with it."""

    entry: Entry

    @classmethod
    def of(cls, benchmark: str, entry: Entry, failures: list[Failure]) -> "EntryResult":
        ended = f"{entry['finished'] + entry['failed']} of its {entry['runCount']} runs in {benchmark}"
        failed = f", of which {entry['failed']} failed" if entry["failed"] else ""
        score = f"is {entry['score']:.1f}" if "score" in entry else "stays hidden until the contest closes"
        return cls(
            {"summary.txt": f"{entry['name']} has ended {ended}{failed}. Its score {score}.\n"}, failures, {}, entry
        )

    @property
    def scores(self) -> dict[str, float]:
        return {self.entry["name"]: self.entry["score"]} if "score" in self.entry else {}

    @property
    def verdict(self) -> str:
        return repr(self)

    @property
    def summary(self) -> NoReturn:
        raise LookupError("A token gets a summary only of its contest, once that has closed. Call again then.")

    @property
    def iterations(self) -> "DataFrame":
        return self.summary

    def _repr_html_(self) -> str:
        return f"<p>{html.escape(repr(self))}</p>"
