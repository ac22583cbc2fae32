from pathlib import Path

import adm_client as adm
import numpy as np
import pytest
from adm_client.file_names import file_names
from methods import mine


def test_ordinary_names_stay_and_unsafe_ones_are_escaped() -> None:
    names = ["mine v2", "a/b", "..", "NUL", "con.1", "console"]
    assert file_names(names, ".gz") == ["mine v2.gz", "a%2Fb.gz", "%2E..gz", "%4EUL.gz", "%63on.1.gz", "console.gz"]


def test_any_names_get_files_that_differ_in_more_than_case() -> None:
    random = np.random.default_rng(1)
    starts = ["".join(random.choice(list("aA/.%é参😀"), random.integers(200))) for _ in range(50)]
    names = {start + end for start in starts for end in "aAb"}
    files = file_names(names, ".jsonl.gz")
    for file in files:
        Path(file).touch()
    assert len({file.casefold() for file in files}) == len(list(Path().iterdir())) == len(names)


@pytest.mark.usefixtures("server")
def test_entries_with_long_names_are_saved() -> None:
    methods = {"参照点に基づく対話型多目的最適化法" * 5 + version: mine for version in (" v1", " v2")}
    result = adm.benchmark(methods, problems=["dtlz2"], objectives=2, instances=1, seed=77)
    result.save("out")
    assert {path.read_bytes() for path in Path("out").glob("参照点*.jsonl.gz")} == set(result.archives.values())
