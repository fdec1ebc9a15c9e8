"""hOCR: HTML or XHTML whose classes and titles say what each element is, and where."""

import re
from functools import partial
from itertools import compress, pairwise
from pathlib import Path
from typing import Final, NamedTuple

from lxml import etree

from indexer.errors import DeliveryError
from indexer.formats import limits, xml
from indexer.formats.encodings import to_utf8
from indexer.formats.limits import LimitError
from indexer.formats.ocr.alto.scanner import ATTRIBUTES
from indexer.formats.ocr.collector import (
    PageCollector,
    WrittenStrings,
    as_text,
    attributes_in,
    bounding_boxes,
)
from indexer.formats.ocr.page import BlockKind, OcrBlock, OcrFile, OcrPage
from indexer.formats.values import number
from indexer.model import Role

HOCR_SUFFIXES: Final = tuple(
    suffix + packed for suffix in (".hocr", ".html", ".htm", ".xhtml") for packed in ("", ".gz")
)

_IS_HOCR = re.compile(r"""class\s*=\s*["']?[\w\s-]*?\bocr_page\b""", re.I)
_PROLOG = re.compile(rb"(?:<\?xml[^>]*>)?\s*(?:<!DOCTYPE[^\[>]*>)?", re.I)
_CHARSET = re.compile(rb"""<meta[^>]*?charset=["']?([\w-]+)""", re.I)
_END = re.compile(rb"</(?:html|body)\s*>", re.I)
_PAGE_CLASS = re.compile(rb"""ocr_page\b(?<=["' ]ocr_page)""")
_WITHIN = rb"[^<]*+(?:(?:<span\b[^>]*+(?<!/)>%b</span\s*>|<(?!/span\b))[^<]*+)*+"
_CONTENT = _WITHIN % (_WITHIN % (_WITHIN % rb"[^<]*+"))  # spans within it, for letters or readings
# The first choice is the way that Tesseract and most others write a word, and is much the quicker.
_WORD = re.compile(
    rb"""<span\s++(?:
        class=["']ocrx_word["']\s++(?:id=["']([^"']*+)["']\s++)?+
        title=["']bbox\ (\d++\ \d++\ \d++\ \d++)(?:\ ?;\ x_wconf\ ([\d.]++))?+["']>([^<]*+)</span>
      | (?=[^>]*?ocrx?_word\b)(%b)(?<!/)>(%b)</span\s*>
    )[ \t\r\n]*+"""
    % (ATTRIBUTES.encode(), _CONTENT),
    re.VERBOSE,
)
_ID = re.compile(rb"""\0(?:[^\0]*?(?<![\w:-])id\s*=\s*["']([^"']*+))?""")
_BBOX = re.compile(rb"\0(?:[^\0]*?\bbbox\s+([-\d.,\s]*\d))?")
_CONFIDENCE = re.compile(rb"\0(?:[^\0]*?\bx_wconf\s+([\d.]++))?")
_TAG = re.compile(rb"<(/?)([\w.-]++)(%b)>" % ATTRIBUTES.encode())
_CLASS = re.compile(rb"""class\s*=\s*["'][^"']*?\bocrx?_(\w++)""")
_PROPERTY = re.compile(r"""(\w+)\s+((?:"[^"]*"|[^;])*)""")
_OTHER_READING = re.compile(rb"<del\b[^>]*>(.*?)</del\s*>", re.S)
_MARKUP = re.compile(rb"<[^>]*+>")
_LETTERS = re.compile(rb"\s*<[^>]*+>\s*")
_BREAK = re.compile(rb"<br\b[^>]*+>")

# Tesseract gives the last three to lines, where the standard gives them to what holds lines.
_LINES: Final = (b"line", b"header", b"caption", b"textfloat")
_WITHIN_LINES: Final = (b"word", b"cinfo", b"glyph", b"glyphs", b"dropcap", b"math", b"chem")
_PICTURES: Final = {b"photo": "photo", b"image": "illustration", b"linedrawing": "drawing"}
_ARTICLES: Final = (b"linear", b"article")
_HEADINGS: Final = (b"h1", b"h2", b"h3", b"h4", b"h5", b"h6")
_ROLES: Final = {
    b"title": Role.HEADING,
    b"author": Role.BYLINE,
    b"abstract": Role.LEAD,
    b"caption": Role.CAPTION,
}
_LINE_ROLES: Final = {b"header": Role.HEADING, b"caption": Role.CAPTION}


