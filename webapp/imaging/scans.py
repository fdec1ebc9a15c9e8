"""Reads pages from their scans, decoding as little as it can, and deskews them.

The OCR's boxes belong to the deskewed picture. The contractor rotated the scan about its centre,
on a canvas grown to hold it, and cut that back to the scan's size: about the centre, or under the
2009 profile from the top left. Rotating a whole page is slow, so only the part that is wanted is
read and turned.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from hashlib import blake2b
from itertools import count
from typing import Final

from PIL import Image

from indexer.archive import DeliveryError, is_pdf
from indexer.model import Crop, Scan
from webapp.imaging.cache import DiskCache, LruCache
from webapp.imaging.decoders import Decoder, PixelCache, open_decoder
from webapp.imaging.decoders.base import reduced
from webapp.imaging.decoders.pdf_page import PdfDecoder
from webapp.imaging.geometry import Rect, Size

_DECODED_BYTES: Final = 128 * 2**20
_OPEN_DECODERS: Final = 64
_OVERVIEW_AREA: Final = 4_000_000  # enough to fill a large screen


class ScanReader:
    """A format with no reduced levels must be decoded whole to show the whole page, however
    small. That is done once, and an overview of raw pixels is left in the cache for all.
    """

    def __init__(self, cache: DiskCache) -> None:
        self._cache = cache
        self._decoded: PixelCache = LruCache(_DECODED_BYTES, _bytes_in_memory)
        self._decoders: LruCache[Decoder] = LruCache(_OPEN_DECODERS, lambda _: 1)

    def read(self, scan: Scan, size: Size, area: Rect, level: int, *, excerpt: bool) -> Image.Image:
        """An area of the deskewed page. For an `excerpt`, the rest is not expected to be wanted.

        Raises DeliveryError if the file is gone, changed or damaged.
        """
        with _as_delivery_error(scan):
            decoder = self._open(scan, size)
            overview_level = next(n for n in count() if size.at_level(n).area <= _OVERVIEW_AREA)
            if excerpt or decoder.has_levels or level < overview_level:
                return _deskewed(scan, size, area, level, partial(decoder.read, level=level))
            overview = self._decoded.get_or_make(
                (decoder, "overview"), partial(self._overview, scan, decoder, overview_level)
            )
            read = partial(reduced, overview, levels=level - overview_level)
            return _deskewed(scan, size, area, level, read)

    def is_bitonal(self, scan: Scan, size: Size) -> bool:
        with suppress(DeliveryError), _as_delivery_error(scan):
            return self._open(scan, size).is_bitonal
        return False

    def _open(self, scan: Scan, size: Size) -> Decoder:
        status = scan.path.stat()
        decoder = self._decoders.get_or_make(
            (scan, status.st_size, status.st_mtime_ns),
            lambda: (
                PdfDecoder(scan.path, size, self._decoded, scan.frame)
                if is_pdf(scan.path)
                else open_decoder(scan.path, self._decoded, scan.frame, scan.orientation)
            ),
        )
        if decoder.size != size:
            cause = "it is {} × {} pixels, but was {} × {} when it was loaded"
            raise ValueError(cause.format(*decoder.size, *size))
        return decoder

    def _overview(self, scan: Scan, decoder: Decoder, level: int) -> Image.Image:
        size = decoder.size.at_level(level)
        identity = (
            scan.path,
            scan.stamp,
            scan.path.stat().st_mtime_ns,
            size,
            scan.frame,
            scan.orientation,
        )
        key = blake2b(repr(identity).encode(), digest_size=16).hexdigest()
        with self._cache.lock_entry(key, kind="overview") as pixels:
            if pixels is None:
                overview = decoder.read_whole(level)
                self._cache.put(key, overview.tobytes())
                return overview
        mode = "L" if len(pixels) == size.area else "RGB"
        return Image.frombuffer(mode, size, pixels, "raw", mode, 0, 1)


@contextmanager
def _as_delivery_error(scan: Scan) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise DeliveryError(scan.path, "the image is no longer there") from None
    except DeliveryError:
        raise
    except Exception as error:  # decoders answer a damaged file with errors of every class
        raise DeliveryError(scan.path, f"the image cannot be read: {error}") from error


def _bytes_in_memory(image: Image.Image) -> int:
    return image.width * image.height * (1 if image.mode == "L" else 4)


def _deskewed(
    scan: Scan, size: Size, area: Rect, level: int, read: Callable[[Rect], Image.Image]
) -> Image.Image:
    """An area of the page at a level, given a way to read areas of its scan at that level."""
    if not scan.angle:
        return read(area)
    cos, sin = math.cos(math.radians(scan.angle)), math.sin(math.radians(scan.angle))
    half_width, half_height = (side / 2 / 2**level for side in size)
    pivot_x, pivot_y = half_width, half_height
    if scan.crop is Crop.TOP_LEFT:
        pivot_x = half_width * abs(cos) + half_height * abs(sin)
        pivot_y = half_width * abs(sin) + half_height * abs(cos)

    def on_scan(x: int, y: int) -> tuple[float, float]:
        across, down = x - pivot_x, y - pivot_y
        return half_width + cos * across - sin * down, half_height + sin * across + cos * down

    corners = [on_scan(x, y) for x in (area.left, area.right) for y in (area.top, area.bottom)]
    xs, ys = zip(*corners, strict=True)
    needed = Rect.around(min(xs), min(ys), max(xs), max(ys)).grown(1).within(size.at_level(level))
    if needed.is_empty:
        return Image.new("L", area.size, "white")
    x, y = corners[0]
    return read(needed).transform(
        area.size,
        Image.Transform.AFFINE,
        (cos, -sin, x - needed.left, sin, cos, y - needed.top),
        Image.Resampling.BILINEAR,
        fillcolor="white",
    )
