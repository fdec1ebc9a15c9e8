"""An issue as it is stored. This is a format: see docs/archive.md before changing it."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import zstandard
from msgspec import Struct, json

from indexer.catalogue.packing import pack_words, unpack_words
from indexer.model import (
    Article,
    Box,
    Crop,
    Identifier,
    Illustration,
    Issue,
    IssueStatus,
    IssueText,
    Outline,
    Page,
    PageStatus,
    Part,
    Publication,
    Role,
    Scan,
    TitleRecord,
    Zone,
)

_ISSUE_TEXTS = ("id", "date", "volume", "number", "script", "contributor", "access_condition")
_OUTLINE_TEXTS = ("id", "date", "category", "heading", "abstract", "genre", "section", "language")
# These are left out where they are empty, so that a record without them keeps its version.
_ISSUE_OPTIONAL = ("printed_date", "edition")
_OUTLINE_OPTIONAL = ("dateline_place", "dateline_date", "main_class", "supplement")
_PARTS = ("edition", "supplement", "section")

# For each page, its scan and its ALTO. They are stored apart, so that files can move.
PagePaths = Sequence[tuple[Path | None, Path | None]]


@dataclass(frozen=True)
class IssueRecord:
    """An issue made ready for the catalogue, which is work that a worker can do."""

    issue: Issue
    packed_issue: bytes
    packed_outlines: bytes
    words: Mapping[str, bytes]  # by article
    furniture: Mapping[str, bytes]  # by page
    logo: str
    version: str  # a digest of all the above, less the identifiers and where the files are


class _SizedPage(Struct):
    id: str
    size: tuple[int, int]
    scan: list[object] | None


class _SizedIssue(Struct):
    """As much of a stored issue as a list of results needs. The rest is passed over unread."""

    pages: list[_SizedPage]


def make_record(content: IssueText, logo: str = "") -> IssueRecord:
    described = _issue_json(content.issue)
    issue = json.encode(described)
    outlines = json.encode([_outline_json(article) for article in content.articles])
    words = {article.id: pack_words(article.words) for article in content.articles}
    furniture = {page: pack_words(words) for page, words in content.furniture.items() if words}
    digest = hashlib.sha256(
        b"".join([issue, outlines, logo.encode(), *words.values(), *furniture.values()])
    )
    return IssueRecord(
        content.issue,
        # Neither the index nor a picture depends on the identifiers.
        zstandard.compress(json.encode(described | _stated(content.issue, "identifiers"))),
        zstandard.compress(outlines),
        words,
        furniture,
        logo,
        digest.hexdigest()[:16],
    )


def unpack_content(record: IssueRecord) -> IssueText:
    articles = tuple(
        Article(**vars(outline), words=unpack_words(record.words[outline.id]))
        for outline in unpack_outlines(record.packed_outlines, record.issue.id)
    )
    furniture = {page: unpack_words(packed) for page, packed in record.furniture.items()}
    return IssueText(record.issue, articles, furniture)


def unpack_issue(packed: bytes, files: PagePaths) -> Issue:
    found = json.decode(zstandard.decompress(packed))
    subtitle, *lists = found.get("title_record", [""])
    return Issue(
        **{name: found[name] for name in _ISSUE_TEXTS},
        **{name: found.get(name, "") for name in _ISSUE_OPTIONAL},
        title_record=TitleRecord(subtitle, *map(tuple, lists)),
        identifiers=tuple(Identifier(*pair) for pair in found.get("identifiers", ())),
        publication=Publication(*found["publication"]),
        sequence=found["sequence"],
        languages=tuple(found["languages"]),
        status=IssueStatus(found["status"]),
        pages=tuple(_page(page, *paths) for page, paths in zip(found["pages"], files, strict=True)),
    )


def unpack_page_sizes(packed: bytes) -> dict[str, tuple[int, int]]:
    """Of the issue's pages that have a scan."""
    found = json.decode(zstandard.decompress(packed), type=_SizedIssue)
    return {page.id: page.size for page in found.pages if page.scan}


def unpack_outlines(packed: bytes, issue_id: str) -> list[Outline]:
    return [_outline(found, issue_id) for found in json.decode(zstandard.decompress(packed))]


def publication_json(publication: Publication) -> list[str]:
    return [publication.id, publication.name, publication.issn, publication.place]


def _stated(described: Issue | Page | Outline, *names: str) -> dict[str, object]:
    return {name: value for name in names if (value := getattr(described, name))}


def _issue_json(issue: Issue) -> dict[str, object]:
    return {name: getattr(issue, name) for name in _ISSUE_TEXTS} | {
        "publication": publication_json(issue.publication),
        "sequence": issue.sequence,
        "languages": issue.languages,
        "status": issue.status,
        "pages": [_page_json(page) for page in issue.pages],
        **_stated(issue, *_ISSUE_OPTIONAL),
        **({"title_record": issue.title_record} if any(issue.title_record) else {}),
    }


def _page_json(page: Page) -> dict[str, object]:
    scan = page.scan
    return {name: getattr(page, name) for name in _PARTS} | {
        "id": page.id,
        "number": page.number,
        "label": page.label,
        "size": (page.width, page.height),
        "status": page.status,
        "scan": scan and _scan_json(scan),
        **_stated(page, "dpi"),
    }


def _scan_json(scan: Scan) -> tuple[object, ...]:
    unusual = (scan.frame, scan.orientation) if scan.frame or scan.orientation != 1 else ()
    return scan.angle, scan.crop, scan.dpi, scan.stamp, *unusual


def _page(found: dict[str, Any], image: Path | None, alto: Path | None) -> Page:
    scan = None
    if image is not None:
        angle, crop, *rest = found["scan"]
        scan = Scan(image, angle, Crop(crop), *rest)
    return Page(
        **{name: found[name] and Part(*found[name]) for name in _PARTS},
        id=found["id"],
        number=found["number"],
        label=found["label"],
        width=found["size"][0],
        height=found["size"][1],
        status=PageStatus(found["status"]),
        scan=scan,
        alto=alto,
        dpi=found.get("dpi"),
    )


def _outline_json(outline: Outline) -> dict[str, object]:
    return {name: getattr(outline, name) for name in _OUTLINE_TEXTS} | {
        "subtitles": outline.subtitles,
        "authors": outline.authors,
        "pages": outline.pages,
        "zones": outline.zones,
        "illustrations": outline.illustrations,
        **_stated(outline, *_OUTLINE_OPTIONAL, "inverted_authors", "derived"),
    }


def _outline(found: dict[str, Any], issue_id: str) -> Outline:
    return Outline(
        **{name: found[name] for name in _OUTLINE_TEXTS},
        **{name: found.get(name, "") for name in _OUTLINE_OPTIONAL},
        inverted_authors=tuple(found.get("inverted_authors", ())),
        derived=tuple(found.get("derived", ())),
        issue=issue_id,
        subtitles=tuple(found["subtitles"]),
        authors=tuple(found["authors"]),
        pages=tuple(found["pages"]),
        zones=tuple(
            Zone(page, Box(*box), start, stop, Role(role), rotation)
            for page, box, start, stop, role, rotation in found["zones"]
        ),
        illustrations=tuple(
            Illustration(page, Box(*box), kind, caption)
            for page, box, kind, caption in found["illustrations"]
        ),
    )
