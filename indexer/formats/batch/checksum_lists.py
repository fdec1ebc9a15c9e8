"""Lists of files with their checksums.

The batch check file, `3079-bbbbRn.chk`, has a header and then each file. A BagIt bag (RFC 8493,
and its drafts) has manifests among its tag files.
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

_ALGORITHMS: Final = {32: "md5", 40: "sha1", 64: "sha256"}
_HEADER_FIELD: Final = re.compile(r"""(\w+)\s*=\s*["“”']?([^"“”'<>]*)""")
# The specification describes a name, a checksum and a size, but shows a checksum and a name.
_SUM: Final = r"(?P<sum>[0-9a-f]{64}|[0-9a-f]{40}|[0-9a-f]{32})"
_SIZE: Final = r"(?P<size>\d+(?:\.\d+)?)(?: ?kb?)?"
_NAME: Final = r'\*?"?(?P<name>[^"]+?)"?'
_ENTRIES: Final = tuple(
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
    """A path within a batch or bag, spelt one way whichever system wrote it."""
    name = unicodedata.normalize("NFC", written).replace("\\", "/")
    return posixpath.normpath(name.lstrip("/"))


class HeaderLine(NamedTuple):
    line: int
    batch: str
    issn: str
    date: str


class CheckFile(NamedTuple):
    header: list[HeaderLine]
    files: list[ListedFile]


def read_checkfile(path: Path) -> CheckFile:
    header, files = [], []
    for line, written in enumerate(read_text(path).lines, 1):
        text = written.strip()
        if text.startswith("<"):
            fields = {key.lower(): value.strip() for key, value in _HEADER_FIELD.findall(text)}
            issn, date = (fields.get(key, "").replace("-", "") for key in ("issn", "issuedate"))
            header.append(HeaderLine(line, fields.get("batch", ""), issn.upper(), date))
        elif text and not text.startswith("#"):
            files.append(_entry(path, line, text))
    if not files:
        raise DeliveryError(path, "it lists no file")
    return CheckFile(header, files)


def _entry(path: Path, line: int, text: str) -> ListedFile:
    for form in _ENTRIES:
        if len(text) <= _LONGEST_ENTRY and (found := form.fullmatch(text)):
            size = found.groupdict().get("size")
            return ListedFile(
                line,
                listed_name(found["name"]),
                _ALGORITHMS[len(found["sum"])],
                found["sum"].lower(),
                float(size) if size else None,
            )
    raise DeliveryError(path, f"“{text[:80]}” is not a checksum and a file's path", line)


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
        if found := _BAG_ENTRY.fullmatch(text):
            name = _ESCAPE.sub(lambda escape: unquote(escape[0]), found[2])
            files.append(ListedFile(line, listed_name(name), algorithm, found[1].lower()))
        elif text:
            raise DeliveryError(path, f"“{text[:80]}” is not a checksum and a file's path", line)
    return files
