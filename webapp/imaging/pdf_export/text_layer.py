"""The text layer. Its font draws nothing, so one blank glyph serves every script."""

import io
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache
from statistics import median
from typing import Final, NamedTuple

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen

from indexer.model import BROKEN, LINE_END, NO_SPACE, Box, Words

FONT_NAME: Final = "BacknumberBlank"
# In thousandths of the type size.
ADVANCE: Final = 500
ASCENT: Final = 800
DESCENT: Final = -200

_MOST_CODES: Final = 0xFFFF
_MAPPINGS_IN_A_BLOCK: Final = 100  # the most that a CMap allows


class PdfWord(NamedTuple):
    text: str
    box: Box
    spaced: bool  # a space follows it


def lines_of(words: Words, indexes: Iterable[int]) -> list[list[PdfWord]]:
    """Those of the chosen words that have a place, as they were printed."""
    lines: list[list[PdfWord]] = [[]]
    boxes, flags = words.boxes.tolist(), words.flags.tolist()
    for index in indexes:
        box, flag = Box(*boxes[index]), flags[index]
        if words.text[index] and box.w > 0 and box.h > 0:
            text = words.text[index] + ("-" if flag & BROKEN else "")
            lines[-1].append(PdfWord(text, box, not flag & (NO_SPACE | LINE_END)))
        if flag & LINE_END:
            lines.append([])
    return [line for line in lines if line]


class CharacterCodes:
    """Numbers the characters of one document as they are met."""

    def __init__(self) -> None:
        self._codes = {"\N{REPLACEMENT CHARACTER}": 1}

    def __len__(self) -> int:
        return len(self._codes)

    def encode(self, text: str) -> str:
        for character in text:
            if len(self._codes) < _MOST_CODES:
                self._codes.setdefault(character, len(self._codes) + 1)
        return "".join(f"{self._codes.get(character, 1):04x}" for character in text)

    def to_unicode(self) -> bytes:
        pairs = [f"<{code:04x}> <{utf16(character)}>" for character, code in self._codes.items()]
        blocks = [
            pairs[start : start + _MAPPINGS_IN_A_BLOCK]
            for start in range(0, len(pairs), _MAPPINGS_IN_A_BLOCK)
        ]
        lines = [
            "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
            "/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def",
            "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
            "1 begincodespacerange <0000> <ffff> endcodespacerange",
            *("\n".join([f"{len(block)} beginbfchar", *block, "endbfchar"]) for block in blocks),
            "endcmap CMapName currentdict /CMap defineresource pop end end",
        ]
        return "\n".join(lines).encode()


def utf16(text: str) -> str:
    return text.encode("utf-16-be", "replace").hex()


def text_operators(line: list[PdfWord], characters: CharacterCodes) -> Iterator[str]:
    """Operators that stretch each word over its box, in pixels with y running down."""
    turn = _quarter_turns(line)
    boxes = [_upright(word.box, turn) for word in line]
    # One baseline for the line keeps it whole when copied, unless a word lies well off it.
    usual = median(box.y for box in boxes), median(box.y + box.h for box in boxes)
    for word, box in zip(line, boxes, strict=True):
        top, bottom = usual if usual[0] < box.y + box.h / 2 < usual[1] else (box.y, box.y + box.h)
        size = bottom - top
        baseline = bottom + size * DESCENT / 1000
        text = word.text[::-1] if _is_right_to_left(word.text) else word.text
        stretch = box.w / (len(text) * ADVANCE / 1000)
        matrix = {
            0: (stretch, 0, 0, -size, box.x, baseline),
            1: (0, -stretch, -size, 0, baseline, -box.x),
            -1: (0, stretch, size, 0, -baseline, box.x),
        }[turn]
        codes = characters.encode(text + " " * word.spaced)
        yield f"{' '.join(f'{value:.2f}' for value in matrix)} Tm <{codes}> Tj"


def _quarter_turns(line: list[PdfWord]) -> int:
    """1 for a line that reads up the page, -1 for one that reads down, else 0."""
    first, last = line[0].box, line[-1].box
    if len(line) == 1:
        return int(len(line[0].text) > 3 and first.h > 2 * first.w)
    if abs(last.y - first.y) <= max(first.w, abs(last.x - first.x)):
        return 0
    return 1 if last.y < first.y else -1


def _upright(box: Box, turn: int) -> Box:
    """Where a box lies once the page is turned so that its line reads across."""
    x, y, w, h = box
    return {0: box, 1: Box(-y - h, x, h, w), -1: Box(y, -x - w, h, w)}[turn]


def _is_right_to_left(text: str) -> bool:
    """A PDF holds such words as they look, last letter first, and its reader turns them back."""
    return not text.isascii() and any(unicodedata.bidirectional(c) in ("R", "AL") for c in text)


@cache
def blank_font() -> bytes:
    names = [".notdef", "blank"]
    builder = FontBuilder(1000, isTTF=True)
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap({ord(" "): "blank"})
    builder.setupGlyf({name: TTGlyphPen(None).glyph() for name in names})
    builder.setupHorizontalMetrics(dict.fromkeys(names, (ADVANCE, 0)))
    builder.setupHorizontalHeader(ascent=ASCENT, descent=DESCENT)
    builder.setupNameTable({"familyName": FONT_NAME, "styleName": "Regular", "psName": FONT_NAME})
    builder.setupPost()
    builder.updateHead(created=0, modified=0)  # the same pages always give the same file
    builder.font.recalcTimestamp = False
    file = io.BytesIO()
    builder.save(file)
    return file.getvalue()
