"""Decodes bitonal TIFF in strips, and caches it packed at eight pixels a byte.

Pillow, imagecodecs, tifffile and pyvips all unpack what they decode to a byte a pixel. On a
broadsheet in one strip, that makes a tile take over a third longer with even the quickest of them.
So the libtiff that Pillow is linked to is asked for the packed bits directly, through ctypes.
"""

import ctypes
import os
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Final

import numpy as np
from PIL import Image
from PIL import TiffImagePlugin as tiff

from webapp.imaging.decoders.base import Decoder, PixelCache
from webapp.imaging.decoders.samples import WHITE_IS_ZERO
from webapp.imaging.decoders.tiff import TiffBands, TiffStrip, is_one_band, piece_rows
from webapp.imaging.geometry import Rect, Size, ceil_div

_UNPACKED_ROWS: Final = 128  # at a time, few enough to stay in the processor's cache
# r: read. c: leave strips as the file has them. m: do not map the file into memory, since a
# mapped file that shrinks kills the process.
_OPEN_MODE: Final = b"rcm"


def can_read_packed(image: tiff.TiffImageFile) -> bool:
    """Return whether a TIFF has one bit a pixel, in strips, and libtiff is there to read them."""
    return image.mode == "1" and tiff.TILELENGTH not in image.tag_v2 and _libtiff() is not None


class BitonalDecoder(Decoder):
    """Reads a bitonal TIFF as grey, unpacking only the area that is asked for."""

    def __init__(
        self, path: Path, size: Size, cache: PixelCache, image: tiff.TiffImageFile
    ) -> None:
        super().__init__(path, size, cache)
        photometric = image.tag_v2.get(tiff.PHOTOMETRIC_INTERPRETATION, WHITE_IS_ZERO)
        self._is_inverted = photometric == WHITE_IS_ZERO
        packed_decoder = _PackedStrip if is_one_band(image) else _PackedBands
        packed_size = Size(ceil_div(size.width, 8), size.height)
        self._packed = packed_decoder(path, packed_size, cache, image)

    def read(self, area: Rect, level: int) -> Image.Image:
        left, top, right, bottom = area.from_level(level).within(self.size)
        bits = np.asarray(self._packed.read(Rect(left // 8, top, ceil_div(right, 8), bottom), 0))
        if self._is_inverted:
            bits = ~bits
        step = 1 << level
        rows = max(_UNPACKED_ROWS, step)
        image = Image.new("L", area.size, None)
        for first_row in range(0, len(bits), rows):
            pixels = np.unpackbits(bits[first_row : first_row + rows], axis=1)
            pixels *= 255
            source = (left % 8, 0, left % 8 + right - left, len(pixels))
            image.paste(Image.fromarray(pixels).reduce(step, source), (0, first_row // step))
        return image


class _PackedBands(TiffBands):
    """Reads the strips as a grey picture in which each byte holds eight of the scan's pixels."""

    def __init__(
        self, path: Path, size: Size, cache: PixelCache, image: tiff.TiffImageFile
    ) -> None:
        super().__init__(path, size, cache, image)
        self._frame_offset = image.tag_v2.offset
        self._strip_rows = piece_rows(image)

    def _decode(self, top: int, rows: int) -> Image.Image:
        libtiff = _libtiff()
        assert libtiff is not None
        # Zeros, since a decoder may give up on a damaged strip and leave the rest unwritten.
        bits = np.zeros((min(rows, self.size.height - top), self.size.width), np.uint8)
        file = libtiff.TIFFOpen(os.fsencode(self.path), _OPEN_MODE)
        if not file:
            raise OSError("libtiff cannot open it")
        try:
            if not libtiff.TIFFSetSubDirectory(file, self._frame_offset):
                raise OSError("libtiff cannot find its frame")
            for first_row in range(0, len(bits), self._strip_rows):
                number = (top + first_row) // self._strip_rows
                strip = bits[first_row : first_row + self._strip_rows]
                size = libtiff.TIFFReadEncodedStrip(file, number, strip.ctypes.data, strip.nbytes)
                if size != strip.nbytes:
                    raise OSError(f"strip {number + 1} is damaged or cut short")
        finally:
            libtiff.TIFFClose(file)
        return Image.fromarray(bits)


class _PackedStrip(_PackedBands, TiffStrip):
    """Reads a scan that is a single strip, packed in the same way."""


@cache
def _libtiff() -> ctypes.CDLL | None:
    """Return Pillow's libtiff, or None if Pillow was built without it or hides its functions."""
    pointer, size = ctypes.c_void_p, ctypes.c_ssize_t
    try:
        library = ctypes.CDLL(import_module("PIL._imaging").__file__)
        library.TIFFOpen.restype = pointer
        library.TIFFReadEncodedStrip.argtypes = (pointer, ctypes.c_uint32, pointer, size)
        library.TIFFReadEncodedStrip.restype = size
        library.TIFFSetSubDirectory.argtypes = (pointer, ctypes.c_uint64)
        library.TIFFClose.argtypes = (pointer,)
        # As Pillow does, since libtiff warns of every tag that a scanner has invented.
        library.TIFFSetWarningHandler(None)
    except (OSError, AttributeError):
        return None
    return library
