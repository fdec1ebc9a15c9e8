"""What a scan of a METS file's bytes shows, without the cost of parsing it."""

import re
from collections import defaultdict
from functools import cached_property
from html import unescape
from pathlib import Path
from urllib.parse import unquote

from indexer.formats import xml
from indexer.formats.dates import read_date
from indexer.formats.discovery.hrefs import XML_SUFFIXES, Steps, fold, href_steps
from indexer.formats.encodings import to_utf8

_HREF = re.compile(rb"""FLocat\s[^<]*?(?:href|LOCREF)\s*=\s*["']((?<=")[^"]*|[^']*)""")
_DATE = re.compile(rb"dateIssued[^>]*>\s*([^<\s][^<]*)</")
_FILE = re.compile(rb"<(?:[\w.-]+:)?file[\s/>]")
_MISSING = re.compile(rb"(?i)missing\s+issue|not digitized")
_ENDS_WELL = re.compile(rb"(?is)(mets|oai-pmh)\s*>\s*(<!--.*-->\s*)?\x1a?$")
_ROOT_TAG = re.compile(rb"(?i)<(?:[\w.-]+:)?mets\s[^>]*")
_NO_ISSUE = re.compile(
    rb"""(?i)microfilmReel|OBJID=.urn:\S*bluemountain:(?:\w+:)?bmtn[a-z]{3}["']"""
)
_PAGE_FILE = re.compile(r"(?i)\.(jp2|tiff?|jpe?g|png)$|alto|^#$")
_RIVALS = 8  # how many files with the same pages one is compared with


class Glance:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._data = xml.unpack(path, xml.read_bytes(path))
        if b"\0" in self._data[:8]:
            self._data, _ = to_utf8(path, self._data)
        found = _HREF.findall(self._data)
        self._hrefs = [unquote(unescape(href.decode(errors="replace"))) for href in found]
        root = _ROOT_TAG.search(self._data)
        self._root_tag = root[0] if root else b""
        self.is_whole = self._root_tag.endswith(b"/") or bool(_ENDS_WELL.search(self._data[-300:]))

    @cached_property
    def texts(self) -> set[Steps]:
        """The XML files that it lists."""
        listed = (href for href in self._hrefs if href.rstrip().lower().endswith(XML_SUFFIXES))
        return {steps for href in listed if (steps := href_steps(fold(href)))}

    @cached_property
    def names(self) -> set[str]:
        """Every name by which those may lie on disk."""
        names = {steps[-1].removesuffix(".gz").lstrip(".") for steps in self.texts}
        return names | {f"{name}.gz" for name in names}

    def is_issue(self, *, has_folders: bool) -> bool:
        """False for a reel, and for the record of a title or a year, which only leads to issues."""
        if not self.is_whole:
            return True  # reading it will say what is wrong
        if _NO_ISSUE.search(self._root_tag):
            return False
        if b"mptr" in self._data:
            return any(map(_PAGE_FILE.search, self._hrefs))
        is_bare_record = has_folders and not _FILE.search(self._data) and b"dmdSec" in self._data
        return not is_bare_record or bool(_MISSING.search(self._data))

    def is_twin_of(self, other: "Glance") -> bool:
        if not (self.is_whole and other.is_whole):
            return False
        if self.texts and other.texts:
            shared = self.texts <= other.texts or self.texts >= other.texts
        else:
            shared = self.twin_name == other.twin_name
        return shared and not (self._days and other._days and self._days.isdisjoint(other._days))

    @property
    def twin_name(self) -> str:
        """NDNP's validator writes its copy of `NAME.xml` as `NAME_1.xml`."""
        return self.path.stem.removesuffix("_1")

    @property
    def richness(self) -> tuple[int, int]:
        return self._data.count(b"div "), len(self._data)

    @cached_property
    def _days(self) -> set[str]:
        stated = _DATE.search(self._data)
        dates = read_date(stated[1].decode(errors="replace")) if stated else ()
        return {date for date in dates if len(date) == 10}


def without_twins(glances: list[Glance]) -> list[Glance]:
    """Of several METS files for one issue, only the richest."""
    if len(glances) < 2:
        return glances
    kept = []
    by_name: dict[str, list[Glance]] = defaultdict(list)
    for glance in sorted(glances, key=lambda glance: glance.richness, reverse=True):
        marks = (*glance.names, glance.twin_name)
        rivals = {rival for mark in marks for rival in by_name[mark][-_RIVALS:]}
        if not any(map(glance.is_twin_of, rivals)):
            kept.append(glance)
            for mark in marks:
                by_name[mark].append(glance)
    return sorted(kept, key=lambda glance: glance.path)
