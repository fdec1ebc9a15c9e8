"""Scans that the issues around this one suppress. A reel's targets fall between its issues."""

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Final

from indexer.errors import DeliveryError
from indexer.formats import xml
from indexer.formats.discovery.finder import FileFinder, file_identities, inside
from indexer.formats.discovery.hrefs import stem
from indexer.formats.discovery.load_log import LoadLog
from indexer.formats.packages.mets.document import Mets, MetsFile
from indexer.formats.packages.mets.physical_map import suppressed_images
from indexer.formats.reading import ReadOptions, Source

_NEIGHBOURS: Final = 20  # on each side, so that the cost does not grow with the collection
_METS_NAME = re.compile(r"(?i)(issue-.*|.*\.news-issn.*)\.xml")


def is_suppressed_nearby(source: Source, options: ReadOptions, log: LoadLog, scan: Path) -> bool:
    for neighbour, file in _suppressed_nearby(source, scan):
        target = FileFinder(neighbour, options.image_roots).image(file.href, file.id)
        if target and file_identities(target) & file_identities(scan):
            log.files.append(neighbour.path)
            return True
    return False


def _suppressed_nearby(source: Source, scan: Path) -> Iterator[tuple[Source, MetsFile]]:
    """The suppressed images of neighbouring ANDP issues that might be this scan."""
    name = stem(scan.name).encode(errors="replace").lower()
    for path in _neighbours(source):
        with suppress(DeliveryError):  # it is reported when its own issue is read
            if name in xml.read_bytes(path).lower():
                neighbour = Source(path, source.delivery, source.root)
                for file in suppressed_images(Mets(path, xml.parse(path))):
                    yield neighbour, file


def _neighbours(source: Source) -> list[Path]:
    """Issues lie side by side in one folder, or each in a folder of its own."""
    folder, roots = source.path.parent, [source.root.resolve()]
    found = _around(source.path, _issues_in(folder))
    if inside(folder.parent, roots):
        for other in _around(folder, _entries(folder.parent)):
            found += _issues_in(other)[:_NEIGHBOURS]
    return [path for path in found if inside(path, roots)]


def _around(own: Path, paths: list[Path]) -> list[Path]:
    before = [path for path in paths if path.name < own.name]
    after = [path for path in paths if path.name > own.name]
    return before[-_NEIGHBOURS:] + after[:_NEIGHBOURS]


def _issues_in(folder: Path) -> list[Path]:
    return [path for path in _entries(folder) if _METS_NAME.fullmatch(path.name)]


def _entries(folder: Path) -> list[Path]:
    try:
        return sorted(folder.iterdir(), key=lambda path: path.name)
    except OSError:  # a file, or a folder that the search for issues reports
        return []
