"""Turns users' names into those of files that Linux, macOS and Windows all take and keep apart."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Collection

LONGEST_BYTES = 255
# Reserved characters, a leading dot, and the first letter of a device of Windows.
UNSAFE = re.compile(r'[<>:"/\\|?*%\x00-\x1f]|^\.|^(?=(?:con|prn|aux|nul|com\d|lpt\d) *(?:\.|$)).', re.IGNORECASE)


def file_names(names: Collection[str], suffix: str) -> list[str]:
    """With %XX for what is unsafe. A name that is too long, or differs from another only in case, ends in a hash."""
    stems = [UNSAFE.sub(lambda match: f"%{ord(match[0]):02X}", name) for name in names]
    counts = Counter(map(_folded, stems))
    room = LONGEST_BYTES - len(suffix)
    return [
        (stem if counts[_folded(stem)] == 1 and len(stem.encode()) <= room else _with_hash(stem, room)) + suffix
        for stem in stems
    ]


def _folded(stem: str) -> str:
    return unicodedata.normalize("NFD", stem).casefold()


def _with_hash(stem: str, room: int) -> str:
    ending = f"-{hashlib.sha256(stem.encode()).hexdigest()[:8]}"
    return stem.encode()[: room - len(ending)].decode(errors="ignore") + ending
