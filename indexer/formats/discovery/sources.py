"""Finds the issues under a folder, and accounts for every other file.

It runs on every reload, so it scans and never parses.
"""

import os
import shlex
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Final, NamedTuple

from indexer.errors import DeliveryError
from indexer.formats import xml
from indexer.formats.discovery import unread
from indexer.formats.discovery.finder import inside
from indexer.formats.discovery.folder_files import (
    FolderFiles,
    Listing,
    classify_files,
    contents_of,
    packages_in,
    why_unreadable,
)
from indexer.formats.discovery.hrefs import fold
from indexer.formats.discovery.loose import LooseGroup, LooseKind, is_pdf, is_scan
from indexer.formats.discovery.ownership import listed_elsewhere, package_above
from indexer.formats.discovery.packed import Unpacked, Unpacker, is_packed
from indexer.formats.discovery.page_names import home_of
from indexer.formats.discovery.path_names import issue_dates
from indexer.formats.discovery.sniff import Sniff, Sniffer, without_copies
from indexer.formats.ocr import ocr_format
from indexer.formats.reading import Skipped, SkipReason, Source

Found = Source | DeliveryError

_BATCH_MARKS: Final = ("bagit.txt", "batch.xml", "batch_1.xml", "pagelist.csv")
_FOLDERS_ABOVE: Final = 5
_KINDS_NAMED: Final = 3
_ONE_ISSUES_FILES: Final = 500  # a larger folder is not searched for each file that is named in it


@dataclass(frozen=True, kw_only=True)
class Discovery:
    """How to look for issues, and what was skipped in looking."""

    loose: bool = False  # a name or a date is given, so files with neither may be an issue
    image_roots: Sequence[Path] = ()  # their scans are no issues of their own
    unpacker: Unpacker = field(default_factory=Unpacker)
    skipped: list[Skipped] = field(default_factory=list)
    # Of each folder in which a loose file was named, as a shell's `*.pdf` names thousands.
    named_in: dict[Path, dict[Path, Found]] = field(default_factory=dict)


def search_path(path: Path, sniffers: Mapping[str, Sniffer], how: Discovery) -> Iterator[Found]:
    """Each issue at or under a path, and each fault. `sniffers` are by root element."""
    path = Path(os.path.normpath(path.absolute()))
    try:
        if path.is_dir():
            yield from _FolderSearch(path, sniffers, how).run()
        elif not path.is_file():
            yield DeliveryError(path, "there is no such file or folder")
        elif is_packed(path.name):
            unpacked = how.unpacker.unpack(path)
            yield from _FolderSearch(unpacked.folder, sniffers, how, unpacked).run()
        elif is_pdf(path.name) or is_scan(path.name):
            yield _issue_with(path, sniffers, how)
        elif ocr_format(path):
            yield DeliveryError(path, "it is one page's OCR; name its METS file, or its folder")
        else:
            yield from _described_by(path.resolve() if path.is_symlink() else path, sniffers)
    except DeliveryError as error:
        yield error
    except OSError as error:
        yield DeliveryError(path, f"it cannot be read: {error.strerror}")


def _described_by(path: Path, sniffers: Mapping[str, Sniffer]) -> Iterator[Source]:
    delivery = _batch_above(path.parent) or path.parent
    if packages := classify_files(path.parent, [path.name], sniffers).packages:
        beside = packages
        if not packages[0].has_articles and len(os.listdir(path.parent)) < _ONE_ISSUES_FILES:  # noqa: PTH208
            beside = packages_in(path.parent, sniffers)
        contents = contents_of(packages[0], beside, sniffers, is_alone=len(beside) == 1)
        yield from packages[0].sources(delivery, path.parent, contents)
    elif xml.root_name(path) and (reason := unread.why_unread(path)) and reason.is_known_format:
        raise DeliveryError(path, str(reason))
    else:  # reading it will say what is wrong
        yield Source(path, delivery, path.parent)


def _issue_with(path: Path, sniffers: Mapping[str, Sniffer], how: Discovery) -> Found:
    """The issue that a search of its folder would put a loose file in; else the file alone."""
    folder = path.parent
    if folder not in how.named_in:
        search = _FolderSearch(folder, sniffers, Discovery(), is_shallow=True)
        issues = (each for each in search.run() if isinstance(each, Source) and each.loose)
        how.named_in[folder] = {
            file: each
            for each in issues
            if each.loose and each.loose.is_dated
            for file in each.loose.paths
        }
    if found := how.named_in[folder].get(path):
        return found
    if package := package_above([path], [folder, *folder.parents], sniffers):
        return _part_of(path, package)
    alone = LooseGroup(path.with_suffix(""))
    alone.add("pdfs" if is_pdf(path.name) else "scans", path)
    return Source(path, folder, folder, loose=alone.source(folder, folder)[0].loose)


class _PendingFolder(NamedTuple):
    """A folder to look in, and what the folders above it have settled."""

    folder: Path
    batch: Path | None
    above: tuple[Listing, ...] = ()  # of the issues that are described there
    under_fault: bool = False  # a METS above is broken, so what it lists is not known


