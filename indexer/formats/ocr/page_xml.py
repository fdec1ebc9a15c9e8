"""PAGE XML, of any year's schema, as Transkribus, eScriptorium and OCR-D write it."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import compress, groupby
from math import inf
from pathlib import Path
from typing import Final, NamedTuple

from indexer.errors import DeliveryError
from indexer.formats import xml
from indexer.formats.ocr.alto.scanner import ATTRIBUTES
from indexer.formats.ocr.collector import PageCollector, WrittenStrings, as_text, attributes_in
from indexer.formats.ocr.page import BlockKind, OcrBlock, OcrFile
from indexer.formats.values import key, number
from indexer.model import Role

_ANY = ATTRIBUTES.encode()
_UP_TO = rb"[^<]*+(?:<(?!%b)[^<]*+)*+"
_PAGE = re.compile(rb"<Page(?=[\s/>])(%b)>" % _ANY)
_GLYPH = re.compile(rb"<Glyph\b%b(?:(?<=/)>|>%b</Glyph\s*>)" % (_ANY, _UP_TO % rb"/Glyph\b"))
_OLD_COORDS = re.compile(rb"<Coords\s*>((?:\s*+<Point\b[^>]*+>(?:\s*</Point>)?)++)\s*+</Coords>")
_OLD_POINT = re.compile(rb"<Point\b([^>]*+)>")
# The first choice is the way that nearly every word is written, and is much the quicker.
_WORD = re.compile(
    rb"""<Word(?:
        \ id="([^"]*+)"[^>]*+>\s*+<Coords\ points="([^"]*+)"\ ?/>\s*+
        <TextEquiv(?:\ index="\d++")?+(?:\ conf="([^"]*+)")?+>\s*+
        <Unicode>([^<]*+)</Unicode>\s*+</TextEquiv>\s*+(?:<TextStyle[^>]*+>\s*+)?+</Word>
      | (\s%b(?:(?<=/)>|>%b</Word\s*>)|>%b</Word\s*>)
    )\s*+"""
    % (_ANY, _UP_TO % rb"/Word\b", _UP_TO % rb"/Word\b"),
    re.VERBOSE,
)
_PART = re.compile(
    rb"<TextLine\b(%b)(?:(?<=/)>|>(%b)</TextLine\s*>)|<(/?)(\w*Region|TableCell)(?=[\s/>])(%b)>"
    % (_ANY, _UP_TO % rb"/TextLine\b", _ANY)
)
_COORDS = re.compile(rb"""<Coords\b[^>]*?\spoints\s*=\s*["']([^"']*+)""")
_READING = re.compile(
    rb"<TextEquiv\b([^>]*+)(?<!/)>\s*+(?:<PlainText\b[^>]*+>(?:([^<]*+)</PlainText>)?\s*+)?"
    rb"(?:<Unicode\b[^>]*+(?<!/)>([^<]*+))?"
)
_ORDER = re.compile(rb"<ReadingOrder\b.*?</ReadingOrder\s*>", re.S)
_ORDER_TAG = re.compile(rb"<(/?)((?:Un)?[oO]rderedGroup|RegionRef)(?:Indexed)?\b(%b)>" % _ANY)
# Transkribus keeps what the schema has no place for in `custom`.
_STRUCTURE = re.compile(rb"structure\s*\{([^}]*)")
_CUSTOM_INDEX = re.compile(rb"""readingOrder\s*\{\s*index:\s*(\d{1,9})|\sindex=["'](\d{1,9})""")

_PICTURES: Final = {b"ImageRegion": "", b"LineDrawingRegion": "drawing", b"ChartRegion": "chart",
                    b"MapRegion": "map"}  # fmt: skip
_ROLES: Final = {
    **dict.fromkeys(("heading", "headline", "title", "headingzone"), Role.HEADING),
    **dict.fromkeys(("subheading", "subheadline", "subtitle"), Role.SUBHEADING),
    **dict.fromkeys(("credit", "author", "byline"), Role.BYLINE),
    "caption": Role.CAPTION,
}


class _TextEquiv(NamedTuple):
    place: float
    text: bytes
    confidence: bytes


class _PageLine(NamedTuple):
    attributes: bytes
    content: bytes  # with a NUL where each word stood
    first_word: int


class _Group(NamedTuple):
    """A group of the reading order, or a region that it names."""

    place: float
    region: str
    article: str
    members: list["_Group"]


def is_page_xml(path: Path) -> bool:
    return xml.root_name(path) == "pcgts"


def read_page_xml(path: Path, stored: bytes) -> OcrFile:
    markup, mended = xml.plain_markup(path, stored)
    if not (start := _PAGE.search(markup)):
        raise DeliveryError(path, "it is PAGE XML with no Page element")
    own = attributes_in(start[1])
    page = _RegionWalker(path, markup[start.end() :], as_text(own.get(b"primaryLanguage")))
    page.walk()
    width, height = (number(as_text(own.get(name))) for name in (b"imageWidth", b"imageHeight"))
    read = page.collector.finish((width, height))
    read.image_name, read.reading_order = as_text(own.get(b"imageFilename")), page.reading_order()
    return OcrFile([read], mended)


class _RegionWalker:
    def __init__(self, path: Path, markup: bytes, language: str) -> None:
        if b"<Glyph" in markup:
            markup = _GLYPH.sub(b"", markup)
        if b"<Point" in markup:
            markup = _OLD_COORDS.sub(_with_points, markup)
        parts = _WORD.split(markup)
        ids, outlines, confidence, self._text, odd = (parts[n::6] for n in range(1, 6))
        self._skeleton = b"\0".join(parts[::6])
        alternatives = {}
        for index in compress(range(len(odd)), odd):
            ids[index] = attributes_in(odd[index].partition(b">")[0]).get(b"id", b"")
            outlines[index] = _outline(odd[index])
            (_, self._text[index], confidence[index]), *others = _readings(odd[index])
            if others:
                alternatives[index] = tuple(as_text(other.text) for other in others)
        self.collector = PageCollector(path, WrittenStrings(self._text, outlines, confidence, ids))
        self.collector.alternatives, self.collector.current.language = alternatives, language
        stated = _ORDER.search(self._skeleton)
        self._articles = dict(_in_order(_groups(stated[0]), "") if stated else ())
        self._places: dict[str, float] = {}  # as each region gives its own

    def reading_order(self) -> tuple[str, ...]:
        return tuple(self._articles or sorted(self._places, key=self._places.__getitem__))

    def walk(self) -> None:
        lines: list[_PageLine] = []
        words, passed, outline = 0, 0, b""
        parts = list(_PART.finditer(self._skeleton))
        for at, part in enumerate(parts):
            attributes, content, slash, name, described = part.groups()
            if name is None:
                words += self._skeleton.count(0, passed, part.start())
                lines.append(_PageLine(attributes, content or b"", words))
                passed = part.start()
                continue
            self._add_lines(lines)
            lines = []
            if not slash:
                following = parts[at + 1].start() if at + 1 < len(parts) else len(self._skeleton)
                outline = _outline(self._skeleton[part.end() : following])
                self._open_region(name, described, outline)
            if slash and at and self.collector.current.start == len(self.collector.order):
                own = self._skeleton[parts[at - 1].end() : part.start()]
                if text := _readings(own)[0].text:
                    self.collector.add_lines(text.splitlines(), outline)
            if slash or described.endswith(b"/"):
                self.collector.close_block()
        self._add_lines(lines)

    def _open_region(self, name: bytes, attributes: bytes, outline: bytes) -> None:
        own = attributes_in(attributes)
        is_text = name in (b"TextRegion", b"TableCell")
        kind = BlockKind.TEXT if is_text else BlockKind.OTHER
        block = self.collector.open_block(BlockKind.PICTURE if name in _PICTURES else kind, outline)
        block.id, block.type = as_text(own.get(b"id")), _PICTURES.get(name, "")
        block.language = as_text(own.get(b"primaryLanguage")) or block.language
        block.role = _ROLES.get(key(as_text(own.get(b"type"))), block.role)
        block.article = self._articles.get(block.id) or block.article
        _structure(block, attributes)
        if (place := _index(attributes)) < inf:
            self._places[block.id] = place

    def _add_lines(self, lines: list[_PageLine]) -> None:
        """A region's lines may each be marked as a heading, or as part of another article."""
        if len(lines) > 1 and inf not in (places := [_index(line.attributes) for line in lines]):
            lines = [lines[at] for at in sorted(range(len(lines)), key=places.__getitem__)]
        collector = self.collector
        runs = [(marks, list(run)) for marks, run in groupby(lines, _marks)]
        for marks, run in runs:
            if len(runs) > 1:
                collector.open_block(BlockKind.TEXT, b"")
            if marks:
                _structure(collector.current, run[0].attributes)
            for attributes, content, first in run:
                start, words = len(collector.order), range(first, first + content.count(0))
                if any(self._text[words.start : words.stop]):
                    collector.order += words
                elif (reading := _readings(content)[0]).text:
                    collector.add_string(reading.text, _outline(content), reading.confidence)
                collector.end_line(start, attributes, partial(_outline, content))
            if len(runs) > 1:
                collector.close_block()


def _marks(line: _PageLine) -> list[bytes]:
    return _STRUCTURE.findall(line.attributes) if b"structure" in line.attributes else []


def _structure(block: OcrBlock, attributes: bytes) -> None:
    for stated in _STRUCTURE.findall(attributes):
        pairs = (pair.partition(":") for pair in as_text(stated).split(";"))
        values = {name.strip(): value.strip() for name, _, value in pairs}
        kind = key(values.get("type", ""))
        block.role = _ROLES.get(kind, block.role)
        if kind == "article":
            block.article = values.get("id") or block.article or block.id


def _index(attributes: bytes) -> float:
    found = _CUSTOM_INDEX.search(attributes)
    return int(found[1] or found[2]) if found else inf


def _outline(content: bytes) -> bytes:
    return found[1] if (found := _COORDS.search(content)) else b""


def _readings(content: bytes) -> list[_TextEquiv]:
    """An element's texts, the one with the lowest index first. There is at least an empty one."""
    readings = []
    for attributes, plain, unicode in _READING.findall(content):
        if (unicode or plain).strip():
            confidence = attributes_in(attributes).get(b"conf", b"") if attributes else b""
            readings.append(_TextEquiv(_index(attributes), unicode or plain, confidence))
    return sorted(readings, key=lambda reading: reading.place) or [_TextEquiv(0, b"", b"")]


def _with_points(coords: re.Match[bytes]) -> bytes:
    """Before 2013 each point was an element."""
    points = map(attributes_in, _OLD_POINT.findall(coords[1]))
    listed = b" ".join(b"%b,%b" % (p.get(b"x", b""), p.get(b"y", b"")) for p in points)
    return b'<Coords points="%b"/>' % listed.replace(b'"', b"")


def _groups(markup: bytes) -> _Group:
    around = [_Group(0, "", "", [])]
    for slash, name, attributes in _ORDER_TAG.findall(markup):
        if not slash:
            own = attributes_in(attributes)
            article = as_text(own.get(b"id")) if own.get(b"type") == b"article" else ""
            group = _Group(_index(attributes), as_text(own.get(b"regionRef")), article, [])
            around[-1].members.append(group)
            if name != b"RegionRef" and not attributes.endswith(b"/"):
                around.append(group)
        elif name != b"RegionRef" and len(around) > 1:
            around.pop()
    return around[0]


def _in_order(group: _Group, article: str) -> Iterator[tuple[str, str]]:
    """Each region that a group names, with its article if it is in one."""
    article = group.article or article
    if group.region:
        yield group.region, article
    for member in sorted(group.members, key=lambda member: member.place):
        yield from _in_order(member, article)