class _OpenElement(NamedTuple):
    kind: bytes  # its class, less `ocr_`; "line" for any line, and "block" for any block
    attributes: bytes
    first_string: int
    content_at: int


def is_hocr(path: Path) -> bool:
    if not (path.name.lower().endswith(HOCR_SUFFIXES) or xml.root_name(path) == "html"):
        return False
    return bool(_IS_HOCR.search(xml.head(path, 2**16)))


def read_hocr(path: Path, stored: bytes) -> OcrFile:
    markup, mended = _as_xml(path, xml.unpack(path, stored))
    tags = (markup.rfind(b"<", 0, found.start()) for found in _PAGE_CLASS.finditer(markup))
    starts = [at for at in dict.fromkeys(tags) if _class_at(markup, at) == b"page"]
    if not starts:
        raise DeliveryError(path, "it is not hOCR: no element has the class ocr_page")
    limits.check(path, len(starts), limits.ISSUE_PAGES, "pages")
    pages, words = [], 0
    for start, stop in pairwise((*starts, len(markup))):
        pages.append(_HocrPage(path, markup[start:stop]).read())
        words += len(pages[-1].words.text)
        limits.check(path, words, limits.ISSUE_WORDS, "words")
    return OcrFile(pages, mended)


def _as_xml(path: Path, data: bytes) -> tuple[bytes, str]:
    if b"<?xml" not in data[:64] and (charset := _CHARSET.search(data, 0, 4096)):
        is_wide = charset[1].lower().startswith(b"utf")
        data = data if is_wide else b'<?xml encoding="%b"?>%b' % (charset[1], data)
    data, mended = to_utf8(path, data)
    # Without its DOCTYPE it can be checked with no tree. The lines keep their numbers.
    data = _PROLOG.sub(lambda found: b"\n" * found[0].count(b"\n"), data, count=1)
    try:
        markup, also = xml.plain_markup(path, data)
        if b"<SPAN" not in markup[:8192] and b"<DIV" not in markup[:8192]:
            return markup, mended or also
    except LimitError:
        raise
    except DeliveryError:
        # An HTML parser takes anything, even a file that is cut short.
        if not _END.search(data[-4096:]):
            raise
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True)
    root = etree.fromstring(re.sub(rb"<(\w++)([^<>]*)/>", rb"<\1\2></\1>", data), parser)
    if root is None:
        raise DeliveryError(path, "it is not hOCR: it has no element")
    etree.strip_elements(root, "script", "style", with_tail=False)
    return xml.plain_markup(path, etree.tostring(root, encoding="utf-8"))[0], mended


def _class_at(markup: bytes, at: int) -> bytes:
    tag = _TAG.match(markup, at)
    named = tag and _CLASS.search(tag[3])
    return named[1] if named else b""


