"""What a page image's header says, and whether the file looks whole. Nothing is decoded."""

import hashlib
import math
import os
import struct
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO, NamedTuple

from PIL import ImageFile, Jpeg2KImagePlugin, JpegImagePlugin, PngImagePlugin, TiffImagePlugin
from PIL.ExifTags import Base

from indexer.errors import DeliveryError
from indexer.formats import limits
from indexer.formats.limits import LimitError

_FEW_SHADES = 8
_SAMPLE = 16384
_SIDEWAYS = (5, 6, 7, 8)  # orientations
_MOST_FRAMES = 10_000
_THUMBNAIL_SIDE = 512
_REDUCED, _PAGE, _MASK = 1, 2, 4  # bits of NewSubfileType
_CUT_SHORT = "it is cut short"

# Pillow knows 16-bit grey whose zero is white only in the other byte order.
TiffImagePlugin.OPEN_INFO.setdefault((b"MM", 0, (1,), 1, (16,), ()), ("I;16B", "I;16B"))


class _BigEndianBigTiff(TiffImagePlugin.TiffImageFile):
    """Pillow seeks BigTIFF's mark only in the byte where a little-endian file has it."""

    def _seek(self, frame: int) -> None:
        if not self._frame_pos:
            assert self.fp is not None
            self.fp.seek(8)
            self._TiffImageFile__next = int.from_bytes(self.fp.read(8))
            self.tag_v2 = TiffImagePlugin.ImageFileDirectory_v2(b"II+" + bytes(13), prefix=b"MM")
        super()._seek(frame)


_Opener = Callable[[BinaryIO], ImageFile.ImageFile]
# Opened by their own classes, since Image.open would apply Pillow's smaller limit on pixels.
_FORMATS: tuple[tuple[tuple[bytes, ...], _Opener], ...] = (
    ((b"II*\0", b"MM\0*", b"II+\0"), TiffImagePlugin.TiffImageFile),
    ((b"MM\0+",), _BigEndianBigTiff),
    ((b"\0\0\0\x0cjP  ", b"\xff\x4f\xff\x51"), Jpeg2KImagePlugin.Jpeg2KImageFile),
    ((b"\xff\xd8\xff",), JpegImagePlugin.JpegImageFile),
    ((b"\x89PNG\r\n\x1a\n",), PngImagePlugin.PngImageFile),
)


class ImageHeader(NamedTuple):
    """The size is that of the picture once it is turned upright."""

    width: int
    height: int
    dpi: int | None
    stamp: str
    frame: int = 0  # these two are as a Scan has them
    orientation: int = 1

    def as_stored(self) -> "ImageHeader":
        if self.orientation in _SIDEWAYS:
            return self._replace(width=self.height, height=self.width, orientation=1)
        return self._replace(orientation=1)


class _Frame(NamedTuple):
    header: ImageHeader
    kind: int  # its NewSubfileType
    is_whole: bool


def open_image(file: BinaryIO, frame: int = 0) -> ImageFile.ImageFile:
    """One picture of a file, not yet decoded."""
    head = file.read(8)
    opener = next((opener for marks, opener in _FORMATS if head.startswith(marks)), None)
    if opener is None:
        raise ValueError("it is not TIFF, JPEG 2000, JPEG or PNG" if head else "the file is empty")
    file.seek(0)
    image = opener(file)
    if frame:
        image.seek(frame)
    return image


def read_header(path: Path) -> ImageHeader:
    """That of the file's first page."""
    return read_headers(path)[0]


def read_headers(path: Path) -> list[ImageHeader]:
    """One for each page in the file, up to any that is damaged. Only a TIFF holds several.

    Raises DeliveryError if the first is damaged, and LimitError if one is too large.
    """
    try:
        with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
            return _read_headers(path, file)
    except DeliveryError:
        raise
    # Pillow's plug-ins raise whatever a damaged header leads them to.
    except Exception as error:
        cause = error.strerror if isinstance(error, OSError) and error.strerror else str(error)
        if cause == "unknown pixel mode":
            cause = "its kind of samples cannot be read: save it with 1, 8 or 16 bits to a sample"
            raise DeliveryError(path, cause) from None
        raise DeliveryError(path, f"the image is damaged: {cause or 'bad header'}") from None


