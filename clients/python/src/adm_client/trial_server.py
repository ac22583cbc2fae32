"""The server of a trial. One that this package starts comes back at the same address, so that the links stay."""

import json
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from .client import Client, key_from_environment
from .server import Location, locate, started_server

# Apart from adm-results, which people share: it holds the participants' answers, and the key.
FOLDER = "adm-trials"
# For how many seconds a running server may be away. People may well wait that long for it.
PATIENCE = 600


def locate_trial(name: str, url: str | None, db: str | os.PathLike[str] | None, address: dict[str, object]) -> Location:
    """`address` has the host, port and public URL that the caller gave, which ask for a server of our own."""
    if address and url is not None:
        raise ValueError(
            f"{next(iter(address))} is for a server that this call starts. Give it to `adm serve`, or leave out url."
        )
    location = locate(url, db)
    if db is None and (address or location.url is None):
        return locate(None, Path(FOLDER, re.sub(r"[^\w.-]", "_", name, flags=re.ASCII) + ".sqlite"))
    return location


def serve_flags(address: dict[str, object]) -> list[str]:
    return ["--keep-address", *(f"--{option.replace('_', '-')}={value}" for option, value in address.items())]


@contextmanager
def connect(location: Location, address: dict[str, object]) -> Iterator[Client]:
    if location.url is not None:
        yield replace(Client.at(location.url), patience=PATIENCE)
        return
    key = key_from_environment()
    with started_server(location.db, serve_flags(address), key) as client:
        yield client if key else replace(client, key=json.loads(Path(f"{location.db}-address.json").read_text())["key"])
