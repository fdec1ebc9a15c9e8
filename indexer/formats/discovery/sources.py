"""Finds the issues under a folder. It runs on every reload, so it scans and never parses."""

import os
import re
import shlex
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from indexer.errors import DeliveryError
from indexer.formats import xml
from indexer.formats.discovery.finder import inside
from indexer.formats.discovery.hrefs import IMAGE_SUFFIXES, fold, stem
from indexer.formats.discovery.sniff import Sniff, Sniffer, has_text_suffix, without_copies
from indexer.formats.ocr import ocr_format
from indexer.formats.reading import Source

Found = Source | DeliveryError

_LIKE_METS = re.compile(r"(?i)mets|^issue-|\.news-issn\w{8}_|^(articles_)?\d{10}(_1)?\.xml$")
_BATCH_MARKS = ("bagit.txt", "batch.xml", "batch_1.xml", "pagelist.csv")
_FOLDERS_ABOVE = 5
_PACKAGE_DEPTH = 2  # how far below its METS an issue keeps its OCR


def search_path(path: Path, sniffers: Mapping[str, Sniffer], *, loose: bool) -> Iterator[Found]:
    """Each issue under a folder, or the one that a METS file describes; and each fault.

    `sniffers` are by root element. With `loose`, a folder of OCR that no package lists is an
    issue, and not a fault.
    """
    path = Path(os.path.normpath(path.absolute()))
    try:
        if path.is_dir():
            yield from _FolderSearch(path, sniffers, loose).run()
        elif not path.is_file():
            yield DeliveryError(path, "there is no such file or folder")
        elif ocr_format(path):
            yield DeliveryError(path, "it is one page's ALTO; name its METS file, or its folder")
        else:
            path = path.resolve() if path.is_symlink() else path
            yield Source(path, _batch_above(path.parent) or path.parent, path.parent)
    except DeliveryError as error:
        yield error
    except OSError as error:
        yield DeliveryError(path, f"it cannot be read: {error.strerror}")


class _PendingFolder(NamedTuple):
    """A folder to look in, and what the folders above it have settled."""

    folder: Path
    batch: Path | None
    listed_above: frozenset[str] = frozenset()  # names of files that a METS above lists
    under_fault: bool = False  # a METS above is broken, so what it lists is not known
    issue: Path | None = None  # the nearest issue's METS above


@dataclass
class _FolderFiles:
    """A folder's XML files, by what they are."""

    packages: list[Sniff] = field(default_factory=list)
    faults: list[DeliveryError] = field(default_factory=list)
    unreadable: list[Path] = field(default_factory=list)
    ocr: list[Path] = field(default_factory=list)  # not known to be listed


class _FolderSearch:
    def __init__(self, top: Path, sniffers: Mapping[str, Sniffer], loose: bool) -> None:
        self._sniffers = sniffers
        self._top = top
        self._loose = loose
        self._waiting = [_PendingFolder(top, _batch_above(top))]
        self._undescribed: list[Source] = []
        self._listed_from_elsewhere: set[str] = set()
        self._unlisted: defaultdict[Path, list[Path]] = defaultdict(list)  # by METS

    def run(self) -> Iterator[Found]:
        everything = list(self._walk())  # an issue's folders are looked in after it is found
        for found in everything:
            if isinstance(found, Source) and found.path in self._unlisted:
                distant, files = self._listed_from_elsewhere, self._unlisted[found.path]
                own = tuple(
                    file
                    for file in files
                    if fold(str(file.parent)) not in distant or file.parent == found.path.parent
                )
                yield replace(found, unlisted=own)
            else:
                yield found
        if not everything:
            yield DeliveryError(self._top, "it holds no issue: no issue's METS, and no ALTO")

    def _walk(self) -> Iterator[Found]:
        while self._waiting:
            place = self._waiting.pop()
            try:
                with os.scandir(place.folder) as listing:
                    entries = [e for e in listing if not e.name.startswith((".", "__MACOSX"))]
                yield from self._look(place, sorted(entries, key=lambda entry: entry.name))
            except OSError as error:
                yield DeliveryError(place.folder, f"it cannot be read: {error.strerror}")
        # These come last because a METS in another folder may yet list them.
        cause = "it holds ALTO that no METS describes; to load it, give --publication and --date"
        for source in self._undescribed:
            if fold(str(source.path)) in self._listed_from_elsewhere:
                continue
            if package := self._package_above(source.path):
                advice = f"it is part of the issue that {package} describes; load that instead"
                yield DeliveryError(source.path, advice)
            else:
                yield source if self._loose else DeliveryError(source.path, cause)

    def _package_above(self, folder: Path) -> Path | None:
        """One just outside the search that lists the folder's files, and may suppress some."""
        own = {fold(path.name) for path in folder.iterdir()}
        for above in folder.parents[:_PACKAGE_DEPTH]:
            if above.is_relative_to(self._top) or not os.access(above, os.R_OK):
                continue
            names = [path.name for path in above.iterdir() if has_text_suffix(path.name)]
            found = _classify_files(above, names, frozenset(), self._sniffers, has_folders=True)
            for package in found.packages:
                here = (s for s in package.texts if s[-2:-1] in ((), (fold(folder.name),)))
                if any(steps[-1] in own and not (above / steps[-1]).exists() for steps in here):
                    return package.path
        return None

    def _look(self, place: _PendingFolder, entries: list[os.DirEntry[str]]) -> Iterator[Found]:
        folder, batch, listed_above, under_fault, issue = place
        is_payload = batch is not None and folder == batch / "data"  # of a bag
        if not is_payload and any(_marks_a_batch(entry.name, folder) for entry in entries):
            batch = folder
        delivery = batch or self._top
        folders = [entry.name for entry in entries if entry.is_dir(follow_symlinks=False)]
        names = [e.name for e in entries if has_text_suffix(e.name) and e.is_file()]

        files = _classify_files(
            folder, names, listed_above, self._sniffers, has_folders=bool(folders)
        )
        issues = [package for package in files.packages if package.is_issue]
        yield from files.faults
        for package in without_copies(issues):
            yield Source(issue := package.path, delivery, self._top)
            self._note_distant_files(package, delivery)

        is_listed = under_fault or any(fold(name) in listed_above for name in names)
        if not (files.packages or files.faults or is_listed):
            if files.ocr:
                self._undescribed.append(Source(folder, delivery, self._top))
            elif not listed_above:
                yield from map(_why_unreadable, files.unreadable)
        if not (issues or listed_above):
            for link in (Path(e.path) for e in entries if e.is_symlink() and e.is_dir()):
                if not inside(link, [self._top.resolve()]):
                    yield DeliveryError(link, _advice_on_link(link))

        under_fault = under_fault or bool(files.faults) or not all(m.is_whole for m in issues)
        listed_above = listed_above.union(*(package.names for package in issues))
        if issue and files.ocr and (issues or is_listed) and not under_fault:
            self._unlisted[issue] += _unlisted_pages(files.ocr, entries, listed_above)
        self._waiting += [
            _PendingFolder(folder / name, batch, listed_above, under_fault, issue)
            for name in folders[::-1]
        ]

    def _note_distant_files(self, package: Sniff, delivery: Path) -> None:
        for steps in {steps[:-1] for steps in package.texts if len(steps) > 2}:
            bases = [package.path.parent] if ".." in steps else [delivery, self._top, Path("/")]
            places = (os.path.normpath(base.joinpath(*steps)) for base in bases)
            self._listed_from_elsewhere.update(map(fold, places))


