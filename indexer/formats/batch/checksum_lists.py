"""Parses the files that list checksums: a batch's check file, and a bag's manifests.

The batch check file, `3079-bbbbRn.chk`, has a header and then a line for each file. A BagIt bag
(RFC 8493, and its drafts) has manifests among its tag files.
"""

import hashlib
import posixpath
import re
import unicodedata
from pathlib import Path
from typing import Final, NamedTuple
from urllib.parse import unquote

from indexer.errors import DeliveryError
from indexer.formats.batch.plain_text import read_text

_ALGORITHM_BY_LENGTH: Final = {32: "md5", 40: "sha1", 64: "sha256"}
_HEADER_FIELD: Final = re.compile(r"""(\w+)\s*=\s*["“”']?([^"“”'<>]*)""")
# The specification describes a name, a checksum and a size, but shows a checksum and a name.
_SUM: Final = r"(?P<sum>[0-9a-f]{64}|[0-9a-f]{40}|[0-9a-f]{32})"
_SIZE: Final = r"(?P<size>\d+(?:\.\d+)?)(?: ?kb?)?"
_NAME: Final = r'\*?"?(?P<name>[^"]+?)"?'
_ENTRY_FORMS: Final = tuple(
    re.compile(r"[\s,;|]+".join(fields), re.IGNORECASE)
    for fields in (
        (_SUM, _SIZE, _NAME),
        (_SUM, _NAME, _SIZE),
        (_SUM, _NAME),
        (_NAME, _SUM, _SIZE),
        (_NAME, _SIZE, _SUM),
        (_NAME, _SUM),
    )
)
_LONGEST_ENTRY: Final = 1000
DECLARATION: Final = "bagit.txt"
MANIFEST_NAME: Final = re.compile(r"(?P<tag>tag)?manifest-(?P<algorithm>[\w-]+)\.txt")
_BAG_ENTRY: Final = re.compile(r"([0-9A-Fa-f]{32,})\s+\*?(.+)")
_ESCAPE: Final = re.compile(r"%(0A|0D|25)", re.IGNORECASE)  # the only ones that BagIt uses


class ListedFile(NamedTuple):
    line: int
    name: str  # as `listed_name` gives it
    algorithm: str  # hashlib's name
    checksum: str  # lower-case hexadecimal
    kilobytes: float | None = None


def listed_name(written: str) -> str:
    """Normalise a path within a batch or bag, whichever system wrote it."""
    name = unicodedata.normalize("NFC", written).replace("\\", "/")
    return posixpath.normpath(name.lstrip("/"))


class HeaderLine(NamedTuple):
    """A line of a check file's header. A field that the line lacks is empty."""

    line: int
    batch: str
    issn: str
    date: str


class CheckFile(NamedTuple):
    header: list[HeaderLine]
    files: list[ListedFile]


def read_checkfile(path: Path) -> CheckFile:
    """Parse a batch's check file. Raises DeliveryError for a line that cannot be understood."""
    header, files = [], []
    for line, written in enumerate(read_text(path).lines, 1):
        text = written.strip()
        if text.startswith("<"):
            fields = {key.lower(): value.strip() for key, value in _HEADER_FIELD.findall(text)}
            issn, date = (fields.get(key, "").replace("-", "") for key in ("issn", "issuedate"))
            header.append(HeaderLine(line, fields.get("batch", ""), issn.upper(), date))
        elif text and not text.startswith("#"):
            files.append(_parse_entry(path, line, text))
    if not files:
        raise DeliveryError(path, "it lists no file")
    return CheckFile(header, files)


def _parse_entry(path: Path, line: int, text: str) -> ListedFile:
    """Parse a check file's line: a checksum, a path and perhaps a size, in any order."""
    for form in _ENTRY_FORMS:
        if len(text) <= _LONGEST_ENTRY and (match := form.fullmatch(text)):
            size = match.groupdict().get("size")
            return ListedFile(
                line,
                listed_name(match["name"]),
                _ALGORITHM_BY_LENGTH[len(match["sum"])],
                match["sum"].lower(),
                float(size) if size else None,
            )
    raise DeliveryError(path, f"“{text[:80]}” is not a checksum and a file's path", line)


class BagTag(NamedTuple):
    line: int
    value: str


def read_tags(path: Path, encoding: str = "utf-8") -> dict[str, BagTag]:
    """Parse `bagit.txt` or `bag-info.txt`, and return its values by lower-case label."""
    tags = {}
    for line, text in enumerate(read_text(path, encoding).lines, 1):
        label, colon, value = text.partition(":")
        if colon:
            tags[label.strip().lower()] = BagTag(line, value.strip())
    return tags


def read_bag_encoding(folder: Path) -> str:
    """Return the encoding that a bag declares for its tag files, after checking `bagit.txt`."""
    tags = read_tags(folder / DECLARATION)
    if "bagit-version" not in tags:
        raise DeliveryError(folder / DECLARATION, "it gives no BagIt-Version")
    encoding = tags.get("tag-file-character-encoding")
    return encoding.value if encoding else "utf-8"


def read_bag_manifest(path: Path, encoding: str = "utf-8") -> list[ListedFile]:
    """Parse a bag's manifest, whose name gives the algorithm: `manifest-md5.txt`."""
    algorithm = path.stem.partition("-")[2].replace("-", "").lower()
    if algorithm not in hashlib.algorithms_guaranteed or algorithm.startswith("shake"):
        raise DeliveryError(path, f"it is named for {algorithm}, an unknown kind of checksum")
    files = []
    for line, written in enumerate(read_text(path, encoding).lines, 1):
        text = written.strip()
        if match := _BAG_ENTRY.fullmatch(text):
            name = _ESCAPE.sub(lambda escape: unquote(escape[0]), match[2])
            files.append(ListedFile(line, listed_name(name), algorithm, match[1].lower()))
        elif text:
            raise DeliveryError(path, f"“{text[:80]}” is not a checksum and a file's path", line)
    return files
