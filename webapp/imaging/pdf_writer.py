"""Writes a PDF of pictures with invisible text, a page at a time as it is sent.

PDF libraries hold a whole document in memory, and an issue can be large. The text layer's font
draws nothing, so one blank glyph serves every script.
"""

import io
import math
import unicodedata
import zlib
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import count
from statistics import median
from typing import Final, NamedTuple

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from PIL import Image
from PIL.TiffImagePlugin import STRIPBYTECOUNTS, STRIPOFFSETS, TiffImageFile

from indexer.model import BROKEN, LINE_END, NO_SPACE, Box, Words

FONT_NAME: Final = "BacknumberBlank"
# In thousandths of the type size.
ADVANCE: Final = 500
ASCENT: Final = 800
DESCENT: Final = -200

_LEAST_SPACE: Final = 0.25  # between words, in heights of their line
_MOST_CODES: Final = 0xFFFF
_MAPPINGS_IN_A_BLOCK: Final = 100  # the most that a CMap allows


class PdfWord(NamedTuple):
    text: str
    box: Box
    spaced: bool  # a space follows it


def lines_of(words: Words, indexes: Iterable[int]) -> list[list[PdfWord]]:
    """Group the words at `indexes` into their printed lines, leaving out any with no box."""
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
    """Gives each character of one document a two-byte code, in the order that they are met."""

    def __init__(self) -> None:
        self._codes = {"\N{REPLACEMENT CHARACTER}": 1}

    def __len__(self) -> int:
        return len(self._codes)

    def encode(self, text: str) -> str:
        """Return the codes of a text in hexadecimal, assigning codes to new characters."""
        for character in text:
            if len(self._codes) < _MOST_CODES:
                self._codes.setdefault(character, len(self._codes) + 1)
        return "".join(f"{self._codes.get(character, 1):04x}" for character in text)

    def to_unicode(self) -> bytes:
        """Return the ToUnicode CMap, by which a viewer turns the codes back into characters."""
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
    """Return text as big-endian UTF-16, in hexadecimal."""
    return text.encode("utf-16-be", "replace").hex()


def text_operators(line: list[PdfWord], characters: CharacterCodes) -> Iterator[str]:
    """Yield PDF operators that stretch each word over its box, in pixels with y running down."""
    turn = _quarter_turns(line)
    boxes = _with_word_gaps(line, [_upright(word.box, turn) for word in line])
    # One baseline for the line keeps it whole when copied, unless a word lies well off it.
    line_top = median(box.y for box in boxes)
    line_bottom = median(box.y + box.h for box in boxes)
    for word, box in zip(line, boxes, strict=True):
        is_on_line = line_top < box.y + box.h / 2 < line_bottom
        top, bottom = (line_top, line_bottom) if is_on_line else (box.y, box.y + box.h)
        size = bottom - top
        baseline = bottom + size * DESCENT / 1000
        text = word.text[::-1] if _is_right_to_left(word.text) else word.text
        stretch = box.w / (len(text) * ADVANCE / 1000)
        matrix = {
            0: (stretch, 0, 0, -size, box.x, baseline),
            1: (0, -stretch, -size, 0, baseline, -box.x),
            -1: (0, stretch, size, 0, -baseline, box.x),
        }[turn]
        codes = characters.encode(f"{text} " if word.spaced else text)
        yield f"{' '.join(f'{value:.2f}' for value in matrix)} Tm <{codes}> Tj"


def _with_word_gaps(line: list[PdfWord], boxes: list[Box]) -> list[Box]:
    """Narrow the boxes of spaced words that almost touch, and return the boxes.

    Viewers copy touching words as one. Words touch where a correction splits or inserts one.
    """
    least_gap = median(box.h for box in boxes) * _LEAST_SPACE
    for index, word in enumerate(line[:-1]):
        if not word.spaced:
            continue
        left, right = sorted((index, index + 1), key=lambda neighbour: boxes[neighbour].x)
        if (room := boxes[right].x - boxes[left].x) > 0:
            width = math.ceil(max(room - least_gap, room / 2))
            boxes[left] = boxes[left]._replace(w=min(boxes[left].w, width))
    return boxes


