"""One folder's files, by what they are; and what the packages among them list."""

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
        self._all = self.texts.union(*(package.file_names for package in packages))

    def accounts_for(self, name: str) -> bool:
        """Also for a copy in another format. Text is a copy only of other text."""
        if fold(name) in self._all:
            return True
        is_text = has_text_suffix(name) and not is_pdf(name)
        return stem(name) in (self._text_stems if is_text else self._stems)

    def is_of_another_day(self, days: Sequence[str]) -> bool:
        issues = [package.days for package in self.packages if package.is_issue]
        return all(own and own.isdisjoint(days) for own in issues)

    @cached_property
    def _stems(self) -> set[str]:
        return {*map(stem, self._all), *(stem(package.path.name) for package in self.packages)}

    @cached_property
    def _text_stems(self) -> set[str]:
        return set(map(stem, self.texts))


@dataclass
class FolderFiles:
    packages: list[Sniff] = field(default_factory=list)
    faults: list[DeliveryError] = field(default_factory=list)
    unreadable: list[Path] = field(default_factory=list)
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
    files = FolderFiles()
    listed: set[str] = set()
    names = [name for name in names if has_text_suffix(name) and not is_pdf(name)]
    likely = {
        name
        for name in names
        if (_LIKE_METS.search(name) or name.partition(".")[0] == folder.name)
        and name.lower().endswith(XML_SUFFIXES)
    }

    def is_listed_above(name: str) -> bool:
        return any(fold(name) in listing.texts for listing in above)

    # The likely METS go first, which saves opening every page's ALTO to see what it is.
    for name in sorted(names, key=lambda name: name not in likely):
        if fold(name) in listed or (name not in likely and is_listed_above(name)):
            continue
        path = folder / name
        try:
            root = xml.root_name(path)
            is_harvest = root == "oai-pmh"
            if is_harvest:
                root = xml.harvested_name(path) or ("mets" if name in likely else root)
            if sniff := sniffers.get(root):
                files.packages.append(package := sniff(path, has_folders and not is_harvest))
                listed |= package.names
            elif ocr_format(path):
                files.ocr.add(name)
            elif root in ("mods", "modscollection"):
                files.records.add(name)
            elif not root and name in likely:
                files.faults.append(why_unreadable(path))
            elif not root and name.lower().endswith((*XML_SUFFIXES, ".hocr")):
                files.unreadable.append(path)
            elif name.lower().endswith("mets.xml") or (root == "html" and name in likely):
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
    with suppress(OSError):
        names = [path.name for path in folder.iterdir() if not path.name.startswith(".")]
        return classify_files(folder, names, sniffers).packages
    return []


def contents_of(
    package: Sniff, beside: Sequence[Sniff], sniffers: Mapping[str, Sniffer], *, is_alone: bool
) -> Path | None:
    """The second file of a description whose articles are kept apart from its pages.

    It lies beside the first; or, where that is alone, by itself in a folder such as `toc`.
    """
    if package.has_articles or not package.texts:
        return None
    folders = sorted(filter(Path.is_dir, package.path.parent.iterdir())) if is_alone else []
    below = (
        each
        for folder in folders
        if _has_one_xml_file(folder)
        for each in packages_in(folder, sniffers)
    )
    return next((each.path for each in chain(beside, below) if each.is_contents_of(package)), None)


def _has_one_xml_file(folder: Path) -> bool:
    return sum(path.name.lower().endswith(XML_SUFFIXES) for path in folder.glob("*")) == 1


def why_unreadable(path: Path) -> DeliveryError:
    try:
        xml.parse(path)
    except DeliveryError as error:
        return error
    return DeliveryError(path, "its root element is not within its first megabyte")
