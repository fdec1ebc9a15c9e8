"""Loose OCR files, PDFs and scans, which at most a MODS record beside them describes."""

import os
import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from urllib.parse import quote

from indexer.errors import DeliveryError
from indexer.formats import xml
from indexer.formats.discovery.finder import FileFinder, inside
from indexer.formats.discovery.image_headers import read_headers
from indexer.formats.discovery.load_log import LoadLog
from indexer.formats.discovery.loose import is_pdf
from indexer.formats.discovery.page_names import TARGET, page_name, page_names, supplement_of
from indexer.formats.discovery.path_names import PathEdition, edition_of_folder, issue_dates
from indexer.formats.packages.description import IssueDescription, PageFile, PhysicalPage
from indexer.formats.packages.mets.mods import ModsRecord
from indexer.formats.packages.mets.package import describe_by_record
from indexer.formats.reading import LooseFiles, ReadOptions
from indexer.model import PageStatus, Part


def describe_loose(
    files: LooseFiles, finder: FileFinder, options: ReadOptions, log: LoadLog
) -> IssueDescription:
    record = _issue_record(files, finder, log)
    named = describe_by_record(record, finder.source, options, log)
    metadata, dates = named.metadata, issue_dates(files.named_by, options.date_order)
    if record is not None and dates:
        # The 01 of 1795-06-01 is the edition, where the record dates the issue to June 1795.
        months = [date for date in metadata.dates if f"{date}-{metadata.sequence:02}" == dates[0]]
        dates = tuple(months) or dates
    metadata = replace(metadata, named_by=files.named_by, path_dates=dates)
    if metadata.sequence == 1 and not metadata.edition:
        own = PathEdition(*files.edition) if files.edition else PathEdition()
        folder = files.named_by.parent if files.edition else files.named_by
        edition = own if own != PathEdition() else edition_of_folder(folder) or own
        metadata = replace(metadata, sequence=edition.sequence, edition=edition.name)
    return replace(named, profile="loose", metadata=metadata, pages=_pages(files, finder, log))


def _issue_record(files: LooseFiles, finder: FileFinder, log: LoadLog) -> xml.Element | None:
    """The first with a date, or else a title. A page's own record comes last."""
    pages = {page_name(path) for path in (*files.texts, *files.pdfs, *files.scans)}
    paths = sorted(files.records, key=lambda path: page_name(path).removesuffix(".mods") in pages)
    titled = None
    for path in paths:
        if not inside(path, [finder.source.root.resolve()]):
            raise DeliveryError(path, "it is a link that leads outside the delivery")
        log.files.append(path)
        if record := ModsRecord.within(xml.parse(path), ""):
            if record.dates():
                return record.element
            titled = titled or (record if record.titles() else None)
    return titled.element if titled else None


def _pages(files: LooseFiles, finder: FileFinder, log: LoadLog) -> list[PhysicalPage]:
    """One for each name that a file has, in the order of the names."""
    by_name: dict[str, list[Path]] = defaultdict(list)
    for path, name in page_names(files.texts + files.pdfs + files.scans).items():
        by_name[name].append(path)
    scans = set(files.scans)
    bare = {name for name, paths in by_name.items() if scans.issuperset(paths)}
    targets = set(filter(TARGET.search, bare))
    if len(targets) == len(by_name):  # the word is in the paper's name
        targets.clear()
    pages, number = [], 0
    for name in sorted(by_name, key=_natural):
        paths = sorted(by_name[name])
        listed = [_page_file(path, finder.folder, is_scan=path in scans) for path in paths]
        if name in targets:
            log.tally("suppressed-image", "scans that are named as targets", paths[0].name)
            pages.append(PhysicalPage(0, None, files=listed))
            continue
        if files.whole_pdf:
            text = _page_file(files.whole_pdf, finder.folder, is_scan=False)
            listed.append(replace(text, is_optional=True))
        for _ in range(_frames(paths[0]) if name in bare and len(paths) == 1 else 1):
            pages.append(PhysicalPage(number := number + 1, PageStatus.PRESENT, files=listed))
            if supplement := supplement_of(paths[0]):
                pages[-1].implied_parts = {"supplement": Part(1, supplement)}
    return pages


def _page_file(path: Path, folder: Path, *, is_scan: bool) -> PageFile:
    href = quote(os.path.relpath(path, folder), errors="surrogateescape")
    name = href.rpartition("/")[2]
    if is_scan:
        return PageFile(id=href, href=href, name=name, kind="image")
    rank = 2 if is_pdf(name) else "alto" not in str(path.parent.name + name).lower()
    # Each is the page's whole text, so no two are of one use.
    return PageFile(id=href, href=href, name=name, kind="ocr", rank=rank, use=href)


def _frames(scan: Path) -> int:
    if scan.suffix.lower() in (".tif", ".tiff"):
        with suppress(DeliveryError):  # loading the page will say what is wrong
            return len(read_headers(scan))
    return 1


def _natural(name: str) -> tuple[bool, list[str], str]:
    """So that page 2 comes before page 10, and a supplement's folder last."""
    pieces = [p.zfill(20) if p.isdigit() else p for p in re.split(r"(\d+)", name)]
    return "/" in name, pieces, name
