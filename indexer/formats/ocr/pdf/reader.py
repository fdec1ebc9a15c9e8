"""A PDF's pages: their words, gathered into lines and blocks, and their pictures."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Final, NamedTuple

import numpy as np
from PIL import Image, ImageChops

from indexer.errors import DeliveryError
from indexer.formats import limits
from indexer.formats.ocr.lines import settle_words
from indexer.formats.ocr.page import BlockKind, OcrBlock, OcrFile, OcrPage, OcrWords, PagePicture
from indexer.formats.ocr.pdf.pdfium_pool import pdfium
from indexer.model import LINE_END, PARAGRAPH_END, UNKNOWN_CONFIDENCE

_MARKS_WITHIN: Final = 1024  # bytes of either end of the file
_NOT_TEXT: Final = re.compile("[\0-\x1f\x7f-\x9f\ufffe\uffff]")
_WORDS_OF_A_STAMP: Final = 30  # such as "Digitized by", printed on a scan that has no other text
# In heights of the type.
_WIDEST_SPACE: Final = 8  # a narrow justified column has very wide ones
_WIDEST_LEADING: Final = 0.8


class _Edges(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def height(self) -> float:
        return self.bottom - self.top

    def upright(self, turns: int) -> "_Edges":
        """As it is when the page is turned to read text of so many anticlockwise quarter turns."""
        left, top, right, bottom = self
        for _ in range(turns):
            left, top, right, bottom = -bottom, left, -top, right
        return _Edges(left, top, right, bottom)


class _SetWord(NamedTuple):
    text: str
    box: _Edges
    body: _Edges  # the whole height of its type, and upright
    turns: int


def is_pdf(path: Path) -> bool:
    """By its name, so that a damaged one is refused as a PDF; by its start, if it has no suffix."""
    if path.suffix:
        return path.suffix.lower() == ".pdf"
    try:
        with path.open("rb") as file:
            return file.read(5) == b"%PDF-"
    except OSError:
        return False


def read_pdf(path: Path, _: bytes = b"") -> OcrFile:
    """A page at a time: the file may be larger than memory."""
    _check_whole(path)
    pages, count, seen = [], 0, Counter[str]()
    with pdfium() as process:
        length = process.ask("count", path, seconds=limits.PDF_SECONDS)
        limits.check(path, length, limits.ISSUE_PAGES, "pages")
        for number in range(length):
            try:
                described = process.ask("describe", path, number, seconds=limits.PDF_SECONDS)
            except DeliveryError as error:
                raise DeliveryError(path, f"{error.cause} (page {number + 1})") from None
            size, dpi, digest, is_bare_scan, words = described
            count += len(words)
            limits.check(path, count, limits.ISSUE_WORDS, "words")
            page = _page(path, list(_shown(words, size)), size)
            # Two pages of one file that look the same are still two scans.
            stamp = hashlib.sha256(f"{digest} {seen[digest]}".encode()).hexdigest()[:16]
            seen[digest] += 1
            needs_ocr = len(page.words.text) <= _WORDS_OF_A_STAMP * is_bare_scan
            page.dpi, page.picture = (
                dpi,
                PagePicture(size[0], size[1], dpi, stamp, number, needs_ocr),
            )
            pages.append(page)
        process.ask("close", path, seconds=limits.PDF_SECONDS)
    if not pages:
        raise DeliveryError(path, "the PDF has no pages")
    return OcrFile(pages)


def count_pages(path: Path) -> int:
    with pdfium() as process:
        return int(process.ask("count", path, seconds=limits.PDF_SECONDS))


def render_pdf(
    path: Path, number: int, size: tuple[int, int], area: tuple[int, int, int, int]
) -> Image.Image:
    """An area, by its edges, of a page drawn at this size. It is grey if it has no colour."""
    with pdfium() as process:
        seconds = 4 * limits.PDF_SECONDS
        pixels = process.ask("render", path, number, tuple(size), tuple(area), seconds=seconds)
    extent = area[2] - area[0], area[3] - area[1]
    red, green, blue, _ = Image.frombuffer("RGBX", extent, pixels, "raw", "RGBX", 0, 1).split()
    if any(ImageChops.difference(red, other).getbbox() for other in (green, blue)):
        return Image.merge("RGB", (red, green, blue))
    return red


def _check_whole(path: Path) -> None:
    """PDFium would show what it could of a file that is cut short, and say nothing."""
    try:
        with path.open("rb") as file:
            head = file.read(_MARKS_WITHIN)
            file.seek(max(file.seek(0, 2) - 64 * _MARKS_WITHIN, 0))
            tail = file.read().rstrip(b"\0 \r\n")[-_MARKS_WITHIN:]
    except OSError as error:
        raise DeliveryError(path, f"it cannot be read: {error.strerror}") from None
    if b"%PDF-" not in head:
        raise DeliveryError(path, "it is not a PDF" if head else "the file is empty")
    if b"%%EOF" not in tail:
        raise DeliveryError(path, "the PDF is damaged: it is cut short")


def _shown(
    words: list[tuple[str, tuple[float, ...], tuple[float, ...], int]], size: tuple[int, int]
) -> Iterator[_SetWord]:
    """What is cropped away is no part of the page: it is often the other half of a spread."""
    for written, ink, type_body, turns in words:
        # PDFium gives a letter beyond the first plane as two halves.
        letters = written.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        text, box, body = _NOT_TEXT.sub("", letters), _Edges(*ink), _Edges(*type_body)
        # The font of an OCR layer may have no ink, or only a stroke at the start of each letter.
        if box.upright(turns).height < body.upright(turns).height / 10:
            box = body
        elif turns % 2:
            box = box._replace(top=body.top, bottom=body.bottom)
        else:
            box = box._replace(left=body.left, right=body.right)
        x, y = (box.left + box.right) / 2, (box.top + box.bottom) / 2
        if text and 0 <= x <= size[0] and 0 <= y <= size[1]:
            yield _SetWord(text, box, body.upright(turns), turns)


def _page(path: Path, words: list[_SetWord], size: tuple[int, int]) -> OcrPage:
    """The words stay in the order in which the file sets them, which is mostly that of reading."""
    flags = np.zeros(len(words), np.uint8)
    blocks = [OcrBlock(BlockKind.OTHER, None, 0, 0, len(words))]
    above = None
    for start, stop, line in _lines(words):
        flags[stop - 1] = LINE_END
        rotation = 90 * words[start].turns
        if not (above and rotation == blocks[-1].rotation and _follows(above, line)):
            place = len(blocks)
            blocks.append(OcrBlock(BlockKind.TEXT, blocks[0], place, start, last=place))
        blocks[-1].stop, blocks[-1].rotation, above = stop, rotation, line
    blocks[0].last = len(blocks) - 1
    flags[[block.stop - 1 for block in blocks[1:]]] |= PARAGRAPH_END
    boxes = np.array([word.box for word in words], np.float64).reshape(-1, 4)
    boxes[:, 2:] -= boxes[:, :2]
    confidence = np.full(len(words), UNKNOWN_CONFIDENCE, np.uint8)
    text = [word.text for word in words]
    page = OcrPage(OcrWords(text, boxes, confidence, flags, {}, {}), blocks, size)
    settle_words(path, page, np.ones(len(words), np.uint8))
    return page


def _lines(words: list[_SetWord]) -> Iterator[tuple[int, int, _Edges]]:
    start = 0
    for stop in range(1, len(words) + 1):
        if stop == len(words) or not _is_beside(words[stop - 1], words[stop]):
            lefts, tops, rights, bottoms = zip(*(w.body for w in words[start:stop]), strict=True)
            yield start, stop, _Edges(min(lefts), min(tops), max(rights), max(bottoms))
            start = stop


def _is_beside(one: _SetWord, other: _SetWord) -> bool:
    a, b = one.body, other.body
    shared = min(a.bottom, b.bottom) - max(a.top, b.top)
    return (
        one.turns == other.turns
        and shared > 0.6 * min(a.height, b.height)
        and max(b.left - a.right, a.left - b.right) < _WIDEST_SPACE * max(a.height, b.height)
    )


def _follows(above: _Edges, line: _Edges) -> bool:
    """Whether a line is the next of the same block: just below, in type of a like size."""
    least, most = sorted((above.height, line.height))
    return (
        above.top < line.top < above.bottom + _WIDEST_LEADING * least
        and line.left < above.right
        and above.left < line.right
        and most < 1.6 * least
    )
