"""Writes a PDF as it is sent. PDF libraries hold a whole document, and an issue can be large."""

import io
import zlib
from collections.abc import Iterable, Iterator
from itertools import count
from typing import Final, NamedTuple

from PIL import Image

from indexer.model import Box
from webapp.imaging.pdf_export.text_layer import (
    ADVANCE,
    ASCENT,
    DESCENT,
    FONT_NAME,
    CharacterCodes,
    PdfWord,
    blank_font,
    text_operators,
    utf16,
)

# Pages refer to these objects, which can only be written last.
_PAGE_TREE: Final = 1
_FONT: Final = 2


class PdfImage(NamedTuple):
    """A picture of a region of a page, and the lines printed there."""

    jpeg: bytes
    region: Box
    lines: list[list[PdfWord]]
    # In points from the PDF page's top left, and points to a pixel of the region.
    left: float
    top: float
    scale: float


class PdfPage(NamedTuple):
    """A page of the PDF, measured in points."""

    width: float
    height: float
    label: str
    images: list[PdfImage]


def write_pdf(pages: Iterable[PdfPage], *, title: str, language: str = "") -> Iterator[bytes]:
    """Gives the file a page at a time, and holds no more than that."""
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
    def __init__(self) -> None:
        self._unsent = bytearray(b"%PDF-1.5\n%\xe2\xe3\xcf\xd3\n")
        self._sent = 0
        self._offsets: dict[int, int] = {}
        self._numbers = count(_FONT + 1)

    def add(self, entries: str, stream: bytes | None = None, *, number: int = 0) -> str:
        """Write a dictionary, with its stream if it has one, and give a reference to it."""
        number = number or next(self._numbers)
        self._offsets[number] = self._sent + len(self._unsent)
        if stream is None:
            self._unsent += f"{number} 0 obj\n<<{entries}>>\nendobj\n".encode()
        else:
            self._unsent += f"{number} 0 obj\n<<{entries} /Length {len(stream)}>>\n".encode()
            self._unsent += b"stream\n%b\nendstream\nendobj\n" % stream
        return f"{number} 0 R"

    def add_compressed(self, stream: bytes, entries: str = "") -> str:
        return self.add(f"{entries} /Filter /FlateDecode", zlib.compress(stream))

    def end(self, trailer: str) -> None:
        start, size = self._sent + len(self._unsent), len(self._offsets) + 1
        rows = "".join(f"{offset:010} 00000 n \n" for _, offset in sorted(self._offsets.items()))
        self._unsent += (
            f"xref\n0 {size}\n0000000000 65535 f \n{rows}"
            f"trailer\n<</Size {size} {trailer}>>\nstartxref\n{start}\n%%EOF\n"
        ).encode()

    def take(self) -> bytes:
        data = bytes(self._unsent)
        self._sent += len(data)
        self._unsent.clear()
        return data


def _add_page(file: _PdfFile, page: PdfPage, characters: CharacterCodes) -> str:
    resources, operators = [], []
    for index, image in enumerate(page.images):
        x, y, w, h = image.region
        left, top = image.left - x * image.scale, page.height - image.top + y * image.scale
        resources.append(f"/I{index} {_add_image(file, image.jpeg)}")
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


def _add_image(file: _PdfFile, jpeg: bytes) -> str:
    with Image.open(io.BytesIO(jpeg)) as image:
        colours = "/DeviceGray" if image.mode == "L" else "/DeviceRGB"
        return file.add(
            f"/Type /XObject /Subtype /Image /Width {image.width} /Height {image.height} "
            f"/ColorSpace {colours} /BitsPerComponent 8 /Filter /DCTDecode",
            jpeg,
        )


def _add_font(file: _PdfFile, characters: CharacterCodes) -> None:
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
    meanings = file.add_compressed(characters.to_unicode())
    file.add(
        f"/Type /Font /Subtype /Type0 /BaseFont /{FONT_NAME} /Encoding /Identity-H "
        f"/DescendantFonts [{glyphs}] /ToUnicode {meanings}",
        number=_FONT,
    )


def _string(text: str) -> str:
    """In hexadecimal, where no character needs escaping."""
    return f"<feff{utf16(text)}>"
