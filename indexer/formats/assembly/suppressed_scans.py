"""The scans that an issue keeps from readers, in the form that the catalogue records."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from indexer.errors import DeliveryError
from indexer.formats.discovery.finder import FileFinder
from indexer.formats.discovery.hrefs import href_steps, other_formats
from indexer.formats.discovery.image_headers import read_headers
from indexer.formats.discovery.image_roots import looks_unique
from indexer.formats.packages.description import IssueDescription, PageFile
from indexer.model import PageStatus, SuppressedScan


def suppressed_scans(
    description: IssueDescription, finder: FileFinder
) -> tuple[SuppressedScan, ...]:
    return tuple(
        SuppressedScan(
            file.name,
            tuple(_stamps(find_image(file, finder))),
            stands_in=page.status is PageStatus.MISSING,
            is_duplicate=page.is_duplicate,
            is_doubtful=page.is_doubtful,
            has_unique_name=looks_unique(file.name),
        )
        for page in description.pages
        if not page.is_shown
        for file in page.images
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


def _stamps(path: Path | None) -> Iterator[str]:
    for copy in (path, *map(path.with_name, other_formats(path.name))) if path else ():
        with suppress(DeliveryError):  # absent, or too damaged for any other issue to show
            yield from (header.stamp for header in read_headers(copy))