def _quarter_turns(line: list[PdfWord]) -> int:
    """Return 1 for a line that reads up the page, -1 for one that reads down, and else 0."""
    first, last = line[0].box, line[-1].box
    if len(line) == 1:
        return int(len(line[0].text) > 3 and first.h > 2 * first.w)
    if abs(last.y - first.y) <= max(first.w, abs(last.x - first.x)):
        return 0
    return 1 if last.y < first.y else -1


def _upright(box: Box, turn: int) -> Box:
    """Return where a box lies once the page is turned so that its line reads across."""
    x, y, w, h = box
    return {0: box, 1: Box(-y - h, x, h, w), -1: Box(y, -x - w, h, w)}[turn]


def _is_right_to_left(text: str) -> bool:
    """Return whether a word has right-to-left letters.

    A PDF holds such a word as it looks, last letter first, and the viewer turns it back.
    """
    return not text.isascii() and any(unicodedata.bidirectional(c) in ("R", "AL") for c in text)


@cache
def blank_font() -> bytes:
    """Return a TrueType font whose only glyph draws nothing."""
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


# Pages refer to these objects, which can only be written last.
_PAGE_TREE: Final = 1
_FONT: Final = 2


class PdfImage(NamedTuple):
    """A picture of a region of a page, and the lines printed there."""

    data: bytes  # JPEG, or rendering.FAX
    region: Box
    lines: list[list[PdfWord]]
    left: float  # in points from the PDF page's top left, as is `top`
    top: float
    scale: float  # points per pixel of the region


class PdfPage(NamedTuple):
    """A page of the PDF, measured in points."""

    width: float
    height: float
    label: str
    images: list[PdfImage]


def write_pdf(pages: Iterable[PdfPage], *, title: str, language: str = "") -> Iterator[bytes]:
    """Yield a PDF's bytes a page at a time, holding no more than one page in memory."""
    file = _PdfFile()
    characters = CharacterCodes()
    references, labels = [], []
    for index, page in enumerate(pages):
        references.append(_add_page(file, page, characters))
        labels.append(f"{index} <</P {_string(page.label)}>>")
        yield file.take()

    _add_font(file, characters)
    file.add(
        f"/Type /Pages /Count {len(references)} /Kids [{' '.join(references)}]", number=_PAGE_TREE
    )
    catalogue = file.add(
        f"/Type /Catalog /Pages {_PAGE_TREE} 0 R /Lang {_string(language)} "
        f"/PageLabels <</Nums [{' '.join(labels)}]>> /ViewerPreferences <</DisplayDocTitle true>>"
    )
    information = file.add(f"/Title {_string(title)} /Producer (Backnumber)")
    file.end(f"/Root {catalogue} /Info {information}")
    yield file.take()


class _PdfFile:
    """Numbers and buffers a PDF's objects, and records their offsets for the final table."""

    def __init__(self) -> None:
        self._unsent = bytearray(b"%PDF-1.5\n%\xe2\xe3\xcf\xd3\n")
        self._sent = 0
        self._offsets: dict[int, int] = {}
        self._numbers = count(_FONT + 1)

    def add(self, entries: str, stream: bytes | None = None, *, number: int = 0) -> str:
        """Write a dictionary, with its stream if it has one, and return a reference to it."""
        number = number or next(self._numbers)
        self._offsets[number] = self._sent + len(self._unsent)
        if stream is None:
            self._unsent += f"{number} 0 obj\n<<{entries}>>\nendobj\n".encode()
        else:
            self._unsent += f"{number} 0 obj\n<<{entries} /Length {len(stream)}>>\n".encode()
            self._unsent += b"stream\n%b\nendstream\nendobj\n" % stream
        return f"{number} 0 R"

    def add_compressed(self, stream: bytes, entries: str = "") -> str:
        """Write a stream compressed with Deflate, and return a reference to it."""
        return self.add(f"{entries} /Filter /FlateDecode", zlib.compress(stream))

    def end(self, trailer: str) -> None:
        """Write the cross-reference table and the trailer."""
        start, size = self._sent + len(self._unsent), len(self._offsets) + 1
        rows = "".join(f"{offset:010} 00000 n \n" for _, offset in sorted(self._offsets.items()))
        self._unsent += (
            f"xref\n0 {size}\n0000000000 65535 f \n{rows}"
            f"trailer\n<</Size {size} {trailer}>>\nstartxref\n{start}\n%%EOF\n"
        ).encode()

    def take(self) -> bytes:
        """Return the bytes written since the last call, and empty the buffer."""
        data = bytes(self._unsent)
        self._sent += len(data)
        self._unsent.clear()
        return data


