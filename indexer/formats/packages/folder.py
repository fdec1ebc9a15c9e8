"""Describes an issue that has no package, only loose OCR files, PDFs and scans.

The date and edition come from the files' paths, and from a MODS record if one is beside them.
"""

import os
from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from urllib.parse import quote

from indexer.errors import DeliveryError
from indexer.formats import xml
from indexer.formats.discovery.finder import FileFinder, is_inside
from indexer.formats.discovery.image_headers import read_headers
from indexer.formats.discovery.load_log import LoadLog
from indexer.formats.discovery.loose import is_pdf
from indexer.formats.discovery.page_names import (
    TARGET,
    natural_order,
    page_name,
    page_names,
    supplement_of,
)
from indexer.formats.discovery.page_numbers import Numbering, read_numbering
from indexer.formats.discovery.path_names import PathEdition, edition_of_folder, issue_dates
from indexer.formats.ocr import format_to_read
from indexer.formats.ocr.pdf.reader import count_pages
from indexer.formats.packages.description import IssueDescription, PageFile, PhysicalPage
from indexer.formats.packages.mets.mods import ModsRecord
from indexer.formats.packages.mets.package import describe_by_record
from indexer.formats.reading import LooseFiles, ReadOptions
from indexer.model import PageStatus, Part


def describe_loose(
    files: LooseFiles, finder: FileFinder, options: ReadOptions, log: LoadLog
) -> IssueDescription:
    """Return the description of an issue of loose files: its metadata and pages, with no items."""
    record = _issue_record(files, finder, log)
    description = describe_by_record(record, finder.source, options, log)
    metadata, dates = description.metadata, issue_dates(files.named_by, options.date_order)
    if record is not None and dates:
        # The 01 of 1795-06-01 is the edition, where the record dates the issue to June 1795.
        months = [date for date in metadata.dates if f"{date}-{metadata.sequence:02}" == dates[0]]
        dates = tuple(months) or dates
    metadata = replace(metadata, named_by=files.named_by, path_dates=dates)
    if metadata.sequence == 1 and not metadata.edition:
        edition = _edition_in_path(files)
        metadata = replace(metadata, sequence=edition.sequence, edition=edition.name)
    return replace(
        description, profile="loose", metadata=metadata, pages=_pages(files, finder, log)
    )


def _edition_in_path(files: LooseFiles) -> PathEdition:
    """Return the edition that the file's name gives, or else the one that its folder's does."""
    if not files.edition:
        return edition_of_folder(files.named_by) or PathEdition()
    edition = PathEdition(*files.edition)
    if edition != PathEdition():
        return edition
    return edition_of_folder(files.named_by.parent) or edition


def _issue_record(files: LooseFiles, finder: FileFinder, log: LoadLog) -> xml.Element | None:
    """Return the first MODS record that has a date, or else the first that has a title.

    A record that is named after a page is tried last, since it may describe only that page.
    """
    pages = {page_name(path) for path in (*files.texts, *files.pdfs, *files.scans)}
    paths = sorted(files.records, key=lambda path: page_name(path).removesuffix(".mods") in pages)
    first_with_title = None
    for path in paths:
        if not is_inside(path, [finder.source.root.resolve()]):
            raise DeliveryError(path, "it is a link that leads outside the delivery")
        log.files.append(path)
        if record := ModsRecord.within(xml.parse(path), ""):
            if record.dates():
                return record.element
            if first_with_title is None and record.titles():
                first_with_title = record.element
    return first_with_title


