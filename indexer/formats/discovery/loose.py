"""Which files make which issue, where no package says: OCR, PDFs, scans and MODS records."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Final, Literal, NamedTuple

from indexer.formats.dates import find_dates
from indexer.formats.discovery.hrefs import IMAGE_SUFFIXES, fold
from indexer.formats.discovery.page_names import folder_of_pages, page_names, whole_issue_pdf
from indexer.formats.discovery.path_names import (
    PathEdition,
    edition_in,
    issue_dates,
    name_before_date,
)
from indexer.formats.reading import LooseFiles, Source

LooseKind = Literal["texts", "pdfs", "scans", "records"]

_FIRST_SCANS: Final = "1995"  # a later date may be when the paper was scanned
_MOST_EDITIONS: Final = 3  # more numbers than this after one date are pages


class _IssueName(NamedTuple):
    """What a file's own name says of its issue."""

    paper: str
    dates: tuple[str, ...]
    edition: PathEdition

    def __str__(self) -> str:
        edition = self.edition.name or f"ed{self.edition.sequence}"
        return "_".join(filter(None, (self.paper, self.dates[0], fold(edition))))


@dataclass
class LooseGroup:
    """Files that lie together, and then those of one issue."""

    home: Path  # their folder, without any steps that only part the kinds of file or the pages
    texts: list[Path] = field(default_factory=list)
    pdfs: list[Path] = field(default_factory=list)
    scans: list[Path] = field(default_factory=list)
    records: list[Path] = field(default_factory=list)
    name: _IssueName | None = None  # where the files' names tell it from the others there

    def add(self, kind: LooseKind, path: Path) -> None:
        getattr(self, kind).append(path)

    @property
    def pages(self) -> list[Path]:
        return self.texts + self.pdfs + self.scans

    @property
    def dates(self) -> tuple[str, ...]:
        """A date far above, such as that of a backup, does not make an issue of some pictures."""
        if self.name:
            return self.name.dates
        found = issue_dates(self.home)
        return found if self.texts or found != issue_dates(self.home.parent.parent) else ()

    def issues(self) -> Iterator["LooseGroup"]:
        names = self._issue_names()
        groups: dict[_IssueName | None, LooseGroup] = {}
        kinds: tuple[LooseKind, ...] = ("texts", "pdfs", "scans", "records")
        for kind in kinds:
            for path in getattr(self, kind):
                name = names.get(path)
                groups.setdefault(name, LooseGroup(self.home, name=name)).add(kind, path)
        for name in sorted(groups, key=str):
            if groups[name].pages:
                yield groups[name]

    def source(self, delivery: Path, root: Path) -> tuple[Source, list[Path]]:
        """The issue; and the files that it leaves, which are its pages in another form."""
        whole = None if self.texts else whole_issue_pdf(self.pdfs, self.scans)
        texts, pdfs, scans = self.texts, [path for path in self.pdfs if path != whole], self.scans
        whole = None if pdfs else whole  # it is wanted only for the text of the scans
        names = page_names(texts + pdfs + scans)
        named = {names[path] for path in texts or pdfs}
        if texts:
            pdfs = [path for path in pdfs if names[path] in named]
        if named:
            # A scan with no text is a page only among scans that have some.
            beside = {folder_of_pages(path) for path in scans if names[path] in named}
            scans = [path for path in scans if folder_of_pages(path) in beside]
        main = texts or pdfs or scans
        path, part = Path(os.path.commonpath([each.parent for each in (*main, whole) if each])), ""
        if self.name:
            path, part = (
                (main[0], "") if main == pdfs and len(main) == 1 else (path, str(self.name))
            )
        files = LooseFiles(
            tuple(texts),
            tuple(pdfs),
            tuple(scans),
            tuple(self.records),
            named_by=_without_suffix(main[0]) if self.name else self.home,
            edition=self.name.edition if self.name else None,
            is_dated=bool(self.dates),
            whole_pdf=whole,
        )
        left = sorted(set(self.pages).difference(files.paths))
        return Source(path, delivery, root, part=part, loose=files), left

    def _issue_names(self) -> dict[Path, _IssueName]:
        """For the files whose own names, and not their folder's, say which issue they are of."""
        folder = next(iter(issue_dates(self.home)), "")
        by_day: dict[tuple[str, tuple[str, ...]], list[Path]] = defaultdict(list)
        for path in (*self.pages, *self.records):
            bare = _without_suffix(path)
            if len(folder) == 10 and len(find_dates(bare.name)) > 1:
                continue  # the run of a reel or a volume
            dates = issue_dates(Path(bare.name))
            if not dates and is_pdf(path.name) and len(folder) < 10:  # as in 1901/03/02.pdf
                dates = found if (found := issue_dates(bare)) != issue_dates(self.home) else ()
            if dates and len(dates[0]) >= len(folder) and not _is_scan_date(dates[0], folder):
                by_day[fold(name_before_date(bare.name)), dates].append(path)
        names = {}
        for (paper, dates), paths in by_day.items():
            are_issues = sum(is_pdf(path.name) for path in paths) <= _MOST_EDITIONS
            for path in paths:
                is_issue = are_issues and all(is_pdf(each.name) for each in paths)
                edition = edition_in(_without_suffix(path).name, is_folder=False, is_issue=is_issue)
                names[path] = _IssueName(paper, dates, edition or PathEdition())
        distinct = {name.dates if self.texts else name for name in names.values()}
        if len(folder) == 10 and len(distinct) == 1:
            only = next(iter(names.values()))
            if not _is_scan_date(folder, only.dates[0]) and only.edition == PathEdition():
                return {}
        return names


def is_pdf(name: str) -> bool:
    return name.lower().endswith(".pdf")


def is_scan(name: str) -> bool:
    return name.lower().endswith(IMAGE_SUFFIXES)


def _without_suffix(path: Path) -> Path:
    return path.with_name(re.sub(r"(?i)(\.(alto|mods|edition))?\.\w{2,5}(\.gz)?$", "", path.name))


def _is_scan_date(date: str, other: str) -> bool:
    return bool(other) and date > _FIRST_SCANS and int(date[:4]) > int(other[:4]) + 1
