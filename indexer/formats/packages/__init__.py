"""Chooses the reader for an issue's package: METS, DIDL, or loose files with no package.

Every reader returns an IssueDescription. docs/formats.md says how to add a reader.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Final, NamedTuple

from indexer.errors import DeliveryError
from indexer.formats import xml
from indexer.formats.discovery.finder import FileFinder, is_inside
from indexer.formats.discovery.load_log import LoadLog
from indexer.formats.discovery.sniff import Sniffer
from indexer.formats.packages.description import IssueDescription
from indexer.formats.packages.didl import describe_didl, sniff_didl
from indexer.formats.packages.folder import describe_loose
from indexer.formats.packages.mets.package import describe_mets
from indexer.formats.packages.mets.sniff import sniff_mets
from indexer.formats.reading import ReadOptions


class PackageFormat(NamedTuple):
    """The two functions that read one kind of package."""

    sniff: Sniffer  # takes a quick look at a file during the search for issues
    describe: Callable[[FileFinder, ReadOptions, LoadLog], IssueDescription]


# Keyed by the root element of the file that describes an issue.
PACKAGE_FORMATS: Final = {
    "mets": PackageFormat(sniff_mets, describe_mets),
    "didl": PackageFormat(sniff_didl, describe_didl),
}


def describe(finder: FileFinder, options: ReadOptions, log: LoadLog) -> IssueDescription:
    """Read the package of `finder.source`, and return what it says of the issue."""
    source = finder.source
    if source.loose:
        return describe_loose(source.loose, finder, options, log)
    log.files.append(source.path)
    if not is_inside(source.path, [source.root.resolve()]):
        raise DeliveryError(source.path, "it is a link that leads outside the delivery")
    return PACKAGE_FORMATS[package_kind(source.path)].describe(finder, options, log)


def package_kind(path: Path) -> str:
    """Return the key in PACKAGE_FORMATS for a file, judging by its root element.

    A file of no known kind counts as METS, whose reader reports what is wrong with it.
    """
    root = xml.root_name(path)
    root = xml.harvested_name(path) if root == "oai-pmh" else root
    return root if root in PACKAGE_FORMATS else "mets"
