"""What a page image's header says, and whether the file looks whole. Nothing is decoded."""

import hashlib
import os
import struct
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO, NamedTuple

from PIL import ImageFile, Jpeg2KImagePlugin, JpegImagePlugin, PngImagePlugin, TiffImagePlugin

from indexer.errors import DeliveryError
from indexer.formats import limits
from indexer.formats.limits import LimitError

_SAMPLE = 16384
_Opener = Callable[[BinaryIO], ImageFile.ImageFile]
# Opened by their own classes, since Image.open would apply Pillow's smaller limit on pixels.
_FORMATS: tuple[tuple[tuple[bytes, ...], _Opener], ...] = (
    ((b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"), TiffImagePlugin.TiffImageFile),
    ((b"\0\0\0\x0cjP  ", b"\xff\x4f\xff\x51"), Jpeg2KImagePlugin.Jpeg2KImageFile),
    ((b"\xff\xd8\xff",), JpegImagePlugin.JpegImageFile),
    ((b"\x89PNG\r\n\x1a\n",), PngImagePlugin.PngImageFile),
)
_CUT_SHORT = "it is cut short"


class ImageHeader(NamedTuple):
    width: int
    height: int
    dpi: int | None
    stamp: str


def read_header(path: Path) -> ImageHeader:
    """Raises DeliveryError if the image is damaged, and LimitError if it is too large."""
    try:
        with path.open("rb") as file:
            return _read_header(path, file)
    except DeliveryError:
        raise
    # Pillow's plug-ins raise whatever a damaged header leads them to.
    except Exception as error:
        cause = error.strerror if isinstance(error, OSError) and error.strerror else str(error)
        raise DeliveryError(path, f"the image is damaged: {cause or 'bad header'}") from None


def _read_header(path: Path, file: BinaryIO) -> ImageHeader:
    size = os.fstat(file.fileno()).st_size
    samples = []
    for offset in (0, size // 2, max(size - _SAMPLE, 0)):
        file.seek(offset)
        samples.append(file.read(_SAMPLE))
    head, _, tail = samples
    opener = next((opener for marks, opener in _FORMATS if head.startswith(marks)), None)
    if opener is None:
        raise ValueError("it is not TIFF, JPEG 2000, JPEG or PNG" if size else "the file is empty")
    file.seek(0)
    with warnings.catch_warnings(action="ignore"):
        image = opener(file)
        width, height = image.size
        if width * height > limits.IMAGE_PIXELS:
            cause = f"{width} × {height} is over the limit of {limits.IMAGE_PIXELS:,} pixels"
            raise LimitError(path, cause)
        if not _is_whole(image, file, size, tail):
            raise ValueError(_CUT_SHORT)
    dpi = float(image.info.get("dpi", (0, 0))[0])
    stamp = hashlib.sha256(b"%d " % size + b"".join(samples)).hexdigest()[:16]
    return ImageHeader(width, height, round(dpi) if 30 <= dpi <= 10000 else None, stamp)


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
