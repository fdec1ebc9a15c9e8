"""MPEG-21 DIDL, as the Dutch national library writes it for Delpher."""

import re
from collections import defaultdict
from collections.abc import Iterator
from html import unescape
from pathlib import Path

from indexer.errors import DeliveryError
from indexer.formats import limits, xml
from indexer.formats.categories import CategoryTable, category_table
from indexer.formats.checksums import read_checksum
from indexer.formats.discovery.finder import FileFinder
from indexer.formats.discovery.load_log import LoadLog
from indexer.formats.discovery.sniff import Sniff
from indexer.formats.editions import edition_sequence
from indexer.formats.encodings import to_utf8
from indexer.formats.languages import language_tags
from indexer.formats.packages.description import (
    Area,
    IssueDescription,
    IssueMetadata,
    Item,
    ItemPart,
    PageFile,
    PhysicalPage,
)
from indexer.formats.reading import ReadOptions
from indexer.formats.xml import Element, attribute, local_name, text_of
from indexer.model import PageStatus

_FILE = re.compile(rb"""[\s:](?:filename|ref)\s*=\s*["']([^"'?]+)["']""")
_DATE = re.compile(rb"<(?:\w+:)?date[^>]*>\s*([^<]+)<")
_ROOT = re.compile(rb"<(?:[\w.-]+:)?DIDL(?=[\s>])")
_XSI = b' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
_IMAGE_RANKS = {"image": 0, "image/preservation": 2}


def sniff_didl(path: Path, _has_folders: bool) -> Sniff:
    data, _ = to_utf8(path, xml.unpack(path, xml.read_bytes(path)))
    date, count = _DATE.search(data), len(_ROOT.findall(data))
    return Sniff(
        path,
        [unescape(name.decode()) for name in _FILE.findall(data)],
        is_whole=bool(re.search(rb"(?is)(didl|oai-pmh)\s*>\s*(<!--.*-->\s*)?\x1a?$", data[-300:])),
        date=date[1].decode() if date else "",
        detail=(0, len(data)),
        parts=[str(number) for number in range(1, count + 1)] if count > 1 else [],
    )


def describe_didl(finder: FileFinder, options: ReadOptions, log: LoadLog) -> IssueDescription:
    path = finder.source.path
    documents = list(_load(path, log).iter("{*}DIDL"))
    chosen = documents[int(finder.source.part or 1) - 1 :][:1]
    issue = chosen[0].find("{*}Item") if chosen else None
    if issue is None:
        raise DeliveryError(path, "its DIDL has no Item for the issue")
    limits.check(path, sum(1 for _ in issue.iter("{*}Item")), limits.ISSUE_PARTS, "divisions")
    inner = list(issue.iterchildren("{*}Item"))
    page_items = [item for item in inner if _is_page(item)]
    pages = [_page(item, number) for number, item in enumerate(page_items, 1)]
    # An article is listed whole after the pages, and in parts within them.
    articles = {_identifier(item): [item] for item in inner if item not in page_items}
    in_parts: dict[str, list[Element]] = defaultdict(list)
    for part in (part for page in page_items for part in page.iterchildren("{*}Item")):
        in_parts[attribute(part, "article_id") or _identifier(part)].append(part)
    articles |= {name: parts for name, parts in in_parts.items() if name not in articles}
    categories = category_table("general").extended(options.categories)
    return IssueDescription(
        profile="didl",
        metadata=_metadata(issue),
        pages=pages,
        categories=categories,
        items=[_item(name, parts, categories) for name, parts in articles.items()],
    )


def _load(path: Path, log: LoadLog) -> Element:
    data, guessed = to_utf8(path, xml.unpack(path, xml.read_bytes(path)))
    if b"xmlns:xsi" not in data:  # it was cut out of an OAI-PMH response, which declared that
        data = _ROOT.sub(lambda root: root[0] + _XSI, data)
    # It is in UTF-8 by now, whatever it declares.
    root, mended = xml.load(path, re.sub(rb"^\s*<\?xml[^>]*>", b"", data))
    if guessed or mended:
        log.tell("mended", guessed or mended)
    return root


def _identifier(item: Element) -> str:
    return attribute(item, "identifier")


def _role(element: Element) -> str:
    statements = element.iterfind("{*}Descriptor/{*}Statement")
    return next((text_of(s).lower() for s in statements if attribute(s, "type") == "role"), "")


