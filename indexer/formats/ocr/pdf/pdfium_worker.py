"""The only code that calls PDFium. It runs as a program, which `pdfium_pool` starts and asks.

It imports nothing of Backnumber's, so that it starts quickly. Each request on standard input is a
pickle of (seconds, method, path, arguments), and each answer one of (cause of failure, result).
"""

import ctypes
import hashlib
import math
import pickle
import resource
import signal
import sys
import unicodedata
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, Final

import pypdfium2
from pypdfium2 import raw

_MEMORY: Final = 4 * 2**30
_PAGES_AT_ONE_OPENING: Final = 16  # an open document keeps all that it has parsed
_DPI: Final = 300  # for a page that is not a scan
_LEAST_SCAN: Final = 1200  # pixels on its longer side
_MOST_PIXELS: Final = 150_000_000
_MOST_PIXELS_UNSCANNED: Final = 50_000_000
_LONGEST_SIDE: Final = 30_000
_LINE_END_HYPHEN: Final = 2  # PDFium's own mark

_Edges = tuple[float, float, float, float]  # left, top, right, bottom


class _OpenFile:
    """Keeps the last page open, since a page holds its decoded pictures for the next tile."""

    def __init__(self) -> None:
        self._identity: object = None
        self._document: Any = None
        self._page: Any = None
        self._number = self._opened = -1

    def count(self, path: Path) -> int:
        return len(self._open(path))

    def close(self, _: Path) -> None:
        if self._document is not None:
            self._document.close()
        self._identity = self._document = self._page = None

    def describe(self, path: Path, number: int) -> tuple[object, ...]:
        """Size in pixels, resolution, stamp, whether it is a scan with no OCR layer, and words."""
        page = self._load(path, number)
        width, height = page.get_size()
        digest = hashlib.sha256(repr((page.get_bbox(), page.get_rotation())).encode())
        scanned, has_hidden_text, has_print = _survey(page, digest.update)
        most = _MOST_PIXELS if scanned else _MOST_PIXELS_UNSCANNED
        scale = min(
            scanned or _DPI / 72,
            math.sqrt(most / (width * height)),
            _LONGEST_SIDE / max(width, height),
        )
        size = max(round(width * scale), 1), max(round(height * scale), 1)
        words = list(_words(page, size))
        if has_print:
            digest.update(ascii([word[0] for word in words]).encode())
        is_bare_scan = bool(scanned) and not has_hidden_text
        return size, round(scale * 72), digest.hexdigest(), is_bare_scan, words

    def render(
        self, path: Path, number: int, size: tuple[int, int], area: tuple[int, ...]
    ) -> bytes:
        """RGBX pixels of an area of the page, as it is when drawn at this size."""
        left, top, right, bottom = area
        page, width, height = self._load(path, number), right - left, bottom - top
        bitmap = pypdfium2.PdfBitmap.new_native(width, height, raw.FPDFBitmap_BGRx)
        raw.FPDFBitmap_FillRect(bitmap, 0, 0, width, height, 0xFFFFFFFF)
        flags = raw.FPDF_ANNOT | raw.FPDF_REVERSE_BYTE_ORDER
        raw.FPDF_RenderPageBitmap(bitmap, page, -left, -top, *size, 0, flags)
        pixels = bytes(bitmap.buffer)
        bitmap.close()
        return pixels

    def _open(self, path: Path) -> Any:
        status = path.stat()
        identity = path, status.st_size, status.st_ctime_ns
        if identity != self._identity or self._opened >= _PAGES_AT_ONE_OPENING:
            self.close(path)
            self._document, self._identity, self._opened = pypdfium2.PdfDocument(path), identity, 0
        return self._document

    def _load(self, path: Path, number: int) -> Any:
        document = self._open(path)
        if self._page is None or number != self._number:
            if self._page is not None:
                self._page.close()
                self._page = None
            self._page, self._number = document[number], number
            self._opened += 1
        return self._page


