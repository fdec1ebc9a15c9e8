"""JPEG 2000: by region through the system's OpenJPEG, or else a level at a time through Pillow."""

import configparser
import os
import warnings
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any, Final

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFile

from webapp.imaging.decoders import base, samples
from webapp.imaging.decoders.base import Decoder, PixelCache, WholeImageDecoder
from webapp.imaging.geometry import Rect, Size


def _is_usable(path: Path, **_: object) -> bool:
    """glymur seeks its settings on import, and raises if they are closed to us or malformed.

    They name a library to load, so any in the working folder, which may be a delivery, are ignored.
    """
    if path.name != "glymurrc":
        return os.access(path, os.F_OK)
    with suppress(configparser.Error, UnicodeError):
        return path.parent != Path.cwd() and bool(configparser.ConfigParser().read(path))
    return False


_exists = Path.exists
Path.exists = _is_usable  # type: ignore[method-assign,assignment]
try:
    import glymur
finally:
    Path.exists = _exists  # type: ignore[method-assign]

_OLDEST_OPENJPEG: Final = (2, 4)  # that glymur reads with
_PLAIN_MODES: Final = ("L", "I;16", "LA", "RGB", "RGBA")
_SYCC: Final = 18

# glymur says this of every sound file whose image has an offset.
warnings.filterwarnings("ignore", "The IHDR dimensions", module="glymur")


def has_openjpeg() -> bool:
    return tuple(glymur.version.openjpeg_version_tuple[:2]) >= _OLDEST_OPENJPEG


def open_jpeg2000(path: Path, size: Size, decoded: PixelCache, mode: str) -> Decoder:
    file = glymur.Jp2kr(path)
    segments = {segment.marker_id: segment for segment in file.codestream.segment}
    grid, deepest = segments["SIZ"], segments["COD"].num_res
    if grid.xosiz or grid.yosiz:
        # Its levels do not start at the page's corner, and Pillow fails on them.
        return Jpeg2000Levels(path, size, decoded, 0)
    if has_openjpeg() and mode in _PLAIN_MODES and _has_plain_samples(file, grid):
        return Jpeg2000Regions(path, size, decoded, deepest, grid.bitdepth[0])
    return Jpeg2000Levels(path, size, decoded, deepest)


def _has_plain_samples(file: Any, grid: Any) -> bool:
    """glymur gives samples as they are stored, where Pillow would turn them into colours."""
    headers = [box for outer in file.box if outer.box_id == "jp2h" for box in outer.box]
    return (
        not any(box.box_id == "pclr" or getattr(box, "colorspace", 0) == _SYCC for box in headers)
        and {*grid.xrsiz, *grid.yrsiz} == {1}
        and len(set(grid.bitdepth)) == 1
        and not any(grid.signed)
    )


class Jpeg2000Regions(Decoder):
    has_levels = True

    def __init__(
        self, path: Path, size: Size, decoded: PixelCache, deepest: int, depth: int
    ) -> None:
        super().__init__(path, size, decoded)
        self._deepest = deepest
        self._stated_depth = depth

    def read(self, area: Rect, level: int) -> Image.Image:
        stored = min(level, self._deepest)
        found = self._samples(area.from_level(level).within(self.size), stored)
        image = samples.displayable(samples.from_samples(found, self._depth, is_inverted=False))
        return (
            image
            if stored == level
            else base.reduced(image, Rect(0, 0, *area.size), level - stored)
        )

    @cached_property
    def _depth(self) -> int:
        if self._stated_depth != 16:
            return self._stated_depth
        return samples.depth_in_use([self._samples(Rect(0, 0, *self.size), min(self._deepest, 4))])

    def _samples(self, area: Rect, level: int) -> NDArray[Any]:
        step = 1 << level
        # Opened afresh because it keeps each request's area on itself, which threads would share.
        file = glymur.Jp2kr(self.path)
        return np.asarray(file[area.top : area.bottom : step, area.left : area.right : step])


class Jpeg2000Levels(WholeImageDecoder):
    def __init__(self, path: Path, size: Size, decoded: PixelCache, deepest: int) -> None:
        super().__init__(path, size, decoded)
        self._deepest = deepest

    def _cheapest_level(self, wanted: int) -> int:
        return min(wanted, self._deepest)

    def _at_level(self, image: ImageFile.ImageFile, level: int) -> ImageFile.ImageFile:
        # Pillow rounds the reduced size where OpenJPEG takes the ceiling, and then finds
        # the file "broken". A size that divides exactly leaves it nothing to round.
        width, height = self.size.at_level(level)
        image._size = (width << level, height << level)
        image.reduce = level  # type: ignore[method-assign,assignment]
        image.load()
        image.reduce = 0  # type: ignore[method-assign,assignment]
        return image