class _FolderSearch:
    def __init__(
        self,
        top: Path,
        sniffers: Mapping[str, Sniffer],
        how: Discovery,
        unpacked: Unpacked | None = None,
        *,
        is_shallow: bool = False,
    ) -> None:
        self._top = top
        self._sniffers = sniffers
        self._how = how
        self._unpacked = unpacked
        self._is_shallow = is_shallow
        self._waiting = [_PendingFolder(top, _batch_above(top))]
        self._described: list[Source] = []
        self._contents: set[Path] = set()
        self._loose: dict[Path, tuple[LooseGroup, Path | None]] = {}  # by home, with the batch
        self._undated: list[tuple[LooseGroup, Path | None]] = []

    def run(self) -> Iterator[Found]:
        skipped, nothing = self._how.skipped, True
        before = len(skipped)
        for found in self._walk():
            nothing = False
            yield found
        if nothing and len(self._undated) == 1:  # it must be what was meant
            yield self._loose_issue(*self._undated.pop())
            nothing = False
        self._skip_undated()
        if nothing:
            kinds = Counter(each.reason for each in skipped[before:]).most_common(_KINDS_NAMED)
            what = "; ".join(f"{count:,} × {reason}" for reason, count in kinds)
            named = self._unpacked.packed if self._unpacked else self._top
            yield DeliveryError(named, f"it holds no issue: {what or 'no METS, OCR, PDF or scan'}")

    def _walk(self) -> Iterator[Found]:
        while self._waiting:
            place = self._waiting.pop()
            try:
                with os.scandir(place.folder) as listing:
                    entries = [e for e in listing if not e.name.startswith((".", "__MACOSX"))]
                if self._unpacked and (left_over := self._unpacked.left_over):
                    entries = [entry for entry in entries if Path(entry.path) not in left_over]
                yield from self._look(place, sorted(entries, key=lambda entry: entry.name))
            except OSError as error:
                yield DeliveryError(place.folder, f"it cannot be read: {error.strerror}")
        # These come last because a METS in another folder may yet list them.
        yield from self._loose_issues()

    def _look(self, place: _PendingFolder, entries: list[os.DirEntry[str]]) -> Iterator[Found]:
        folder, batch, above, under_fault = place
        is_payload = batch is not None and folder == batch / "data"  # of a bag
        if not is_payload and any(_marks_a_batch(entry.name, folder) for entry in entries):
            batch = folder
        folders = [entry.name for entry in entries if entry.is_dir(follow_symlinks=False)]
        names = [entry.name for entry in entries if entry.is_file()]

        files = classify_files(folder, names, self._sniffers, above, has_folders=bool(folders))
        issues = [package for package in files.packages if package.is_issue]
        yield from files.faults
        yield from self._sources(issues, batch or self._top)
        under_fault = under_fault or bool(files.faults) or not all(m.is_whole for m in issues)

        listings = (*above, Listing(folder, files.packages)) if files.packages else above
        told = {p.path.name for p in files.packages} | {f.path.name for f in files.faults}
        rest = [n for n in names if n not in told and not any(x.accounts_for(n) for x in listings)]
        if rest:
            here = _PendingFolder(folder, batch, listings, under_fault)
            yield from self._sort_out(here, rest, files, is_described=len(rest) < len(names))
        for entry in entries:
            if entry.is_symlink() and entry.is_dir():
                if not (issues or above or inside(Path(entry.path), [self._top.resolve()])):
                    yield _link_out(Path(entry.path))
            elif not (entry.is_file() or entry.is_dir()):
                self._skip(Path(entry.path))

        if issues:
            above = listings if issues == files.packages else (*above, Listing(folder, issues))
        if not self._is_shallow:
            self._waiting += [
                _PendingFolder(folder / name, batch, above, under_fault) for name in folders[::-1]
            ]

    def _sources(self, issues: list[Sniff], delivery: Path) -> Iterator[Source]:
        halves = [each for each in issues if not each.has_pages]
        contents = {
            each: contents_of(each, halves, self._sniffers, is_alone=len(issues) == 1)
            for each in issues
        }
        self._contents.update(filter(None, contents.values()))
        for package in without_copies([p for p in issues if p.path not in self._contents]):
            sources = package.sources(delivery, self._top, contents[package])
            self._described.append(sources[0])
            yield from sources

    def _sort_out(
        self, place: _PendingFolder, names: list[str], files: FolderFiles, *, is_described: bool
    ) -> Iterator[Found]:
        """The files that no package here or above lists."""
        folder = place.folder
        kinds = {name: _loose_kind(name, files) for name in names}
        for broken in files.unreadable:
            if files.ocr and broken.name in kinds:
                kinds[broken.name] = "texts"  # so that its issue is refused, and not left short
            elif not (place.above or place.under_fault) and broken.name in kinds:
                del kinds[broken.name]
                yield why_unreadable(broken)
        holds_scans_only = inside(folder, self._how.image_roots)
        pages = {fold(name).partition(".")[0] for name, kind in kinds.items() if kind}
        for name, kind in kinds.items():
            path = folder / name
            if unread.is_harmless(folder, name) and kind != "texts":
                continue
            if is_packed(name):
                yield from self._look_inside(path, place)
            elif not kind:
                is_sidecar = name.lower().endswith((".txt", ".json"))
                if not (is_sidecar and fold(name).partition(".")[0] in pages):
                    self._skip(path)
            elif kind == "scans" and holds_scans_only:
                continue
            elif reason := self._why_not_loose(path, kind, place, is_described=is_described):
                if kind != "records":
                    self._skip(path, reason)
            else:
                home = home_of(path, self._top)
                self._loose.setdefault(home, (LooseGroup(home), place.batch))[0].add(kind, path)

    def _why_not_loose(
        self, path: Path, kind: LooseKind, place: _PendingFolder, *, is_described: bool
    ) -> SkipReason | None:
        """A file within an issue's folder may be one that the issue keeps from readers."""
        if place.under_fault:
            return unread.UNDER_A_FAULT
        if kind == "texts" and self._how.loose and not is_described:
            return None
        for listing in place.above:
            days = issue_dates(path.relative_to(listing.folder))
            if not (days and listing.is_of_another_day(days)):
                return unread.UNLISTED
        return None

    def _look_inside(self, packed: Path, place: _PendingFolder) -> Iterator[Found]:
        if self._is_shallow:
            return
        if self._unpacked:
            self._skip(packed, unread.PACKED_WITHIN)
            return
        if not inside(packed, [self._top.resolve()]):
            yield DeliveryError(packed, "it is a link out of the delivery: name it instead")
            return
        try:
            unpacked = self._how.unpacker.unpack(packed)
        except DeliveryError as error:
            yield error
            return
        search = _FolderSearch(unpacked.folder, self._sniffers, self._how, unpacked)
        found = list(search._walk())
        search._skip_undated()
        if place.above or place.under_fault:  # its loose files may be that issue's targets
            described = [each for each in found if isinstance(each, Source) and not each.loose]
            if len(described) < len(found):
                self._skip(packed, unread.PACKED_WITHIN)
            yield from described
        else:
            yield from found

    def _loose_issues(self) -> Iterator[Found]:
        groups = [(each, batch) for files, batch in self._loose.values() for each in files.issues()]
        listed = listed_elsewhere([group for group, _ in groups], self._described, self._sniffers)
        for group, batch in groups:
            if not listed.keys().isdisjoint(group.pages):
                for path in group.pages:
                    if not listed.get(path):
                        self._skip(path, unread.KEPT_ELSEWHERE)
            elif group.texts or group.records or group.dates:
                yield self._loose_issue(group, batch)
            else:
                self._undated.append((group, batch))

    def _loose_issue(self, group: LooseGroup, batch: Path | None) -> Found:
        source, left = group.source(batch or self._top, self._top)
        # Those within the search have been looked at already.
        folders = [f for f in group.pages[0].parents if not f.is_relative_to(self._top)]
        depth = len(group.pages[0].parents) - len(folders)
        if self._unpacked:
            folders, depth = list(self._unpacked.packed.parents), 0
        if package := package_above(group.pages, folders, self._sniffers, depth):
            return _part_of(source.path, package)
        if batch and not self._how.loose and not (batch / "bagit.txt").exists():
            what = "ALTO" if group.texts else "pages"
            cause = f"it holds {what} of a batch, but no METS to say which may be shown"
            return DeliveryError(source.path, f"{cause}; ask for the METS")
        for path in left:
            self._skip(path, unread.ANOTHER_FORM)
        return source

    def _skip_undated(self) -> None:
        for group, _ in self._undated:
            for path in group.pages:
                self._skip(path, unread.UNDATED)

    def _skip(self, path: Path, reason: SkipReason | None = None) -> None:
        if reason := reason or unread.why_unread(path):
            self._how.skipped.append(Skipped(path, reason))


def _loose_kind(name: str, files: FolderFiles) -> LooseKind | None:
    if name in files.ocr:
        return "texts"
    if name in files.records:
        return "records"
    return "pdfs" if is_pdf(name) else "scans" if is_scan(name) else None


def _part_of(path: Path, package: Path) -> DeliveryError:
    return DeliveryError(
        path, f"it is part of the issue that {package} describes; load that instead"
    )


def _link_out(link: Path) -> DeliveryError:
    one, every = shlex.quote(str(link)), f"{shlex.quote(str(link.parent))}/*/"
    return DeliveryError(
        link,
        "it is a link out of the delivery, and a link is followed only if it is named: "
        f"give {one} as the path, or {every} for all the folders there",
    )


def _marks_a_batch(name: str, folder: Path) -> bool:
    return name.lower() in _BATCH_MARKS or name == f"{folder.name}.chk"


def _batch_above(folder: Path) -> Path | None:
    """The bag or batch of which the folder searched is only a part."""
    for above in (folder, *folder.parents[:_FOLDERS_ABOVE]):
        if any((above / name).is_file() for name in ("bagit.txt", f"{above.name}.chk")):
            return above
    return None