class _HocrPage:
    def __init__(self, path: Path, markup: bytes) -> None:
        parts = _WORD.split(markup)
        ids, outlines, confidence, text, odd, contents = (parts[n::7] for n in range(1, 7))
        self._skeleton = b"\0".join(parts[::7])  # with a NUL where each word stood
        alternatives = {}
        if indexes := list(compress(range(len(odd)), odd)):
            attributes = b"\0" + b"\0".join(filter(None, odd))
            for column, pattern in ((ids, _ID), (outlines, _BBOX), (confidence, _CONFIDENCE)):
                for index, value in zip(indexes, pattern.findall(attributes), strict=True):
                    column[index] = value
            for index in indexes:
                text[index] = content = contents[index]
                if b"<" in content:
                    text[index] = _LETTERS.sub(b"", _OTHER_READING.sub(b"", content))
                    if others := _OTHER_READING.findall(content):
                        alternatives[index] = tuple(as_text(_LETTERS.sub(b"", o)) for o in others)
        self._collector = PageCollector(path, WrittenStrings(text, outlines, confidence, ids))
        self._collector.alternatives = alternatives
        self._open: list[_OpenElement] = []
        self._in_line = False
        self._page: dict[str, str] = {}
        self._places: dict[OcrBlock, float] = {}  # in the reading order

    def read(self) -> OcrPage:
        skeleton, order = self._skeleton, self._collector.order
        words = passed = 0
        for tag in _TAG.finditer(skeleton):
            start, end = tag.span()
            if more := skeleton.count(0, passed, start):
                order += range(words, words := words + more)
            passed = end
            slash, name, attributes = tag.groups()
            if not slash:
                self._begin(name, attributes, end)
            if self._open and (slash or attributes.endswith(b"/")):
                self._end(start)
        ((x, y, width, height),) = bounding_boxes([self._page.get("bbox", "").encode()]).tolist()
        page = self._collector.finish((x + width, y + height))
        dpi = number(self._page.get("scan_res", "").partition(" ")[0])
        page.dpi = round(dpi) if dpi >= 30 else None
        page.image_name = self._page.get("image", "").strip("\"' ")
        if self._places:
            for block in self._places:
                block.id = block.id or f"#{block.position}"
            page.reading_order = tuple(
                b.id for b in sorted(self._places, key=self._places.__getitem__)
            )
        return page

    def _begin(self, name: bytes, attributes: bytes, content_at: int) -> None:
        named = _CLASS.search(attributes)
        kind, collector = named[1] if named else b"", self._collector
        if self._in_line or kind in _WITHIN_LINES:
            kind = b"word" if kind == b"word" else b""
        elif kind == b"line" or (kind in _LINES and name == b"span"):
            block = collector.current
            if block.start == len(collector.order) and block.parent:
                self._describe_by_line(block, kind, attributes)
            elif kind == b"line" and block.role is not Role.BODY and block.type == "lines":
                block.role = Role.BODY
            kind, self._in_line = b"line", True
        elif kind or name in _HEADINGS:
            self._begin_block(name, kind, attributes)
            kind = b"block"
        self._open.append(_OpenElement(kind, attributes, len(collector.order), content_at))

    def _describe_by_line(self, block: OcrBlock, kind: bytes, attributes: bytes) -> None:
        """A block's first line gives its rotation, and its role until a plain line follows."""
        if kind in _LINE_ROLES and block.role is Role.BODY:
            block.role, block.type = _LINE_ROLES[kind], "lines"
        if b"textangle" in attributes:
            block.rotation = _degrees(_properties(attributes_in(attributes)))

    def _begin_block(self, name: bytes, kind: bytes, attributes: bytes) -> None:
        own = attributes_in(attributes)
        properties = _properties(own)
        if kind == b"page":
            self._page, block = properties, self._collector.current
        else:
            outline = properties.get("bbox", "").encode()
            is_picture = kind in _PICTURES
            block = self._collector.open_block(
                BlockKind.PICTURE if is_picture else BlockKind.TEXT, outline
            )
            block.type, block.rotation = _PICTURES.get(kind, ""), _degrees(properties)
            block.role = _ROLES.get(kind, Role.HEADING if name in _HEADINGS else block.role)
        block.id = as_text(own.get(b"id"))
        block.language = as_text(own.get(b"lang") or own.get(b"xml:lang")) or block.language
        block.article = properties.get("cflow", "").strip("\"' ") or block.article
        if kind in _ARTICLES:
            block.article = block.article or block.id or f"a{block.position}"
        if (place := number(properties.get("order", ""))) >= 0 and block.parent:
            self._places[block] = place

    def _end(self, content_end: int) -> None:
        kind, attributes, first, content_at = self._open.pop()
        collector = self._collector
        if kind and len(collector.order) == first:  # it has no words, but may have bare text
            content = self._skeleton[content_at:content_end]
            if kind == b"block":
                if (lines := _MARKUP.sub(b"", _BREAK.sub(b"\0", content))).strip(b"\0 \t\r\n"):
                    collector.add_lines(lines.split(b"\0"), _outline(attributes))
            elif (text := _MARKUP.sub(b"", content)).strip():
                collector.add_string(text, _outline(attributes))
        if kind == b"line":
            collector.end_line(first, attributes, partial(_outline, attributes))
            self._in_line = False
        elif kind == b"block":
            collector.close_block()


def _outline(attributes: bytes) -> bytes:
    return bytes(_BBOX.findall(b"\0" + attributes)[0])


def _properties(attributes: dict[bytes, bytes]) -> dict[str, str]:
    return {k: v.strip() for k, v in _PROPERTY.findall(as_text(attributes.get(b"title")))}


def _degrees(properties: dict[str, str]) -> int:
    angle = number(properties.get("textangle", ""))
    return round(angle) % 360 if abs(angle) > 0 else 0
