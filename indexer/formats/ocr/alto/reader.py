"""The one ALTO reader: versions 1.0 to 4.4, in any namespace or none."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from math import isnan
from pathlib import Path
from typing import NamedTuple

import numpy as np

from indexer.errors import DeliveryError
from indexer.formats import limits, xml
from indexer.formats.ocr.alto.scanner import ATTRIBUTES, scan
from indexer.formats.ocr.alto.strings import Strings, joined, parted, read_strings
from indexer.formats.values import number

Rectangle = tuple[float, float, float, float]  # x, y, w, h, in the file's own unit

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
_PLACE = ("HPOS", "VPOS", "WIDTH", "HEIGHT")


@dataclass(eq=False, slots=True)
class Block:
    """Any element above the line. It holds its page's strings from `start` up to `stop`."""

    kind: str
    attributes: dict[str, str]
    parent: "Block | None"
    position: int  # among the page's blocks; its descendants follow, up to `last`
    start: int
    stop: int = 0
    last: int = 0

    @property
    def id(self) -> str:
        return self.attributes.get("ID", "").strip()

    @property
    def type(self) -> str:
        return self.attributes.get("TYPE", "")

    @property
    def box(self) -> Rectangle | None:
        box = _rectangle(self.attributes)
        return box if box[2] > 0 and box[3] > 0 and not isnan(box[0] + box[1]) else None

    @property
    def rotation(self) -> int:
        degrees = number(self.inherited("ROTATION"))
        return 0 if isnan(degrees) else round(degrees) % 360

    @property
    def language(self) -> str:
        return self.inherited("LANG") or self.inherited("language")

    def inherited(self, name: str) -> str:
        block: Block | None = self
        while block and name not in block.attributes:
            block = block.parent
        return block.attributes[name] if block else ""


class Span(NamedTuple):
    """What an ID names: a run of strings, and the block if it is one."""

    start: int
    stop: int
    block: Block | None = None


class Header(NamedTuple):
    unit: str  # "pixel", "mm10", "inch1200", or "" if it is not stated
    image_name: str
    dpi: int | None
    reading_order: tuple[str, ...]


@dataclass(eq=False)
class AltoPage:
    header: Header
    blocks: list[Block]  # in document order, the page itself first
    strings: Strings
    # Kept to look up lines and words by ID, which few METS files do.
    string_ids: bytes = field(repr=False)
    skeleton: str = field(repr=False)

    @property
    def size(self) -> tuple[float, float]:
        """NaN where it is not given."""
        _, _, width, height = _rectangle(self.blocks[0].attributes)
        return width if width > 1 else np.nan, height if height > 1 else np.nan

    @property
    def characters(self) -> int:
        """How much text and markup it keeps in memory."""
        return len(self.skeleton) + len(self.string_ids) + sum(map(len, self.strings.text))

    def find(self, identifier: str) -> Span | None:
        if block := self._blocks_by_id.get(identifier):
            return Span(block.start, block.stop, block)
        if (index := self._strings_by_id.get(identifier)) is not None:
            return Span(index, index + 1)
        return self._lines_by_id.get(identifier)

    def text_block_at(self, index: int) -> Block:
        """The innermost block around a string."""
        block = self.blocks[bisect_right(self._starts, index) - 1]
        while block.stop <= index and block.parent:
            block = block.parent
        return block

    def next_block_after(self, index: int) -> int:
        """The first string beyond this one at which a block starts."""
        following = bisect_right(self._starts, index)
        return self._starts[following] if following < len(self.blocks) else self.blocks[0].stop

    def place_stray_strings(self) -> None:
        """Give a string whatever it lacks of a place from its line, or else its block."""
        boxes = self.strings.boxes
        stray = np.isnan(boxes).any(axis=1).tobytes()
        if 1 not in stray:
            return
        lines = [(span.start, span.stop, _rectangle(line)) for line, span in self._lines]
        blocks = [(b.start, b.stop, b.box) for b in self.blocks if b.kind == "TextBlock" and b.box]
        for start, stop, box in (*lines, *blocks):
            if stray.find(1, start, stop) < 0:
                continue
            within = boxes[start:stop]
            # A position without an extent, or the reverse, is no use: take both or neither.
            lacking = np.isnan(within[:, :2] + within[:, 2:])
            np.copyto(within, np.array(box), where=np.tile(lacking, 2))

    @cached_property
    def _starts(self) -> list[int]:
        return [block.start for block in self.blocks]

    @cached_property
    def _blocks_by_id(self) -> dict[str, Block]:
        return {block.id: block for block in reversed(self.blocks)}

    @cached_property
    def _strings_by_id(self) -> dict[str, int]:
        # Backwards, so that where IDs repeat the first wins.
        names = parted(self.string_ids)[: self.blocks[0].stop]
        return dict(zip(reversed(names), reversed(range(len(names))), strict=True))

    @cached_property
    def _lines_by_id(self) -> dict[str, Span]:
        return {line.get("ID", "").strip(): span for line, span in reversed(self._lines)}

    @cached_property
    def _lines(self) -> list[tuple[dict[str, str], Span]]:
        """Each line's attributes and strings."""
        tags = pairwise(_tags(_LINE_TAG, self.skeleton))
        return [
            (_attributes(opening.attributes), Span(opening.at, closing.at))
            for opening, closing in tags
            if opening.opens and not closing.opens
        ]


