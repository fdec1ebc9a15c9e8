"""The one ALTO reader: versions 1.0 to 4.4, in any namespace or none."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from math import isnan
from pathlib import Path
from typing import NamedTuple

import numpy as np

from indexer.errors import DeliveryError
from indexer.formats import limits, xml
from indexer.formats.ocr.alto.scanner import (
    ATTRIBUTES,
    Columns,
    joined,
    marked,
    read_strings,
    scan,
    split_texts,
)
from indexer.formats.ocr.lines import settle_words
from indexer.formats.ocr.page import (
    BlockKind,
    OcrBlock,
    OcrFile,
    OcrPage,
    OcrWords,
    Rectangle,
    WordRange,
)
from indexer.formats.values import number

_CONTAINERS = "TextBlock|ComposedBlock|Illustration|GraphicalElement|PrintSpace|Page"
_MARGINS = "(?:Top|Bottom|Left|Right|Inner|Outer)Margin"
_BLOCK_TAG = re.compile(rf"<(/?)({_CONTAINERS}|{_MARGINS})(?=[\s/>])({ATTRIBUTES})>")
_BLOCK_START = re.compile(rf"<(?:{_CONTAINERS}|{_MARGINS})".encode())
_SHORTEST_BLOCK = len("<TextBlock/>")
_LINE_TAG = re.compile(rf"<(/?)(TextLine)(?=[\s/>])({ATTRIBUTES})>")
_PAGE = re.compile(rb"<Page[\s/>]")
_ATTRIBUTE = re.compile(r"""([^\s=]+)\s*=\s*["']((?<=")[^"]*|[^']*)["']""")
_ROOT = re.compile(rb"<([\w.-]+)")
_UNIT = re.compile(r"<MeasurementUnit\b[^>]*>\s*(\w+)")
_FILE_NAME = re.compile(r"<fileName\b[^>]*>([^<]*)")
_DPI = re.compile(r"\bx?dpi\s*[:=]\s*(\d{2,4})", re.I)
_READING_ORDER = re.compile(r"""<ElementRef\b[^>]*?\sREF\s*=\s*["']([^"']*)""")
_PER_INCH = {"inch1200": 1200, "mm10": 254}
_KINDS = {
    "TextBlock": BlockKind.TEXT,
    "Illustration": BlockKind.PICTURE,
    "ComposedBlock": BlockKind.GROUP,
}
_PLACE = ("HPOS", "VPOS", "WIDTH", "HEIGHT")


class _Tag(NamedTuple):
    kind: str
    attributes: str
    opens: bool
    closes: bool
    at: int  # how many strings come before it


class _LinesAndStrings:
    """A page's lines and the IDs of its strings, read from the markup only if they are wanted."""

    def __init__(self, skeleton: str, string_ids: bytes, count: int) -> None:
        self._skeleton, self._string_ids, self._count = skeleton, string_ids, count

    def find(self, identifier: str) -> WordRange | None:
        if (index := self._strings_by_id.get(identifier)) is not None:
            return WordRange(index, index + 1)
        return self._lines_by_id.get(identifier)

    @cached_property
    def lines(self) -> list[tuple[dict[str, str], WordRange]]:
        """Each line's attributes and strings."""
        return [
            (_attributes(opening.attributes), WordRange(opening.at, closing.at))
            for opening, closing in pairwise(_tags(_LINE_TAG, self._skeleton))
            if opening.opens and not closing.opens
        ]

    @cached_property
    def _strings_by_id(self) -> dict[str, int]:
        # Backwards, so that where IDs repeat the first wins.
        names = split_texts(self._string_ids)[: self._count]
        return dict(zip(reversed(names), reversed(range(len(names))), strict=True))

    @cached_property
    def _lines_by_id(self) -> dict[str, WordRange]:
        return {line.get("ID", "").strip(): span for line, span in reversed(self.lines)}


def is_alto(path: Path) -> bool:
    return xml.root_name(path) == "alto"


def read_alto(path: Path, stored: bytes) -> OcrFile:
    markup, mended = xml.plain_markup(path, stored)
    root = _ROOT.search(markup)
    if not root or root[1].lower() != b"alto":
        cause = f"it is not ALTO: its root element is <{root[1].decode() if root else ''}>"
        raise DeliveryError(path, cause)
    starts = [match.start() for match in _PAGE.finditer(markup)] or [0]
    limits.check(path, len(starts), limits.ISSUE_PAGES, "pages")
    if len(markup) > _SHORTEST_BLOCK * limits.ISSUE_PARTS:
        limits.check(path, len(_BLOCK_START.findall(markup)), limits.ISSUE_PARTS, "blocks")
    header = markup[: starts[0]].decode()
    pages, words = [], 0
    for start, stop in pairwise((0, *starts[1:], len(markup))):
        pages.append(_read_page(path, header, markup[start:stop]))
        words += len(pages[-1].words.text)
        limits.check(path, words, limits.ISSUE_WORDS, "words")
    return OcrFile(pages, mended)


def _read_page(path: Path, header: str, markup: bytes) -> OcrPage:
    columns, skeleton = scan(markup)
    blocks, attributes, ends = _read_blocks(columns, skeleton)
    words, string_ids = read_strings(columns, ends), joined(columns.id)
    finer = _LinesAndStrings(skeleton, string_ids, len(words.text))
    _fill_in_boxes(words, finer, blocks)
    _, _, width, height = _rectangle(attributes[0])
    unit, name, dpi = _UNIT.search(header), _FILE_NAME.search(header), _DPI.search(header)
    stated_order = " ".join(_READING_ORDER.findall(header)).split()
    page = OcrPage(
        words,
        blocks,
        size=(width if width > 1 else np.nan, height if height > 1 else np.nan),
        units_per_inch=_PER_INCH.get(unit[1].lower().removesuffix("s")) if unit else None,
        dpi=int(dpi[1]) if dpi else None,
        image_name=xml.unescape(name[1]).strip() if name else "",
        reading_order=tuple(stated_order or _chained(blocks, attributes)),
        find_words=finer.find,
        markup_size=len(skeleton) + len(string_ids),
    )
    settle_words(path, page, marked(columns.space))
    return page


def _chained(blocks: list[OcrBlock], attributes: list[dict[str, str]]) -> list[str]:
    """The blocks' IDs as IDNEXT chains them. Each chain starts where its first block is listed."""
    by_id = {block.id: block for block in reversed(blocks) if block.id}
    following = {
        block: by_id[name]
        for block, own in zip(blocks, attributes, strict=True)
        if (name := own.get("IDNEXT", "").strip()) in by_id and name != block.id
    }
    if not following:
        return []
    followers = set(following.values())
    heads: dict[OcrBlock | None, list[OcrBlock]] = defaultdict(list)
    for block in reversed(blocks):
        if block not in followers:
            heads[block.parent].append(block)
    order: dict[OcrBlock, None] = {}
    waiting = blocks[::-1]  # the page leads to all but those whose chain is a circle
    while waiting:
        if (block := waiting.pop()) not in order:
            order[block] = None
            waiting += [following.get(block, block), *heads[block]]
    return [block.id for block in order]


def _read_blocks(
    columns: Columns, skeleton: str
) -> tuple[list[OcrBlock], list[dict[str, str]], list[int]]:
    """The blocks, their attributes, and the index of each string that ends a block."""
    page = OcrBlock(BlockKind.OTHER, None, 0, 0, len(columns.content))
    blocks, current = [page], page
    attributes: list[dict[str, str]] = [{}]
    ends = set()
    for tag in _tags(_BLOCK_TAG, skeleton):
        ends.add(tag.at - 1)
        if tag.kind == "Page":
            attributes[0].update(_attributes(tag.attributes))
            continue
        if tag.opens:
            current = OcrBlock(_KINDS.get(tag.kind, BlockKind.OTHER), current, len(blocks), tag.at)
            blocks.append(current)
            attributes.append(_attributes(tag.attributes))
        if tag.closes and current.parent:
            current.stop, current.last = tag.at, len(blocks) - 1
            # Some engines give the language only word by word.
            if current.stop > current.start and (language := columns.language[current.start]):
                attributes[current.position].setdefault("language", language.decode())
            current = current.parent
    unclosed: OcrBlock | None = current  # the page; and more only where pages are nested
    while unclosed:
        unclosed.stop, unclosed.last = page.stop, len(blocks) - 1
        unclosed = unclosed.parent
    _describe(blocks, attributes)
    return blocks, attributes, list(ends - {-1})


def _describe(blocks: list[OcrBlock], attributes: list[dict[str, str]]) -> None:
    for block, own in zip(blocks, attributes, strict=True):
        outer = attributes[block.parent.position] if block.parent else {}
        for name in ("ROTATION", "LANG", "language"):
            own.setdefault(name, outer.get(name, ""))
        box, degrees = _rectangle(own), number(own["ROTATION"] or "0")
        block.id, block.type = own.get("ID", "").strip(), own.get("TYPE", "")
        block.box = box if box[2] > 0 and box[3] > 0 and not isnan(box[0] + box[1]) else None
        block.rotation = 0 if isnan(degrees) else round(degrees) % 360
        block.language = own["LANG"] or own["language"]


def _fill_in_boxes(words: OcrWords, finer: _LinesAndStrings, blocks: list[OcrBlock]) -> None:
    """Give a string whatever it lacks of a box from its line, or else its block."""
    unplaced = np.isnan(words.boxes).any(axis=1).tobytes()
    if 1 not in unplaced:
        return
    around = [(span.start, span.stop, _rectangle(line)) for line, span in finer.lines]
    around += [(b.start, b.stop, b.box) for b in blocks if b.kind is BlockKind.TEXT and b.box]
    for start, stop, box in around:
        if unplaced.find(1, start, stop) >= 0:
            within = words.boxes[start:stop]
            # A position without an extent, or the reverse, is no use: take both or neither.
            lacking = np.isnan(within[:, :2] + within[:, 2:])
            np.copyto(within, np.array(box), where=np.tile(lacking, 2))


def _tags(pattern: re.Pattern[str], skeleton: str) -> Iterator[_Tag]:
    count = counted_to = 0
    for match in pattern.finditer(skeleton):
        count += skeleton.count("\0", counted_to, match.start())
        counted_to = match.end()
        slash, kind, attributes = match.groups()
        yield _Tag(kind, attributes, not slash, bool(slash) or attributes.endswith("/"), count)


def _attributes(markup: str) -> dict[str, str]:
    attributes = dict(_ATTRIBUTE.findall(markup))
    if "&" in markup:
        return {name: xml.unescape(value) for name, value in attributes.items()}
    return attributes


def _rectangle(attributes: dict[str, str]) -> Rectangle:
    x, y, width, height = (number(attributes.get(name, "")) for name in _PLACE)
    return x, y, width, height


def count_pages(path: Path, stored: bytes) -> int:
    return len(_PAGE.findall(xml.plain_markup(path, stored)[0])) or 1