def _read_headers(path: Path, file: BinaryIO) -> list[ImageHeader]:
    size = os.fstat(file.fileno()).st_size
    samples = []
    for offset in (0, size // 2, max(size - _SAMPLE, 0)):
        file.seek(offset)
        samples.append(file.read(_SAMPLE))
    more = b""
    if len(set(samples[1])) < _FEW_SHADES and size > 3 * _SAMPLE:
        # An uncompressed page that is blank across its middle is like any other there.
        file.seek(0)
        more = hashlib.file_digest(file, "sha256").digest()  # type: ignore[call-overload]
    file.seek(0)
    image = open_image(file)
    tags = getattr(image, "tag_v2", {})  # these follow the image from frame to frame

    def frame() -> _Frame:
        kind = tags.get(Base.NewSubfileType, 0) | _REDUCED * (tags.get(Base.SubfileType) == 2)
        return _Frame(_header(image), kind, _is_whole(image, file, size, samples[-1]))

    frames, has_subdirectories = [frame()], Base.SubIFDs in tags
    with suppress(Exception):  # EOFError after the last; and a damaged one spoils none before it
        while tags and len(frames) < _MOST_FRAMES:
            image.seek(len(frames))
            frames.append(frame())
    pages = [each for number, each in enumerate(frames) if _is_page(frames, number)]
    if not pages and has_subdirectories:
        cause = "its main image is only a thumbnail, and a page in a SubIFD cannot be read"
        raise DeliveryError(path, f"{cause}: save it as a plain TIFF")
    headers = []
    for number, (header, _, is_whole) in enumerate(pages or frames[:1]):
        if header.width * header.height > limits.IMAGE_PIXELS:
            cause = f"is over the limit of {limits.IMAGE_PIXELS:,} pixels"
            raise LimitError(path, f"{header.width} × {header.height} {cause}")
        if not is_whole:
            break
        stamp = hashlib.sha256(b"%d " % size + b"".join((*samples, more)) + b" " * number)
        headers.append(header._replace(stamp=stamp.hexdigest()[:16]))
    if not headers:
        raise ValueError(_CUT_SHORT)
    return headers


def _header(image: ImageFile.ImageFile) -> ImageHeader:
    dpi, orientation = float(image.info.get("dpi", (0, 0))[0]), 1
    # Pillow gives a TIFF's size upright already. And it would decode a PNG to look for EXIF.
    if image.format != "TIFF" and "exif" in image.info:
        with suppress(Exception):  # bad EXIF does not harm the picture
            orientation = {n: n for n in range(2, 9)}[image.getexif()[Base.Orientation]]
    width, height = image.size[::-1] if orientation in _SIDEWAYS else image.size
    stated = round(dpi) if 30 <= dpi <= 10000 else None
    return ImageHeader(width, height, stated, "", image.tell(), orientation)


def _is_page(frames: Sequence[_Frame], number: int) -> bool:
    """Not all scanners mark a thumbnail, or a reduced copy, as one."""
    own, kind, _ = frames[number]
    if kind & (_REDUCED | _PAGE | _MASK):
        return not kind & (_REDUCED | _MASK)
    return not any(
        own.width <= (other.width + 1) // 2
        and own.height <= (other.height + 1) // 2
        and own.width < other.width
        and (
            max(own.width, own.height) <= _THUMBNAIL_SIDE
            or math.isclose(own.width * other.height, own.height * other.width, rel_tol=0.005)
        )
        for other, _, _ in frames[max(number - 1, 0) : number + 2]
    )


def _is_whole(image: ImageFile.ImageFile, file: BinaryIO, size: int, tail: bytes) -> bool:
    if isinstance(image, TiffImagePlugin.TiffImageFile):
        tags = image.tag_v2
        offsets = tags.get(TiffImagePlugin.STRIPOFFSETS) or tags.get(TiffImagePlugin.TILEOFFSETS)
        counts = tags.get(TiffImagePlugin.STRIPBYTECOUNTS) or tags.get(
            TiffImagePlugin.TILEBYTECOUNTS, ()
        )
        ends = [start + count for start, count in zip(offsets or (), counts, strict=False)]
        return bool(offsets) and max(ends, default=0) <= size
    if image.format == "PNG":
        return b"IEND" in tail
    if image.format == "JPEG":
        # A small file's tail reaches back to its header, where a thumbnail has an end too.
        return tail.rfind(b"\xff\xd9") > tail.rfind(b"\xff\xda") or b"\xff\xd9" in tail[-64:]
    return _codestream_is_whole(file, size)


def _codestream_is_whole(file: BinaryIO, size: int) -> bool:
    """Whether the JPEG 2000 codestream's box ends within the file, on its end marker."""
    start, end = 0, size
    file.seek(0)
    while not (header := file.read(16)).startswith(b"\xff\x4f"):
        if len(header) < 16:
            return False
        length, kind, long_length = struct.unpack(">I4sQ", header)
        end = start + (long_length if length == 1 else length) if length else size
        if end > size or end < start + 8:
            return False
        if kind == b"jp2c":
            break
        start = file.seek(end)
    file.seek(max(end - 64, 0))
    return b"\xff\xd9" in file.read(64)