def _add_page(file: _PdfFile, page: PdfPage, characters: CharacterCodes) -> str:
    """Write a page with its pictures and invisible text, and return a reference to it."""
    resources, operators = [], []
    for index, image in enumerate(page.images):
        x, y, w, h = image.region
        left, top = image.left - x * image.scale, page.height - image.top + y * image.scale
        resources.append(f"/I{index} {_add_image(file, image.data)}")
        operators += [
            # From here on, places are pixels of the newspaper's page.
            f"q {image.scale:.6f} 0 0 {-image.scale:.6f} {left:.3f} {top:.3f} cm",
            f"q {w} 0 0 {-h} {x} {y + h} cm /I{index} Do Q",
            "BT 3 Tr /F 1 Tf",
            *(operator for line in image.lines for operator in text_operators(line, characters)),
            "ET Q",
        ]
    contents = file.add_compressed("\n".join(operators).encode())
    return file.add(
        f"/Type /Page /Parent {_PAGE_TREE} 0 R /Contents {contents} "
        f"/MediaBox [0 0 {page.width:.3f} {page.height:.3f}] "
        f"/Resources <</Font <</F {_FONT} 0 R>> /XObject <<{' '.join(resources)}>>>>"
    )


def _add_image(file: _PdfFile, data: bytes) -> str:
    """Embed a JPEG or a Group 4 TIFF without decoding it, and return a reference to it."""
    with Image.open(io.BytesIO(data)) as image:
        if isinstance(image, TiffImageFile):
            (start,), (length,) = image.tag_v2[STRIPOFFSETS], image.tag_v2[STRIPBYTECOUNTS]
            data = data[start : start + length]
            coding = (
                "/ColorSpace /DeviceGray /BitsPerComponent 1 /Filter /CCITTFaxDecode "
                f"/DecodeParms <</K -1 /Columns {image.width} /Rows {image.height}>>"
            )
        else:
            colours = "/DeviceGray" if image.mode == "L" else "/DeviceRGB"
            coding = f"/ColorSpace {colours} /BitsPerComponent 8 /Filter /DCTDecode"
        size = f"/Width {image.width} /Height {image.height}"
    return file.add(f"/Type /XObject /Subtype /Image {size} {coding}", data)


def _add_font(file: _PdfFile, characters: CharacterCodes) -> None:
    """Write the blank font, with the mapping of every character code that the pages used."""
    program = file.add_compressed(blank_font(), f"/Length1 {len(blank_font())}")
    descriptor = file.add(
        f"/Type /FontDescriptor /FontName /{FONT_NAME} /FontFile2 {program} /Flags 5 "
        f"/FontBBox [0 {DESCENT} {ADVANCE} {ASCENT}] /Ascent {ASCENT} /Descent {DESCENT} "
        f"/CapHeight {ASCENT} /ItalicAngle 0 /StemV 80"
    )
    every_code_to_the_blank = file.add_compressed(b"\0\1" * (len(characters) + 1))
    glyphs = file.add(
        f"/Type /Font /Subtype /CIDFontType2 /BaseFont /{FONT_NAME} /DW {ADVANCE} "
        f"/FontDescriptor {descriptor} /CIDToGIDMap {every_code_to_the_blank} "
        "/CIDSystemInfo <</Registry (Adobe) /Ordering (Identity) /Supplement 0>>"
    )
    to_unicode = file.add_compressed(characters.to_unicode())
    file.add(
        f"/Type /Font /Subtype /Type0 /BaseFont /{FONT_NAME} /Encoding /Identity-H "
        f"/DescendantFonts [{glyphs}] /ToUnicode {to_unicode}",
        number=_FONT,
    )


def _string(text: str) -> str:
    """Return text as a PDF string, in hexadecimal so that no character needs escaping."""
    return f"<feff{utf16(text)}>"
