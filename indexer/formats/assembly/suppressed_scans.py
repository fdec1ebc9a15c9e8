"""The scans that an issue keeps from readers, in the form that the catalogue records."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from indexer.errors import DeliveryError
from indexer.formats.discovery.finder import FileFinder
from indexer.formats.discovery.hrefs import XML_SUFFIXES, href_steps, other_formats
from indexer.formats.discovery.image_headers import read_headers
from indexer.formats.discovery.image_roots import looks_unique
from indexer.formats.ocr.pdf.reader import is_pdf, read_pdf
from indexer.formats.packages.description import IssueDescription, PageFile, PhysicalPage
from indexer.model import PageStatus, SuppressedScan


def suppressed_scans(
    description: IssueDescription, finder: FileFinder
) -> tuple[SuppressedScan, ...]:
    return tuple(
        SuppressedScan(
            name,
            stamps,
            stands_in=page.status is PageStatus.MISSING,
            is_duplicate=page.is_duplicate,
            is_doubtful=page.is_doubtful,
            has_unique_name=looks_unique(name),
        )
        for page in description.pages
        if not page.is_shown
        for name, stamps in (
            *((file.name, tuple(_stamps(find_image(file, finder)))) for file in page.images),
            *_pdf_pages(page, description, finder),
        )
    )


def absent_targets(description: IssueDescription, finder: FileFinder) -> list[PageFile]:
    """Those that should have been delivered: an href of `#` says that one was not."""
    return [
        listed[0]
        for page in description.pages
        if not page.is_shown
        and (listed := [file for file in page.images if href_steps(file.href)])
        and not any(find_image(file, finder) for file in page.images)
    ]


def find_image(file: PageFile, finder: FileFinder) -> Path | None:
    names = [file.id, *file.other_names]
    return next(filter(None, (finder.image(file.href, name) for name in names)), None)


def find_pdf(file: PageFile, finder: FileFinder) -> Path | None:
    may_be_pdf = file.kind in ("ocr", "other") and not file.name.lower().endswith(XML_SUFFIXES)
    path = finder.delivered(file.href) if may_be_pdf else None
    return path if path and is_pdf(path) else None


def _pdf_pages(
    page: PhysicalPage, description: IssueDescription, finder: FileFinder
) -> Iterator[tuple[str, tuple[str, ...]]]:
    """A name and the stamps for each PDF of a page; of one that others share, only its own page."""
    for file in page.files:
        if not (path := find_pdf(file, finder)):
            continue
        naming = [p for p in description.pages if any(f.href == file.href for f in p.files)]
        shown, at = sum(each.is_shown for each in naming), naming.index(page)
        with suppress(DeliveryError):
            stamps = tuple(each.picture.stamp for each in read_pdf(path).pages if each.picture)
            if not shown:
                yield file.name, stamps
            elif len(stamps) > shown and not (file.is_optional and len(stamps) != len(naming)):
                yield f"{path.stem} page {at + 1}.pdf", stamps[at : at + 1]


def _stamps(path: Path | None) -> Iterator[str]:
    for copy in (path, *map(path.with_name, other_formats(path.name))) if path else ():
        with suppress(DeliveryError):  # absent, or too damaged for any other issue to show
            yield from (header.stamp for header in read_headers(copy))