def _pages(files: LooseFiles, finder: FileFinder, log: LoadLog) -> list[PhysicalPage]:
    """Group the files into pages by their names, and return the pages in the order of the names.

    A scan with no text is suppressed if its name calls it a target. A multi-page TIFF with no text
    gives a page for each frame. Where the names give page numbers, a gap in them is a missing page.
    """
    by_name: dict[str, list[Path]] = defaultdict(list)
    for path, name in page_names(files.texts + files.pdfs + files.scans).items():
        by_name[name].append(path)
    scans = set(files.scans)
    scan_only = {name for name, paths in by_name.items() if scans.issuperset(paths)}
    targets = set(filter(TARGET.search, scan_only))
    if len(targets) == len(by_name):  # a word such as "target" is in the paper's name
        targets.clear()
    names = sorted(by_name, key=natural_order)
    numbering = read_numbering([name for name in names if name not in targets], list(targets))
    if numbering.missing and any(
        _has_several_pages(path, finder, is_scan=path in scans)
        for name in numbering.pages
        for path in by_name[name]
    ):
        numbering = numbering._replace(pages={})  # the numbers count the parts of the issue
    _report_gaps(numbering, log)
    pages, number = [], 0
    for name in names:
        paths = sorted(by_name[name])
        page_files = [_page_file(path, finder.folder, is_scan=path in scans) for path in paths]
        if name in targets:
            log.tally("suppressed-image", "scans that are named as targets", paths[0].name)
            pages.append(PhysicalPage(0, None, files=page_files))
            continue
        while number + 1 < numbering.pages.get(name, 0):
            number += 1
            pages.append(PhysicalPage(number, PageStatus.MISSING))
        if files.whole_pdf:
            whole_pdf = _page_file(files.whole_pdf, finder.folder, is_scan=False)
            page_files.append(replace(whole_pdf, is_optional=True))
        is_lone_scan = name in scan_only and len(paths) == 1
        for _ in range(_count_frames(paths[0]) if is_lone_scan else 1):
            number += 1
            pages.append(PhysicalPage(number, PageStatus.PRESENT, files=page_files))
            if supplement := supplement_of(paths[0]):
                pages[-1].implied_parts = {"supplement": Part(1, supplement)}
    return pages


def _report_gaps(numbering: Numbering, log: LoadLog) -> None:
    """Warn of each missing page, and of each gap in numbers that are not taken as page numbers."""
    for number in numbering.missing:
        message = "pages that no file is numbered for are marked as missing"
        log.tally("missing-page", message, str(number))
    for name in numbering.after_gaps:
        if name not in numbering.pages:
            message = (
                "the files' numbers are not taken as page numbers, so no page is marked as "
                "missing, but they have a gap"
            )
            log.tally("number-gap", message, f"before {name}")


def _has_several_pages(path: Path, finder: FileFinder, *, is_scan: bool) -> bool:
    """Return whether a scan, PDF or OCR file holds more than one page."""
    if not is_inside(path, [finder.source.root.resolve()]):
        return False
    if is_scan:
        return _count_frames(path) > 1
    with suppress(DeliveryError):  # loading the page will say what is wrong
        if is_pdf(path.name):
            return count_pages(path) > 1
        pages, _ = format_to_read(path).read(path, xml.read_bytes(path))
        return len(pages) > 1
    return False


def _page_file(path: Path, folder: Path, *, is_scan: bool) -> PageFile:
    """Return a loose file as a package would list it, with an href relative to `folder`."""
    href = quote(os.path.relpath(path, folder), errors="surrogateescape")
    name = href.rpartition("/")[2]
    if is_scan:
        return PageFile(id=href, href=href, name=name, kind="image")
    if is_pdf(name):
        rank = 2
    elif "alto" in (path.parent.name + name).lower():
        rank = 0
    else:
        rank = 1
    # Each file holds the page's whole text, so each is given a use of its own.
    return PageFile(id=href, href=href, name=name, kind="ocr", rank=rank, use=href)


def _count_frames(scan: Path) -> int:
    """Return how many pictures a TIFF holds, or 1 for any other scan."""
    if scan.suffix.lower() in (".tif", ".tiff"):
        with suppress(DeliveryError):  # loading the page will say what is wrong
            return len(read_headers(scan))
    return 1
