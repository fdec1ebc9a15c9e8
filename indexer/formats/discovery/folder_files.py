"""Classifies the files in one folder, and records which files its packages list.

A package is a file that describes an issue, such as METS or DIDL.
"""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from pathlib import Path

from indexer.errors import DeliveryError
from indexer.formats import xml
from indexer.formats.discovery.hrefs import XML_SUFFIXES, fold, stem
from indexer.formats.discovery.loose import is_pdf
from indexer.formats.discovery.sniff import Sniff, Sniffer, has_text_suffix
from indexer.formats.ocr import ocr_format

_LIKE_METS = re.compile(r"(?i)mets|didl|^issue-|\.news-issn\w{8}_|^(articles_)?\d{10}(_1)?\.xml$")


class Listing:
    """The files that the packages of one folder list."""

    def __init__(self, folder: Path, packages: Sequence[Sniff]) -> None:
        self.folder = folder
        self.packages = packages
        self.texts = set[str]().union(*(package.names for package in packages))
        self._file_names = self.texts.union(*(package.file_names for package in packages))

    def accounts_for(self, name: str) -> bool:
        """Return whether a package lists this file, or a copy of it in another format.

        An OCR or XML file counts as a copy only of another such file.
        """
        if fold(name) in self._file_names:
            return True
        is_text = has_text_suffix(name) and not is_pdf(name)
        return stem(name) in (self._text_stems if is_text else self._stems)

    def is_of_another_day(self, days: Sequence[str]) -> bool:
        """Return whether every issue here has a known date, and none is one of `days`."""
        days_by_issue = [package.days for package in self.packages if package.is_issue]
        return all(issue_days and issue_days.isdisjoint(days) for issue_days in days_by_issue)

    @cached_property
    def _stems(self) -> set[str]:
        return {
            *map(stem, self._file_names),
            *(stem(package.path.name) for package in self.packages),
        }

    @cached_property
    def _text_stems(self) -> set[str]:
        return set(map(stem, self.texts))


@dataclass
class FolderFiles:
    """A folder's XML and OCR files, by kind."""

    packages: list[Sniff] = field(default_factory=list)
    faults: list[DeliveryError] = field(default_factory=list)
    unreadable: list[Path] = field(default_factory=list)  # named as XML, but with no root element
    ocr: set[str] = field(default_factory=set)
    records: set[str] = field(default_factory=set)  # MODS


def classify_files(
    folder: Path,
    names: Sequence[str],
    sniffers: Mapping[str, Sniffer],
    above: Sequence[Listing] = (),
    *,
    has_folders: bool = True,
) -> FolderFiles:
    """Sort a folder's XML and OCR files by kind, opening as few as possible.

    `above` holds the listings of enclosing folders. Files that a package lists are left out.
    """
    files = FolderFiles()
    listed: set[str] = set()
    names = [name for name in names if has_text_suffix(name) and not is_pdf(name)]
    likely_packages = {
        name
        for name in names
        if (_LIKE_METS.search(name) or name.partition(".")[0] == folder.name)
        and name.lower().endswith(XML_SUFFIXES)
    }

    def is_listed_above(name: str) -> bool:
        return any(fold(name) in listing.texts for listing in above)

    # The likely METS go first, which saves opening every page's ALTO to see what it is.
    for name in sorted(names, key=lambda name: name not in likely_packages):
        if fold(name) in listed or (name not in likely_packages and is_listed_above(name)):
            continue
        path = folder / name
        try:
            root = xml.root_name(path)
            is_harvest = root == "oai-pmh"
            if is_harvest:
                default_root = "mets" if name in likely_packages else root
                root = xml.harvested_name(path) or default_root
            if sniff := sniffers.get(root):
                files.packages.append(package := sniff(path, has_folders and not is_harvest))
                listed |= package.names
            elif ocr_format(path):
                files.ocr.add(name)
            elif root in ("mods", "modscollection"):
                files.records.add(name)
            elif not root and name in likely_packages:
                files.faults.append(why_unreadable(path))
            elif not root and name.lower().endswith((*XML_SUFFIXES, ".hocr")):
                files.unreadable.append(path)
            elif name.lower().endswith("mets.xml") or (root == "html" and name in likely_packages):
                raise DeliveryError(path, f"it is not METS: its root element is <{root}>")
        except DeliveryError as error:
            files.faults.append(error)
    # A broken file that an issue lists is reported when the issue is read.
    files.faults = [
        fault
        for fault in files.faults
        if fold(fault.path.name) not in listed and not is_listed_above(fault.path.name)
    ]
    files.packages.sort(key=lambda package: package.path)
    return files


def packages_in(folder: Path, sniffers: Mapping[str, Sniffer]) -> list[Sniff]:
    """Return the packages in a folder, or none if it cannot be read."""
    with suppress(OSError):
        names = [path.name for path in folder.iterdir() if not path.name.startswith(".")]
        return classify_files(folder, names, sniffers).packages
    return []


def contents_of(
    package: Sniff, beside: Sequence[Sniff], sniffers: Mapping[str, Sniffer], *, is_alone: bool
) -> Path | None:
    """Find the second file that has a package's articles, if the package has only its pages.

    That file is among the packages `beside` this one. If this package `is_alone` in its folder,
    the file may also be by itself in a subfolder such as `toc`.
    """
    if package.has_articles or not package.texts:
        return None
    subfolders = sorted(filter(Path.is_dir, package.path.parent.iterdir())) if is_alone else []
    below = chain.from_iterable(
        packages_in(folder, sniffers) for folder in subfolders if _has_one_xml_file(folder)
    )
    for candidate in chain(beside, below):
        if candidate.is_contents_of(package):
            return candidate.path
    return None


def _has_one_xml_file(folder: Path) -> bool:
    return sum(path.name.lower().endswith(XML_SUFFIXES) for path in folder.glob("*")) == 1


def why_unreadable(path: Path) -> DeliveryError:
    """Parse a file that showed no root element, and return the error that explains why."""
    try:
        xml.parse(path)
    except DeliveryError as error:
        return error
    return DeliveryError(path, "its root element is not within its first megabyte")