def _resources(item: Element) -> Iterator[tuple[str, Element]]:
    for component in item.iterchildren("{*}Component"):
        role = _role(component) or _identifier(component).rpartition(":")[2]
        yield from ((role, resource) for resource in component.iterchildren("{*}Resource"))


def _stated(item: Element, name: str, kind: str | None = None) -> list[str]:
    """Values of the item's own Dublin Core; with `kind`, those of that `xsi:type`."""
    return [
        text
        for role, resource in _resources(item)
        if role == "metadata"
        for element in resource.iter(f"{{*}}{name}")
        if kind in (None, attribute(element, "type").rpartition(":")[2].lower())
        and (text := text_of(element))
    ]


def _first(item: Element, name: str, kind: str | None = None) -> str:
    return next(iter(_stated(item, name, kind)), "")


def _identifiers(item: Element) -> list[str]:
    return [_identifier(item), *_stated(item, "identifier", "")]


def _metadata(issue: Element) -> IssueMetadata:
    ppn, edition = _first(issue, "identifier", "ppn"), _first(issue, "temporal")
    edition = "" if edition.lower() == "dag" else edition  # the day's only one
    return IssueMetadata(
        names=_stated(issue, "title"),
        dates=_stated(issue, "date"),
        publication_id=ppn and f"ppn{ppn.lower()}",
        place=_first(issue, "spatial", "creation"),
        sequence=edition_sequence(edition),
        edition=edition,
        volume=_first(issue, "volume"),
        number=_first(issue, "issuenumber"),
        languages=language_tags(_stated(issue, "language")),
        contributor=_first(issue, "recordRights"),
        identifiers=_identifiers(issue),
        publication_identifiers=[ppn],
    )


def _is_page(item: Element) -> bool:
    roles = {role for role, _ in _resources(item)}
    return _role(item).startswith("page") or not roles.isdisjoint({"alto", *_IMAGE_RANKS})


def _page(item: Element, number: int) -> PhysicalPage:
    files = [
        PageFile(
            id=name,
            href=name,
            name=name,
            kind="ocr" if role == "alto" else "image",
            rank=_IMAGE_RANKS.get(role, 0),
            checksum=read_checksum("md5", attribute(resource, "md5_checksum")),
        )
        for role, resource in _resources(item)
        if role in ("alto", *_IMAGE_RANKS)
        and (name := attribute(resource, "filename") or attribute(resource, "ref"))
    ]
    printed = _first(item, "nativePageNumber")
    label = "" if printed == str(number) else printed
    return PhysicalPage(
        number, PageStatus.PRESENT, label, files=files, identifiers=_identifiers(item)
    )


def _item(identifier: str, parts: list[Element], categories: CategoryTable) -> Item:
    return Item(
        name=identifier.rpartition(":")[2] or "item",
        parts=[ItemPart([area]) for part in parts for area in _areas(part)],
        classified=categories.classify("", _stated(parts[0], "subject"), every_genre=False),
        heading=_first(parts[0], "title"),
        authors=_stated(parts[0], "creator"),
        identifiers=[identifier, *_stated(parts[0], "identifier", "")],
    )


def _areas(item: Element) -> Iterator[Area]:
    """On each page, its ALTO blocks; or else its rectangles on the scan."""
    for zoning in (z for _, resource in _resources(item) for z in resource.iter("{*}zoning")):
        parts = [part for part in zoning if local_name(part) == "article-part"]
        parts.sort(key=lambda part: attribute(part, "order").zfill(6))
        for part in parts or [zoning]:
            blocks = [
                Area(attribute(listed, "alto"), attribute(block, "id"))
                for listed in part.iterchildren("{*}blocks")
                for block in listed
            ]
            yield from blocks or (
                Area(attribute(listed, "image"), coords=coords, shape="RECT")
                for listed in part.iterchildren("{*}coordinates")
                for coords in filter(None, map(_corners, listed))
            )


def _corners(area: Element) -> str:
    values = [attribute(area, name) for name in ("hpos", "vpos", "width", "height")]
    if not all(re.fullmatch(r"-?\d{1,9}", value) for value in values):
        return ""
    x, y, width, height = map(int, values)
    return f"{x},{y},{x + width},{y + height}"