class _Tag(NamedTuple):
    kind: str
    attributes: str
    opens: bool
    closes: bool
    at: int  # how many strings come before it


class Alto(NamedTuple):
    pages: list[AltoPage]  # nearly always one, and never none
    mended: str


def read_alto(path: Path, stored: bytes) -> Alto:
    markup, mended = xml.plain_markup(path, stored)
    root = _ROOT.search(markup)
    if not root or root[1].lower() != b"alto":
        cause = f"it is not ALTO: its root element is <{root[1].decode() if root else ''}>"
        raise DeliveryError(path, cause)
    starts = [match.start() for match in _PAGE.finditer(markup)] or [0]
    limits.check(path, len(starts), limits.ISSUE_PAGES, "pages")
    if len(markup) > _SHORTEST_BLOCK * limits.ISSUE_PARTS:
        limits.check(path, len(_BLOCK_START.findall(markup)), limits.ISSUE_PARTS, "blocks")
    header = _header(markup[: starts[0]].decode())
    pages = [markup[start:stop] for start, stop in pairwise((0, *starts[1:], len(markup)))]
    return Alto([_read_page(header, page) for page in pages], mended)


def empty_page() -> AltoPage:
    return _read_page(_header(""), b"")


def _header(markup: str) -> Header:
    unit, name, dpi = _UNIT.search(markup), _FILE_NAME.search(markup), _DPI.search(markup)
    return Header(
        unit[1].lower().removesuffix("s") if unit else "",
        xml.unescape(name[1]).strip() if name else "",
        int(dpi[1]) if dpi else None,
        tuple(" ".join(_READING_ORDER.findall(markup)).split()),
    )


def _read_page(header: Header, markup: bytes) -> AltoPage:
    columns, skeleton = scan(markup)
    page = Block("Page", {}, None, 0, 0, len(columns.content))
    blocks, current = [page], page
    ends = set()
    for tag in _tags(_BLOCK_TAG, skeleton):
        ends.add(tag.at - 1)
        if tag.kind == "Page":
            page.attributes.update(_attributes(tag.attributes))
            continue
        if tag.opens:
            current = Block(tag.kind, _attributes(tag.attributes), current, len(blocks), tag.at)
            blocks.append(current)
        if tag.closes and current.parent:
            current.stop, current.last = tag.at, len(blocks) - 1
            # Some engines give the language only word by word.
            if current.stop > current.start and (language := columns.language[current.start]):
                current.attributes.setdefault("language", language.decode())
            current = current.parent
    unclosed: Block | None = current  # the page; and more only where pages are nested
    while unclosed:
        unclosed.stop, unclosed.last = page.stop, len(blocks) - 1
        unclosed = unclosed.parent
    result = AltoPage(
        header, blocks, read_strings(columns, list(ends - {-1})), joined(columns.id), skeleton
    )
    result.place_stray_strings()
    return result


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