def _survey(page: Any, stamp: Callable[[bytes], None]) -> tuple[float, bool, bool]:
    """Pixels to the point of the page's scan, or 0; and whether it has unseen and seen text.

    `stamp` is given all that is seen, so it is the same in any file and under any OCR layer.
    """
    width, height = page.get_size()
    scanned, has_hidden_text, has_print = 0.0, False, False
    colour = [ctypes.c_uint() for _ in range(4)]
    for each in page.get_objects():
        if each.type == raw.FPDF_PAGEOBJ_FORM:
            continue
        if each.type == raw.FPDF_PAGEOBJ_TEXT:
            if raw.FPDFTextObj_GetTextRenderMode(each) == raw.FPDF_TEXTRENDERMODE_INVISIBLE:
                has_hidden_text = True
                continue
            has_print = True
        raw.FPDFPageObj_GetFillColor(each, *colour)
        stamp(repr((each.get_bounds(), [value.value for value in colour])).encode())
        if each.type == raw.FPDF_PAGEOBJ_IMAGE:
            stamp(each.get_data())
            (across, down), matrix = each.get_px_size(), _matrix(each)
            area = abs(matrix.a * matrix.d - matrix.b * matrix.c)
            if area >= width * height / 2 and max(across, down) >= _LEAST_SCAN:
                scanned = max(scanned, math.sqrt(across * down / area))
    stamp(b"%d" % raw.FPDFPage_GetAnnotCount(page))
    return scanned, has_hidden_text, has_print


def _words(page: Any, size: tuple[int, int]) -> Iterator[tuple[str, _Edges, _Edges, int]]:
    """Each word, the edges in pixels of its ink and of its type, and its quarter turns."""
    in_pixels, turned = _to_pixels(page, size), page.get_rotation()
    # PDFium orders the text as if it ran across the page as shown, so it is shown upright.
    page.set_rotation(_text_rotation(page))
    try:
        text = page.get_textpage()
    finally:
        page.set_rotation(turned)
    for first, letters, inks, bodies in _runs(text.raw):
        angle = raw.FPDFText_GetCharAngle(text, first)  # clockwise
        turns = round(-(math.degrees(angle) + turned) / 90) % 4
        yield _as_read(letters, bodies, angle), in_pixels(inks), in_pixels(bodies), turns
    text.close()


def _as_read(letters: list[str], bodies: list[_Edges], angle: float) -> str:
    """PDFium turns round the letters of a right-to-left word, unless each is set by itself."""
    word = "".join(letters)
    if word.isascii():
        return word
    along = [x * math.cos(angle) - y * math.sin(angle) for x, y, *_ in bodies]
    kinds = set(map(unicodedata.bidirectional, word))
    if kinds & {"R", "AL"} and not kinds & {"L", "EN", "AN"} and along[0] < along[-1]:
        return "".join(letters[at] for at in sorted(range(len(along)), key=lambda at: -along[at]))
    return word


def _text_rotation(page: Any) -> int:
    """That of most of the text, in degrees anticlockwise."""
    matrices = map(_matrix, page.get_objects([raw.FPDF_PAGEOBJ_TEXT]))
    turns = [round(math.degrees(math.atan2(each.b, each.a)) / 90) % 4 for each in matrices]
    return 90 * max(range(4), key=turns.count)


def _matrix(placed: Any) -> Any:
    matrix = placed.get_matrix()
    while (placed := placed.container) is not None:
        matrix = matrix.multiply(placed.get_matrix())
    return matrix


