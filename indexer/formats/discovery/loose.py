"""Groups loose files into issues: OCR, PDFs, scans and MODS records that no package lists."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Final, Literal, NamedTuple

from indexer.formats.dates import find_dates, is_day
from indexer.formats.discovery.hrefs import IMAGE_SUFFIXES, fold
from indexer.formats.discovery.page_names import (
    TARGET,
    folder_of_pages,
    natural_order,
    page_names,
    whole_issue_pdf,
)
from indexer.formats.discovery.page_numbers import read_numbering
from indexer.formats.discovery.path_names import (
    PathEdition,
    edition_in,
    issue_dates,
    name_before_date,
)
from indexer.formats.reading import LooseFiles, Source

LooseKind = Literal["texts", "pdfs", "scans", "records"]

_FIRST_SCANNING_YEAR: Final = "1995"  # a later date may be when the paper was scanned
_MOST_EDITIONS: Final = 3  # more PDFs than this with one date are pages, not editions


class _IssueName(NamedTuple):
    """The paper, date and edition that a file's own name gives."""

    paper: str
    dates: tuple[str, ...]
    edition: PathEdition

    def __str__(self) -> str:
        edition = self.edition.name or f"ed{self.edition.sequence}"
        return "_".join(filter(None, (self.paper, self.dates[0], fold(edition))))


@dataclass
class LooseGroup:
    """Loose files by kind: all those in one place, or those of one issue (see `issues`)."""

    home: Path  # their folder, without steps that only separate the kinds of file or the pages
    texts: list[Path] = field(default_factory=list)
    pdfs: list[Path] = field(default_factory=list)
    scans: list[Path] = field(default_factory=list)
    records: list[Path] = field(default_factory=list)
    name: _IssueName | None = None  # set if file names tell this issue from others in its folder

    def add(self, kind: LooseKind, path: Path) -> None:
        getattr(self, kind).append(path)

    @property
    def pages(self) -> list[Path]:
        """Every file but the MODS records."""
        return self.texts + self.pdfs + self.scans

    @property
    def dates(self) -> tuple[str, ...]:
        """The ISO dates that the issue could have, from its file names or its folder's path.

        Without OCR, a date two or more folders up is ignored: it may be that of a backup.
        """
        if self.name:
            return self.name.dates
        dates = issue_dates(self.home)
        return dates if self.texts or dates != issue_dates(self.home.parent.parent) else ()

    def issues(self) -> Iterator["LooseGroup"]:
        """Split the files into a group for each issue."""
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
        """Return this issue as a Source, and the scans and PDFs that match none of its pages."""
        whole_pdf = None if self.texts else whole_issue_pdf(self.pdfs, self.scans)
        texts, scans = self.texts, self.scans
        pdfs = [path for path in self.pdfs if path != whole_pdf]
        if pdfs:
            whole_pdf = None  # it is needed only to give text to scans
        names = page_names(texts + pdfs + scans)
        pages_with_text = {names[path] for path in texts or pdfs}
        page_like = {name for name in names.values() if not TARGET.search(name)}
        numbered = read_numbering(sorted(page_like, key=natural_order)).pages.keys()
        # Files that are numbered along with the pages that have text are pages too, in any form.
        other_pages = set() if numbered.isdisjoint(pages_with_text) else numbered - pages_with_text
        if texts:
            pdfs = [path for path in pdfs if names[path] in pages_with_text | other_pages]
        if pages_with_text:
            # Any other scan with no text is a page only among scans that have some.
            folders = {folder_of_pages(path) for path in scans if names[path] in pages_with_text}
            scans = [
                path
                for path in scans
                if folder_of_pages(path) in folders or names[path] in other_pages
            ]

        main_files = texts or pdfs or scans
        parents = [path.parent for path in (*main_files, whole_pdf) if path]
        source_path, part = Path(os.path.commonpath(parents)), ""
        if self.name and main_files == pdfs and len(pdfs) == 1:
            source_path = pdfs[0]
        elif self.name:
            part = str(self.name)
        files = LooseFiles(
            tuple(texts),
            tuple(pdfs),
            tuple(scans),
            tuple(self.records),
            named_by=_without_suffix(main_files[0]) if self.name else self.home,
            edition=self.name.edition if self.name else None,
            is_dated=bool(self.dates),
            whole_pdf=whole_pdf,
        )
        unmatched = sorted(set(self.pages).difference(files.paths))
        return Source(source_path, delivery, root, part=part, loose=files), unmatched

    def _issue_names(self) -> dict[Path, _IssueName]:
        """Return the issue of each file whose own name, and not its folder's, identifies one."""
        folder_date = next(iter(issue_dates(self.home)), "")
        by_paper_and_day: dict[tuple[str, tuple[str, ...]], list[Path]] = defaultdict(list)
        for path in (*self.pages, *self.records):
            if dates := self._dates_in_file_name(path, folder_date):
                paper = fold(name_before_date(_without_suffix(path).name))
                by_paper_and_day[paper, dates].append(path)
        names = {}
        for (paper, dates), paths in by_paper_and_day.items():
            are_issues = len(paths) <= _MOST_EDITIONS and all(is_pdf(path.name) for path in paths)
            for path in paths:
                name = _without_suffix(path).name
                edition = edition_in(name, is_folder=False, is_issue=are_issues)
                names[path] = _IssueName(paper, dates, edition or PathEdition())
        distinct = {name.dates if self.texts else name for name in names.values()}
        if is_day(folder_date) and len(distinct) == 1:
            only = next(iter(names.values()))
            if not _is_scan_date(folder_date, only.dates[0]) and only.edition == PathEdition():
                return {}  # the folder is one issue, and its own date stands
        return names

    def _dates_in_file_name(self, path: Path, folder_date: str) -> tuple[str, ...]:
        """Return the issue dates that a file's name gives, unless its folder's date is better."""
        bare = _without_suffix(path)
        if is_day(folder_date) and len(find_dates(bare.name)) > 1:
            return ()  # the run of a reel or a volume
        dates = issue_dates(Path(bare.name))
        if not dates and is_pdf(path.name) and not is_day(folder_date):
            # The name may complete a date that its folders begin, as in 1901/03/02.pdf.
            dates = issue_dates(bare)
            if dates == issue_dates(self.home):
                return ()
        if not dates or len(dates[0]) < len(folder_date) or _is_scan_date(dates[0], folder_date):
            return ()
        return dates


def is_pdf(name: str) -> bool:
    return name.lower().endswith(".pdf")


def is_scan(name: str) -> bool:
    return name.lower().endswith(IMAGE_SUFFIXES)


def _without_suffix(path: Path) -> Path:
    """Remove a path's whole suffix, even one such as `.alto.xml.gz`."""
    return path.with_name(re.sub(r"(?i)(\.(alto|mods|edition))?\.\w{2,5}(\.gz)?$", "", path.name))


def _is_scan_date(date: str, other: str) -> bool:
    """Return whether `date` is recent, and so long after `other` that it dates the scanning."""
    return bool(other) and date > _FIRST_SCANNING_YEAR and int(date[:4]) > int(other[:4]) + 1