def _classify_files(
    folder: Path,
    names: list[str],
    listed_above: frozenset[str],
    sniffers: Mapping[str, Sniffer],
    *,
    has_folders: bool,
) -> _FolderFiles:
    files = _FolderFiles()
    listed: set[str] = set()
    likely = {n for n in names if _LIKE_METS.search(n) or n.partition(".")[0] == folder.name}
    # The likely METS go first, which saves opening every page's ALTO to see what it is.
    for name in sorted(names, key=lambda name: name not in likely):
        if fold(name) in listed or (fold(name) in listed_above and name not in likely):
            continue
        path = folder / name
        try:
            root = xml.root_name(path)
            if sniff := sniffers.get("mets" if root == "oai-pmh" and name in likely else root):
                files.packages.append(package := sniff(path, has_folders))
                listed |= package.names
            elif ocr_format(path):
                files.ocr.append(path)
            elif not root and name in likely:
                files.faults.append(_why_unreadable(path))
            elif not root:
                files.unreadable.append(path)
            elif name.lower().endswith("mets.xml") or (root == "html" and name in likely):
                raise DeliveryError(path, f"it is not METS: its root element is <{root}>")
        except DeliveryError as error:
            files.faults.append(error)
    # A broken file that an issue lists is reported when the issue is read.
    files.faults = [f for f in files.faults if fold(f.path.name) not in listed | listed_above]
    files.packages.sort(key=lambda package: package.path)
    return files


def _unlisted_pages(
    ocr: list[Path], entries: list[os.DirEntry[str]], listed: frozenset[str]
) -> list[Path]:
    """With their images. OCR that is named for a listed page is only another form of it."""
    taken = set(map(stem, listed))
    texts = {stem(path.name): path for path in ocr if stem(path.name) not in taken}
    images = (
        e for e in entries if e.name.lower().endswith(IMAGE_SUFFIXES) and stem(e.name) in texts
    )
    return sorted([*texts.values(), *(Path(image.path) for image in images)])


def _advice_on_link(link: Path) -> str:
    one, every = shlex.quote(str(link)), f"{shlex.quote(str(link.parent))}/*/"
    return (
        "it is a link out of the delivery, and a link is followed only if it is named: "
        f"give {one} as the path, or {every} for all the folders there"
    )


def _why_unreadable(path: Path) -> DeliveryError:
    try:
        xml.parse(path)
    except DeliveryError as error:
        return error
    return DeliveryError(path, "its root element is not within its first megabyte")


def _marks_a_batch(name: str, folder: Path) -> bool:
    return name.lower() in _BATCH_MARKS or name == f"{folder.name}.chk"


def _batch_above(folder: Path) -> Path | None:
    """The bag or batch of which the folder searched is only a part."""
    for above in (folder, *folder.parents[:_FOLDERS_ABOVE]):
        if any((above / name).is_file() for name in ("bagit.txt", f"{above.name}.chk")):
            return above
    return None
