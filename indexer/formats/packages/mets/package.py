"""From a METS file to an IssueDescription."""

from dataclasses import replace
from functools import partial

from lxml import etree

from indexer.formats import xml
from indexer.formats.categories import category_table
from indexer.formats.discovery.finder import FileFinder
from indexer.formats.discovery.load_log import LoadLog
from indexer.formats.packages.description import IssueDescription
from indexer.formats.packages.mets.document import Mets
from indexer.formats.packages.mets.logical_map import LogicalMap
from indexer.formats.packages.mets.nearby_targets import flagged_targets, is_suppressed_nearby
from indexer.formats.packages.mets.physical_map import PhysicalMap, is_missing_issue
from indexer.formats.packages.mets.profiles.producers import profile_of
from indexer.formats.reading import ReadOptions, Source


def describe_mets(finder: FileFinder, options: ReadOptions, log: LoadLog) -> IssueDescription:
    path = finder.source.path
    root, mended = xml.load(path, xml.read_bytes(path))
    if mended:
        log.tell("mended", mended)

    def load_record(href: str) -> xml.Element | None:
        found = finder.delivered(href)
        if not found or found in log.files or xml.root_name(found) not in ("mods", "dc", ""):
            return None
        log.files.append(found)
        return xml.parse(found)

    return _describe(Mets(path, root, load_record), finder.source, options, log)


def describe_by_record(
    record: xml.Element | None, source: Source, options: ReadOptions, log: LoadLog
) -> IssueDescription:
    """What a MODS record alone tells; and a name, if it is one that a producer gives its METS."""
    root = etree.Element("mets")
    if record is not None:
        etree.SubElement(root, "dmdSec", ID="issue").append(record)
    # A loose file's own name is not read so: the 02 of 19010302_02.pdf is a page.
    named = source.path if source.path.is_dir() else source.path.with_name("mets")
    return _describe(Mets(named, root), source, options, log)


def _describe(mets: Mets, source: Source, options: ReadOptions, log: LoadLog) -> IssueDescription:
    profile = profile_of(mets, source.root)
    categories = category_table(profile.name).extended(options.categories)
    flagged = flagged_targets(source, log) if profile.labels_every_target else ()
    physical = PhysicalMap(profile, options.date_order, flagged)
    for name in physical.withheld:
        message = "images with neither ALTO nor a known LABEL may be targets, and are withheld"
        log.tally("unexplained-image", message, name)
    logical = LogicalMap(profile, categories, physical)
    description = IssueDescription(
        profile=profile.name,
        metadata=replace(profile.metadata(), is_missing=is_missing_issue(profile)),
        pages=physical.pages,
        categories=categories,
        items=logical.items,
        furniture=logical.furniture,
        usual_dpi=profile.usual_dpi,
    )
    log.files += profile.consulted
    if profile.count_issues() > 1:
        log.tell("several-issues", "it describes several issues, which are loaded as one")
    if profile.shares_targets:
        nearby = partial(is_suppressed_nearby, source, options, log)
        return replace(description, is_suppressed_elsewhere=nearby)
    return description
