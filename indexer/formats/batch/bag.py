"""The tag files of a BagIt bag (RFC 8493, and its drafts)."""

import hashlib
import re
from pathlib import Path
from typing import Final, NamedTuple
from urllib.parse import unquote

from indexer.errors import DeliveryError
from indexer.formats.batch.checkfile import ListedFile, listed_name
from indexer.formats.batch.plain_text import read_text

DECLARATION: Final = "bagit.txt"
MANIFEST_NAME: Final = re.compile(r"(?P<tag>tag)?manifest-(?P<algorithm>[\w-]+)\.txt")

_ENTRY: Final = re.compile(r"([0-9A-Fa-f]{32,})\s+\*?(.+)")
_ESCAPE: Final = re.compile(r"%(0A|0D|25)", re.IGNORECASE)  # the only ones that BagIt uses


class BagTag(NamedTuple):
    line: int
    value: str


def read_tags(path: Path, encoding: str = "utf-8") -> dict[str, BagTag]:
    """`bagit.txt` or `bag-info.txt`, by lower-case label."""
    tags = {}
    for line, text in enumerate(read_text(path, encoding).lines, 1):
        label, colon, value = text.partition(":")
        if colon:
            tags[label.strip().lower()] = BagTag(line, value.strip())
    return tags


def read_bag_encoding(folder: Path) -> str:
    tags = read_tags(folder / DECLARATION)
    if "bagit-version" not in tags:
        raise DeliveryError(folder / DECLARATION, "it gives no BagIt-Version")
    encoding = tags.get("tag-file-character-encoding")
    return encoding.value if encoding else "utf-8"


def read_bag_manifest(path: Path, encoding: str = "utf-8") -> list[ListedFile]:
    algorithm = path.stem.partition("-")[2].replace("-", "").lower()
    if algorithm not in hashlib.algorithms_guaranteed or algorithm.startswith("shake"):
        raise DeliveryError(path, f"it is named for {algorithm}, an unknown kind of checksum")
    files = []
    for line, written in enumerate(read_text(path, encoding).lines, 1):
        text = written.strip()
        if found := _ENTRY.fullmatch(text):
            name = _ESCAPE.sub(lambda escape: unquote(escape[0]), found[2])
            files.append(ListedFile(line, listed_name(name), algorithm, found[1].lower()))
        elif text:
            raise DeliveryError(path, f"“{text[:80]}” is not a checksum and a file's path", line)
    return files
