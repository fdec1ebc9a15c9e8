"""Lays out invented stories on pages, one below another, whatever the profile."""

from dataclasses import dataclass, field
from itertools import count, pairwise
from typing import NamedTuple

from indexer.model import Box

MARGIN, LETTER_WIDTH, WORD_HEIGHT, LEADING = 60, 12, 20, 30


@dataclass(frozen=True)
class Story:
    # "\n" ends a line, "\n\n" a paragraph, "\v" a zone; "\f" goes on to the next page.
    # A "-" before any of them breaks the word there.
    text: str
    heading: str = ""
    category: str = "News"
    page: int = 1
    subtitles: tuple = ()
    authors: tuple = ()
    abstract: str = ""
    language: str | None = None
    pages: tuple = ()  # the page of each "\f" part, where they do not follow on: (7, 6)
    printed_heading: str | None = None  # the heading as the OCR read it; "" for not at all
    illustration: str = ""  # its type: "photo", "map"
    caption: str = ""
    confidence: float = 0.95


class PlacedWord(NamedTuple):
    text: str  # without its line-end hyphen
    page: int
    box: Box
    broken: bool = False


@dataclass
class Block:
    serial: int  # in reading order, through the issue
    story: int | None
    kind: str  # heading, body, picture, caption, masthead or unclaimed
    page: int
    box: Box
    paragraphs: list  # each a list of lines, each a list of PlacedWord
    confidence: float = 0.95
    picture: str = ""
    broken_words: dict = field(default_factory=dict)  # half of a broken word -> (1 or 2, the word)

    @property
    def id(self):
        return f"ZONE{self.serial}"

    @property
    def words(self):
        return [word for lines in self.paragraphs for line in lines for word in line]


@dataclass
class LaidOutPage:
    number: int
    size: tuple
    blocks: list = field(default_factory=list)
    label: str = ""
    parts: dict = field(default_factory=dict)
    skew: int = 0
    # Relative paths, which each profile's writer chooses.
    alto: str = ""
    image: str = ""


def lay_out(stories, pages, size, unclaimed, masthead):
    pieces = [(None, "masthead", 1, masthead)] if masthead else []
    for index, story in enumerate(stories):
        pieces += [(index, *piece) for piece in _pieces(story)]
    pieces += [(None, "unclaimed", page, text) for page, text in unclaimed.items()]

    last = max([pages, *(page for _, _, page, _ in pieces)])
    layouts = [LaidOutPage(number, size) for number in range(1, last + 1)]
    blocks = []
    for serial, (index, kind, page, text) in enumerate(pieces, 1):
        layout = layouts[page - 1]
        top = (
            layout.blocks[-1].box.y + layout.blocks[-1].box.h + LEADING if layout.blocks else MARGIN
        )
        if kind == "picture":
            block = Block(serial, index, kind, page, Box(MARGIN, top, 300, 200), [], picture=text)
        else:
            block = Block(serial, index, kind, page, *_lay_out_block(text, page, top, size[0]))
        if index is not None:
            block.confidence = stories[index].confidence
        layout.blocks.append(block)
        layout.size = (
            max(layout.size[0], block.box.x + block.box.w + MARGIN),
            max(size[1], top + block.box.h + MARGIN),
        )
        blocks.append(block)
    _pair_halves(blocks)
    return layouts


def _pieces(story):
    parts = story.text.split("\f")
    pages = story.pages or range(story.page, story.page + len(parts))
    heading = story.heading if story.printed_heading is None else story.printed_heading
    if heading:
        yield "heading", pages[0], heading
    for page, part in zip(pages, parts, strict=True):
        yield from (("body", page, zone) for zone in part.split("\v") if zone.strip())
    if story.illustration:
        yield "picture", pages[-1], story.illustration
    if story.caption:
        yield "caption", pages[-1], story.caption


def _lay_out_block(text, page, top, width):
    rows = count(top, LEADING)
    paragraphs = [
        [line for typed in paragraph.split("\n") for line in _lines(typed, page, rows, width)]
        for paragraph in text.split("\n\n")
        if paragraph.strip()
    ]
    right = max(line[-1].box.x + line[-1].box.w for lines in paragraphs for line in lines)
    return Box(MARGIN, top, right - MARGIN, next(rows) - top - LEADING + WORD_HEIGHT), paragraphs


def _lines(typed, page, rows, width):
    lines, x, y = [], width, 0
    words = typed.split()
    for position, text in enumerate(words, 1):
        broken = position == len(words) and len(text) > 1 and text.endswith("-")
        text = text[:-1] if broken else text
        if x + LETTER_WIDTH * len(text) > width - MARGIN:
            lines.append([])
            x, y = MARGIN, next(rows)
        lines[-1].append(
            PlacedWord(text, page, Box(x, y, LETTER_WIDTH * len(text), WORD_HEIGHT), broken)
        )
        x += LETTER_WIDTH * (len(text) + 1)
    return lines


def _pair_halves(blocks):
    """Record the whole word against both halves of each word that is broken at a line end."""
    words = [(block, word) for block in blocks for word in block.words]
    for (block, first), (next_block, second) in pairwise(words):
        if first.broken and block.story == next_block.story:
            block.broken_words[first] = 1, first.text + second.text
            next_block.broken_words[second] = 2, first.text + second.text
