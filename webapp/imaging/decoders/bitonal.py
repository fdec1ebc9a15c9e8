"""Bitonal TIFF, kept at eight pixels a byte until a part of it is wanted.

Pillow spreads all that it decodes to a byte a pixel, which takes longer than G4 itself. So the
libtiff that Pillow is linked to is asked for the bits directly.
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
from webapp.imaging.decoders.tiff import TiffBands, TiffStrip, is_one_band
from webapp.imaging.geometry import Rect, Size

_UNPACKED_ROWS: Final = 128  # at a time, which stay in the processor's cache
# Read, with strips as the file has them, and unmapped: a mapped file that shrinks kills a process.
_OPEN_MODE: Final = b"rcm"


def is_bitonal(image: tiff.TiffImageFile) -> bool:
    """Whether this module can read it, given that it has bands."""
    return image.mode == "1" and tiff.TILELENGTH not in image.tag_v2 and _libtiff() is not None


class BitonalDecoder(Decoder):
    def __init__(
        self, path: Path, size: Size, decoded: PixelCache, image: tiff.TiffImageFile
    ) -> None:
        super().__init__(path, size, decoded)
        self._is_inverted = image.tag_v2.get(tiff.PHOTOMETRIC_INTERPRETATION, 0) == WHITE_IS_ZERO
        packed = _PackedStrip if is_one_band(image) else _PackedBands
        self._packed = packed(path, Size(-(-size.width // 8), size.height), decoded, image)

    def read(self, area: Rect, level: int) -> Image.Image:
        left, top, right, bottom = area.from_level(level).within(self.size)
        bits = np.asarray(self._packed.read(Rect(left // 8, top, -(-right // 8), bottom), 0))
        if self._is_inverted:
            bits = ~bits
        step = 1 << level
        rows = max(_UNPACKED_ROWS, step)
        image = Image.new("L", area.size, None)
        for first in range(0, len(bits), rows):
            pixels = np.unpackbits(bits[first : first + rows], axis=1)
            pixels *= 255
            wanted = (left % 8, 0, left % 8 + right - left, len(pixels))
            image.paste(Image.fromarray(pixels).reduce(step, wanted), (0, first // step))
        return image


class _PackedBands(TiffBands):
    """The strips as a picture whose every pixel is eight of the scan's."""

    def _decode(self, top: int, rows: int) -> Image.Image:
        libtiff = _libtiff()
        assert libtiff is not None
        # Zeros, since a decoder may give up on a damaged strip and leave the rest unwritten.
        bits = np.zeros((min(rows, self.size.height - top), self.size.width), np.uint8)
        file = libtiff.TIFFOpen(os.fsencode(self.path), _OPEN_MODE)
        if not file:
            raise OSError("libtiff cannot open it")
        try:
            if not libtiff.TIFFSetSubDirectory(file, self._directory_offset):
                raise OSError("libtiff cannot find its frame")
            for first in range(0, len(bits), self._piece_rows):
                number = (top + first) // self._piece_rows
                strip = bits[first : first + self._piece_rows]
                size = libtiff.TIFFReadEncodedStrip(file, number, strip.ctypes.data, strip.nbytes)
                if size != strip.nbytes:
                    raise OSError(f"strip {number + 1} is damaged or cut short")
        finally:
            libtiff.TIFFClose(file)
        return Image.fromarray(bits)


class _PackedStrip(_PackedBands, TiffStrip):
    pass


@cache
def _libtiff() -> ctypes.CDLL | None:
    """None where Pillow was built with libtiff's functions hidden, or without it."""
    pointer, size = ctypes.c_void_p, ctypes.c_ssize_t
    try:
        library = ctypes.CDLL(import_module("PIL._imaging").__file__)
        library.TIFFOpen.restype = pointer
        library.TIFFReadEncodedStrip.argtypes = (pointer, ctypes.c_uint32, pointer, size)
        library.TIFFReadEncodedStrip.restype = size
        library.TIFFSetSubDirectory.argtypes = (pointer, ctypes.c_uint64)
        library.TIFFClose.argtypes = (pointer,)
        library.TIFFSetWarningHandler(None)  # as Pillow does: scanners' own tags are no news
    except (OSError, AttributeError):
        return None
    return library
