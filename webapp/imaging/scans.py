"""Reads pages from their scans, decoding as little as it can, and deskews them.

The OCR's boxes belong to the deskewed picture. The contractor rotated the scan about its centre,
on a canvas grown to hold it, and cut that back to the scan's size: about the centre, or under the
2009 profile from the top left. Rotating a whole page is slow, so only the part that is needed is
read and turned.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from hashlib import blake2b
from itertools import count
from typing import Final, TypeAlias

from PIL import Image

from indexer.archive import DeliveryError, is_pdf
from indexer.model import Crop, Scan
from webapp.imaging.cache import DiskCache, MemoryCache
from webapp.imaging.decoders import Decoder, PixelCache, open_decoder
from webapp.imaging.decoders.base import reduced_area
from webapp.imaging.decoders.pdf_page import PdfDecoder
from webapp.imaging.geometry import Rect, Size

_DECODED_BYTES: Final = 128 * 2**20
_OPEN_DECODERS: Final = 64
_OVERVIEW_AREA: Final = 4_000_000  # enough to fill a large screen

# Returns the state of a scan's file, and raises if that is not the right file.
FileCheck: TypeAlias = Callable[[], str]


class ScanReader:
    """Reads areas of deskewed pages, and caches decoders and decoded pixels.

    A format with no reduced levels must be decoded whole to show the whole page, however small.
    That is done once, and the reduced page, its overview, is left in the disk cache as raw pixels
    for all processes.
    """

    def __init__(self, cache: DiskCache) -> None:
        self._disk_cache = cache
        self._pixel_cache: PixelCache = MemoryCache(_DECODED_BYTES, _bytes_in_memory)
        self._decoders: MemoryCache[Decoder] = MemoryCache(_OPEN_DECODERS)

    def read(
        self,
        scan: Scan,
        size: Size,
        area: Rect,
        level: int,
        *,
        excerpt: bool,
        check: FileCheck = lambda: "",
    ) -> Image.Image:
        """Return an area of the deskewed page, given in the pixels of `level`.

        `excerpt` says that the rest of the page will not be asked for, so no overview is made.
        Raises DeliveryError if the file is gone or damaged, or fails `check`.
        """
        with self._opened(scan, size, check) as (decoder, state):
            overview_level = next(n for n in count() if size.at_level(n).area <= _OVERVIEW_AREA)
            if excerpt or decoder.has_levels or level < overview_level:
                return _read_deskewed(scan, size, area, level, partial(decoder.read, level=level))
            overview = self._pixel_cache.get_or_make(
                (decoder, "overview"),
                partial(self._overview, scan, decoder, overview_level, check, state),
            )
            read = partial(reduced_area, overview, levels=level - overview_level)
            return _read_deskewed(scan, size, area, level, read)

    def is_bitonal(self, scan: Scan, size: Size, check: FileCheck) -> bool:
        """Return whether a scan has one bit a pixel; False if it cannot be read."""
        with suppress(DeliveryError), self._opened(scan, size, check) as (decoder, _):
            return decoder.is_bitonal
        return False

    @contextmanager
    def _opened(self, scan: Scan, size: Size, check: FileCheck) -> Iterator[tuple[Decoder, str]]:
        """Yield the scan's cached decoder and its file's state, checking the file before and after.

        Decoders open the file anew for each read, so it could be replaced between the checks.
        """

        def open_new() -> Decoder:
            if is_pdf(scan.path):
                return PdfDecoder(scan.path, size, self._pixel_cache, scan.frame)
            return open_decoder(scan.path, self._pixel_cache, scan.frame, scan.orientation)

        with _as_delivery_error(scan):
            state = check()
            try:
                decoder = self._decoders.get_or_make((scan, state), open_new)
                if decoder.size != size:
                    cause = "it is {} × {} pixels, but was {} × {} when it was loaded"
                    raise ValueError(cause.format(*decoder.size, *size))
                yield decoder, state
                _check_again(check, state)
            except Exception:
                # Cached pixels are found by their decoder, so this puts them out of reach too.
                self._decoders.discard((scan, state))
                raise

    def _overview(
        self, scan: Scan, decoder: Decoder, level: int, check: FileCheck, state: str
    ) -> Image.Image:
        """Return the whole scan at a level, from the disk cache or else decoded and cached."""
        size = decoder.size.at_level(level)
        identity = (scan.path, scan.stamp, state, size, scan.frame, scan.orientation)
        key = blake2b(repr(identity).encode(), digest_size=16).hexdigest()
        with self._disk_cache.lock_entry(key, kind="overview") as pixels:
            if pixels is None:
                overview = decoder.read_whole(level)
                _check_again(check, state)
                self._disk_cache.put(key, overview.tobytes())
                return overview
        mode = "L" if len(pixels) == size.area else "RGB"
        return Image.frombuffer(mode, size, pixels, "raw", mode, 0, 1)


def _check_again(check: FileCheck, state: str) -> None:
    """Raise an error unless the file is still in the state that it had before it was read."""
    if check() != state:
        raise ValueError("it changed while it was being read")


@contextmanager
def _as_delivery_error(scan: Scan) -> Iterator[None]:
    """Turn any failure to read a scan into a DeliveryError that names its file."""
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


def _read_deskewed(
    scan: Scan, size: Size, area: Rect, level: int, read: Callable[[Rect], Image.Image]
) -> Image.Image:
    """Return an area of the deskewed page. `read` gives areas of the crooked scan at `level`."""
    if not scan.angle:
        return read(area)
    cos, sin = math.cos(math.radians(scan.angle)), math.sin(math.radians(scan.angle))
    half_width, half_height = (side / 2 / 2**level for side in size)
    pivot_x, pivot_y = half_width, half_height
    if scan.crop is Crop.TOP_LEFT:
        pivot_x = half_width * abs(cos) + half_height * abs(sin)
        pivot_y = half_width * abs(sin) + half_height * abs(cos)

    def on_scan(x: int, y: int) -> tuple[float, float]:
        """Return where a point of the deskewed page lies on the scan."""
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