def _runs(text: Any) -> Iterator[tuple[int, list[str], list[_Edges], list[_Edges]]]:
    """Letters with no space or leap between them, after the index of the first."""
    left, right, bottom, top = (ctypes.c_double() for _ in range(4))
    body = raw.FS_RECTF()
    first, letters = 0, list[str]()
    inks, bodies = list[_Edges](), list[_Edges]()
    for index in range(raw.FPDFText_CountChars(text)):
        code = raw.FPDFText_GetUnicode(text, index)
        letter = "-" if code == _LINE_END_HYPHEN else chr(min(code, sys.maxunicode))
        is_space = letter.isspace()
        if not is_space:
            raw.FPDFText_GetLooseCharBox(text, index, body)
            edges = body.left, body.bottom, body.right, body.top
        if letters and (
            is_space
            or _are_apart(bodies[-1], edges)
            or (_is_over(edges, bodies) and _starts_anew(text, index, letters[-1] + letter))
        ):
            yield first, letters, inks, bodies
            letters, inks, bodies = [], [], []
        if not is_space:
            first = first if letters else index
            raw.FPDFText_GetCharBox(text, index, left, right, bottom, top)
            letters.append(letter)
            inks.append((left.value, bottom.value, right.value, top.value))
            bodies.append(edges)
            if code == _LINE_END_HYPHEN:
                yield first, letters, inks, bodies
                letters, inks, bodies = [], [], []
    if letters:
        yield first, letters, inks, bodies


def _are_apart(one: _Edges, other: _Edges) -> bool:
    gap = max(other[0] - one[2], one[0] - other[2], other[1] - one[3], one[1] - other[3])
    return gap > max(one[2] - one[0], one[3] - one[1], other[2] - other[0], other[3] - other[1])


def _is_over(letter: _Edges, word: list[_Edges]) -> bool:
    x, y, first, last = (letter[0] + letter[2]) / 2, (letter[1] + letter[3]) / 2, word[0], word[-1]
    return first[0] < x < last[2] and first[1] < y < last[3]


def _starts_anew(text: Any, index: int, pair: str) -> bool:
    """Some OCR layers set a word's other readings on top of it. So are accents and ligatures."""
    if not all(unicodedata.category(letter) in ("Lu", "Ll", "Nd") for letter in pair):
        return False
    one, other = (raw.FPDFText_GetTextObject(text, at) for at in (index - 1, index))
    return bytes(one) != bytes(other)


def _to_pixels(page: Any, size: tuple[int, int]) -> Callable[[list[_Edges]], _Edges]:
    """From boxes in the page's own space to the one around them, once it is cropped and turned."""
    x, y = ctypes.c_double(), ctypes.c_double()
    corners = []
    for corner in ((0, 0), size):
        raw.FPDF_DeviceToPage(page, 0, 0, *size, 0, *corner, x, y)
        corners.append((x.value, y.value))
    (x0, y0), (x1, y1) = corners
    is_sideways = page.get_rotation() % 180

    def around(boxes: list[_Edges]) -> _Edges:
        lefts, bottoms, rights, tops = zip(*boxes, strict=True)
        xs = sorted((edge - x0) / (x1 - x0) for edge in (min(lefts), max(rights)))
        ys = sorted((edge - y0) / (y1 - y0) for edge in (min(bottoms), max(tops)))
        (left, right), (top, bottom) = (ys, xs) if is_sideways else (xs, ys)
        return left * size[0], top * size[1], right * size[0], bottom * size[1]

    return around


def _cause(error: Exception) -> str:
    if getattr(error, "err_code", 0) in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
        return "the PDF is encrypted; save a copy that needs no password"
    if isinstance(error, OSError):
        return f"it cannot be read: {error.strerror or 'there is no such file'}"
    if isinstance(error, MemoryError):
        return f"the PDF needs more than {_MEMORY // 2**30} GiB of memory"
    return f"the PDF is damaged: {error}"


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    _, most = resource.getrlimit(resource.RLIMIT_AS)
    resource.setrlimit(resource.RLIMIT_AS, (_MEMORY if most < 0 else min(_MEMORY, most), most))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    file = _OpenFile()
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        seconds, method, path, arguments = pickle.load(sys.stdin.buffer)
        # Either signal ends the process, even within PDFium, and even if the parent has gone.
        signal.setitimer(signal.ITIMER_PROF, seconds)
        signal.setitimer(signal.ITIMER_REAL, 10 * seconds)
        try:
            answer = "", getattr(file, method)(Path(path), *arguments)
        except Exception as error:
            answer = _cause(error), None
        signal.setitimer(signal.ITIMER_REAL, 0)
        pickle.dump(answer, sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    _serve()
